#include "tests/support/support.h"

#include <stdlib.h>
#include <string.h>

Test(bounds, enclose_the_exact_fer_of_random_small_codes) {
    pfi_random random = seeded(3);
    for (unsigned round = 0; round < 400; round++) {
        pfi_point point = make_point(round % 20 == 0 ? 16 : 1U << round % 4,
                                     pow(pfi_random_uniform(&random), 3), 0, 0, PFI_IDEAL);
        for (unsigned level = 1; level <= 4; level++)
            point.delta[level] = below(&random, 3) ? pow(pfi_random_uniform(&random), 8) : 0;
        pfi_code *code = round % 3 ? random_code(&random, point.length)
                                   : make_code(&point, 1 + below(&random, point.length));
        const pfi_bounds bounds = bounds_of(code, &point);
        const double exact = exact_fer(code, &point), slack = 1 + 1e-11;
        cr_assert(bounds.lb <= exact * slack && exact <= bounds.ub * slack, "%g is not in [%g, %g]",
                  exact, bounds.lb, bounds.ub);
        cr_assert(bounds.lb_pairs <= bounds.lb * slack &&
                  bounds.ub <= fmin(bounds.ub_union * slack, 1));
        pfi_code_destroy(code);
    }
}

/* P(i and j) = P(i) + P(j) - P(i or j), each by enumeration. */
Test(bounds, lb_pairs_equals_the_enumerated_sums) {
    const pfi_point point = make_point(8, 0.3, 0.07, 1, PFI_DUP);
    double fer[256];
    for (uint64_t mask = 0; mask < 256; mask++) {
        pfi_code *code = pfi_code_from_mask(8, &mask, NULL);
        fer[mask] = exact_fer(code, &point);
        double singles = 0, pairs = 0;
        for (unsigned i = 1; i <= mask; i *= 2) {
            singles += mask & i ? fer[i] : 0;
            for (unsigned j = 1; j < i; j *= 2)
                pairs += (mask & i) && (mask & j) ? fer[i] + fer[j] - fer[i | j] : 0;
        }
        const pfi_bounds bounds = bounds_of(code, &point);
        assert_close(bounds.ub_union, singles, 1e-12);
        cr_assert_float_eq(bounds.lb_pairs, singles - pairs, 1e-12);
        pfi_code_destroy(code);
    }
}

static pfi_bounds bounds_at(uint32_t length, uint32_t info_bits, double p, double delta,
                            unsigned protect, pfi_scheme scheme) {
    const pfi_point point = make_point(length, p, delta, protect, scheme);
    pfi_code *code = make_code(&point, info_bits);
    const pfi_bounds bounds = bounds_of(code, &point);
    pfi_code_destroy(code);
    return bounds;
}

Test(bounds, known_values) {
    /* The paper's recursion, as printed, gives 0.63463 here. */
    assert_close(bounds_at(4, 2, 0.5, 0.1, 0, PFI_IDEAL).lb_pairs, 0.63094375, 1e-12);
    assert_close(bounds_at(1024, 256, 0.5, 1e-4, 0, PFI_IDEAL).lb_pairs, 4.0961672977e-2, 1e-9);
    assert_close(bounds_at(1024, 103, 0.5, 1e-6, 5, PFI_IDEAL).lb, 1.8010539079e-21, 1e-9);
    assert_close(bounds_at(1024, 103, 0.5, 1e-6, 5, PFI_TMR).ub_union, 3.0933040001e-10, 1e-9);
    const pfi_bounds high_rate = bounds_at(1024, 431, 0.5, 1e-6, 0, PFI_IDEAL);
    cr_assert(high_rate.lb >= 0.505 && high_rate.ub <= 0.835);
}

Test(bounds, extremes) {
    const pfi_bounds never = bounds_at(64, 10, 0, 0, 0, PFI_IDEAL),
                     always = bounds_at(64, 10, 0.5, 1, 0, PFI_IDEAL);
    cr_assert(never.lb == 0 && never.ub == 0 && never.log10_ub == -INFINITY);
    cr_assert(always.lb == 1 && always.ub == 1 && always.ub_union == 10 &&
              always.lb_pairs == 10 - 45);
    /* The best channel is erased only if all N symbols are. */
    const pfi_bounds tiny = bounds_at(8192, 1, 0.5, 0, 0, PFI_IDEAL);
    cr_assert_eq(tiny.ub, 0);
    assert_close(tiny.log10_ub, -8192 * log10(2), 1e-12);
    assert_close(tiny.log10_lb, tiny.log10_ub, 1e-12);
    const pfi_bounds large = bounds_at(65536, PFI_MAX_PAIR_BITS + 1, 0.5, 1e-9, 0, PFI_IDEAL);
    cr_assert(!large.has_pairs && isnan(large.lb_pairs) && large.lb > 1e-9 && large.lb < large.ub);
}

/* From another implementation, which has sixty digits. */
Test(bounds, match_the_reference) {
    static const double rows[][BOUNDS_COLUMNS] = {
        {8, 4, 0.3, 0.05, 2, PFI_TMR, 2.2968742857e-1, 1.9387198457e-1, 1.9762714919e-1},
        {16, 6, 0.25, 0.05, 3, PFI_DUP, 8.7044722381e-2, 8.3464399663e-2, 8.3584123526e-2},
        {256, 100, 0.35, 1e-3, 3, PFI_TRIPLE, 1.3027660773e-2, 1.2689643046e-2},
        {1024, 256, 0.5, 1e-6, 1, PFI_IDEAL, 3.2269695896e-4, 3.2262177527e-4}};
    for (size_t k = 0; k < PFI_COUNT(rows); k++) assert_bounds(rows[k]);
}
