/* What a regression has counted of one point. Its files are named by the point's settings, so they
 * are found again wherever in its sweep the point comes to stand. */
#ifndef POLARFI_CAMPAIGN_STATE_H
#define POLARFI_CAMPAIGN_STATE_H

#include "campaign/measure.h"

typedef struct {
    path stem;
    run_result *prepared;
} point_state;

/* 16 hex digits. */
phrase point_key(const job *task);

/* Prepares the point, unless another shard or an earlier run has. `file_name` is the run's. Call
 * state_close whatever the result. */
bool state_open(point_state *self, const char *folder, const char *file_name, const job *task,
                const pfi_watch *watch, pfi_error *error);
void state_close(point_state *self);

path state_file(const point_state *self, uint32_t shard, uint32_t shards);

/* The shard as it was saved, or else with nothing counted. If a saved one cannot be used, `why_not`
 * says so; otherwise it is "". */
run_result *state_load(const point_state *self, uint32_t shard, uint32_t shards, phrase *why_not);

#endif
