#include "cli/output/upset_plot.h"

#include "base/bits.h"
#include "cli/output/gnuplot.h"
#include "cli/output/upset_tables.h"

#include <math.h>
#include <string.h>

enum { MOST_POINTS = 12, MOST_BLOCKS = 8, MOST_REGISTERS = 12, LONGEST_NAME = 52 };
enum { LONGEST_LINE = 150 }; /* characters that fit across the figure */

typedef struct {
    double left, right, bottom, top; /* as shares of one point's panels */
} frame;

/* The middle of a long name tells least. */
static phrase short_name(const char *name, size_t longest) {
    const size_t length = strlen(name), head = longest / 3;
    return gnuplot_text(
        length <= longest
            ? name
            : phrase_of("%.*s...%s", (int)head, name, name + length - (longest - head - 3)).text);
}

static void begin_panel(FILE *script, const json_t *rows, size_t point, frame place,
                        const char *title) {
    const double count = (double)json_array_size(rows), below = count - 1 - (double)point;
    fprintf(script,
            "unset label\nunset key\nunset ytics\nunset grid\nset border 3\nset xtics autofreq "
            "nomirror\n"
            "set lmargin at screen %g\nset rmargin at screen %g\nset bmargin at screen %g\n"
            "set tmargin at screen %g\nset title '%s'\n",
            place.left, place.right, (below + place.bottom) / count, (below + place.top) / count,
            title);
}

/* A register has the colour of its block. */
static const char *colour_of(const json_t *part, const json_t *blocks) {
    const char *block = row_text(part, json_object_get(part, "block") != NULL ? "block" : "name");
    size_t k = 0;
    while (k < json_array_size(blocks) && k + 1 < PLOT_COLOURS &&
           strcmp(block, row_text(json_array_get(blocks, k), "name")) != 0)
        k++;
    return plot_colours[k];
}

/* The worst outcome that occurred, so that a design without harm still has something to show. */
static const char *shown_outcome(const json_t *row) {
    static const char *const worst_first[] = {"harmful", "flagged", "latent", "masked"};
    for (size_t k = 0; k < PFI_COUNT(worst_first); k++) {
        if (row_real(row, worst_first[k]) > 0) return worst_first[k];
    }
    return NULL;
}

static void draw_ranking(FILE *script, const json_t *ranked, const json_t *blocks, size_t most,
                         size_t longest) {
    const size_t count = pfi_min(json_array_size(ranked), most);
    fputs("$bars << END\n", script);
    for (size_t k = 0; k < count; k++) {
        const json_t *part = json_array_get(ranked, k);
        fprintf(script, "%zu %.6g 0x%s\n", k, fmax(100 * row_real(part, "part"), 0),
                colour_of(part, blocks) + 1);
    }
    fputs("END\nset ytics scale 0 nomirror noenhanced ('' -1)\n", script);
    for (size_t k = 0; k < count; k++) {
        const json_t *part = json_array_get(ranked, k);
        const double percent = fmax(100 * row_real(part, "part"), 0);
        fprintf(script,
                "set ytics add ('%s' %zu)\nset label '%.*f%%' at %g, %zu left offset 0.5, 0 "
                "noenhanced\n",
                short_name(row_text(part, "name"), longest).text, k,
                percent == 0  ? 0
                : percent < 1 ? 2
                              : 1,
                percent, percent, k);
    }
    fprintf(script,
            "set xrange [0:%g]\nset yrange [%g:-0.6]\nunset ylabel\n"
            "plot $bars using ($2/2):1:($2/2):(0.35):3 with boxxyerror fs solid noborder lc rgb "
            "variable\n",
            fmax(125 * row_real(json_array_get(ranked, 0), "part"), 1), (double)count - 0.4);
}

static void draw_cycles(FILE *script, const json_t *row) {
    static const struct {
        const char *outcome, *colour, *dashes;
    } lines[] = {{"silent", "#000000", "1"},  {"lasting", "#7F3C8D", "2"},
                 {"flagged", "#777777", "1"}, {"hang", "#8C6D31", "3"},
                 {"latent", "#7F3C8D", "2"},  {"masked", "#009E73", "1"}};
    /* Masked upsets are most of all, and would flatten the other lines. */
    const size_t shown = PFI_COUNT(lines) - (row_real(row, "masked") < row_real(row, "upsets"));
    const json_t *stretches = json_object_get(row, "by_cycle");
    const double first = is_of_waveform(row) ? row_real(row, "first_cycle") : 0;
    double highest = 1;
    fputs("$cycles << END\n", script);
    for (size_t k = 0; k < json_array_size(stretches); k++) {
        const json_t *stretch = json_array_get(stretches, k);
        if (row_real(stretch, "upsets") == 0) continue;
        fprintf(script, "%.12g",
                (row_real(stretch, "first_cycle") + row_real(stretch, "last_cycle")) / 2);
        for (size_t line = 0; line < shown; line++) {
            const double share =
                100 * row_real(stretch, lines[line].outcome) / row_real(stretch, "upsets");
            fprintf(script, " %.6g", fmax(share, 0));
            highest = fmax(highest, share);
        }
        fputc('\n', script);
    }
    fprintf(script,
            "END\nset ytics autofreq scale 1 nomirror\nset grid lt 1 lc rgb '#e4e4e4'\nset xrange "
            "[%.0f:%.0f]\nset yrange [0:%g]\n"
            "set xlabel 'cycle of the upset%s'\n"
            "set ylabel 'share of the %s (%%)'\n"
            "set key at graph 1.01, graph 1 left top Left reverse\nplot NaN notitle",
            first, first + fmax(row_real(row, "cycles"), 1), 1.08 * highest,
            is_of_waveform(row) ? " in the waveform" : ", from the first in which it may fall",
            upsets_unit(row));
    for (size_t line = 0; line < shown; line++) {
        if (json_object_get(row, lines[line].outcome) == NULL) continue;
        fprintf(
            script,
            ", $cycles using 1:%zu with linespoints pt 7 ps 0.4 lw 2 dt %s lc rgb '%s' title '%s'",
            line + 2, lines[line].dashes, lines[line].colour, lines[line].outcome);
    }
    fputc('\n', script);
}

