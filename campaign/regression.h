/* Runs named lists of jobs in a folder that keeps their counts, and writes the reports there. */
#ifndef POLARFI_CAMPAIGN_REGRESSION_H
#define POLARFI_CAMPAIGN_REGRESSION_H

#include "campaign/measure.h"

typedef struct {
    const char *name;
    job *jobs;
    size_t count;
} planned_run;

typedef struct {
    const char *plan_file, *folder;
    const planned_run *runs;
    size_t count;
    uint32_t shards;
    bool only_one; /* of the shards, and then there are no reports */
    uint32_t shard;
    const string_list *sbatch_options; /* NULL to run here */
    const run_listener *listener;
} regression;

/* Gives a result for each point, also for one that could not be run, until an interruption. Those
 * that there are stay after an error. */
bool regression_run(const regression *own, result_list *results, pfi_error *error);

#endif
