/* The script holds only numbers and this program's own words. gnuplot draws in a scratch folder, so
 * not even the user's file name passes through it. */
#include "cli/output/plot.h"

#include "cli/output/console.h"
#include "host/output.h"
#include "host/process.h"
#include "host/scratch.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double smallest_drawn = 1e-300;

/* Okabe and Ito's colours, which stay apart under colour blindness, and three more. */
static const char *const colours[] = {"#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00",
                                      "#56B4E9", "#000000", "#7F3C8D", "#8C6D31", "#777777"};

void plot_add(plot *figure, const char *label, draw_style style, plot_point point) {
    size_t k = figure->count;
    while (k > 0 && (figure->series[k - 1].style != style ||
                     strcmp(figure->series[k - 1].label, label) != 0))
        k--;
    if (k == 0) {
        figure->series = must_reserve(figure->series, &figure->capacity, figure->count + 1,
                                      sizeof *figure->series);
        k = ++figure->count;
        figure->series[k - 1] = (plot_series){.style = style};
        snprintf(figure->series[k - 1].label, sizeof figure->series[k - 1].label, "%s", label);
    }
    plot_series *series = &figure->series[k - 1];
    series->points =
        must_reserve(series->points, &series->capacity, series->count + 1, sizeof *series->points);
    series->points[series->count++] = point;
}

static int by_x(const void *a, const void *b) {
    const double left = ((const plot_point *)a)->x, right = ((const plot_point *)b)->x;
    return (left > right) - (left < right);
}

typedef struct {
    double left, right, bottom, top;
    size_t hidden;
} extent;

static bool can_draw(const plot *figure, const plot_point *point) {
    return point->y >= smallest_drawn && isfinite(point->x) &&
           (figure->x_log_base == 0 || point->x > 0);
}

static extent print_data(FILE *script, plot *figure) {
    extent range = {HUGE_VAL, -HUGE_VAL, 1, smallest_drawn, 0};
    for (size_t k = 0; k < figure->count; k++) {
        plot_series *series = &figure->series[k];
        qsort(series->points, series->count, sizeof *series->points, by_x);
        fprintf(script, "$data%zu << END\n", k);
        size_t drawn = 0;
        for (const plot_point *point = series->points; point < series->points + series->count;
             point++) {
            if (!can_draw(figure, point)) continue;
            const bool bars = series->style == DRAW_ERROR_BARS;
            fprintf(script, "%.9g %.9g %.9g %.9g\n", point->x, point->y,
                    bars ? fmax(point->low, smallest_drawn) : point->low, point->high);
            range.left = fmin(range.left, point->x);
            range.right = fmax(range.right, point->x);
            range.bottom = fmin(range.bottom, bars && point->low > 0 ? point->low : point->y);
            range.top = fmax(range.top, fmax(point->y, point->high));
            drawn++;
        }
        fputs("END\n", script);
        range.hidden += series->count - drawn;
        series->count = drawn;
    }
    return range;
}

static void print_axes(FILE *script, const plot *figure, extent range, double y_min) {
    if (range.left > range.right) range = (extent){1, 1, 0.1, 1, 0};
    if (figure->x_log_base > 0) {
        fprintf(script, "set logscale x %g\nset format x '%s'\nset xrange [%.9g:%.9g]\n",
                figure->x_log_base, figure->x_log_base > 2 ? "10^{%L}" : "%.0f", range.left / 1.3,
                range.right * 1.3);
    } else {
        const double margin = range.right > range.left ? 0.03 * (range.right - range.left) : 0.5;
        fprintf(script, "set xrange [%.9g:%.9g]\n%s", range.left - margin, range.right + margin,
                figure->x_whole ? "set xtics 1\n" : "");
    }
    for (size_t k = 0; figure->x_names != NULL && figure->x_names[k] != NULL; k++) {
        fprintf(script, "set xtics %s('%s' %zu)\n", k == 0 ? "" : "add ", figure->x_names[k], k);
    }
    const double bottom = y_min > 0 ? log10(y_min) : floor(log10(range.bottom) - 0.02);
    const double top = fmax(ceil(log10(range.top)), floor(bottom) + 1);
    fprintf(script, "set logscale y\nset format y '10^{%%L}'\nset yrange [%.9g:%.9g]\n",
            pow(10, bottom), pow(10, top + 0.02 * (top - bottom)));
    fprintf(
        script,
        "set xlabel '%s'\nset ylabel '%s'\nset grid lt 1 lc rgb '#e4e4e4'\nset border 3\nset tics "
        "nomirror\n"
        "set key outside right top Left reverse\n",
        figure->x_label, figure->y_label);
}

