/* What a command shows are rows, which print as JSON, CSV, a table or a plot. */
#ifndef POLARFI_CLI_OUTPUT_ROWS_H
#define POLARFI_CLI_OUTPUT_ROWS_H

#include "campaign/json.h"
#include "cli/options/settings.h"

/* Also sets log10_KEY, which carries a value under the smallest double. */
void row_set_probability(json_t *row, const char *key, double probability,
                         double log10_probability);

/* Lists `reals`, or else `indices`. */
void row_set_list(json_t *row, const char *key, const double *reals, const uint32_t *indices,
                  size_t count);

/* Appends to the text under the key `remark`, which the row must have. */
void row_add_remark(json_t *row, const char *more);

static inline bool row_is_nr(const json_t *row) { return json_object_get(row, "nr") != NULL; }

double row_real(const json_t *row, const char *key); /* NaN if it is null or missing */
const char *row_text(const json_t *row, const char *key);
double row_log10(const json_t *row, const char *key);

/* N, K, rate, p if the channel has one, delta, protect and scheme, and the design point where one
 * was given. */
void row_set_point(json_t *row, const run_point *point);
/* The channel's keys, and any of the core's that the row lacks. These go last. */
void row_set_channel(json_t *row, const run_point *point);
void row_set_bounds(json_t *row, const pfi_bounds *bounds);
/* The measured FER with its interval. */
void row_set_estimate(json_t *row, const pfi_estimate *estimate);

#endif
