/* Results are rows: flat JSON objects, which print as JSON, CSV or a table. */
#ifndef POLARFI_CLI_OUTPUT_ROWS_H
#define POLARFI_CLI_OUTPUT_ROWS_H

#include "cli/options/settings.h"

#include <jansson.h>

void row_set_count(json_t *row, const char *key, uint64_t count);
void row_set_flag(json_t *row, const char *key, bool flag);

/* NaN, the infinities and NULL become null. */
void row_set_real(json_t *row, const char *key, double number);
void row_set_text(json_t *row, const char *key, const char *text);

/* Also sets log10_KEY, which carries a value under the smallest double. */
void row_set_probability(json_t *row, const char *key, double probability,
                         double log10_probability);

/* An array that is too long to hold as JSON values, as its numbers separated by spaces. */
void row_set_numbers(json_t *row, const char *key, const char *numbers);

uint64_t row_count(const json_t *row, const char *key);
double row_real(const json_t *row, const char *key); /* NaN if it is null or missing */
double row_log10(const json_t *row, const char *key);
bool row_flag(const json_t *row, const char *key);
const char *row_text(const json_t *row, const char *key); /* "" if it is null or missing */

/* N, K, rate, p, delta, protect and scheme, and the design point where one was given. */
void row_set_point(json_t *row, const settings *own, const sweep_point *point);
void row_set_bounds(json_t *row, const pfi_bounds *bounds);
pfi_bounds row_bounds(const json_t *row);

void rows_print_json(FILE *file, const json_t *rows);
void rows_print_csv(FILE *file, const json_t *rows);

#endif
