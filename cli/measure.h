/* Measures one point of a `verify` or `simulate` sweep, for those commands and for `regress`. */
#ifndef POLARFI_CLI_MEASURE_H
#define POLARFI_CLI_MEASURE_H

#include "cli/record.h"
#include "tb/build.h"
#include "tb/stimulus.h"

/* A sweep that is ready to run. */
typedef struct {
    settings *sweep;
    rtl_snapshot rtl;       /* for `verify` */
    const char *name;       /* for the progress bar; may be NULL */
    const char *trace_stem; /* how the names of waveforms begin */
    bool more_follow;       /* before the report */
} campaign;

/* Call campaign_close whatever the result. */
bool campaign_open(campaign *own, settings *sweep, pfi_error *error);
void campaign_close(campaign *own);

/* One point, and one shard of it. */
typedef struct {
    const campaign *within;
    const sweep_point *point;
    pfi_code *code;
    stimulus_setup stimulus;
    json_t *record;
} measurement;

/* Builds the code and the bounds, and a record with nothing counted. Call measurement_close
 * whatever the result. */
bool measurement_open(measurement *own, const campaign *within, size_t point, uint32_t shard,
                      uint32_t shards, pfi_error *error);
void measurement_close(measurement *own);

/* Takes over the record in `state_file`, if it is of this very measurement. */
void measurement_resume(measurement *own, const char *state_file);

/* Runs what is left, or until Ctrl-C. If `state_file` is not NULL, the record is saved there as the
 * run goes. A failed check is in the record, and is no error. */
bool measurement_run(measurement *own, const char *state_file, pfi_error *error);

/* All points of `verify` or `simulate`, with their report. Returns the exit code. */
int measure_sweep(settings *sweep);

#endif
