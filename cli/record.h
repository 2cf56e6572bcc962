/* The result of a `verify` or `simulate` point. The row that is printed is also the one that is
 * stored, resumed and merged; docs/results.md describes it. */
#ifndef POLARFI_CLI_RECORD_H
#define POLARFI_CLI_RECORD_H

#include "cli/output/rows.h"

enum { RECORD_FORMAT_VERSION = 1 };

/* Writes the counts, and all that follows from them and the row's bounds: FER, interval, verdict.
 */
void record_set_progress(json_t *record, const pfi_progress *progress);
pfi_progress record_progress(const json_t *record);

/* So that CSV columns stay where they were. */
void record_put_newer_keys_last(json_t *record);

/* NULL if the two are shares of one run. Otherwise, the first key in which they differ. */
const char *record_difference(const json_t *a, const json_t *b);

/* Reads a file of records, and refuses one that is cut short or does not add up. */
json_t *records_load(const char *name, pfi_error *error);
json_t *records_parse(const char *text, size_t size, const char *name, pfi_error *error);
bool records_save(const char *name, const json_t *records, pfi_error *error);

/* Joins the records of all shards of one point, which `names` name in errors. */
json_t *records_merge(const json_t *shards, const char *const *names, pfi_error *error);

void records_print_table(FILE *file, const json_t *records);

/* Why the record did not pass. */
path record_failure(const json_t *record);

/* Says on standard error what failed, or what the run was too short to tell. Returns `pass`. */
bool record_explain(const json_t *record);

/* Such as "N = 64, K = 24, p = 0.5, ...". */
path record_title(const json_t *record);

#endif