static void print_style(FILE *script, draw_style style, bool lone_point, const char *colour) {
    static const char *const styles[] = {"lines lw 2",
                                         "lines lw 2 dt 2",
                                         "linespoints lw 2 pt 7 ps 0.8",
                                         "yerrorbars lw 1.5 pt 7 ps 0.7",
                                         "points pt 10 ps 1.3 lw 1.5",
                                         "points pt 6 ps 2 lw 1.5",
                                         "labels offset 0.9,0.5 tc"};
    /* A line through one point would not show. */
    const char *chosen = lone_point && style <= DRAW_DASHES
                             ? (style == DRAW_LINE ? "points pt 1 ps 2" : "points pt 2 ps 2")
                             : styles[style];
    fprintf(script, "with %s %srgb '%s'", chosen, style == DRAW_LABELS ? "" : "lc ", colour);
}

static void print_series(FILE *script, const plot *figure) {
    size_t *colour_of = must_allocate(figure->count, sizeof *colour_of), labels = 0;
    const plot_series *example[DRAW_LABELS + 1] = {0};
    fputs("plot NaN notitle", script);
    for (size_t k = 0; k < figure->count; k++) {
        const plot_series *series = &figure->series[k];
        size_t first = 0;
        while (strcmp(figure->series[first].label, series->label) != 0) first++;
        colour_of[k] = first == k ? labels++ : colour_of[first];
        if (series->count == 0) continue;
        example[series->style] = series;
        fprintf(script, ", \\\n $data%zu using %s ", k,
                series->style == DRAW_ERROR_BARS ? "1:2:3:4"
                : series->style == DRAW_LABELS   ? "1:2:3"
                                                 : "1:2");
        print_style(script, series->style, series->count == 1,
                    series->style == DRAW_RINGS ? "#333333"
                                                : colours[colour_of[k] % PFI_COUNT(colours)]);
        fprintf(script, " title '%s' noenhanced", first == k ? series->label : "");
    }
    for (draw_style style = 0; style < DRAW_LABELS; style++) {
        if (example[style] == NULL || figure->legend[style] == NULL) continue;
        fputs(", \\\n keyentry ", script);
        print_style(script, style, example[style]->count == 1,
                    labels > 1 || style == DRAW_RINGS ? "#555555" : colours[0]);
        fprintf(script, " title '%s'", figure->legend[style]);
    }
    fputc('\n', script);
    free(colour_of);
}

static bool write_script(plot *figure, const char *title, double y_min, const char *name,
                         const char *folder, pfi_error *error) {
    const char *terminal = path_has_suffix(name, ".svg")
                               ? "svg size 960,560 dynamic font 'sans-serif,14' background 'white'"
                           : path_has_suffix(name, ".png")
                               ? "pngcairo size 1100,640 font 'sans,12'"
                               : "pdfcairo size 9in,5.25in font 'sans,14'";
    output_file script;
    if (!output_open(&script, path_format("%s/plot.gp", folder).text, error)) return false;
    fprintf(script.stream,
            "set encoding utf8\nset terminal %s\nset output 'figure'\nset title '%s' noenhanced\n",
            terminal, title);
    const extent range = print_data(script.stream, figure);
    if (range.hidden > 0)
        console_note("%zu values are 0 or below %g, and a log axis cannot show them", range.hidden,
                     smallest_drawn);
    print_axes(script.stream, figure, range, y_min);
    print_series(script.stream, figure);
    return output_close(&script, true, error);
}

bool plot_write(plot *figure, const char *title, double y_min, const char *name, pfi_error *error) {
    scratch work;
    if (!scratch_open(&work, NULL, error)) return false;
    const char *folder = work.folder.text;
    const bool ok = write_script(figure, title, y_min, name, folder, error) &&
                    tool_run(&tool_gnuplot, (const char *[]){"-d", "plot.gp", NULL},
                             &(tool_setting){.scratch = folder}, error) &&
                    copy_file(path_format("%s/figure", folder).text, name, error);
    scratch_close(&work, false);
    return ok;
}

void plot_free(plot *figure) {
    for (size_t k = 0; k < figure->count; k++) free(figure->series[k].points);
    free(figure->series);
}
