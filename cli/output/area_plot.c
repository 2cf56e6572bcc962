#include "cli/output/area_plot.h"

#include "base/bits.h"
#include "cli/output/console.h"
#include "cli/output/plot_sweep.h"

#include <math.h>
#include <string.h>

/* The option whose values stand as numbers along each series, or OPTION_COUNT. */
static option_id numbered_option(const settings *self) {
    static const option_id preferred[] = {OPT_Q, OPT_CHANNEL_BITS, OPT_PROTECT, OPT_LIST};
    for (size_t k = 0; k < PFI_COUNT(preferred); k++) {
        if (self->axes[preferred[k]].count > 1) return preferred[k];
    }
    return OPTION_COUNT;
}

static phrase x_label(const settings *self, bool by_size, option_id numbered) {
    phrase label = phrase_of("%s", !by_size ? "overhead in %, on a square-root scale"
                                   : self->target == TARGET_ASIC ? "area in mm²"
                                                                 : "LUTs and flip-flops");
    if (numbered != OPTION_COUNT) phrase_add(&label, "; numbers are %s", axis_title(numbered));
    return label;
}

static phrase series_label(const settings *self, const design_cost *designs, size_t index,
                           option_id numbered) {
    const run_point *at = &self->points[index];
    const phrase swept = plot_label(self, at, numbered);
    bool has_assumed = false;
    for (size_t k = 0; k < self->point_count && !has_assumed; k++)
        has_assumed = designs[k].assumed &&
                      strcmp(plot_label(self, &self->points[k], numbered).text, swept.text) == 0;
    const bool names_scheme = swept.text[0] == '\0' && numbered == OPT_PROTECT;
    return phrase_of("%s%s", names_scheme ? scheme_names[at->decoder.scheme] : swept.text,
                     has_assumed ? " (assumed)" : "");
}

/* These give the height of the mark. */
static double add_measured(plot *figure, const char *label, plot_point point) {
    if (point.y > 0) plot_add(figure, label, DRAW_ERROR_BARS, point);
    else plot_add(figure, label, DRAW_UPPER_LIMITS, (plot_point){.x = point.x, .y = point.high});
    return point.y > 0 ? point.y : point.high;
}

static double add_upper_bound(plot *figure, const char *label, double x, const json_t *row) {
    const plot_point point = {.x = x, .y = row_real(row, "ub")};
    if (json_object_get(row, "Q") != NULL) figure->y_label = "frame error rate, upper bound";
    plot_add(figure, label, DRAW_LINE_AND_POINTS, point);
    return point.y;
}

static double add_measured_fer(plot *figure, const char *label, double x, const json_t *row) {
    figure->y_label = rate_label(row);
    figure->legend[DRAW_UPPER_LIMITS] = "no error: upper limit";
    return add_measured(
        figure, label,
        (plot_point){x, row_real(row, "fer"), row_real(row, "ci_low"), row_real(row, "ci_high")});
}

static double add_silent_upsets(plot *figure, const char *label, double x, const json_t *row) {
    const bool has_fit = json_object_get(row, "fit_per_mbit") != NULL;
    const plot_point point = {x, row_real(row, has_fit ? "silent_fit" : "silent_share"),
                              row_real(row, has_fit ? "silent_fit_low" : "silent_ci_low"),
                              row_real(row, has_fit ? "silent_fit_high" : "silent_ci_high")};
    figure->y_label = has_fit ? "silent FIT (failures in 10^9 hours)" : "silent share of upsets";
    return add_measured(figure, label, point);
}

bool area_plot(const settings *self, const design_cost *designs, const json_t *rows,
               pfi_error *error) {
    if (!is_given(self, OPT_PLOT)) return true;
    const option_id numbered = numbered_option(self);
    const bool shows_upsets = json_object_get(json_array_get(rows, 0), "upsets") != NULL;
    /* The overhead is against a core of the same widths and list, so those of several are compared
     * by size. */
    const bool by_size = shows_upsets || numbered == OPT_Q || numbered == OPT_CHANNEL_BITS ||
                         self->axes[OPT_LIST].count > 1;
    const bool has_rivals = self->point_count > pfi_max(self->axes[OPT_GUARD].count, 1);
    const phrase along_x = x_label(self, by_size, numbered);
    plot figure = {.x_label = along_x.text,
                   .x_root = !by_size,
                   .y_label = "frame erasure rate, upper bound",
                   .legend = {[DRAW_RINGS] = "Pareto front",
                              [DRAW_ERROR_BARS] = "measured, 95% interval",
                              [DRAW_UPPER_LIMITS] = "none silent: upper limit"}};
    for (size_t k = 0; k < self->point_count; k++) {
        const run_point *at = &self->points[k];
        const phrase label = series_label(self, designs, k, numbered);
        const double x = by_size ? designs[k].cost / (self->target == TARGET_ASIC ? 1e6 : 1)
                                 : 100 * designs[k].overhead;
        const double y = (shows_upsets ? add_silent_upsets
                          : pfi_is_list(&at->decoder)
                              ? add_measured_fer
                              : add_upper_bound)(&figure, label.text, x, json_array_get(rows, k));
        if (!shows_upsets && has_rivals && designs[k].pareto)
            plot_add(&figure, label.text, DRAW_RINGS, (plot_point){.x = x, .y = y});
        if (numbered == OPTION_COUNT) continue;
        const field which = point_field(axis_table[numbered].key);
        /* The number stands clear of a measured FER's error bar. */
        const double top = shows_upsets ? y : fmax(y, row_real(json_array_get(rows, k), "ci_high"));
        plot_add(&figure, label.text, DRAW_LABELS,
                 (plot_point){x, top, field_number(&which, at), 0});
    }
    if (!shows_upsets && self->axes[OPT_GUARD].count > 1)
        console_note("a guard does not change the FER, so this plot shows only what it costs. To "
                     "plot what it buys, add --upsets and --fit-per-mbit");
    const bool ok = plot_as_asked(&figure, self, error);
    plot_free(&figure);
    return ok;
}
