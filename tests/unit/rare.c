#include "simulation/rare.h"

#include "tests/support/support.h"

/* With an interval at the level `alpha`. */
static pfi_estimate estimate_rare(const pfi_code *code, const pfi_point *point, uint64_t frames,
                                  double alpha) {
    pfi_engine engine;
    cr_assert(pfi_engine_rare(&engine, code, point, 9, NULL));
    const pfi_tally tally = run_engine(&engine, (pfi_run){.max_frames = frames, .threads = 2});
    const pfi_bounds bounds = bounds_of(code, point);
    return pfi_estimate_fer(&tally, PFI_MEAN_WEIGHT, &bounds, alpha);
}

Test(rare, finds_the_exact_fer_of_small_codes) {
    pfi_random random = seeded(10);
    for (unsigned round = 0; round < 24; round++) {
        const double p = round % 8 == 7 ? round / 8 % 2 : pow(pfi_random_uniform(&random), 2);
        const pfi_point point = make_point(2U << round % 4, p, pow(10, -0.5 - round % 5), round % 3,
                                           (pfi_scheme)(1 + round % 3));
        pfi_code *code =
            round % 2 ? random_code(&random, point.length) : make_code(&point, point.length / 2);
        const pfi_estimate estimate = estimate_rare(code, &point, 20000, FALSE_ALARM);
        const double exact = exact_fer(code, &point);
        cr_assert(estimate.low <= exact && exact <= estimate.high * (1 + 1e-12),
                  "%g is not in [%g, %g]", exact, estimate.low, estimate.high);
        cr_assert_lt(estimate.high - estimate.low, 0.1 * exact);
        pfi_code_destroy(code);
    }
}

Test(rare, agrees_with_fast_where_the_union_bound_is_loose) {
    const pfi_point point = make_point(512, 0.5, 1e-4, 2, PFI_DUP);
    pfi_code *code = make_code(&point, 210);
    pfi_engine engine;
    cr_assert(pfi_engine_fast(&engine, code, &point, 1, PFI_KERNEL_BEST, NULL));
    const pfi_tally plain = run_engine(&engine, (pfi_run){.max_frames = 500000});
    const pfi_interval interval = pfi_binomial_interval(plain.erased, plain.frames, FALSE_ALARM);
    const pfi_estimate estimate = estimate_rare(code, &point, 40000, FALSE_ALARM);
    cr_assert_gt(bounds_of(code, &point).ub_union, 1.8 * interval.high);
    cr_assert(estimate.low <= interval.high && interval.low <= estimate.high);
    cr_assert_lt(estimate.high, 1.06 * estimate.low);
    pfi_code_destroy(code);
}

Test(rare, reaches_one_percent_at_any_fer) {
    const pfi_point points[] = {make_point(1024, 0.5, 1e-6, 5, PFI_IDEAL),
                                make_point(128, 0.5, 1e-3, 0, PFI_IDEAL),
                                make_point(8192, 0.5, 0, 0, PFI_IDEAL)};
    const uint32_t info_bits[] = {103, 50, 1};
    const double log10_fer[] = {log10(1.8010539079e-21), NAN, -8192 * log10(2)};
    for (size_t k = 0; k < PFI_COUNT(points); k++) {
        pfi_code *code = make_code(&points[k], info_bits[k]);
        uint64_t frames = 0;
        cr_assert(pfi_rare_frames(code, &points[k], 0.01, &frames, NULL));
        const pfi_estimate estimate = estimate_rare(code, &points[k], frames, 0.05);
        cr_assert(estimate.log10_high - estimate.log10_fer < log10(1.01) &&
                  estimate.log10_low - estimate.log10_fer > log10(0.99));
        cr_assert(estimate.within_bounds && estimate.resolved);
        if (!isnan(log10_fer[k])) cr_assert_float_eq(estimate.log10_fer, log10_fer[k], log10(1.01));
        pfi_code_destroy(code);
    }
}

/* The estimate that `verify --stimulus rare` makes, here on the textbook decoder. */
Test(rare, frames_for_a_decoder_hit_as_often_as_they_should) {
    for (pfi_scheme scheme = PFI_IDEAL; scheme <= PFI_TMR; scheme++) {

        const pfi_point point = make_point(16, 0.3, 0.2, 2, scheme);
        pfi_code *code = make_code(&point, 6);
        const pfi_system system = {{16, 2, 2, .scheme = scheme}, {code, .p = 0.3}, .delta = 0.2};
        pfi_rare *sampler = pfi_rare_create(&system, NULL);
        pfi_input *frame = pfi_input_create(&system.decoder, NULL);
        uint64_t hits = 0;
        for (uint64_t index = 0; index < 10000; index++) {
            char bits[17];
            pfi_rare_draw_frame(sampler, 1, index, frame);
            const uint32_t decoded = textbook_decode_input(code, frame, bits);
            hits += pfi_rare_is_hit(sampler, decoded);
            /* The decoder never gets past the chosen bit. */
            for (uint32_t bit = 0; bit < decoded; bit++)
                cr_assert_not(pfi_rare_is_hit(sampler, bit));
        }
        assert_binomial(hits, 10000, exact_fer(code, &point) / bounds_of(code, &point).ub_union,
                        "hits");
        pfi_input_destroy(frame);
        pfi_rare_destroy(sampler);
        pfi_code_destroy(code);
    }
}
