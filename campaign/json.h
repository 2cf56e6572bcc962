/* Writing JSON: rows, which are flat objects, and files of them. */
#ifndef POLARFI_CAMPAIGN_JSON_H
#define POLARFI_CAMPAIGN_JSON_H

#include "host/files.h"

#include <jansson.h>

void row_set_count(json_t *row, const char *key, uint64_t count);
void row_set_flag(json_t *row, const char *key, bool flag);

/* NaN, the infinities and NULL become null. */
void row_set_real(json_t *row, const char *key, double number);
void row_set_text(json_t *row, const char *key, const char *text);

/* An array that is too long to hold as JSON values, as its numbers separated by spaces. */
void row_set_numbers(json_t *row, const char *key, const char *numbers);

/* That text again, or NULL for any other value. */
const char *value_numbers(const json_t *value);

void value_print_json(FILE *file, const json_t *value);
void rows_print_json(FILE *file, const json_t *rows);

#endif
