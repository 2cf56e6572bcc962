#include "cli/output/plot_sweep.h"

#include "cli/options/sweep.h"
#include "cli/output/upset_plot.h"

#include <math.h>
#include <string.h>

static const char *symbol_of(option_id axis) {
    return axis == OPT_DELTA ? "δ" : axis == OPT_DESIGN_DELTA ? "design δ" : axis_table[axis].label;
}

const char *axis_title(option_id axis) {
    return axis_table[axis].title != NULL ? axis_table[axis].title : axis_table[axis].label;
}

static bool is_in_db(option_id axis) {
    return axis == OPT_EBN0 || axis == OPT_ESN0 || axis == OPT_DESIGN_EBN0;
}

/* The swept options, or else those that were given and are the same everywhere. */
static phrase describe_axes(const settings *self, const run_point *point, option_id x, bool swept) {
    phrase label = {""};
    for (option_id axis = 0; (int)axis < AXIS_COUNT; axis++) {
        const value_list *list = &self->axes[axis];
        if (axis == x || list->count == 0 || (list->count > 1) != swept) continue;
        const option_value item = list->values[axis_index(self, point, axis)];
        const char *const *names = point_field(axis_table[axis].key).names;
        phrase shown = phrase_of(item.from_n ? "n%+.0f" : "%.8g", item.number);
        if (item.from_n && item.number == 0) shown = phrase_of("n");
        if (names != NULL) shown = phrase_of("%s", names[(size_t)item.number]);
        phrase_list(&label, "%s = %s%s", symbol_of(axis), shown.text, is_in_db(axis) ? " dB" : "");
    }
    return label;
}

phrase plot_label(const settings *self, const run_point *point, option_id x) {
    return describe_axes(self, point, x, true);
}

/* A list decoder's default follows the rate. */
static bool has_one_width(const settings *self) {
    for (size_t k = 1; k < self->point_count; k++) {
        if (self->points[k].decoder.q != self->points[0].decoder.q) return false;
    }
    return true;
}

static phrase plot_title(const settings *self) {
    const phrase given = describe_axes(self, &self->points[0], OPTION_COUNT, false);
    const run_point *first = &self->points[0];
    phrase title = given;
    if (first->link.channel == PFI_BEC && !is_given(self, OPT_ERASURE))
        phrase_add(&title, ", p = %g", first->link.p);
    if (first->link.channel == PFI_AWGN && !is_given(self, snr_option(self)) &&
        !is_given(self, OPT_DESIGN_EBN0))
        phrase_add(&title, ", Eb/N0 = %g dB", first->link.ebn0);
    if (first->link.channel == PFI_BSC) phrase_add(&title, ", bsc");
    if (pfi_is_soft(&first->decoder) && !is_given(self, OPT_Q) && has_one_width(self))
        phrase_add(&title, ", Q = %u", first->decoder.q);
    if (point_is_nr(first) && !is_given(self, OPT_LIST))
        phrase_add(&title, ", list = %u", first->decoder.list);
    return phrase_of("%s", title.text + strspn(title.text, ", "));
}

bool plot_as_asked(plot *figure, const settings *asked, pfi_error *error) {
    return !is_given(asked, OPT_PLOT) || plot_write(figure, plot_title(asked).text, asked->plot_min,
                                                    asked->given->text[OPT_PLOT], error);
}

const char *rate_label(const json_t *row) {
    if (row_is_nr(row)) return "block error rate (BLER)";
    return json_object_get(row, "Q") != NULL ? "frame error rate" : "frame erasure rate";
}

