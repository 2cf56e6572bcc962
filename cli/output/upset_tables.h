/* The tables of `upsets`: each point's counts, and then where its harm comes from. */
#ifndef POLARFI_CLI_OUTPUT_UPSET_TABLES_H
#define POLARFI_CLI_OUTPUT_UPSET_TABLES_H

#include "cli/output/table.h"

void upsets_print_tables(FILE *file, const json_t *rows);

static inline bool is_of_waveform(const json_t *row) {
    return json_object_get(row, "waveform") != NULL;
}

/* A result's `blocks` or `registers` as a new array, those with most of the outcome first. Each
 * has its `part` of the trials with that outcome. */
json_t *upsets_rank(const json_t *row, const char *key, const char *outcome);

/* A result's settings, such as "protect = 5": all, or those in which the results differ. */
phrase upsets_label(const json_t *results, size_t which, bool all);

/* upset_count_word for a result, and for a column of several. */
const char *upsets_unit(const json_t *row);
const char *upsets_unit_of_all(const json_t *rows);

/* What stands under the table of all points for one of them: its replay, or what `print` gives. */
void upsets_print_details(FILE *file, const json_t *rows, size_t which,
                          void (*print)(FILE *file, const json_t *row));

#endif
