/* Runs one shard of one point, of any kind: its threads, its progress and its saved state. */
#ifndef POLARFI_CAMPAIGN_MEASURE_H
#define POLARFI_CAMPAIGN_MEASURE_H

#include "campaign/listener.h"
#include "campaign/result.h"

/* A point that is ready to run. */
typedef struct job {
    run_result *described;
    const void *means; /* the kind's own: what it runs with, which does not change the counts */
    unsigned threads;
    char *replay_stem; /* with a frame's number or a test's name after it, the command to repeat
                          that */
} job;

void job_free(job *task);

/* A copy of the description, with what all shards share. NULL after an error. */
run_result *job_prepare(const job *task, const pfi_watch *watch, pfi_error *error);

typedef struct measurement {
    const job *task;
    run_result *outcome; /* prepared, and with whatever is counted already */
    const run_listener *listener;
    const char *label;         /* for the progress bar */
    const char *state_file;    /* where the outcome is saved as the run goes; may be NULL */
    const char *waveform;      /* the name that was asked for, or NULL */
    const char *waveform_stem; /* else how a name begins */
    bool more_follow;          /* before the report */
    bool announced;            /* the first mismatch */

    /* A kind with counts beyond its tally brings them up to date here. It is called whenever no
     * block is under way, and all that have run are in the tally. May be NULL. */
    void (*collect)(run_result *outcome, void *engine_shared);
} measurement;

/* Runs what is left, or until an interruption. A failed check is no error, and is in the outcome
 * even after one. */
bool measure(measurement *self, pfi_error *error);

/* The rest is for the kinds. */

/* Of a kind that compares its frames with a model. */
typedef struct {
    uint64_t other_failures;                       /* than in frames */
    phrase (*first_mismatch)(const void *context); /* in one line */
    const void *context;
} mismatch_watch;

/* Counts the shard's trials into the outcome. `watch` may be NULL. */
bool measure_trials(measurement *self, const pfi_trial_engine *engine, const mismatch_watch *watch,
                    pfi_error *error);

/* Tells of the first mismatch ahead of the report, unless that has been done. */
void measurement_announce(measurement *self, const char *mismatch, const char *next_step);
bool measurement_save(const measurement *self, pfi_error *error);

#endif
