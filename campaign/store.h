/* Results as JSON, and back. */
#ifndef POLARFI_CAMPAIGN_STORE_H
#define POLARFI_CAMPAIGN_STORE_H

#include "campaign/result.h"

json_t *results_to_rows(const result_list *list);
bool results_save(const char *name, const result_list *list, pfi_error *error);
bool result_save(const char *name, run_result *result, pfi_error *error);

/* Refuses a file that is cut short or does not add up. `kinds` ends in NULL. Call results_free
 * whatever the result. */
bool results_parse(result_list *list, const char *text, size_t size, const char *name,
                   const run_kind *const *kinds, pfi_error *error);
bool results_load(result_list *list, const char *name, const run_kind *const *kinds,
                  pfi_error *error);

/* NULL unless the file holds one sound result of this kind. */
run_result *result_load(const char *name, const run_kind *kind);

#endif
