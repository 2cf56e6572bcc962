/* The lanes' statistics, on the model's injector. tests/rtl shows that the RTL's makes the same
 * draws. */
#include "model/injector.h"

#include "tests/support/support.h"

enum { LANES = 64 };

/* As a run seeds them. */
static void seed_lanes(uint64_t *states, uint64_t frame) {
    pfi_keyed_words(1, frame, PFI_STREAM_LANE_SEEDS, states, LANES);
}

Test(injector, has_the_right_rate) {
    const struct {
        double delta;
        uint64_t frames;
    } cases[] = {{1e-6, 6000}, {1e-2, 100}};
    for (size_t k = 0; k < PFI_COUNT(cases); k++) {
        const uint64_t threshold = pfi_threshold(cases[k].delta);
        uint64_t states[LANES], faults = 0;
        for (uint64_t frame = 0; frame < cases[k].frames; frame++) {
            seed_lanes(states, frame);
            for (unsigned step = 0; step < 1000; step++)
                faults += pfi_count_ones(pfi_draw_faults(states, LANES, threshold));
        }
        assert_binomial(faults, cases[k].frames * 1000 * LANES, cases[k].delta, "faults");
    }
}

/* Copies are lanes too: at P = 32, lane k + 32 is copy 1 of lane k. No pair is counted twice. */
Test(injector, draws_lanes_and_copies_are_independent) {
    const double delta = 1.0 / 16;
    enum { FRAMES = 20000, STEPS = 6 };
    uint64_t states[LANES], later[STEPS] = {0}, neighbours = 0, copies = 0, triples = 0;
    for (uint64_t frame = 0; frame < FRAMES; frame++) {
        uint64_t faults[STEPS];
        seed_lanes(states, frame);
        for (unsigned step = 0; step < STEPS; step++) {
            const uint64_t now = faults[step] =
                pfi_draw_faults(states, LANES, pfi_threshold(delta));
            later[step] += pfi_count_ones(faults[0] & now);
            neighbours += pfi_count_ones(now & now >> 1 & pfi_lower_of_pairs(0));
            copies += pfi_count_ones(now & now >> 32);
        }
        triples += pfi_count_ones(faults[0] & faults[1] & faults[2]);
    }
    for (unsigned lag = 1; lag < STEPS; lag++)
        assert_binomial(later[lag], (uint64_t)FRAMES * LANES, delta * delta, "two draws");
    assert_binomial(triples, (uint64_t)FRAMES * LANES, delta * delta * delta, "three draws");
    assert_binomial(neighbours, (uint64_t)FRAMES * STEPS * 32, delta * delta, "two lanes");
    assert_binomial(copies, (uint64_t)FRAMES * STEPS * 32, delta * delta, "two copies");
}

/* The dimension that the top 20 bits of a draw span, with those `gaps` further on. */
static unsigned rank_of_draws(const unsigned *gaps, size_t count) {
    uint64_t basis[64] = {0};
    unsigned rank = 0;
    for (unsigned bit = 0; bit < 64; bit++) {
        uint64_t state = UINT64_C(1) << bit, tops = state >> 44;
        for (size_t k = 0; k < count; k++) {
            for (unsigned step = 0; step < gaps[k]; step++) state = pfi_lane_step(state);
            tops = tops << 20 | state >> 44;
        }
        while (tops != 0 && basis[pfi_log2(tops)] != 0) tops ^= basis[pfi_log2(tops)];
        if (tops != 0) basis[pfi_log2(tops)] = tops;
        rank += tops != 0;
    }
    return rank;
}

/* At delta = 1e-6 only the top 20 bits matter. Draws of full rank are exactly independent, which no
 * sampling could show. Sixty bits of a 64-bit state cannot be so at every spacing: one set in
 * sixteen of a truly random map falls short too. */
Test(injector, nearby_draws_have_full_rank) {
    for (unsigned gap = 1; gap <= 64; gap++) cr_assert_eq(rank_of_draws(&gap, 1), 40);
    for (unsigned spacing = 0; spacing < 36; spacing++) {
        const unsigned gaps[] = {1 + spacing / 6, 1 + spacing % 6};
        const bool one_short = (gaps[0] == 3 && gaps[1] == 1) || (gaps[0] == 6 && gaps[1] == 2);
        cr_assert_eq(rank_of_draws(gaps, 2), one_short ? 59 : 60, "gaps %u and %u", gaps[0],
                     gaps[1]);
    }
}

Test(injector, seed_zero_neither_locks_lanes_nor_ties_them) {
    uint64_t states[LANES], faults = 0, together = 0;
    for (uint32_t lane = 0; lane < LANES; lane++) states[lane] = pfi_lane_seed(lane, 0);
    for (unsigned step = 0; step < 20000; step++) {
        const uint64_t now = pfi_draw_faults(states, LANES, pfi_threshold(0.125));
        faults += pfi_count_ones(now);
        together += pfi_count_ones(now & now >> 32);
    }
    assert_binomial(faults, UINT64_C(20000) * LANES, 0.125, "faults");
    assert_binomial(together, UINT64_C(20000) * 32, 0.125 * 0.125, "two lanes");
    cr_assert(pfi_draw_faults(states, LANES, pfi_threshold(0)) == 0 &&
              pfi_draw_faults(states, LANES, pfi_threshold(1)) == UINT64_MAX);
}
