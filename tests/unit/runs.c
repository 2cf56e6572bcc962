/* Counts must not depend on threads, shards or interruptions. */
#include "tests/support/support.h"

#include <string.h>

enum { ENGINES = 3 };

static pfi_code *code;
static pfi_point point;

static void set_up(void) {
    point = make_point(32, 0.4, 0.002, 0, PFI_IDEAL);
    code = make_code(&point, 8);
}

static void tear_down(void) { pfi_code_destroy(code); }

TestSuite(runs, .init = set_up, .fini = tear_down);

static pfi_engine engine_number(unsigned number, uint64_t seed) {
    pfi_engine engine;
    const pfi_design design = {32, 4, 0, PFI_IDEAL, PFI_SKIP};
    if (number == 0) cr_assert(pfi_engine_fast(&engine, code, &point, seed, PFI_KERNEL_BEST, NULL));
    if (number == 1)
        cr_assert(
            pfi_engine_model(&engine, code, &design, point.p, pfi_threshold(0.002), seed, NULL));
    if (number == 2) cr_assert(pfi_engine_rare(&engine, code, &point, seed, NULL));
    return engine;
}

static pfi_tally count(unsigned number, pfi_run run) {
    pfi_engine engine = engine_number(number, 3);
    return run_engine(&engine, run);
}

Test(runs, threads_and_shards_change_nothing) {
    for (unsigned round = 0; round < 2 * ENGINES; round++) {
        pfi_run run = {.max_frames = 21001, .max_erased = round < ENGINES ? 0 : 333};
        const pfi_tally whole = count(round % ENGINES, run);
        cr_assert(round < ENGINES ? whole.frames == 21001 : whole.erased == 333);
        for (run.shards = 1; run.shards <= 7; run.shards += 3) {
            pfi_tally sum = {0};
            for (run.shard = 0; run.shard < run.shards; run.shard++) {
                run.threads = 2 + run.shard;
                const pfi_tally part = count(round % ENGINES, run);
                pfi_tally_add(&sum, &part);
            }
            cr_assert_arr_eq(&sum, &whole, sizeof sum, "round %u, %u shards", round, run.shards);
        }
    }
}

Test(runs, a_run_stops_on_the_very_frame_of_its_last_erasure) {
    for (unsigned number = 0; number < ENGINES; number++) {
        for (uint64_t limit = 1; limit < 400; limit = 3 * limit + 1) {
            const uint64_t frames =
                count(number, (pfi_run){.max_frames = 1000000, .max_erased = limit}).frames;
            cr_assert_eq(count(number, (pfi_run){.max_frames = frames}).erased, limit);
            cr_assert_eq(count(number, (pfi_run){.max_frames = frames - 1}).erased, limit - 1);
        }
    }
}

static bool stop_at_once(void *context, const pfi_progress *progress) {
    (void)progress;
    ++*(unsigned *)context;
    return false;
}

Test(runs, a_stopped_run_resumes_to_the_same_counts) {
    for (unsigned number = 0; number < ENGINES; number++) {
        unsigned stops = 0;
        pfi_run run = {.max_frames = 100000, .max_erased = 900, .shard = 1, .shards = 2};
        const pfi_tally whole = count(number, run);
        run.report = stop_at_once;
        run.context = &stops;
        pfi_engine engine = engine_number(number, 3);
        pfi_progress progress = {0};
        while (!progress.complete) cr_assert(pfi_run_engine(&engine, &run, &progress, NULL));
        pfi_engine_destroy(&engine);
        cr_assert_gt(stops, 2);
        cr_assert_arr_eq(&progress.tally, &whole, sizeof whole);
    }
}

static void assert_extends(unsigned number, pfi_run shorter, pfi_run longer, bool reopened) {
    pfi_engine engine = engine_number(number, 3);
    pfi_progress progress = {0};
    cr_assert(pfi_run_engine(&engine, &shorter, &progress, NULL));
    progress.complete = !reopened;
    cr_assert(pfi_run_engine(&engine, &longer, &progress, NULL) && progress.complete);
    pfi_engine_destroy(&engine);
    const pfi_tally whole = count(number, longer);
    cr_assert_arr_eq(&progress.tally, &whole, sizeof whole, "engine %u, shard %u/%u", number,
                     longer.shard, longer.shards);
}

Test(runs, a_finished_run_that_is_extended_counts_as_one_long_run) {
    for (unsigned round = 0; round < 2 * ENGINES; round++) {
        const unsigned number = round % ENGINES;
        const bool reopened = round < ENGINES;
        for (uint32_t shard = 0; shard < 3; shard++) {
            const uint32_t shards = shard == 0 ? 1 : 2, index = shard / 2;
            assert_extends(number, (pfi_run){5003, 0, index, shards, 1, NULL, NULL},
                           (pfi_run){13001, 0, index, shards, 2, NULL, NULL}, reopened);
            assert_extends(number, (pfi_run){99999, 41, index, shards, 1, NULL, NULL},
                           (pfi_run){99999, 333, index, shards, 2, NULL, NULL}, reopened);
        }
        assert_extends(number, (pfi_run){.max_frames = 101},
                       (pfi_run){.max_frames = 99999, .max_erased = 333}, reopened);
    }
}

Test(runs, another_seed_gives_other_frames) {
    for (unsigned number = 0; number < ENGINES; number++) {
        pfi_engine engine = engine_number(number, 4);
        const pfi_run run = {.max_frames = 20000};
        const pfi_tally other = run_engine(&engine, run), usual = count(number, run);
        cr_assert_arr_neq(&other, &usual, sizeof other);
    }
}
