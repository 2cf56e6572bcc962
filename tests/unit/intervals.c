#include "tests/support/support.h"

#include <gsl/gsl_cdf.h>

Test(intervals, have_the_tails_that_gsl_computes) {
    const uint64_t cases[][2] = {{1, 2},         {3, 10},         {1, 1000},     {814, 20000},
                                 {19990, 20000}, {50000, 100000}, {7, 100000000}};
    for (size_t k = 0; k < 2 * PFI_COUNT(cases); k++) {
        const uint64_t *counts = cases[k / 2];
        const double alpha = k % 2 ? 1e-6 : 0.05, events = (double)counts[0],
                     trials = (double)counts[1];
        const pfi_interval interval = pfi_binomial_interval(counts[0], counts[1], alpha);
        assert_close(gsl_cdf_beta_P(interval.low, events, trials - events + 1), alpha / 2, 1e-5);
        assert_close(gsl_cdf_beta_Q(interval.high, events + 1, trials - events), alpha / 2, 1e-5);
    }
}

Test(intervals, no_events_give_an_upper_limit) {
    for (uint64_t trials = 1; trials <= PFI_MAX_FRAMES; trials *= 1000) {
        const pfi_interval none = pfi_binomial_interval(0, trials, 0.05),
                           all = pfi_binomial_interval(trials, trials, 0.05);
        cr_assert(none.low == 0 && all.high == 1);
        assert_close(none.high, -expm1(log(0.025) / (double)trials), 1e-9);
        assert_close(all.low, pow(0.025, 1 / (double)trials), 1e-12);
    }
    const pfi_interval nothing = pfi_binomial_interval(0, 0, 0.05);
    cr_assert(nothing.low == 0 && nothing.high == 1);
}

/* Few events follow Poisson's law, and many the normal one. */
Test(intervals, hold_at_1e12_frames) {
    const uint64_t trials = 1000000000000;
    const pfi_interval few = pfi_binomial_interval(20, trials, 0.05);
    assert_close(few.low * 1e12, gsl_cdf_chisq_Pinv(0.025, 40) / 2, 1e-8);
    assert_close(few.high * 1e12, gsl_cdf_chisq_Pinv(0.975, 42) / 2, 1e-8);
    for (uint64_t events = 30000000; events < trials; events *= 10) {
        const double mean = (double)events / 1e12,
                     reach = gsl_cdf_ugaussian_Pinv(0.975) * sqrt(mean * (1 - mean) / 1e12);
        const pfi_interval many = pfi_binomial_interval(events, trials, 0.05);
        assert_close(many.high - mean, reach, 3e-4);
        assert_close(mean - many.low, reach, 3e-4);
    }
}

/* Rare small values are what make a normal interval miss. */
Test(intervals, for_a_mean_cover_a_skewed_distribution) {
    pfi_random random = seeded(4);
    const double mean = 0.997 + 0.003 * 0.1;
    unsigned misses = 0;
    for (unsigned round = 0; round < 1000; round++) {
        double sum = 0, squares = 0;
        for (unsigned k = 0; k < 400; k++) {
            const double sample = pfi_random_uniform(&random) < 0.003 ? 0.1 : 1;
            sum += sample;
            squares += sample * sample;
        }
        const pfi_interval interval = pfi_mean_interval(sum, squares, 400, 0.05);
        misses += mean < interval.low || mean > interval.high;
        cr_assert_lt(interval.high - interval.low, 0.06);
    }
    cr_assert_leq(misses, 50);
}

Test(verdict, fails_on_either_side_and_knows_a_short_run) {
    const pfi_bounds bounds = {.lb = 0.01, .ub = 0.011, .log10_lb = -2, .log10_ub = log10(0.011)};
    const struct {
        uint64_t frames, erased;
        bool within, resolved;
    } cases[] = {{100000, 1050, true, true},
                 {100000, 1400, false, true},
                 {100000, 700, false, true},
                 {100, 0, true, false},
                 {100, 30, false, false}};
    for (size_t k = 0; k < PFI_COUNT(cases); k++) {
        const pfi_tally tally = {.frames = cases[k].frames, .erased = cases[k].erased};
        const pfi_estimate estimate = pfi_estimate_fer(&tally, PFI_COUNT_ERASED, &bounds, 0.05);
        cr_assert(estimate.within_bounds == cases[k].within &&
                      estimate.resolved == cases[k].resolved,
                  "case %zu", k);
    }
}
