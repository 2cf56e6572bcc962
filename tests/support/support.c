#include "tests/support/support.h"

#include <gsl/gsl_cdf.h>
#include <stdlib.h>
#include <string.h>

pfi_point make_point(uint32_t length, double p, double delta, unsigned protect, pfi_scheme scheme) {
    pfi_point point;
    pfi_error error;
    cr_assert(pfi_point_init(&point, length, p, delta, protect, scheme, &error), "%s",
              error.message);
    return point;
}

pfi_code *make_code(const pfi_point *point, uint32_t info_bits) {
    pfi_code *code = pfi_code_construct(point, info_bits, NULL);
    cr_assert_not_null(code);
    return code;
}

pfi_code *code_of(const char *mask) {
    uint64_t words[16] = {0};
    const uint32_t length = (uint32_t)strspn(mask, "01");
    for (uint32_t k = 0; k < length; k++) pfi_set_bit(words, k, mask[k] == '1');
    return pfi_code_from_mask(length, words, NULL);
}

pfi_random seeded(uint64_t seed) { return pfi_random_start(seed, 0, PFI_STREAM_DIRECTED); }
uint32_t below(pfi_random *random, uint32_t limit) {
    return (uint32_t)(pfi_random_word(random) % limit);
}

pfi_code *random_code(pfi_random *random, uint32_t length) {
    uint64_t words[16] = {0};
    const double density = pfi_random_uniform(random);
    for (size_t k = 0; k < pfi_words(length); k++)
        words[k] = pfi_random_bits(random, density, UINT64_MAX);
    pfi_set_bit(words, below(random, length), true);
    return pfi_code_from_mask(length, words, NULL);
}

pfi_bounds bounds_of(const pfi_code *code, const pfi_point *point) {
    pfi_bounds bounds;
    cr_assert(pfi_bounds_compute(code, point, &bounds, NULL));
    return bounds;
}

pfi_tally run_engine(pfi_engine *engine, pfi_run run) {
    pfi_progress progress = {0};
    pfi_error error;
    cr_assert(pfi_run_engine(engine, &run, &progress, &error), "%s", error.message);
    cr_assert(progress.complete);
    pfi_engine_destroy(engine);
    return progress.tally;
}

pfi_system with_nodes(const pfi_soft *soft, const pfi_point *point, const pfi_code *code,
                      uint32_t pes) {
    pfi_system system = pfi_system_of_point(soft, point, code);
    system.decoder.pes = pes;
    system.decoder.schedule = PFI_FAST;
    return system;
}

pfi_trial_engine bare_fast_engine(const pfi_soft *soft, const pfi_code *code,
                                  const pfi_point *point, uint32_t pes, pfi_kernel kernel) {
    pfi_trial_engine engine;
    const pfi_system system =
        pes > 1 ? with_nodes(soft, point, code, pes) : pfi_system_of_point(soft, point, code);
    cr_assert(pfi_fast_engine(&engine, &system, 5, kernel, NULL));
    return engine;
}

uint32_t textbook_decode_input(const pfi_code *code, const pfi_input *frame, char *bits) {
    const pfi_decoder *of = &frame->decoder;
    const pfi_frame same = {{of->length, of->pes, of->protect, of->scheme, of->schedule},
                            frame->message,
                            frame->values,
                            frame->erased,
                            frame->seeds,
                            frame->forced,
                            frame->has_forced};
    return textbook_decode(code, &same, bits);
}

void assert_binomial(uint64_t events, uint64_t trials, double p, const char *what) {
    const double k = (double)events, n = (double)trials;
    const double at_least = events == 0 ? 1 : gsl_cdf_beta_P(p, k, n - k + 1);
    const double at_most = events == trials ? 1 : gsl_cdf_beta_Q(p, k + 1, n - k);
    cr_assert(at_least > FALSE_ALARM / 2 && at_most > FALSE_ALARM / 2,
              "%s: %.0f in %.0f, expected about %.1f", what, k, n, n * p);
}

void assert_bounds(const double *row) {
    const pfi_point point =
        make_point((uint32_t)row[0], row[2], row[3], (unsigned)row[4], (pfi_scheme)row[5]);
    pfi_code *code = make_code(&point, (uint32_t)row[1]);
    const pfi_bounds bounds = bounds_of(code, &point);
    assert_close(bounds.ub_union, row[6], 1e-9);
    assert_close(bounds.lb_pairs, row[7], 1e-9);
    if (row[8] > 0) assert_close(exact_fer(code, &point), row[8], 1e-9);
    pfi_code_destroy(code);
}

void assert_soft_bounds(const double *row) {
    const pfi_soft soft = awgn(row[2], (unsigned)row[3], (unsigned)row[4], row[5]);
    const pfi_point point =
        make_point((uint32_t)row[0], 0, row[6], (unsigned)row[7], (pfi_scheme)row[8]);
    pfi_code *code = pfi_code_construct_5g((uint32_t)row[0], (uint32_t)row[1], NULL);
    const pfi_bounds bounds = soft_bounds_of(&soft, code, &point);
    assert_close(bounds.lb, row[9], 1e-9);
    assert_close(bounds.ub_union, row[10], 1e-9);
    if (row[11] > 0)
        assert_close(exact_soft_rates(&soft, code, &point, row[1] / row[0]).fer, row[11], 1e-9);
    pfi_code_destroy(code);
}
