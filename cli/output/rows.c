#include "cli/output/rows.h"

#include <math.h>

void row_set_probability(json_t *row, const char *key, double probability,
                         double log10_probability) {
    row_set_real(row, key, probability);
    row_set_real(row, phrase_of("log10_%s", key).text, log10_probability);
}

double row_real(const json_t *row, const char *key) {
    const json_t *number = json_object_get(row, key);
    return json_is_number(number) ? json_number_value(number) : (double)NAN;
}

double row_log10(const json_t *row, const char *key) {
    const double stored = row_real(row, phrase_of("log10_%s", key).text);
    return isnan(stored) ? log10(row_real(row, key)) : stored;
}

void row_set_point(json_t *row, const settings *asked, const sweep_point *point) {
    row_set_count(row, "N", point->design.length);
    row_set_count(row, "K", point->info_bits);
    row_set_real(row, "rate", (double)point->info_bits / point->design.length);
    if (point->soft.channel != PFI_AWGN) row_set_real(row, "p", point->p);
    row_set_real(row, "delta", point->delta);
    row_set_count(row, "protect", point->design.protect);
    row_set_text(row, "scheme", scheme_names[point->design.scheme]);
    if (is_given(asked, OPT_CONSTRUCTION))
        row_set_text(row, "construction", construction_names[point->construction]);
    if (is_given(asked, OPT_DESIGN_P)) row_set_real(row, "design_p", point->design_p);
    if (is_given(asked, OPT_DESIGN_DELTA)) row_set_real(row, "design_delta", point->design_delta);
}

void row_set_channel(json_t *row, const settings *asked, const sweep_point *point) {
    const pfi_soft *soft = &point->soft;
    row_set_text(row, "channel", channel_names[soft->channel]);
    if (!pfi_is_soft(soft)) return;
    if (soft->channel == PFI_AWGN) row_set_real(row, "ebn0", soft->ebn0);
    row_set_count(row, "Q", soft->q);
    row_set_count(row, "channel_bits", soft->channel_bits);
    row_set_real(row, "gain", soft->gain);
    if (is_given(asked, OPT_DESIGN_EBN0)) row_set_real(row, "design_ebn0", point->design_ebn0);
}

void row_set_bounds(json_t *row, const pfi_bounds *bounds) {
    row_set_probability(row, "lb", bounds->lb, bounds->log10_lb);
    row_set_probability(row, "ub", bounds->ub, bounds->log10_ub);
    row_set_probability(row, "ub_union", bounds->ub_union, bounds->log10_ub_union);
}
