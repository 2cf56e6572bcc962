/* A regression as it is asked for, and while it is under way. */
#ifndef POLARFI_CAMPAIGN_SESSION_H
#define POLARFI_CAMPAIGN_SESSION_H

#include "campaign/state.h"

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

typedef struct {
    const regression *asked;
    string_list file_names;  /* of the runs */
    bool *was_done;          /* for each point, before anything was submitted */
    pfi_error not_submitted; /* why, if sbatch failed */
    size_t told_stale;       /* the last run of which that was said, from 1 */
} session;

void session_open(session *self, const regression *asked);
void session_close(session *self);

typedef struct {
    size_t run, index;
    const job *task;
    point_state state;
} open_point;

/* Call state_close whatever the result. */
bool open_point_at(const session *self, size_t run, size_t index, open_point *point,
                   pfi_error *error);

/* As state_load does. It says once for each run why saved counts are not used. */
run_result *load_shard(session *self, const open_point *point, uint32_t shard);

#endif
