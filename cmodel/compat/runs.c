/* The released tallies and run loop, and the engines behind their released struct. */
#include "compat/runs.h"

#include "base/error.h"
#include "compat/convert.h"
#include "simulation/engines.h"

#include <stdlib.h>

/* A pfi_tally has no members for wrong bits. They go where their estimator leaves room. */
static pfi_tally tally_of(const pfi_counts *from) {
    return (pfi_tally){from->trials,        from->failures,
                       from->weight,        from->weight_squares + from->bit_errors,
                       from->faults,        from->cycles + from->bit_weight,
                       from->cycles_max,    from->mismatches,
                       from->first_mismatch};
}

static pfi_counts counts_of(const pfi_tally *from) {
    return (pfi_counts){from->frames,
                        from->erased,
                        from->weight,
                        from->weight_squares,
                        0,
                        0,
                        from->faults,
                        from->cycles,
                        from->cycles_max,
                        from->mismatches,
                        .first_mismatch = from->first_mismatch};
}

void pfi_tally_add(pfi_tally *sum, const pfi_tally *part) {
    pfi_counts all = counts_of(sum), added = counts_of(part);
    pfi_counts_add(&all, &added);
    *sum = tally_of(&all);
}

pfi_estimate pfi_estimate_fer(const pfi_tally *tally, pfi_estimator estimator,
                              const pfi_bounds *bounds, double alpha) {
    const pfi_counts counts = counts_of(tally);
    return pfi_failure_rate(&counts, estimator, bounds, alpha);
}

double pfi_estimate_ber(const pfi_tally *tally, pfi_estimator estimator, const pfi_bounds *bounds,
                        uint32_t info_bits) {
    const pfi_counts counts = {
        .trials = tally->frames, .bit_errors = tally->weight_squares, .bit_weight = tally->cycles};
    return pfi_bit_error_rate(&counts, estimator, bounds, info_bits).ber;
}

/* An engine is adapted in both directions, since callers may run ours or bring their own. */
typedef struct {
    pfi_trial_engine ours;
    const pfi_engine *theirs; /* or NULL */
    void *worker;
    pfi_point point; /* which our engine refers to */
} adapter;

static void *create_worker(void *shared, pfi_error *error) {
    adapter *self = pfi_allocate(1, sizeof *self, error);
    if (self == NULL) return NULL;
    *self = *(adapter *)shared;
    self->worker = self->theirs != NULL ? self->theirs->create_worker(self->theirs->shared, error)
                                        : self->ours.create_worker(self->ours.shared, error);
    if (self->worker != NULL) return self;
    free(self);
    return NULL;
}

static void destroy_worker(void *argument) {
    adapter *self = argument;
    (self->theirs != NULL ? self->theirs->destroy_worker : self->ours.destroy_worker)(self->worker);
    free(self);
}

static bool run_ours(void *argument, const pfi_block *block, pfi_tally *tally, pfi_error *error) {
    const adapter *self = argument;
    const pfi_trial_block same = {block->first, block->frames, block->max_erased,
                                  .scouting = block->scouting};
    pfi_counts counts = counts_of(tally);
    const bool ok = self->ours.run_block(self->worker, &same, &counts, error);
    *tally = tally_of(&counts);
    return ok;
}

/* The released struct has no room to say that an engine is the rare one, so this address does. */
static bool run_rare(void *argument, const pfi_block *block, pfi_tally *tally, pfi_error *error) {
    return run_ours(argument, block, tally, error);
}

static bool run_theirs(void *argument, const pfi_trial_block *block, pfi_counts *counts,
                       pfi_error *error) {
    const adapter *self = argument;
    const pfi_block same = {block->first, block->trials, block->max_failures, block->scouting};
    pfi_tally tally = tally_of(counts);
    const bool ok = self->theirs->run_block(self->worker, &same, &tally, error);
    *counts = counts_of(&tally);
    return ok;
}

static pfi_progress progress_of(const pfi_run_state *from) {
    return (pfi_progress){tally_of(&from->tally), from->next_trial, from->failures_seen,
                          from->complete};
}

typedef struct {
    const pfi_run *run;
    pfi_progress *progress;
} reporter;

static bool report(void *context, const pfi_run_state *state) {
    const reporter *self = context;
    *self->progress = progress_of(state);
    return self->run->report == NULL || self->run->report(self->run->context, self->progress);
}

