#include "campaign/kinds/upset_engine.h"

#include "tb/upsets/trials.h"

#include <stdlib.h>

typedef struct {
    trial_tallier *shared;
    const upset_target *target; /* that the runner is for */
    trial_runner *runner;
} worker;

static void *create_worker(void *shared, pfi_error *error) {
    (void)error;
    worker *self = must_allocate(1, sizeof *self);
    self->shared = shared;
    return self;
}

static void turn_to(worker *self, const upset_target *target) {
    if (target == self->target) return;
    if (self->runner != NULL) runner_destroy(self->runner);
    self->target = target;
    self->runner = target != NULL ? runner_create(target) : NULL;
}

static void destroy_worker(void *self) {
    turn_to(self, NULL);
    free(self);
}

static void count_trials(trial_tallier *self, const upset_target *target, const trial *trials,
                         size_t count, pfi_counts *tally) {
    pthread_mutex_lock(&self->lock);
    self->count(self, target, trials, count, tally);
    pthread_mutex_unlock(&self->lock);
    tally->trials += count;
}

static bool run_block(void *argument, const pfi_trial_block *block, pfi_counts *tally,
                      pfi_error *error) {
    worker *self = argument;
    while (tally->trials < block->trials) {
        const uint64_t first = block->first + tally->trials;
        uint64_t end = 0;
        turn_to(self, self->shared->target_of(self->shared, first, &end));
        const uint64_t count = pfi_min(block->trials - tally->trials, end - first);
        runner_watch(self->runner, block->watch);
        const trial *trials = runner_run(self->runner, first, count);
        if (trials == NULL) return PFI_FAIL(error, "interrupted");
        count_trials(self->shared, self->target, trials, count, tally);
    }
    return true;
}

static bool replay(measurement *running, trial_tallier *tallier, uint64_t number, char **replayed,
                   pfi_error *error) {
    run_result *outcome = running->outcome;
    uint64_t end = 0;
    const upset_target *target = tallier->target_of(tallier, number, &end);
    trial found;
    const bool ok = upset_means_replay(running, target, &found, replayed, error);
    if (*replayed == NULL) return false;
    outcome->progress = (pfi_run_state){.complete = true};
    count_trials(tallier, target, &found, 1, &outcome->progress.tally);
    tallier->collect(outcome, tallier);
    return ok;
}

bool upset_engine_run(measurement *running, trial_tallier *tallier, char **replayed,
                      pfi_error *error) {
    const uint64_t number = upset_means_of(running->task)->replay;
    if (number != NO_INDEX) return replay(running, tallier, number, replayed, error);
    const pfi_trial_engine engine = {running->outcome->block_trials,
                                     tallier,
                                     create_worker,
                                     run_block,
                                     destroy_worker,
                                     NULL,
                                     false};
    running->collect = tallier->collect;
    return measure_trials(running, &engine, NULL, error);
}
