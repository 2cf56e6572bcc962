/* Long computations report to a watch, and stop when it says so. */
#include "analysis/bounds.h"
#include "base/sort.h"
#include "code/construct.h"
#include "tests/support/support.h"

#include <string.h>
#include <time.h>

static bool stop_at(void *wanted, const char *task, double done) {
    cr_assert(done >= 0 && done <= 1);
    return strcmp(task, wanted) != 0;
}

#define STOPPING_AT(task) (&(pfi_watch){stop_at, (char[]){task}})

static void assert_stopped(bool finished, pfi_error *error) {
    cr_assert(!finished);
    cr_assert_str_eq(error->message, "interrupted");
    *error = (pfi_error){0};
}

static pfi_system erasing(uint32_t length, double delta) {
    pfi_system system = {{length, .pes = 1}, .link.p = 0.3, .delta = delta};
    system.link.code = pfi_system_construct(&system, (uint32_t)pfi_min(length / 4, 2048), NULL);
    return system;
}

static void release(const pfi_system *system) { pfi_code_destroy((pfi_code *)system->link.code); }

Test(watch, each_analysis_stops) {
    pfi_error error = {0};
    pfi_bounds bounds;
    uint64_t frames = 0;
    pfi_system system = erasing(1 << 17, 1e-6);
    system.watch = STOPPING_AT("analysing channels");
    assert_stopped(pfi_system_bounds(&system, &bounds, &error), &error);
    const pfi_system soft = {
        {64, .q = 8, .channel_bits = 8}, {.channel = PFI_AWGN, .gain = 8}, .watch = system.watch};
    assert_stopped(pfi_system_construct(&soft, 8, &error) != NULL, &error);
    system.watch = STOPPING_AT("choosing channels");
    assert_stopped(pfi_system_construct(&system, 8, &error) != NULL, &error);
    system.watch = STOPPING_AT("ranking channels");
    assert_stopped(pfi_rank_channels(&system, &error) != NULL, &error);
    system.watch = STOPPING_AT("summing pairs");
    assert_stopped(pfi_system_bounds(&system, &bounds, &error), &error);
    system.watch = STOPPING_AT("drawing rare frames");
    assert_stopped(pfi_rare_trials(&system, 0.01, &frames, &error), &error);
    release(&system);
}

static int by_number(const void *left, const void *right, void *context) {
    (void)context;
    return (int)*(const uint32_t *)left - (int)*(const uint32_t *)right;
}

Test(watch, a_watched_sort_sorts) {
    enum { COUNT = 100003 }; /* a prime, so that any step visits each number */
    static uint32_t items[COUNT];
    for (uint32_t k = 0; k < COUNT; k++) items[k] = k * 7919 % COUNT;
    cr_assert(pfi_sort(items, COUNT,
                       &(pfi_order){sizeof *items, by_number, NULL, STOPPING_AT(""), "sorting"},
                       NULL));
    uint32_t in_place = 0;
    for (uint32_t k = 0; k < COUNT; k++) in_place += items[k] == k;
    cr_assert_eq(in_place, COUNT);
}

static bool stop_on_call(void *left, const char *task, double done) {
    (void)task, (void)done;
    return --*(int *)left > 0;
}

/* The second call comes within the first frame or batch, which then does not count. */
Test(watch, a_long_frame_stops_halfway) {
    const pfi_system system = erasing(1 << 17, 1e-3),
                     calm = {system.decoder, system.link, .delta = 0};
    pfi_trial_engine engines[2];
    cr_assert(pfi_fast_engine(&engines[0], &system, 1, PFI_KERNEL_BEST, NULL));
    cr_assert(pfi_model_engine(&engines[1], &calm, 0, 1, NULL));
    for (pfi_trial_engine *engine = engines; engine < engines + 2; engine++) {
        int left = 2;
        const pfi_trial_block block = {0, engine->block_trials, UINT64_MAX,
                                       .watch = &(pfi_watch){stop_on_call, &left}};
        void *worker = engine->create_worker(engine->shared, NULL);
        pfi_counts tally = {0};
        cr_assert(engine->run_block(worker, &block, &tally, NULL) && tally.trials == 0 &&
                  left == 0);
        engine->destroy_worker(worker);
        pfi_engine_close(engine);
    }
    release(&system);
}

static void *share(void *shared, pfi_error *error) {
    (void)error;
    return shared;
}

static void keep(void *shared) { (void)shared; }

/* Each third trial fails. If it is watched, trial 7 lasts until it is stopped. */
static bool stall_at_7(void *worker, const pfi_trial_block *block, pfi_counts *tally,
                       pfi_error *error) {
    (void)worker, (void)error;
    for (; tally->trials < block->trials && tally->failures < block->max_failures;
         tally->trials++) {
        const uint64_t trial = block->first + tally->trials;
        if (trial == 7 && block->watch != NULL) {
            while (pfi_watch_tell(block->watch, "stalling", 0.7, NULL))
                nanosleep(&(struct timespec){0, 1000000}, NULL);
            break;
        }
        tally->failures += trial % 3 == 0;
    }
    return true;
}

static bool refuse(void *context, uint64_t uncounted) {
    (void)context, (void)uncounted;
    return false;
}

Test(watch, a_run_that_stops_within_a_block_keeps_its_first_trials_and_resumes) {
    int nothing = 0;
    const pfi_trial_engine engine = {10, &nothing, share, stall_at_7, keep, keep, false};
    for (uint64_t limit = 0; limit <= 5; limit += 5) {
        pfi_run_plan plan = {100, limit, .threads = 3, .report_overdue = refuse};
        pfi_run_state state = {0};
        cr_assert(pfi_run_trials(&engine, &plan, &state, NULL) && !state.complete);
        cr_assert(state.next_trial == 7 && state.tally.trials == 7 && state.tally.failures == 3);
        plan.report_overdue = NULL;
        cr_assert(pfi_run_trials(&engine, &plan, &state, NULL) && state.complete);
        cr_assert(state.tally.trials == (limit == 0 ? 100 : 13) &&
                  state.tally.failures == (limit == 0 ? 34 : 5));
    }
}
