/* A plan that has been checked, and the folder that holds its state. */
#ifndef POLARFI_CLI_REGRESSION_H
#define POLARFI_CLI_REGRESSION_H

#include "cli/measure.h"
#include "cli/plan.h"

typedef struct {
    settings sweep;
    campaign points;
    char *file_name; /* the run's name, made safe for that */
    char *trace_stem;
} regression_run;

typedef struct {
    const settings *command;
    const char *plan_file, *folder;
    uint32_t shards;
    plan listed;
    regression_run *runs;
    size_t count;
} regression;

/* Reads and checks the whole plan, and writes nothing. Call regression_close whatever the result.
 */
bool regression_open(regression *own, const settings *command, pfi_error *error);
void regression_close(regression *own);

/* Opens one shard of one point with whatever its state file has counted. */
bool regression_resume(const regression *own, size_t run, size_t point, uint32_t shard,
                       measurement *one, path *state_file, pfi_error *error);

/* Runs the shards that are not complete as a Slurm job array, and waits for it. A task that fails
 * is reported, but is no error: it only leaves its shard incomplete. */
bool slurm_run(const regression *own, pfi_error *error);

#endif
