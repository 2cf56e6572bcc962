#include "cli/output/rows.h"

#include <math.h>
#include <stdlib.h>

void row_set_probability(json_t *row, const char *key, double probability,
                         double log10_probability) {
    row_set_real(row, key, probability);
    row_set_real(row, phrase_of("log10_%s", key).text, log10_probability);
}

void row_set_list(json_t *row, const char *key, const double *reals, const uint32_t *indices,
                  size_t count) {
    char *text = NULL;
    size_t size = 0;
    FILE *list = open_memstream(&text, &size);
    for (size_t k = 0; k < count; k++) {
        if (k > 0) fputc(' ', list);
        if (indices != NULL) fprintf(list, "%u", indices[k]);
        else if (reals != NULL)
            fputs(isfinite(reals[k]) ? exact_number(reals[k] + 0.0).text : "null", list);
    }
    fclose(list);
    row_set_numbers(row, key, text);
    free(text);
}

void row_add_remark(json_t *row, const char *more) {
    const char *before = row_text(row, "remark");
    row_set_text(row, "remark",
                 phrase_of("%s%s%s", before, *before != '\0' ? "; " : "", more).text);
}

double row_real(const json_t *row, const char *key) {
    const json_t *number = json_object_get(row, key);
    return json_is_number(number) ? json_number_value(number) : (double)NAN;
}

const char *row_text(const json_t *row, const char *key) {
    return json_string_value(json_object_get(row, key));
}

double row_log10(const json_t *row, const char *key) {
    const double stored = row_real(row, phrase_of("log10_%s", key).text);
    return isnan(stored) ? log10(row_real(row, key)) : stored;
}

void row_set_point(json_t *row, const run_point *point) {
    point_write(row, point, "N K rate p delta protect scheme construction design_p design_delta");
}

void row_set_channel(json_t *row, const run_point *point) {
    point_write(row, point, CHANNEL_KEYS);
    FOR_EACH_PARAMETER (each) point_write(row, point, each->key);
    point_write(row, point, "crc " NR_KEYS);
}

void row_set_bounds(json_t *row, const pfi_bounds *bounds) {
    row_set_probability(row, "lb", bounds->lb, bounds->log10_lb);
    row_set_probability(row, "ub", bounds->ub, bounds->log10_ub);
    row_set_probability(row, "ub_union", bounds->ub_union, bounds->log10_ub_union);
}

void row_set_estimate(json_t *row, const pfi_estimate *estimate) {
    row_set_probability(row, "fer", estimate->fer, estimate->log10_fer);
    row_set_probability(row, "ci_low", estimate->low, estimate->log10_low);
    row_set_probability(row, "ci_high", estimate->high, estimate->log10_high);
}
