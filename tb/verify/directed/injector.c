/* Random and forced faults. Several tests use erased frames under a set of leaf 0, which end after
 * one write to each level; the fault counter then tells what the lanes drew. A list takes a few
 * leaves more, to have a path in every place. */
#include "code/nodes.h"
#include "tb/verify/directed/tests.h"

#include <inttypes.h>

void test_heavy_faults(scenario *self) {
    static const double deltas[] = {0.01, 0.03, 0.1, 0.3, 0.7, 1};
    for (size_t k = 0; k < PFI_COUNT(deltas); k++) {
        scenario_step(self, "delta = %g", deltas[k]);
        scenario_seed(self, deltas[k]);
        for (unsigned round = 0; round < 4; round++)
            scenario_run_one(self, 0, round == 3 ? &rough : &smooth);
    }
}

/* The inverse of pfi_lane_step. */
static uint64_t seed_that_gives(uint64_t state) {
    for (unsigned shift = 17; shift < 64; shift *= 2) state ^= state << shift;
    for (unsigned shift = 7; shift < 64; shift *= 2) state ^= state >> shift;
    for (unsigned shift = 13; shift < 64; shift *= 2) state ^= state << shift;
    return state;
}

static void seed_alike(scenario *self, uint64_t threshold, uint64_t seed) {
    scenario_set_threshold(self, threshold);
    for (uint32_t lane = 0; lane < pfi_decoder_lanes(self->decoder); lane++)
        scenario_seed_lane(self, lane, seed);
}

static void run_erased(scenario *self, unsigned frames) {
    for (unsigned k = 0; k < frames; k++) scenario_run_one(self, 1, &smooth);
}

static void draw_at_threshold(scenario *self, uint64_t threshold) {
    for (uint64_t draw = threshold - (threshold > 0); draw <= pfi_min(threshold, UINT32_MAX);
         draw++) {
        scenario_step(self, "an LFSR value of %" PRIu64 " at a fault threshold of %" PRIu64, draw,
                      threshold);
        seed_alike(self, threshold,
                   seed_that_gives(draw << 32 | (1 + scenario_pick(self, UINT32_MAX))));
        run_erased(self, 1);
    }
}

void test_edge_seeds(scenario *self) {
    const uint32_t lanes = pfi_decoder_lanes(self->decoder);
    const uint64_t half = pfi_threshold(0.5);
    scenario_load_set(self, scenario_first_leaves(self));
    scenario_step(self, "seed 0");
    scenario_seed(self, 0.5);
    seed_alike(self, half, 0);
    run_erased(self, 24);
    for (unsigned bit = 0; bit < 64; bit++) {
        scenario_step(self, "a seed with only bit %u set", bit);
        seed_alike(self, half, UINT64_C(1) << bit);
        run_erased(self, 2);
    }
    for (unsigned bit = 0; bit <= 32; bit++) draw_at_threshold(self, UINT64_C(1) << bit);
    draw_at_threshold(self, 0);
    draw_at_threshold(self, scenario_pick(self, UINT32_MAX));

    scenario_seed(self, 0.5);
    for (unsigned round = 0; round < 8; round++) {
        scenario_step(self, "new seeds for a few lanes, and for lanes that do not exist");
        for (unsigned k = 0; k < 3; k++)
            scenario_seed_lane(self, scenario_pick(self, lanes), pfi_random_word(&self->random));
        for (uint32_t beyond = 1 << 15; beyond >= lanes; beyond /= 2)
            scenario_seed_lane(self, beyond + scenario_pick(self, lanes),
                               pfi_random_word(&self->random));
        run_erased(self, 2);
    }
}

/* With `everywhere`, one copy of every protected element too, which must change nothing. */
static void force_sites_of(scenario *self, unsigned place, double share, bool everywhere,
                           unsigned copies_at_once) {
    const pfi_decoder *decoder = self->decoder;
    const unsigned levels = pfi_log2(decoder->length);
    for (unsigned level = 1; level <= levels; level++) {
        const unsigned copies = pfi_decoder_copies(decoder, level);
        const bool one_copy = everywhere && level + decoder->protect > levels;
        for (uint32_t position = 0; position < decoder->length; position++) {
            const bool chosen = pfi_random_uniform(&self->random) < share;
            const unsigned first = scenario_pick(self, copies);
            for (unsigned k = 0; k < pfi_min(copies, chosen ? copies_at_once : one_copy); k++)
                scenario_force(self, place, level, position, (first + k) % copies);
        }
    }
}

