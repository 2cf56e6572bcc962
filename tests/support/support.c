#include "tests/support/support.h"

#include <gsl/gsl_cdf.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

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

void assert_binomial(uint64_t events, uint64_t trials, double p, const char *what) {
    const double k = (double)events, n = (double)trials;
    const double at_least = events == 0 ? 1 : gsl_cdf_beta_P(p, k, n - k + 1);
    const double at_most = events == trials ? 1 : gsl_cdf_beta_Q(p, k + 1, n - k);
    cr_assert(at_least > FALSE_ALARM / 2 && at_most > FALSE_ALARM / 2,
              "%s: %.0f in %.0f, expected about %.1f", what, k, n, n * p);
}

FILE *open_shared(const char *name) {
    char path[256];
    snprintf(path, sizeof path, "../shared/data/%s", name);
    if (access("../shared/data", R_OK) != 0) {
        /* Criterion names a skipped test only when it is verbose. */
        fprintf(stderr, "skipped %s: ../shared/data is not there\n", criterion_current_test->name);
        cr_skip_test();
    }
    FILE *file = fopen(path, "re");
    cr_assert_not_null(file, "%s", path);
    return file;
}

void for_gnuradio_frames(const char *stem, uint32_t pes, gnuradio_check *check, void *context) {
    char name[64], line[4096], message[1025], codeword[1025], received[1025], decoded[1025];
    snprintf(name, sizeof name, "gnuradio/%s.mask", stem);
    FILE *file = open_shared(name);
    cr_assert_not_null(fgets(line, sizeof line, file));
    fclose(file);
    pfi_code *code = code_of(line);
    const uint32_t length = pfi_code_length(code);
    pfi_frame *frame = pfi_frame_create(&(pfi_design){.length = length, .pes = pes}, NULL);

    snprintf(name, sizeof name, "gnuradio/%s.frames", stem);
    file = open_shared(name);
    unsigned frames = 0;
    while (fgets(line, sizeof line, file) != NULL) {
        if (line[0] == '#') continue;
        cr_assert_eq(
            sscanf(line, "%1024s %1024s %1024s %1024s", message, codeword, received, decoded), 4);
        for (uint32_t k = 0; k < pfi_code_info_bits(code); k++)
            pfi_set_bit(frame->message, k, message[k] == '1');
        for (uint32_t k = 0; k < length; k++) {
            pfi_set_bit(frame->values, pfi_reverse_index(k, length), received[k] == '1');
            pfi_set_bit(frame->erased, pfi_reverse_index(k, length), received[k] == '?');
        }
        check(context, code, frame, codeword, decoded);
        frames++;
    }
    cr_assert_geq(frames, 30);
    fclose(file);
    pfi_frame_destroy(frame);
    pfi_code_destroy(code);
}
