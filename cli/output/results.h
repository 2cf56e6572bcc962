/* Tells the user of the results of runs. */
#ifndef POLARFI_CLI_OUTPUT_RESULTS_H
#define POLARFI_CLI_OUTPUT_RESULTS_H

#include "campaign/result.h"
#include "cli/output/table.h"

void results_print_table(FILE *file, const json_t *rows);

/* As report_rows does. With `ok` false, `error` is kept, as what was counted before it is still
 * reported. */
bool report_results(const settings *self, const result_list *results, table_printer *print_table,
                    bool ok, pfi_error *error);

/* Says on standard error what failed, or what a run was too short to tell. */
void explain_results(const result_list *results);

/* Tells of `error` unless `ok`. A failed check decides the exit code before an error does. */
int conclude(const result_list *results, bool ok, const pfi_error *error);

#endif