static void force_sites(scenario *self, double share, bool everywhere, unsigned copies_at_once) {
    for (unsigned place = 0; place < pfi_decoder_paths(self->decoder); place++)
        force_sites_of(self, place, share, everywhere, copies_at_once);
}

void test_forced_faults(scenario *self) {
    scenario_step(self, "forced faults at random positions");
    for (unsigned round = 0; round < 12; round++) {
        transfer one = scenario_draw(self, 0, round % 2 == 0 ? 0 : self->setup->system.link.p / 2);
        force_sites(self, 2 * scenario_mild_delta(self), round % 3 != 0, 3 - round % 2);
        scenario_clear(self);
        scenario_run(self, &one, 1, round % 4 == 3 ? &rough : &smooth);
    }
    scenario_step(self, "forced and random faults on the same writes");
    scenario_seed(self, 0.4);
    for (unsigned round = 0; round < 4; round++) {
        transfer one = scenario_draw(self, 0, 0);
        force_sites(self, 0.4, false, 1 + round % 3);
        scenario_clear(self);
        scenario_run(self, &one, 1, round % 2 == 1 ? &rough : &smooth);
    }
}

static transfer draw_struck(scenario *self, unsigned level, uint32_t position) {
    const transfer one = scenario_draw(self, 0, 0);
    const uint32_t lanes = (uint32_t)pfi_min(self->decoder->length >> level, self->decoder->pes);
    for (unsigned copy = 0; copy < pfi_decoder_copies(self->decoder, level); copy++) {
        for (uint32_t k = 0; k < pfi_decoder_paths(self->decoder) * lanes; k++)
            scenario_force(self, k / lanes, level, position + k % lanes, copy);
    }
    return one;
}

static void run_struck_by_entry(scenario *self, unsigned level, uint32_t position) {
    transfer one = draw_struck(self, level, position);
    self->forced_ahead = true;
    scenario_run(self, &one, 1, &rough);
    self->forced_ahead = false;
}

/* The last leaf alone is a repetition node, so the root is never written. */
static void force_inside_a_node(scenario *self) {
    const uint32_t length = self->decoder->length;
    scenario_step(self, "a forced fault inside a node must be dropped after one whole frame");
    scenario_load_set(self, scenario_set_of(self, length - 1, 1));
    for (unsigned round = 0; round < 2; round++) {
        bench_force_step(&self->rtl, pfi_log2(length), length - 1);
        scenario_run_one(self, 0, round == 0 ? &smooth : &rough);
    }
    bench_force_step(&self->rtl, 1, length / 2);
    run_struck_by_entry(self, 1, length / 2);
}

/* It is taken only when the entry before it has struck, and by then its own step is over. */
static void force_too_late(scenario *self) {
    const uint32_t half = self->decoder->length / 2;
    scenario_step(self, "a forced fault that comes after its step must wait for the next frame");
    scenario_load_set(self, scenario_set_of(self, half - 1, 2));
    bench_force_step(&self->rtl, 1, half);
    transfer first = draw_struck(self, 1, 0);
    bench_run(&self->rtl, &first, 1, self->code, &smooth);
    self->counted = bench_settled_counters(&self->rtl);
    run_struck_by_entry(self, 1, 0);
}

/* The entry is for the last step of a level, and lets all steps go by that differ from it in one
 * bit of their position. */
void test_waiting_entry(scenario *self) {
    const uint32_t length = self->decoder->length;
    for (uint32_t bit = 1; bit < length; bit *= 2) scenario_add_leaves(self, (length - 1) ^ bit, 1);
    scenario_add_leaves(self, length - 1, 1);
    scenario_load_set(self, scenario_make_set(self));
    for (unsigned level = 1; level <= pfi_log2(length); level++) {
        const uint32_t position = length - (uint32_t)pfi_min(length >> level, self->decoder->pes);
        scenario_step(self,
                      "a forced fault for level %u must wait through a frame that never reaches "
                      "it, and then strike once",
                      level);
        bench_force_step(&self->rtl, level, position);
        /* An erased frame ends at its first leaf. A soft one takes no step only if it is dropped.
         */
        transfer short_one = scenario_draw(self, 0, 1);
        short_one.wrong_beats = pfi_is_soft(self->decoder);
        scenario_run(self, &short_one, 1, &rough);
        run_struck_by_entry(self, level, position);
        scenario_run_one(self, 0, &smooth);
        scenario_step(self, "clear_i must cancel a pending forced fault for level %u", level);
        bench_force_step(&self->rtl, level, position);
        scenario_clear(self);
        scenario_run_one(self, 0, &smooth);
    }
    if (pfi_widest_node(self->decoder) == 1) return;
    force_inside_a_node(self);
    force_too_late(self);
}