bool pfi_run_as_released(const pfi_trial_engine *engine, const pfi_run *run, pfi_run_state *state,
                         pfi_progress *progress, pfi_error *error) {
    const pfi_run_plan plan = {run->max_frames,
                               run->max_erased,
                               run->shard,
                               run->shards,
                               run->threads,
                               report,
                               .context = &(reporter){run, progress}};
    const bool ok = pfi_run_trials(engine, &plan, state, error);
    *progress = progress_of(state);
    return ok;
}

bool pfi_run_engine(const pfi_engine *engine, const pfi_run *run, pfi_progress *progress,
                    pfi_error *error) {
    const pfi_trial_engine adapted = {engine->block_frames,
                                      &(adapter){.theirs = engine},
                                      create_worker,
                                      run_theirs,
                                      destroy_worker,
                                      NULL,
                                      engine->run_block == run_rare};
    pfi_run_state state = {counts_of(&progress->tally), progress->next_frame, progress->erased_seen,
                           progress->complete};
    return pfi_run_as_released(&adapted, run, &state, progress, error);
}

void pfi_engine_destroy(pfi_engine *engine) {
    if (engine == NULL) return;
    if (engine->shared != NULL) engine->destroy_shared(engine->shared);
    *engine = (pfi_engine){0};
}

static void destroy_shared(void *shared) {
    pfi_engine_close(&((adapter *)shared)->ours);
    free(shared);
}

/* `self` has been given its engine, if that was `made`. */
static bool hand_out(adapter *self, bool made, pfi_engine *engine) {
    if (made)
        *engine = (pfi_engine){self->ours.block_trials, self,
                               create_worker,           self->ours.is_rare ? run_rare : run_ours,
                               destroy_worker,          destroy_shared};
    else free(self);
    return made;
}

/* NULL without memory. */
static adapter *adapter_at(const pfi_point *point, pfi_error *error) {
    adapter *self = pfi_allocate(1, sizeof *self, error);
    if (self != NULL && point != NULL) self->point = *point;
    return self;
}

bool pfi_soft_engine_fast(const pfi_soft *soft, pfi_engine *engine, const pfi_code *code,
                          const pfi_point *point, uint64_t seed, pfi_kernel kernel,
                          pfi_error *error) {
    adapter *self = adapter_at(point, error);
    if (self == NULL) return false;
    const pfi_system system = pfi_system_of_point(soft, &self->point, code);
    return hand_out(self, pfi_fast_engine(&self->ours, &system, seed, kernel, error), engine);
}

bool pfi_soft_engine_rare(const pfi_soft *soft, pfi_engine *engine, const pfi_code *code,
                          const pfi_point *point, uint64_t seed, pfi_error *error) {
    adapter *self = adapter_at(point, error);
    if (self == NULL) return false;
    const pfi_system system = pfi_system_of_point(soft, &self->point, code);
    return hand_out(self, pfi_rare_engine(&self->ours, &system, seed, error), engine);
}

bool pfi_soft_engine_model(const pfi_soft *soft, pfi_engine *engine, const pfi_code *code,
                           const pfi_design *design, double p, uint64_t threshold, uint64_t seed,
                           pfi_error *error) {
    const pfi_system system = pfi_system_of_design(soft, design, code, p);
    adapter *self = adapter_at(NULL, error);
    return self != NULL &&
           hand_out(self, pfi_model_engine(&self->ours, &system, threshold, seed, error), engine);
}

bool pfi_engine_fast(pfi_engine *engine, const pfi_code *code, const pfi_point *point,
                     uint64_t seed, pfi_kernel kernel, pfi_error *error) {
    return pfi_soft_engine_fast(NULL, engine, code, point, seed, kernel, error);
}

bool pfi_engine_rare(pfi_engine *engine, const pfi_code *code, const pfi_point *point,
                     uint64_t seed, pfi_error *error) {
    return pfi_soft_engine_rare(NULL, engine, code, point, seed, error);
}

bool pfi_engine_model(pfi_engine *engine, const pfi_code *code, const pfi_design *design, double p,
                      uint64_t threshold, uint64_t seed, pfi_error *error) {
    return pfi_soft_engine_model(NULL, engine, code, design, p, threshold, seed, error);
}
