/* The exact analysis of soft messages. */
#include "tests/support/support.h"

#include <gsl/gsl_sf_erf.h>
#include <stdlib.h>
#include <string.h>

/* In a code of one leaf, the bits before it are frozen and so known. */
Test(soft_bounds, each_channel_errs_as_enumeration_says) {
    const struct {
        pfi_soft soft;
        double p, delta;
    } cases[] = {{awgn(1, 3, 3, 1.5), 0, 0}, {awgn(-2, 3, 2, 1), 0, 0.3}, {awgn(3, 4, 4, 5), 0, 0},
                 {awgn(3, 5, 3, 2), 0, 0},   {bsc(3, 3, 2), 0.1, 0.02},   {bsc(4, 4, 9), 0.8, 0}};
    static const char *const leaves[] = {"1000", "0100", "0010", "0001"};
    for (size_t k = 0; k < PFI_COUNT(cases); k++) {
        const pfi_point point = make_point(4, cases[k].p, cases[k].delta, k % 2, PFI_DUP);
        double e[4];
        cr_assert(pfi_soft_channel_errors(&cases[k].soft, &point, 3, e, NULL, NULL));
        for (size_t leaf = 0; leaf < 4; leaf++) {
            pfi_code *code = code_of(leaves[leaf]);
            assert_close(e[leaf], exact_soft_rates(&cases[k].soft, code, &point, 0.75).fer, 1e-10);
            pfi_code_destroy(code);
        }
    }
}

Test(soft_bounds, the_set_is_the_channels_that_err_least_under_faults) {
    const pfi_soft soft = awgn(4, 5, 5, 4);
    pfi_code *codes[2];
    for (unsigned faulty = 0; faulty < 2; faulty++) {
        const pfi_point point = make_point(256, 0, faulty * 1e-3, 0, PFI_IDEAL);
        double e[256], worst_in = 0, best_out = 1, sum = 0;
        cr_assert(pfi_soft_channel_errors(&soft, &point, 64, e, NULL, NULL));
        codes[faulty] = pfi_soft_code_construct(&soft, &point, 64, NULL);
        for (size_t k = 0; k < 256; k++) {
            const bool is_info = pfi_bit(pfi_code_mask(codes[faulty]), k);
            if (is_info) worst_in = fmax(worst_in, e[k]);
            else best_out = fmin(best_out, e[k]);
            sum += is_info * e[k];
        }
        cr_assert_leq(worst_in, best_out);
        const pfi_bounds bounds = soft_bounds_of(&soft, codes[faulty], &point);
        assert_close(bounds.lb, worst_in, 1e-12);
        assert_close(bounds.ub, sum, 1e-12);
    }
    cr_assert_neq(memcmp(pfi_code_mask(codes[0]), pfi_code_mask(codes[1]), 32), 0);
    pfi_code_destroy(codes[0]);
    pfi_code_destroy(codes[1]);
}

/* With a huge gain, an uncoded bit errs exactly when y < 0. On the BSC, the last leaf of N = 16 is
 * a majority vote, of which only the tie counts at a tiny p. */
Test(soft_bounds, reach_below_the_smallest_double) {
    pfi_code *uncoded = code_of("1"), *repeated = code_of("0000000000000001");
    const pfi_soft sharp = awgn(30, 8, 8, 1e6), hard = bsc(8, 2, 1);
    pfi_point point = make_point(1, 0, 0, 0, PFI_IDEAL);
    assert_close(soft_bounds_of(&sharp, uncoded, &point).log10_ub,
                 gsl_sf_log_erfc(sqrt(1000)) / M_LN10 - log10(2), 1e-8);
    point = make_point(16, 1e-200, 0, 0, PFI_IDEAL);
    assert_close(soft_bounds_of(&hard, repeated, &point).log10_lb, log10(12870 / 2.0) - 1600,
                 1e-12);

    /* Beyond that, the upper bound stays true, and nothing else is claimed. */
    point.p = 1e-305;
    const pfi_bounds beyond = soft_bounds_of(&hard, repeated, &point);
    cr_assert(isinf(beyond.log10_lb) && beyond.log10_ub > -2436 && beyond.log10_ub < -2370);
    uint64_t frames = 0;
    cr_assert_not(pfi_soft_rare_frames(&hard, repeated, &point, 0.01, &frames, NULL));
    pfi_code_destroy(uncoded);
    pfi_code_destroy(repeated);
}

/* From another implementation. */
Test(soft_bounds, match_the_reference) {
    static const double rows[][SOFT_BOUNDS_COLUMNS] = {
        {4, 3, 3, 4, 3, 2, 0, 0, PFI_IDEAL, 3.3176588423e-2, 5.428782724e-2, 4.9241391714e-2},
        {64, 24, 3, 5, 5, 4, 1e-3, 2, PFI_TMR, 2.1528167235e-2, 5.3139690044e-2},
        {1024, 512, 7, 6, 6, 8, 0, 0, PFI_IDEAL, 1.2022492426e-13, 1.4740552594e-13},
        {1024, 256, 6, 6, 6, 8, 1e-6, 5, PFI_DUP, 1.5999825147e-5, 1.6004651646e-5}};
    for (size_t k = 0; k < PFI_COUNT(rows); k++) assert_soft_bounds(rows[k]);
}
