#include "cli/output/plot_sweep.h"

#include "cli/output/upset_plot.h"

#include <math.h>

static const char *const axis_symbols[AXIS_COUNT] = {
    "N",        "K", "R",        "p",      "δ",     "construction", "design p",
    "design δ", "P", "schedule", "during", "guard", "scheme",       "protect"};
static const char *const axis_titles[AXIS_COUNT] = {"block length N",
                                                    "information bits K",
                                                    "rate R",
                                                    "channel erasure probability p",
                                                    "fault probability δ",
                                                    "construction",
                                                    "design p",
                                                    "design δ",
                                                    "processing elements P",
                                                    "schedule",
                                                    "during",
                                                    "guard",
                                                    "scheme",
                                                    "protected levels"};

static const char *const *names_on(option_id axis) {
    if (axis == OPT_CONSTRUCTION) return construction_names;
    if (axis == OPT_DURING) return phase_names;
    if (axis == OPT_GUARD) return guard_names;
    return axis == OPT_SCHEME ? scheme_names : axis == OPT_SCHEDULE ? schedule_names : NULL;
}

/* The swept options, or else those that were given and are the same everywhere. */
static path describe_axes(const settings *own, const sweep_point *point, option_id x, bool swept) {
    path label = {""};
    for (option_id axis = 0; (int)axis < AXIS_COUNT; axis++) {
        const value_list *list = &own->axes[axis];
        if (axis == x || list->count == 0 || (list->count > 1) != swept) continue;
        const option_value item = list->values[point->index[axis]];
        path shown = path_format(item.from_n ? "n%+.0f" : "%.8g", item.number);
        if (item.from_n && item.number == 0) shown = path_format("n");
        if (names_on(axis) != NULL) shown = path_format("%s", names_on(axis)[(size_t)item.number]);
        label = path_format("%s%s%s = %s", label.text, label.text[0] != '\0' ? ", " : "",
                            axis_symbols[axis], shown.text);
    }
    return label;
}

path plot_label(const settings *own, const sweep_point *point, option_id x) {
    return describe_axes(own, point, x, true);
}

static path plot_title(const settings *own) {
    const path given = describe_axes(own, &own->points[0], OPTION_COUNT, false);
    if (is_given(own, OPT_ERASURE)) return given;
    return path_format("%s%sp = %g", given.text, given.text[0] != '\0' ? ", " : "",
                       own->points[0].p);
}

bool plot_as_asked(plot *figure, const settings *own, pfi_error *error) {
    return !is_given(own, OPT_PLOT) || plot_write(figure, plot_title(own).text, own->plot_min,
                                                  own->given->text[OPT_PLOT], error);
}

void plot_add_fer(plot *figure, const char *label, double x, const json_t *row) {
    figure->y_label = "frame erasure rate";
    figure->legend[DRAW_LINE] = "upper bound";
    figure->legend[DRAW_DASHES] = "lower bound";
    figure->legend[DRAW_ERROR_BARS] = "measured, 95% interval";
    figure->legend[DRAW_UPPER_LIMITS] = "no erasure: upper limit";
    plot_add(figure, label, DRAW_LINE, (plot_point){.x = x, .y = row_real(row, "ub")});
    plot_add(figure, label, DRAW_DASHES, (plot_point){.x = x, .y = row_real(row, "lb")});
    const double fer = row_real(row, "fer"), high = row_real(row, "ci_high");
    if (fer > 0)
        plot_add(figure, label, DRAW_ERROR_BARS,
                 (plot_point){x, fer, row_real(row, "ci_low"), high});
    else if (!isnan(fer))
        plot_add(figure, label, DRAW_UPPER_LIMITS, (plot_point){.x = x, .y = high});
}

static option_id choose_x(const settings *own) {
    static const option_id preferred[] = {OPT_RATE,     OPT_INFO_BITS,    OPT_PROTECT,
                                          OPT_ERASURE,  OPT_DELTA,        OPT_LENGTH,
                                          OPT_DESIGN_P, OPT_DESIGN_DELTA, OPT_PES};
    if (own->plot_x != OPTION_COUNT) return own->plot_x;
    option_id best = own->axes[OPT_SCHEME].count > 1         ? OPT_SCHEME
                     : own->axes[OPT_CONSTRUCTION].count > 1 ? OPT_CONSTRUCTION
                                                             : OPT_PROTECT;
    size_t most = 1;
    for (size_t k = 0; k < PFI_COUNT(preferred); k++) {
        if (own->axes[preferred[k]].count <= most) continue;
        best = preferred[k];
        most = own->axes[best].count;
    }
    return best;
}

static double position_on(const sweep_point *point, option_id axis) {
    const pfi_design *design = &point->design;
    const double positions[AXIS_COUNT] = {
        design->length,   point->info_bits,    (double)point->info_bits / design->length,
        point->p,         point->delta,        point->construction,
        point->design_p,  point->design_delta, design->pes,
        design->schedule, point->during,       point->guard,
        design->scheme,   design->protect};
    return positions[axis];
}

bool plot_sweep(const settings *own, const json_t *rows, pfi_error *error) {
    if (!is_given(own, OPT_PLOT)) return true;
    if (own->given->command == UPSETS) return upsets_plot(rows, own->given->text[OPT_PLOT], error);
    const option_id x = choose_x(own);
    plot figure = {.x_label = axis_titles[x], .x_whole = x == OPT_PROTECT, .x_names = names_on(x)};
    double least = HUGE_VAL, most = 0;
    for (size_t k = 0; k < json_array_size(rows); k++) {
        const double position = position_on(&own->points[k], x);
        plot_add_fer(&figure, plot_label(own, &own->points[k], x).text, position,
                     json_array_get(rows, k));
        if (position > 0) least = fmin(least, position);
        most = fmax(most, position);
    }
    if (x == OPT_LENGTH || x == OPT_PES) figure.x_log_base = 2;
    else if (x != OPT_PROTECT && x != OPT_RATE && x != OPT_INFO_BITS && most > 50 * least)
        figure.x_log_base = 10;
    const bool ok = plot_as_asked(&figure, own, error);
    plot_free(&figure);
    return ok;
}
