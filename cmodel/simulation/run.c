/* Runs an engine on several threads.
 *
 * Blocks are computed in rounds and then counted strictly in order, so the thread that ran a block
 * and the size of a round never show in the result. */
#include "base/bits.h"
#include "base/error.h"
#include "polarfi/simulation.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

enum { MAX_ROUND_BLOCKS = 8192 };
static const double round_seconds = 0.2;

typedef struct {
    const pfi_engine *engine;
    const pfi_run *run;
    uint64_t shards;
    uint64_t first_block, stride, blocks, max_erased; /* of the round under way */
    atomic_uint_fast64_t next;
    pfi_tally *tallies;
} round_state;

typedef struct {
    round_state *round;
    void *worker;
    pthread_t thread;
    bool started, ok;
    pfi_error error;
} thread_state;

void pfi_tally_add(pfi_tally *sum, const pfi_tally *part) {
    if (part->mismatches > 0 &&
        (sum->mismatches == 0 || part->first_mismatch < sum->first_mismatch)) {
        sum->first_mismatch = part->first_mismatch;
    }
    sum->frames += part->frames;
    sum->erased += part->erased;
    sum->weight += part->weight;
    sum->weight_squares += part->weight_squares;
    sum->faults += part->faults;
    sum->cycles += part->cycles;
    sum->cycles_max = pfi_max(sum->cycles_max, part->cycles_max);
    sum->mismatches += part->mismatches;
}

void pfi_engine_destroy(pfi_engine *engine) {
    if (engine == NULL) return;
    if (engine->shared != NULL) engine->destroy_shared(engine->shared);
    *engine = (pfi_engine){0};
}

static pfi_block block_at(const round_state *round, uint64_t slot) {
    const uint64_t index = round->first_block + slot * round->stride;
    const uint64_t first = index * round->engine->block_frames;
    return (pfi_block){.first = first,
                       .frames =
                           pfi_min(round->engine->block_frames, round->run->max_frames - first),
                       .max_erased = round->max_erased,
                       .scouting = index % round->shards != round->run->shard};
}

static bool run_slot(thread_state *own, uint64_t slot) {
    const round_state *round = own->round;
    if (own->worker == NULL)
        own->worker = round->engine->create_worker(round->engine->shared, &own->error);
    const pfi_block block = block_at(round, slot);
    pfi_tally tally = {0}; /* local, since neighbouring slots share cache lines */
    own->ok =
        own->worker != NULL && round->engine->run_block(own->worker, &block, &tally, &own->error);
    round->tallies[slot] = tally;
    return own->ok;
}

static void *work(void *argument) {
    thread_state *own = argument;
    for (;;) {
        const uint64_t slot = atomic_fetch_add(&own->round->next, 1);
        if (slot >= own->round->blocks || !run_slot(own, slot)) return NULL;
    }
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

static void count_round(thread_state *own, pfi_progress *progress) {
    round_state *round = own->round;
    const uint64_t limit = round->run->max_erased;
    for (uint64_t slot = 0; slot < round->blocks && !progress->complete; slot++) {
        const pfi_tally *tally = &round->tallies[slot];
        if (limit != 0 && progress->erased_seen + tally->erased >= limit) {
            /* The last erasure lies in this block: run it again, to stop right there. */
            round->max_erased = limit - progress->erased_seen;
            if (!run_slot(own, slot)) return;
            progress->complete = true;
        }
        const pfi_block block = block_at(round, slot);
        if (!block.scouting) pfi_tally_add(&progress->tally, tally);
        if (limit != 0) progress->erased_seen += tally->erased;
        progress->next_frame = block.first + tally->frames;
    }
}

/* Under a limit on erasures a shard must walk through every block, to find where the run ends. */
static void plan_round(round_state *round, const pfi_progress *progress, uint64_t wanted) {
    const pfi_run *run = round->run;
    const uint64_t size = round->engine->block_frames, end = (run->max_frames + size - 1) / size;
    round->first_block = (progress->next_frame + size - 1) / size;
    round->stride = run->max_erased != 0 ? 1 : round->shards;
    round->max_erased = run->max_erased != 0 ? run->max_erased - progress->erased_seen : UINT64_MAX;
    while (round->first_block % round->stride != run->shard % round->stride) round->first_block++;
    const uint64_t left =
        round->first_block < end ? (end - round->first_block - 1) / round->stride + 1 : 0;
    round->blocks = pfi_min(left, pfi_min(wanted, MAX_ROUND_BLOCKS));
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static bool run_rounds(thread_state *threads, unsigned count, pfi_progress *progress,
                       pfi_error *error) {
    round_state *round = threads->round;
    uint64_t wanted = count;
    while (!progress->complete) {
        plan_round(round, progress, wanted);
        if (round->blocks == 0) {
            progress->next_frame = round->run->max_frames;
            progress->complete = true;
            break;
        }
        const double start = now();
        compute_round(threads, count);
        if (!all_ok(threads, count, error)) return false;
        count_round(&threads[0], progress);
        if (!all_ok(threads, count, error)) return false;
        if (now() - start < round_seconds / 2 && wanted < MAX_ROUND_BLOCKS) wanted *= 2;
        if (round->run->report != NULL && !round->run->report(round->run->context, progress)) break;
    }
    return true;
}

bool pfi_run_engine(const pfi_engine *engine, const pfi_run *run, pfi_progress *progress,
                    pfi_error *error) {
    round_state round = {.engine = engine, .run = run, .shards = pfi_max(run->shards, 1)};
    if (run->shard >= round.shards)
        return PFI_REFUSE(error, "the shard must be below the number of shards");
    if (run->max_frames > PFI_MAX_FRAMES) return PFI_REFUSE(error, "a run has at most 1e15 frames");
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