static void draw_line(FILE *script, const json_t *rows, size_t point, double from_top,
                      const char *text) {
    const double count = (double)json_array_size(rows);
    fprintf(script, "set label '%s' at screen 0.5, screen %g center noenhanced\n", text,
            (count - (double)point - from_top) / count);
}

/* The settings and the harm, on two lines if one is too short. */
static void draw_heading(FILE *script, const json_t *rows, size_t point) {
    const json_t *row = json_array_get(rows, point);
    const phrase label = gnuplot_text(upsets_label(rows, point, true).text);
    const phrase harm =
        phrase_of(": %.0f of %.0f %s are %s", row_real(row, "harmful"), row_real(row, "upsets"),
                  upsets_unit(row), is_of_waveform(row) ? "silent" : "harmful");
    const size_t room = LONGEST_LINE - strlen(harm.text);
    const char *rest = label.text;
    if (strlen(rest) > room) {
        size_t cut = room;
        while (cut > 0 && strncmp(&rest[cut], ", ", 2) != 0) cut--;
        draw_line(script, rows, point, 0.02, phrase_of("%.*s", (int)cut + 1, rest).text);
        rest += cut + 2;
    }
    draw_line(script, rows, point, 0.045,
              phrase_of("%s%s", short_name(rest, room).text, harm.text).text);
}

static void draw_no_trials(FILE *script, const json_t *rows, size_t point) {
    begin_panel(script, rows, point, (frame){0.1, 0.9, 0.1, 0.8}, "No trial was run.");
    draw_heading(script, rows, point);
    fputs("unset border\nunset xtics\nunset xlabel\nunset ylabel\nplot [0:1] [0:1] NaN notitle\n",
          script);
}

static void draw_point(FILE *script, const json_t *rows, size_t point) {
    const json_t *row = json_array_get(rows, point);
    const char *outcome = shown_outcome(row);
    if (outcome == NULL) {
        draw_no_trials(script, rows, point);
        return;
    }
    json_t *blocks = upsets_rank(row, "blocks", outcome),
           *registers = upsets_rank(row, "registers", outcome);
    const bool has_harm = row_real(row, "harmful") > 0;
    const phrase ranked_by =
        has_harm ? (phrase){""} : phrase_of(", by %s %s", outcome, upsets_unit(row));
    fprintf(script, "set xlabel 'share of the %s (%%)'\n",
            has_harm ? "harm" : phrase_of("%s %s", outcome, upsets_unit(row)).text);
    begin_panel(script, rows, point, (frame){0.14, 0.36, 0.52, 0.89},
                phrase_of("Blocks%s", ranked_by.text).text);
    draw_heading(script, rows, point);
    draw_ranking(script, blocks, blocks, MOST_BLOCKS, 20);
    begin_panel(script, rows, point, (frame){0.74, 0.97, 0.52, 0.89},
                phrase_of("Registers%s", ranked_by.text).text);
    draw_ranking(script, registers, blocks, MOST_REGISTERS, LONGEST_NAME);
    begin_panel(script, rows, point, (frame){0.14, 0.86, 0.1, 0.36}, "Outcomes by cycle");
    draw_cycles(script, row);
    json_decref(blocks);
    json_decref(registers);
}

static void write_script(FILE *script, void *context) {
    const json_t *rows = *(const json_t **)context;
    fputs("set multiplot\n", script);
    for (size_t point = 0; point < json_array_size(rows); point++) draw_point(script, rows, point);
    fputs("unset multiplot\n", script);
}

bool upsets_can_plot(size_t points, pfi_error *error) {
    return points <= MOST_POINTS ||
           PFI_REFUSE(error, "draws up to %d points of upsets, not %zu", MOST_POINTS, points);
}

bool upsets_plot(const json_t *rows, const char *name, pfi_error *error) {
    return gnuplot_draw(
        &(gnuplot_figure){1.3, 1.35 * (double)json_array_size(rows), write_script, &rows}, name,
        error);
}
