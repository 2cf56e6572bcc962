/* Joins the shards of a point into the result of the unsharded run. */
#ifndef POLARFI_CAMPAIGN_MERGE_H
#define POLARFI_CAMPAIGN_MERGE_H

#include "campaign/result.h"

/* Refuses shards that do not belong together, or are not all there. `names` name them in errors. */
run_result *results_merge(const result_list *shards, const char *const *names, pfi_error *error);

/* The same for each point of each file. As anyone may have edited those, what the verdict rests on
 * is worked out again. Call results_free whatever the result. */
bool results_merge_files(result_list *merged, const string_list *names,
                         const run_kind *const *kinds, const pfi_watch *watch, pfi_error *error);

#endif
