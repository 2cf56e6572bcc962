#include "campaign/measure.h"

#include "campaign/store.h"
#include "host/interrupt.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A mismatch is not kept for a report that is further off. */
static const double long_wait_seconds = 2;

void job_free(job *task) {
    result_destroy(task->described);
    free(task->replay_stem);
    *task = (job){0};
}

run_result *job_prepare(const job *task, const pfi_watch *watch, pfi_error *error) {
    run_result *prepared = result_copy(task->described);
    const run_kind *kind = prepared->kind;
    if (kind->prepare(prepared, watch, error) &&
        (kind->survey == NULL || kind->survey(task, prepared, watch, error))) {
        result_judge(prepared);
        return prepared;
    }
    result_destroy(prepared);
    return NULL;
}

bool measurement_save(const measurement *self, pfi_error *error) {
    result_judge(self->outcome);
    return self->state_file == NULL || result_save(self->state_file, self->outcome, error);
}

void measurement_announce(measurement *self, const char *mismatch, const char *next_step) {
    if (self->announced) return;
    self->announced = true;
    /* The rest, with the RTL's own message, is left to the report. */
    self->listener->failure("%s:\n  first %.*s\n  %s",
                            self->outcome->kind->title(self->outcome).text,
                            (int)strcspn(mismatch, "\n"), mismatch, next_step);
}

typedef struct {
    measurement *running;
    const pfi_trial_engine *engine;
    const mismatch_watch *watch;
    double started, saved, done_at_start;
    bool failed;
    pfi_error *error;
} watcher;

static double share_done(const run_result *self, uint64_t uncounted) {
    return fmax(fmin((double)(self->progress.next_trial + uncounted) / (double)self->max_trials, 1),
                self->max_failures != 0
                    ? (double)self->progress.failures_seen / (double)self->max_failures
                    : 0);
}

static uint64_t count_mismatches(const watcher *state) {
    return state->watch != NULL
               ? state->running->outcome->progress.tally.mismatches + state->watch->other_failures
               : 0;
}

static void announce_any(const watcher *state) {
    if (state->watch != NULL && !state->running->announced && count_mismatches(state) > 0)
        measurement_announce(state->running,
                             state->watch->first_mismatch(state->watch->context).text,
                             "The run continues. Press Ctrl-C to stop it and get the report");
}

static progress_line line_of(const watcher *state, uint64_t uncounted) {
    const run_result *outcome = state->running->outcome;
    const pfi_counts *tally = &outcome->progress.tally;
    const double done = share_done(outcome, uncounted),
                 seconds_left =
                     (seconds_now() - state->started) * (1 - done) / (done - state->done_at_start);
    return (progress_line){state->running->label,
                           done,
                           seconds_left,
                           tally->trials + uncounted,
                           tally->failures,
                           outcome->kind->unit,
                           outcome->kind->event(outcome),
                           state->watch != NULL,
                           .mismatches = count_mismatches(state)};
}

static bool watch_long_blocks(void *context, uint64_t uncounted) {
    const watcher *state = context;
    const progress_line line = line_of(state, uncounted);
    state->running->listener->progress(&line);
    return !is_interrupted();
}

static bool watch_run(void *context, const pfi_run_state *progress) {
    watcher *state = context;
    const measurement *running = state->running;
    if (running->collect != NULL) running->collect(running->outcome, state->engine->shared);
    const double now = seconds_now();
    const progress_line line = line_of(state, 0);
    if (line.seconds_left > long_wait_seconds) announce_any(state);
    running->listener->progress(&line);

    /* Often at first, and never more than half a minute apart. A complete run is saved later,
     * with its diagnosis. */
    if (running->state_file != NULL && !progress->complete &&
        now - state->saved > fmin(fmax((now - state->started) / 8, 0.5), 30)) {
        state->saved = now;
        state->failed = !measurement_save(running, state->error);
    }
    return !state->failed && !is_interrupted();
}

bool measure_trials(measurement *self, const pfi_trial_engine *engine, const mismatch_watch *watch,
                    pfi_error *error) {
    run_result *outcome = self->outcome;
    const double now = seconds_now();
    watcher state = {self, engine, watch, now, now, share_done(outcome, 0), false, error};
    const pfi_run_plan run = {outcome->max_trials,
                              outcome->max_failures,
                              outcome->shard,
                              outcome->shards,
                              self->task->threads,
                              watch_run,
                              &state,
                              watch_long_blocks};
    /* A worker may fail because of an interruption. What was counted before still holds. */
    const bool ran = pfi_run_trials(engine, &run, &outcome->progress, error) || is_interrupted();
    if (!ran || state.failed) return false;
    if (outcome->progress.complete && self->more_follow) announce_any(&state);
    return true;
}

bool measure(measurement *self, pfi_error *error) {
    if (self->outcome->progress.complete) return true;
    const bool ran = self->outcome->kind->run(self, error);
    result_judge(self->outcome);
    return ran && measurement_save(self, error);
}
