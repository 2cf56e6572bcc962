/* The run loop. A trial is a frame, or an upset with its frames. Trial i depends on the settings
 * and on i alone, so the counts are the same for any number of threads and shards. */
#ifndef POLARFI_SIMULATION_RUN_H
#define POLARFI_SIMULATION_RUN_H

#include "base/watch.h"
#include "polarfi/simulation.h"

/* Weights are in units of PFI_WEIGHT_ONE. */
typedef struct {
    uint64_t trials, failures;           /* erased, flagged or wrong frames, or harmful upsets */
    uint64_t weight, weight_squares;     /* of rare frames */
    uint64_t bit_errors, bit_weight;     /* of a soft decoder; the rare engine has the latter */
    uint64_t faults, cycles, cycles_max; /* of the model or the RTL */
    uint64_t mismatches, first_mismatch; /* of the RTL; the latter is a trial's number */
    uint64_t undetected;                 /* of a list decoder: the failures that it did not flag */
} pfi_counts;

void pfi_counts_add(pfi_counts *sum, const pfi_counts *part);

/* Trials to run in order, stopping right after the one that makes `max_failures`. An engine whose
 * blocks can be long asks `watch` between trials. If that says to stop, it returns true with those
 * that it has counted. */
typedef struct {
    uint64_t first, trials, max_failures;
    bool scouting;          /* another shard's block: only `trials` and `failures` are wanted */
    const pfi_watch *watch; /* may be NULL */
} pfi_trial_block;

/* A source of trials. Each thread has a worker of its own. */
typedef struct {
    uint64_t block_trials;
    void *shared;
    void *(*create_worker)(void *shared, pfi_error *error);
    bool (*run_block)(void *worker, const pfi_trial_block *block, pfi_counts *tally,
                      pfi_error *error);
    void (*destroy_worker)(void *worker);
    void (*destroy_shared)(void *shared);
    bool is_rare; /* every trial fails, and a run must end by PFI_MAX_RARE_FRAMES */
} pfi_trial_engine;

static inline void pfi_engine_close(pfi_trial_engine *engine) {
    if (engine->shared != NULL) engine->destroy_shared(engine->shared);
}

/* These two have the rules of their released forms in polarfi/simulation.h. */
typedef struct {
    pfi_counts tally;
    uint64_t next_trial, failures_seen;
    bool complete;
} pfi_run_state;

typedef struct {
    uint64_t max_trials, max_failures;
    uint32_t shard, shards;
    unsigned threads;
    bool (*report)(void *context, const pfi_run_state *progress);
    void *context;
    /* May be NULL. Called from any thread while a report is overdue, with the trials that have run
     * since the last. False stops the run, which may then end within a block. */
    bool (*report_overdue)(void *context, uint64_t uncounted);
} pfi_run_plan;

bool pfi_run_trials(const pfi_trial_engine *engine, const pfi_run_plan *run,
                    pfi_run_state *progress, pfi_error *error);

#endif
