/* The script holds only numbers and this program's own words. */
#include "cli/output/plot.h"

#include "cli/output/console.h"
#include "cli/output/gnuplot.h"
#include "cli/output/plot_labels.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double smallest_drawn = 1e-300;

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

/* Where x stands on an axis that is not logarithmic. */
static double along_x(const plot *figure, double x) {
    return figure->x_root ? copysign(sqrt(fabs(x)), x) : x;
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
            const double x = along_x(figure, point->x);
            fprintf(script, "%.9g %.9g %.9g %.9g\n", x, point->y,
                    bars ? fmax(point->low, smallest_drawn) : point->low, point->high);
            range.left = fmin(range.left, x);
            range.right = fmax(range.right, x);
            range.bottom = fmin(range.bottom, bars && point->low > 0 ? point->low : point->y);
            range.top = fmax(range.top, fmax(point->y, point->high));
            series->points[drawn++] = *point;
        }
        fputs("END\n", script);
        range.hidden += series->count - drawn;
        series->count = drawn;
    }
    return range;
}

static void print_root_ticks(FILE *script, double width) {
    fputs("set xtics (0)\n", script);
    double last = 0;
    for (int k = 0; k < 60; k++) {
        const double tick = (double[]){1, 2, 5}[k % 3] * pow(10, floor(k / 3.0) - 8);
        if (sqrt(tick) - last < 0.09 * width) continue;
        last = sqrt(tick);
        fprintf(script, "set xtics add ('%g' %.9g, '-%g' %.9g)\n", tick, last, tick, -last);
    }
}

/* Gives the graph's edges: left and right along x, and bottom and top as powers of ten. */
static extent print_axes(FILE *script, const plot *figure, extent range, double y_min) {
    if (range.left > range.right) range = (extent){1, 1, 0.1, 1, 0};
    const double margin = range.right > range.left ? 0.03 * (range.right - range.left) : 0.5;
    if (figure->x_log_base > 0) {
        fprintf(script, "set logscale x %g\nset format x '%s'\nset xrange [%.9g:%.9g]\n",
                figure->x_log_base, figure->x_log_base > 2 ? "10^{%L}" : "%.0f", range.left / 1.3,
                range.right * 1.3);
    } else {
        fprintf(script, "set xrange [%.9g:%.9g]\n%s", range.left - margin, range.right + margin,
                figure->x_whole ? "set xtics 1\n" : "");
    }
    if (figure->x_root) print_root_ticks(script, range.right - range.left + 2 * margin);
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
    return (extent){range.left - margin, range.right + margin, bottom, top + 0.02 * (top - bottom),
                    0};
}

static void print_style(FILE *script, draw_style style, bool lone_point, const char *colour) {
    static const char *const styles[] = {"lines lw 2",
                                         "lines lw 2 dt 2",
                                         "linespoints lw 2 pt 7 ps 0.8",
                                         "yerrorbars lw 1.5 pt 7 ps 0.7",
                                         "points pt 10 ps 1.3 lw 1.5",
                                         "points pt 6 ps 2 lw 1.5"};
    /* A line through one point would not show. */
    const char *chosen = lone_point && style <= DRAW_DASHES
                             ? (style == DRAW_LINE ? "points pt 1 ps 2" : "points pt 2 ps 2")
                             : styles[style];
    fprintf(script, "with %s lc rgb '%s'", chosen, colour);
}

static size_t first_with_label(const plot *figure, size_t series) {
    size_t first = 0;
    while (strcmp(figure->series[first].label, figure->series[series].label) != 0) first++;
    return first;
}

/* Numbers the distinct labels, and gives how many there are. */
static size_t assign_colours(plot *figure) {
    size_t labels = 0;
    for (size_t k = 0; k < figure->count; k++) {
        const size_t first = first_with_label(figure, k);
        figure->series[k].colour =
            first == k ? plot_colours[labels++ % PLOT_COLOURS] : figure->series[first].colour;
    }
    return labels;
}

/* Series that share a point share its label, if that is the same. */
static void print_labels(FILE *script, const plot *figure, extent graph) {
    enum { MAX_LABELS = 512 };
    plot_place points[MAX_LABELS] = {0}, places[MAX_LABELS];
    struct {
        double number;
        const char *colour;
    } labels[MAX_LABELS];
    size_t count = 0;
    for (const plot_series *series = figure->series; series < figure->series + figure->count;
         series++) {
        for (size_t k = 0; series->style == DRAW_LABELS && k < series->count && count < MAX_LABELS;
             k++) {
            const plot_point *point = &series->points[k];
            points[count] =
                (plot_place){(along_x(figure, point->x) - graph.left) / (graph.right - graph.left),
                             (log10(point->y) - graph.bottom) / (graph.top - graph.bottom)};
            size_t same = 0;
            while (same < count && (labels[same].number != point->low ||
                                    fabs(points[same].x - points[count].x) > 0.012 ||
                                    fabs(points[same].y - points[count].y) > 0.016))
                same++;
            labels[same].number = point->low;
            labels[same].colour = same == count ? series->colour : "#333333";
            count += same == count;
        }
    }
    place_labels(points, count, places);
    for (size_t k = 0; k < count; k++) {
        if (isnan(places[k].x)) continue;
        fprintf(script, "set label '%g' at graph %.4f, graph %.4f center front tc rgb '%s'\n",
                labels[k].number, places[k].x, places[k].y, labels[k].colour);
    }
}

static void print_series(FILE *script, const plot *figure, size_t labels) {
    const plot_series *example[DRAW_LABELS] = {0};
    fputs("plot NaN notitle", script);
    for (size_t k = 0; k < figure->count; k++) {
        const plot_series *series = &figure->series[k];
        if (series->count == 0 || series->style == DRAW_LABELS) continue;
        example[series->style] = series;
        fprintf(script, ", \\\n $data%zu using %s ", k,
                series->style == DRAW_ERROR_BARS ? "1:2:3:4" : "1:2");
        print_style(script, series->style, series->count == 1,
                    series->style == DRAW_RINGS ? "#333333" : series->colour);
        fprintf(script, " title '%s' noenhanced",
                first_with_label(figure, k) == k ? series->label : "");
    }
    for (draw_style style = 0; style < DRAW_LABELS; style++) {
        if (example[style] == NULL || figure->legend[style] == NULL) continue;
        fputs(", \\\n keyentry ", script);
        print_style(script, style, example[style]->count == 1,
                    labels > 1 || style == DRAW_RINGS ? "#555555" : plot_colours[0]);
        fprintf(script, " title '%s'", figure->legend[style]);
    }
    fputc('\n', script);
}

typedef struct {
    plot *figure;
    const char *title;
    double y_min;
} drawing;

static void write_script(FILE *script, void *context) {
    const drawing *self = context;
    plot *figure = self->figure;
    fprintf(script, "set title '%s' noenhanced\n", self->title);
    const extent range = print_data(script, figure);
    if (range.hidden > 0)
        console_note("%zu values are 0 or below %g, and a log axis cannot show them", range.hidden,
                     smallest_drawn);
    const size_t labels = assign_colours(figure);
    print_labels(script, figure, print_axes(script, figure, range, self->y_min));
    print_series(script, figure, labels);
}

bool plot_write(plot *figure, const char *title, double y_min, const char *name, pfi_error *error) {
    return gnuplot_draw(&(gnuplot_figure){1, 1, write_script, &(drawing){figure, title, y_min}},
                        name, error);
}

void plot_free(plot *figure) {
    for (size_t k = 0; k < figure->count; k++) free(figure->series[k].points);
    free(figure->series);
}