void plot_add_fer(plot *figure, const char *label, double x, const json_t *row) {
    const bool is_soft = json_object_get(row, "Q") != NULL;
    figure->y_label = rate_label(row);
    figure->legend[DRAW_LINE] = "upper bound";
    figure->legend[DRAW_DASHES] = "lower bound";
    figure->legend[DRAW_ERROR_BARS] = "measured, 95% interval";
    figure->legend[DRAW_UPPER_LIMITS] =
        is_soft ? "no error: upper limit" : "no erasure: upper limit";
    const double fer = row_real(row, "fer"), high = row_real(row, "ci_high");
    if (json_object_get(row, "list") == NULL) {
        plot_add(figure, label, DRAW_LINE, (plot_point){.x = x, .y = row_real(row, "ub")});
        plot_add(figure, label, DRAW_DASHES, (plot_point){.x = x, .y = row_real(row, "lb")});
    } else if (fer > 0) {
        /* A list has no bounds, so a line joins its measurements instead. */
        plot_add(figure, label, DRAW_LINE_AND_POINTS, (plot_point){.x = x, .y = fer});
    }
    if (fer > 0)
        plot_add(figure, label, DRAW_ERROR_BARS,
                 (plot_point){x, fer, row_real(row, "ci_low"), high});
    else if (!isnan(fer))
        plot_add(figure, label, DRAW_UPPER_LIMITS, (plot_point){.x = x, .y = high});
}

static option_id choose_x(const settings *self) {
    static const option_id preferred[] = {
        OPT_EBN0,         OPT_ESN0,    OPT_RATE,  OPT_INFO_BITS,    OPT_SENT_BITS, OPT_PAYLOAD_BITS,
        OPT_PROTECT,      OPT_ERASURE, OPT_DELTA, OPT_LENGTH,       OPT_DESIGN_P,  OPT_DESIGN_EBN0,
        OPT_DESIGN_DELTA, OPT_GAIN,    OPT_Q,     OPT_CHANNEL_BITS, OPT_PES,       OPT_CORE_LENGTH};
    if (self->plot_x != OPTION_COUNT) return self->plot_x;
    /* These are better as series, if anything else is swept. */
    static const option_id last_resorts[] = {OPT_RNTI,         OPT_NR,     OPT_CRC,
                                             OPT_CONSTRUCTION, OPT_SCHEME, OPT_LIST};
    option_id best = OPT_PROTECT;
    for (size_t k = 0; k < PFI_COUNT(last_resorts); k++) {
        if (self->axes[last_resorts[k]].count > 1) best = last_resorts[k];
    }
    size_t most = 1;
    for (size_t k = 0; k < PFI_COUNT(preferred); k++) {
        if (self->axes[preferred[k]].count <= most) continue;
        best = preferred[k];
        most = self->axes[best].count;
    }
    return best;
}

bool plot_sweep(const settings *self, const json_t *rows, pfi_error *error) {
    if (!is_given(self, OPT_PLOT)) return true;
    if (self->given->command == UPSETS)
        return upsets_plot(rows, self->given->text[OPT_PLOT], error);
    const option_id x = choose_x(self);
    const field on_x = point_field(axis_table[x].key);
    plot figure = {.x_label = x == OPT_ERASURE && self->channel == PFI_BSC ? "flip probability p"
                                                                           : axis_title(x),
                   .x_whole = x == OPT_PROTECT || x == OPT_Q || x == OPT_CHANNEL_BITS,
                   .x_names = on_x.names};
    double least = HUGE_VAL, most = 0;
    for (size_t k = 0; k < json_array_size(rows); k++) {
        const run_point all = point_spelled_out(&self->points[k]);
        const double position = field_number(&on_x, &all);
        plot_add_fer(&figure, plot_label(self, &self->points[k], x).text, position,
                     json_array_get(rows, k));
        if (position > 0) least = fmin(least, position);
        most = fmax(most, position);
    }
    if (x == OPT_PAYLOAD_BITS || x == OPT_SENT_BITS || x == OPT_RNTI)
        figure.x_whole = most - least < 8;
    if (x == OPT_LENGTH || x == OPT_CORE_LENGTH || x == OPT_PES || x == OPT_LIST)
        figure.x_log_base = 2;
    else if (x != OPT_PROTECT && x != OPT_RATE && x != OPT_INFO_BITS && x != OPT_RNTI &&
             !is_in_db(x) && most > 50 * least)
        figure.x_log_base = 10;
    const bool ok = plot_as_asked(&figure, self, error);
    plot_free(&figure);
    return ok;
}
