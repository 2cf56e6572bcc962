/* Runs an engine on several threads.
 *
 * Blocks are computed in rounds and then counted strictly in order, so the thread that ran a block
 * and the size of a round never show in the result. */
#include "simulation/run.h"

#include "base/bits.h"
#include "base/error.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

enum { MAX_ROUND_BLOCKS = 8192 };
static const double round_seconds = 0.2, overdue_seconds = 0.3;

typedef struct {
    const pfi_trial_engine *engine;
    const pfi_run_plan *run;
    uint64_t shards;
    uint64_t first_block, stride, blocks, max_failures; /* of the round under way */
    atomic_uint_fast64_t next;
    pfi_counts *tallies;
    double started;
    atomic_uint_fast64_t uncounted; /* trials of the round, as far as its blocks have told */
    atomic_bool stopped;
} round_state;

typedef struct {
    round_state *round;
    void *worker;
    pthread_t thread;
    bool started, ok;
    pfi_error error;
    uint64_t block_trials, told; /* of the block under way */
} thread_state;

void pfi_counts_add(pfi_counts *sum, const pfi_counts *part) {
    if (part->mismatches > 0 &&
        (sum->mismatches == 0 || part->first_mismatch < sum->first_mismatch)) {
        sum->first_mismatch = part->first_mismatch;
    }
    sum->trials += part->trials;
    sum->failures += part->failures;
    sum->weight += part->weight;
    sum->weight_squares += part->weight_squares;
    sum->bit_errors += part->bit_errors;
    sum->bit_weight += part->bit_weight;
    sum->faults += part->faults;
    sum->cycles += part->cycles;
    sum->cycles_max = pfi_max(sum->cycles_max, part->cycles_max);
    sum->mismatches += part->mismatches;
    sum->undetected += part->undetected;
}

