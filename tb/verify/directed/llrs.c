/* What only a soft decoder has: magnitudes, their limits, and ties.
 *
 * Only signs come out, and a real code hides a small error behind its margin. So most frames here
 * are zero but for 16 symbols, whose indices differ in four bits, under a set whose leaves have a 1
 * in all other bits. Those levels add zeros, and what is left is a decoder of N = 16 on lanes and
 * levels chosen at random, in which close calls are common. */
#include "base/bits.h"
#include "tb/verify/directed/tests.h"
#include "tb/verify/subsets.h"

#include <string.h>

enum { FREE_BITS = 4, FRAMES_OF_A_SET = 8, LEAST_SETS = 16, MOST_SETS = 256 };

/* Returns the free bits, of which `wanted` is one. */
static uint32_t load_sparse_set(scenario *self, unsigned wanted) {
    const uint32_t length = self->decoder->length, levels = pfi_log2(length);
    uint32_t free_bits = UINT32_C(1) << wanted, subset = 0;
    while (pfi_count_ones(free_bits) < pfi_min(levels, FREE_BITS))
        free_bits |= UINT32_C(1) << scenario_pick(self, levels);
    do {
        const bool is_info = subset == free_bits || scenario_pick(self, 2) == 0;
        scenario_add_leaves(self, ((length - 1) & ~free_bits) | subset, is_info);
    } while ((subset = next_within(free_bits, subset)) != 0);
    scenario_load_set(self, scenario_make_set(self));
    return free_bits;
}

/* Often as large as the symbol before, or nearly, so that sums are close to a tie. */
static int8_t pick_near(scenario *self, int before) {
    const int near = before + (int)scenario_pick(self, 3) - 1;
    if (scenario_pick(self, 3) != 0) return scenario_pick_llr(self, scenario_pick(self, 2) == 0);
    return pfi_clip(scenario_pick(self, 2) == 0 ? near : -near, PFI_MAX_LLR);
}

/* Unless `level` is 0, faults strike some copies of its messages. */
static void run_sparse_frame(scenario *self, uint32_t free_bits, unsigned level) {
    const uint32_t length = self->decoder->length, below = (length >> level) - 1,
                   base = scenario_pick(self, length) & ~free_bits,
                   site = (base & below) | ((length - 1) & ~below & ~free_bits);
    transfer one = scenario_blank_llrs(self, 0, 0);
    int8_t llr = 0;
    uint32_t subset = 0;
    do {
        self->frames[0]->llrs[base | subset] = llr = pick_near(self, llr);
        const unsigned copies = level > 0 ? pfi_decoder_copies(self->decoder, level) : 0;
        for (unsigned k = 0; k < pfi_decoder_paths(self->decoder) * copies; k++) {
            if (scenario_pick(self, copies == 1 ? 4 : 2) == 0)
                scenario_force(self, k / copies, level, site | subset, k % copies);
        }
    } while ((subset = next_within(free_bits, subset)) != 0);
    if (level > 0) scenario_clear(self);
    scenario_run(self, &one, 1, &smooth);
}

/* Fewer where a frame takes long to load, or a cycle long to simulate. */
static unsigned count_sets(const scenario *self) {
    const uint64_t effort = (uint64_t)pfi_decoder_paths(self->decoder) *
                            input_beats(self->decoder) * pfi_max(self->decoder->pes, 64);
    return (unsigned)pfi_max(pfi_min(MOST_SETS, (1 << 18) / effort), LEAST_SETS);
}

static void run_sparse_sets(scenario *self, bool with_faults) {
    const unsigned levels = pfi_log2(self->decoder->length);
    for (unsigned set = 0; set < count_sets(self) && !scenario_is_over(self); set++) {
        const unsigned level = 1 + set % levels;
        scenario_step(self, "a few nonzero LLRs%s level %u, information set %u",
                      with_faults ? " and faults at" : " that meet at", level, set + 1);
        const uint32_t free_bits = load_sparse_set(self, levels - level);
        for (unsigned frame = 0; frame < FRAMES_OF_A_SET; frame++)
            run_sparse_frame(self, free_bits, with_faults ? level : 0);
    }
}

void test_soft_elements(scenario *self) { run_sparse_sets(self, false); }
void test_soft_reads(scenario *self) { run_sparse_sets(self, self->rtl.api->has_fault_port); }

static void run_uniform(scenario *self, int first, int second, uint32_t stride) {
    scenario_step(self, "LLRs of %d and %d, alternating every %u symbols", first, second, stride);
    transfer one = scenario_blank_llrs(self, 0, (int8_t)first);
    for (uint32_t k = stride; k < self->decoder->length; k += 2 * stride)
        memset(self->frames[0]->llrs + k, second, stride);
    scenario_run(self, &one, 1, &smooth);
}

/* The last leaf adds all symbols, so the sign of one against the other shows what each became. */
static void weigh_bytes(scenario *self) {
    const uint32_t length = self->decoder->length;
    const int most = pfi_most_llr(self->decoder->channel_bits);
    scenario_load_set(self, scenario_set_of(self, length - 1, 1));
    for (int byte = INT8_MIN; byte <= INT8_MAX; byte++) {
        scenario_step(self, "an LLR of %d, with other LLRs that cancel it exactly or almost", byte);
        for (int bias = -1; bias <= 0; bias++) {
            transfer one = scenario_blank_llrs(self, 0, 0);
            int8_t *llrs = self->frames[0]->llrs;
            const uint32_t place = scenario_pick(self, length);
            llrs[place] = (int8_t)byte;
            llrs[place ^ length / 2] = (int8_t)-pfi_clip(byte, most);
            llrs[place ^ 1] = (int8_t)bias;
            scenario_run(self, &one, 1, &smooth);
        }
    }
}

/* A quarter of the frame adds up to the limit, and the others then take about as much away. */
static void saturate(scenario *self) {
    const uint32_t length = self->decoder->length;
    const int most = pfi_most_llr(self->decoder->channel_bits);
    for (unsigned round = 0; round < 64; round++) {
        scenario_step(self, "sums that saturate and then cancel, round %u", round + 1);
        scenario_load_set(self, scenario_set_of(self, length - 1 - round % 4, 1 + round % 4));
        transfer one = scenario_blank_llrs(self, 0, 0);
        const uint32_t signs = scenario_pick(self, 16);
        for (uint32_t k = 0; k < length; k++) {
            const int size = round % 8 < 4 ? most : 1 + (int)scenario_pick(self, (uint64_t)most);
            self->frames[0]->llrs[k] = (int8_t)((signs >> k % 4 & 1) != 0 ? -size : size);
        }
        scenario_run(self, &one, 1, &smooth);
    }
}

void test_extremes(scenario *self) {
    static const int pairs[][2] = {{0, 0},  {INT8_MAX, INT8_MAX}, {INT8_MIN, INT8_MIN}, {1, -1},
                                   {0, -1}, {INT8_MIN, INT8_MAX}, {INT8_MAX, -INT8_MAX}};
    const uint32_t length = self->decoder->length;
    const pfi_code *const sets[] = {self->code, scenario_set_of(self, 0, length)};
    for (size_t set = 0; set < PFI_COUNT(sets); set++) {
        scenario_load_set(self, sets[set]);
        for (size_t k = 0; k < PFI_COUNT(pairs); k++) {
            run_uniform(self, pairs[k][0], pairs[k][1], 1);
            if (pairs[k][0] != pairs[k][1]) run_uniform(self, pairs[k][0], pairs[k][1], length / 2);
        }
    }
    weigh_bytes(self);
    saturate(self);
}
