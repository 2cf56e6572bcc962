/* Nothing may survive a reset, whenever it comes. */
#include "base/bits.h"
#include "tb/verify/directed/blocks.h"
#include "tb/verify/directed/tests.h"

#include <inttypes.h>

/* A run of up to this many cycles is reset at every one. A longer one is reset around its events,
 * and at a sample. The phases of a list's readout all lie within its reach of the end. */
enum { EVERY_RESET_CYCLES = 128, REACH = 6, READOUT_REACH = 32, SAMPLED_RESETS = 8 };
enum { MOST_CUT_BEATS = 9 };

typedef struct {
    const char *name;
    double p;
    uint32_t wrong_beats;
    traffic how;
} interrupted_run;

/* The frame comes first, and must wait: a set that survived would answer it. */
static void check_fresh_start(scenario *self, const pfi_code *set) {
    transfer next = scenario_draw_for(self, 0, set, 0);
    next.new_set = set;
    next.race = true;
    next.set_delay = input_beats(self->decoder) + 8;
    scenario_run(self, &next, 1, &smooth);
}

static bool is_near(uint64_t a, uint64_t b) { return pfi_max(a, b) - pfi_min(a, b) <= REACH; }

/* The run goes the same way each time, so a first, whole one shows when its events are. */
static void reset_during(scenario *self, const interrupted_run *run, const pfi_code *set,
                         const pfi_code *next_set) {
    transfer cut[] = {scenario_draw_for(self, 1, set, run->p), scenario_draw_for(self, 2, set, 0)};
    cut[0].new_set = set;
    cut[0].wrong_beats = run->wrong_beats;
    const pfi_random stalls = self->rtl.random;
    const uint64_t start = self->rtl.cycle;
    scenario_step(self, "%s", run->name);
    scenario_run(self, cut, PFI_COUNT(cut), &run->how);
    const uint64_t loading = cut[0].first_in_cycle - start, loaded = cut[0].last_in_cycle - start,
                   answered = cut[0].last_out_cycle - start;
    const uint64_t ending =
        pfi_is_list(self->decoder)
            ? READOUT_REACH + (uint64_t)scenario_configuration(self, set).interleaved_bits
            : 2 * (uint64_t)REACH;
    traffic how = run->how;
    for (uint64_t when = 1; !scenario_is_over(self) && when <= answered + REACH; when++) {
        if (answered > EVERY_RESET_CYCLES && when > 2 && !is_near(when, loading) &&
            !is_near(when, loaded) && when + ending < answered &&
            scenario_pick(self, answered) >= SAMPLED_RESETS)
            continue;
        scenario_step(self, "after a reset %" PRIu64 " cycles into %s", when, run->name);
        self->rtl.random = stalls;
        how.abandon_after = when;
        bench_run(&self->rtl, cut, PFI_COUNT(cut), NULL, &how);
        scenario_reset(self, 1, false);
        check_fresh_start(self, next_set);
    }
}

/* Every word of this set is kept, so each beat moves all of the loader's state. */
static void reset_while_loading(scenario *self, const pfi_code *next_set) {
    for (uint32_t leaf = 0; leaf < self->decoder->length; leaf += 32)
        scenario_add_leaves(self, leaf, 1);
    transfer cut = {.new_set = scenario_make_set(self)};
    const uint64_t beats =
        pfi_min(beats_of_set(self->decoder, self->decoder->length), MOST_CUT_BEATS);
    for (uint64_t when = 1; !scenario_is_over(self) && when <= beats; when++) {
        scenario_step(self, "after a reset %" PRIu64 " cycles into an information set", when);
        bench_run(&self->rtl, &cut, 1, NULL, &(traffic){.abandon_after = when});
        scenario_reset(self, 1, false);
        check_fresh_start(self, next_set);
    }
}