static pfi_trial_block block_at(const round_state *round, uint64_t slot) {
    const uint64_t index = round->first_block + slot * round->stride;
    const uint64_t first = index * round->engine->block_trials;
    return (pfi_trial_block){
        .first = first,
        .trials = pfi_min(round->engine->block_trials, round->run->max_trials - first),
        .max_failures = round->max_failures,
        .scouting = index % round->shards != round->run->shard};
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* A round of the usual length is left to end. */
static bool watch_block(void *context, const char *task, double done) {
    (void)task;
    thread_state *self = context;
    round_state *round = self->round;
    const uint64_t trials = (uint64_t)(done * (double)self->block_trials),
                   more = trials - self->told;
    self->told = trials;
    const uint64_t uncounted = atomic_fetch_add(&round->uncounted, more) + more;
    if (now() - round->started > overdue_seconds &&
        !round->run->report_overdue(round->run->context, uncounted))
        round->stopped = true;
    return !round->stopped;
}

static bool run_block(thread_state *self, pfi_trial_block block, pfi_counts *tally) {
    const pfi_trial_engine *engine = self->round->engine;
    const pfi_watch watch = {watch_block, self};
    if (self->round->run->report_overdue != NULL) block.watch = &watch;
    self->block_trials = block.trials;
    self->told = 0;
    if (self->worker == NULL) self->worker = engine->create_worker(engine->shared, &self->error);
    self->ok = self->worker != NULL && engine->run_block(self->worker, &block, tally, &self->error);
    return self->ok;
}

static bool run_slot(thread_state *self, uint64_t slot) {
    const pfi_trial_block block = block_at(self->round, slot);
    pfi_counts tally = {0}; /* local, since neighbouring slots share cache lines */
    run_block(self, block, &tally);
    self->round->tallies[slot] = tally;
    return self->ok;
}

static void *work(void *argument) {
    thread_state *self = argument;
    while (!self->round->stopped) {
        const uint64_t slot = atomic_fetch_add(&self->round->next, 1);
        if (slot >= self->round->blocks || !run_slot(self, slot)) break;
    }
    return NULL;
}

static bool all_ok(const thread_state *threads, unsigned count, pfi_error *error) {
    for (unsigned k = 0; k < count; k++) {
        if (threads[k].ok) continue;
        if (error != NULL) *error = threads[k].error;
        return false;
    }
    return true;
}

/* A thread that cannot be started leaves its share to the others. */
static void compute_round(thread_state *threads, unsigned count) {
    atomic_store(&threads->round->next, 0);
    for (unsigned k = 1; k < count; k++) {
        threads[k].started = k < threads->round->blocks &&
                             pthread_create(&threads[k].thread, NULL, work, &threads[k]) == 0;
    }
    work(&threads[0]);
    for (unsigned k = 1; k < count; k++) {
        if (threads[k].started) pthread_join(threads[k].thread, NULL);
    }
}

/* Of a round that was stopped, the trials count up to the first one that was left out. */
static void count_round(thread_state *self, pfi_run_state *progress) {
    round_state *round = self->round;
    const uint64_t limit = round->run->max_failures;
    const uint64_t begun = pfi_min(round->blocks, round->next);
    for (uint64_t slot = 0; slot < begun && !progress->complete; slot++) {
        const pfi_counts *tally = &round->tallies[slot];
        if (limit != 0 && progress->failures_seen + tally->failures >= limit) {
            /* The last failure lies in this block: run it again, to stop right there. */
            round->max_failures = limit - progress->failures_seen;
            if (!run_slot(self, slot)) return;
            progress->complete = !round->stopped || tally->failures == round->max_failures;
        }
        const pfi_trial_block block = block_at(round, slot);
        if (!block.scouting && (tally->weight > ~progress->tally.weight ||
                                tally->weight_squares > ~progress->tally.weight_squares)) {
            self->ok = PFI_REFUSE(&self->error,
                                  "the weights overflow; a rare-event run has at most 1e9 frames");
            return;
        }
        if (!block.scouting) pfi_counts_add(&progress->tally, tally);
        if (limit != 0) progress->failures_seen += tally->failures;
        progress->next_trial = block.first + tally->trials;
        if (round->stopped && tally->trials < block.trials) return;
    }
}

/* Under a limit on failures a shard must walk through every block, to find where the run ends. */
static void plan_round(round_state *round, const pfi_run_state *progress, uint64_t wanted) {
    const pfi_run_plan *run = round->run;
    const uint64_t size = round->engine->block_trials, end = (run->max_trials + size - 1) / size;
    round->first_block = (progress->next_trial + size - 1) / size;
    round->stride = run->max_failures != 0 ? 1 : round->shards;
    round->max_failures =
        run->max_failures != 0 ? run->max_failures - progress->failures_seen : UINT64_MAX;
    while (round->first_block % round->stride != run->shard % round->stride) round->first_block++;
    const uint64_t left =
        round->first_block < end ? (end - round->first_block - 1) / round->stride + 1 : 0;
    round->blocks = pfi_min(left, pfi_min(wanted, MAX_ROUND_BLOCKS));
}

/* A run that is extended may have ended within a block. Engines start only at the head of one, so
 * that part is taken back, to be counted again with the rest. */
static void rewind_to_block(thread_state *self, pfi_run_state *progress) {
    const round_state *round = self->round;
    const uint64_t size = round->engine->block_trials, trials = progress->next_trial % size;
    const pfi_trial_block block = {.first = progress->next_trial - trials,
                                   .trials = trials,
                                   .max_failures = UINT64_MAX,
                                   .scouting = progress->next_trial / size % round->shards !=
                                               round->run->shard};
    pfi_counts part = {0}, *sum = &progress->tally;
    if (trials == 0 || !run_block(self, block, &part) || round->stopped) return;
    progress->next_trial = block.first;
    if (round->run->max_failures != 0) progress->failures_seen -= part.failures;
    if (block.scouting) return;
    sum->trials -= part.trials;
    sum->failures -= part.failures;
    sum->weight -= part.weight;
    sum->weight_squares -= part.weight_squares;
    sum->bit_errors -= part.bit_errors;
    sum->bit_weight -= part.bit_weight;
    sum->faults -= part.faults;
    sum->cycles -= part.cycles;
    sum->mismatches -= part.mismatches;
    sum->undetected -= part.undetected;
}

static bool run_rounds(thread_state *threads, unsigned count, pfi_run_state *progress,
                       pfi_error *error) {
    round_state *round = threads->round;
    const pfi_run_plan *run = round->run;
    uint64_t wanted = count;
    if (run->max_failures != 0 && round->shards == 1)
        progress->failures_seen = progress->tally.failures;
    progress->complete = progress->next_trial >= run->max_trials ||
                         (run->max_failures != 0 && progress->failures_seen >= run->max_failures);
    round->started = now();
    if (!progress->complete) rewind_to_block(&threads[0], progress);
    if (!all_ok(threads, count, error)) return false;
    while (!progress->complete && !round->stopped) {
        plan_round(round, progress, wanted);
        if (round->blocks == 0) {
            progress->next_trial = run->max_trials;
            progress->complete = true;
            break;
        }
        round->started = now();
        round->uncounted = 0;
        compute_round(threads, count);
        if (!all_ok(threads, count, error)) return false;
        count_round(&threads[0], progress);
        if (!all_ok(threads, count, error)) return false;
        if (now() - round->started < round_seconds / 2 && wanted < MAX_ROUND_BLOCKS) wanted *= 2;
        if (run->report != NULL && !run->report(run->context, progress)) break;
    }
    return true;
}

static bool check_run(const round_state *round, const pfi_run_state *progress, pfi_error *error) {
    const pfi_run_plan *run = round->run;
    if (run->shard >= round->shards)
        return PFI_REFUSE(error, "the shard must be below the number of shards");
    if (round->engine->block_trials < 1 || round->engine->block_trials > PFI_MAX_FRAMES)
        return PFI_REFUSE(error, "an engine's blocks must have 1 to 1e15 frames");
    if (run->max_trials > PFI_MAX_FRAMES) return PFI_REFUSE(error, "a run has at most 1e15 frames");
    /* Every rare frame fails, so either limit will do. */
    if (round->engine->is_rare && run->max_trials > PFI_MAX_RARE_FRAMES &&
        (run->max_failures == 0 || run->max_failures > PFI_MAX_RARE_FRAMES))
        return PFI_REFUSE(error, "a rare-event run has at most 1e9 frames");
    if (run->max_failures != 0 && round->shards > 1 &&
        progress->failures_seen < progress->tally.failures)
        return PFI_REFUSE(
            error,
            "a shard that began without a limit on failed frames cannot be resumed with one");
    return true;
}

bool pfi_run_trials(const pfi_trial_engine *engine, const pfi_run_plan *run,
                    pfi_run_state *progress, pfi_error *error) {
    round_state round = {.engine = engine, .run = run, .shards = pfi_max(run->shards, 1)};
    if (!check_run(&round, progress, error)) return false;
    const unsigned count = (unsigned)pfi_max(run->threads, 1);
    round.tallies = pfi_allocate(MAX_ROUND_BLOCKS, sizeof *round.tallies, error);
    thread_state *threads = pfi_allocate(count, sizeof *threads, error);
    bool ok = round.tallies != NULL && threads != NULL;
    if (ok) {
        for (unsigned k = 0; k < count; k++)
            threads[k] = (thread_state){.round = &round, .ok = true};
        ok = run_rounds(threads, count, progress, error);
        for (unsigned k = 0; k < count; k++) {
            if (threads[k].worker != NULL) engine->destroy_worker(threads[k].worker);
        }
    }
    free(round.tallies);
    free(threads);
    return ok;
}
