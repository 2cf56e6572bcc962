/* The tables of `upsets`: each point's counts, and then where its harm comes from. */
#ifndef POLARFI_CLI_OUTPUT_UPSET_TABLES_H
#define POLARFI_CLI_OUTPUT_UPSET_TABLES_H

#include "cli/output/table.h"

void upsets_print_tables(FILE *file, const json_t *rows);

/* A result's `blocks` or `registers` as a new array, the most harmful first. Each has its `harm`,
 * which is its share of the harmful upsets. */
json_t *upsets_rank(const json_t *row, const char *key);

/* A result's settings, such as "protect = 5": all, or those in which the results differ. */
phrase upsets_label(const json_t *results, size_t which, bool all);

/* upset_count_word for a result, and for a column of several. */
const char *upsets_unit(const json_t *row);
const char *upsets_unit_of_all(const json_t *rows);

/* What stands under the table of all points for one of them: its replay, or what `print` gives. */
void upsets_print_details(FILE *file, const json_t *rows, size_t which,
                          void (*print)(FILE *file, const json_t *row));

#endif