void test_reset(scenario *self) {
    static const interrupted_run runs[] = {
        {"a good frame", 0, 0, {.sink_waits = true}},
        {"a frame under back-pressure", 0, 0, {.back_pressure = 0.8}},
        {"an erased frame", 1, 0, {.last_beat_stall = 3}},
        {"a dropped frame", 0, 1, {.last_beat_stall = 3}},
    };
    /* A list needs room for a CRC, or a remainder that survived would not show. */
    const uint32_t half = self->decoder->length / 2;
    const pfi_code *set = scenario_short_set(self),
                   *next_set = pfi_is_list(self->decoder) ? scenario_set_of(self, half - 4, 8)
                                                          : scenario_set_of(self, half - 1, 3);
    for (size_t k = 0; k < PFI_COUNT(runs); k++) reset_during(self, &runs[k], set, next_set);
    reset_while_loading(self, next_set);

    for (unsigned round = 0; round < 16; round++) {
        const unsigned cycles = round % 8 == 7 ? 300 : 1 + round % 4;
        scenario_step(self, "after a %u-cycle reset during which the inputs were active", cycles);
        transfer cut = scenario_draw_for(self, 1, self->setup->system.link.code, 0);
        cut.new_set = self->setup->system.link.code;
        if (round % 3 != 0)
            bench_run(&self->rtl, &cut, 1, NULL,
                      &(traffic){.abandon_after =
                                     1 + scenario_pick(self, 2 * (uint64_t)self->decoder->length)});
        scenario_reset(self, cycles, true);
        /* The set leads, races the frame, or follows it. */
        transfer next = scenario_draw_for(self, 0, set, 0);
        next.new_set = set;
        next.race = round % 3 != 1;
        next.set_delay = round % 3 == 2 ? input_beats(self->decoder) + 100 : 0;
        scenario_run(self, &next, 1, round < 8 ? &smooth : &rough);
    }
}

/* The set and its frame race. The first reset finds the mask without its last beat, and the second
 * finds a long frame past its middle, or a short one in its copying. */
static void reset_between(scenario *self, const pfi_code *set, const pfi_code *next_set) {
    const uint32_t length = pfi_code_length(set), set_beats = beats_of_set(self->decoder, length);
    const uint64_t times[] = {
        set_beats - 1, pfi_max(beats_of_frame(self->decoder, length) - 1, set_beats + REACH)};
    for (size_t k = 0; k < PFI_COUNT(times) && !scenario_is_over(self); k++) {
        scenario_step(self, "a block of %u after a reset %" PRIu64 " cycles into one of %u",
                      pfi_code_length(next_set), times[k], length);
        transfer cut = scenario_draw_for(self, 1, set, 0);
        cut.new_set = set;
        cut.race = true;
        cut.awaited_beats = 1;
        bench_run(&self->rtl, &cut, 1, NULL, &(traffic){.abandon_after = times[k]});
        scenario_reset(self, 1, false);
        check_fresh_start(self, next_set);
    }
}

void test_block_resets(scenario *self) {
    const uint32_t shortest = PFI_LEAST_SHORT_LENGTH;
    const interrupted_run ordered = {"an interleaved block", 0, 0, {.sink_waits = true}},
                          with_parity = {"a block with parity-check bits",
                                         0,
                                         0,
                                         {.sink_waits = true}},
                          too_long = {"a short block with too many beats",
                                      0,
                                      input_beats(self->decoder) + 1,
                                      {.last_beat_stall = 3}};
    block_forget_seed(self);
    const pfi_code *interleaved = block_small(self, shortest, CHECK_AFTER_ONES, false),
                   *parity = block_small(self, shortest, CHECK_PARITY, false);
    reset_during(self, &ordered, interleaved, parity);
    reset_during(self, &with_parity, parity, block_small(self, shortest, CHECK_PARITY, true));
    reset_during(self, &too_long, parity, parity);
    unsigned turn = 0;
    FOR_EACH_LENGTH (length, self) {
        FOR_EACH_LENGTH (next_length, self) {
            const pfi_code *set = block_small(self, length, turn++ % CHECKS, false);
            reset_between(self, set, block_small(self, next_length, 3 * turn % CHECKS, false));
        }
    }
}

/* Before each reset the lanes are seeded, the counters have counted, and an entry waits. The
 * extreme deltas show a draw that was made before the reset, and the others each lane's default
 * seed. */
void test_wrapper_reset(scenario *self) {
    static const double deltas[][2] = {{1, 0}, {0, 1}, {0.5, 0.5}, {0.1, 0.25}};
    const pfi_code *set = scenario_first_leaves(self);
    scenario_load_set(self, set);
    for (unsigned round = 0; round < 4 * PFI_COUNT(deltas); round++) {
        const double *delta = deltas[round / 4];
        scenario_step(self, "delta %g, a reset, then delta %g", delta[0], delta[1]);
        scenario_seed(self, delta[0]);
        scenario_run_one(self, 1, &smooth);
        bench_force_step(&self->rtl, round % 2 == 0 ? 1 : pfi_log2(self->decoder->length), 0);
        scenario_set_threshold(self, pfi_threshold(delta[1]));
        scenario_reset(self, 1 + 2 * (round % 2), round % 4 >= 2);
        scenario_load_set(self, set);
        for (unsigned frame = 0; frame < 8; frame++) scenario_run_one(self, 1, &smooth);
    }
}
