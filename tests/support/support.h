/* Helpers and independent references for the Criterion suites. */
#ifndef POLARFI_TESTS_SUPPORT_H
#define POLARFI_TESTS_SUPPORT_H

#include "base/bits.h"
#include "base/error.h"
#include "base/random.h"
#include "compat/convert.h"
#include "polarfi/polarfi.h"
#include "simulation/engines.h"

#include <criterion/criterion.h>
#include <math.h>

/* Every statistical check is seeded, and would fail a correct program with this probability. */
#define FALSE_ALARM 1e-6

#define assert_close(seen, expected, relative) \
    cr_assert(fabs((seen) - (expected)) <= (relative)*fabs((double)(expected)), \
              "%s = %.15g, expected %.15g", #seen, (double)(seen), (double)(expected))

pfi_point make_point(uint32_t length, double p, double delta, unsigned protect, pfi_scheme scheme);
pfi_code *make_code(const pfi_point *point, uint32_t info_bits);
pfi_code *code_of(const char *mask); /* such as "00010111" */
pfi_code *random_code(pfi_random *random, uint32_t length);
pfi_bounds bounds_of(const pfi_code *code, const pfi_point *point);
pfi_tally run_engine(pfi_engine *engine, pfi_run run); /* and destroys the engine */
/* Under the fast schedule, which has no nodes if `pes` is 1. */
pfi_system with_nodes(const pfi_soft *soft, const pfi_point *point, const pfi_code *code,
                      uint32_t pes);
/* Without the adapter, so that its worker is a pfi_fast_batch. It has nodes if `pes` is above 1. */
pfi_trial_engine bare_fast_engine(const pfi_soft *soft, const pfi_code *code,
                                  const pfi_point *point, uint32_t pes, pfi_kernel kernel);
pfi_random seeded(uint64_t seed);
uint32_t below(pfi_random *random, uint32_t limit);

/* By GSL, at the level FALSE_ALARM. */
void assert_binomial(uint64_t events, uint64_t trials, double p, const char *what);

/* The FER for N <= 16, by enumerating every pattern of erasures and faults. */
double exact_fer(const pfi_code *code, const pfi_point *point);
/* The same for the chance that one of a mask of leaves is erased, with the nodes that fit `pes`. */
double exact_loss(const pfi_code *code, const pfi_point *point, uint32_t pes, uint64_t leaves);

/* The recursive SC decoder of any textbook, on messages -1, 0 and +1, with the frame's forced
 * faults. Writes the information bits as text, and returns how many precede the first erased one.
 */
uint32_t textbook_decode(const pfi_code *code, const pfi_frame *frame, char *bits);

/* The same for the frames of the harness. */
uint32_t textbook_decode_input(const pfi_code *code, const pfi_input *frame, char *bits);

/* Whether the frame's forced faults leave no usable copy of an element. */
bool site_is_lost(const pfi_frame *frame, unsigned level, uint32_t position);

pfi_soft awgn(double ebn0, unsigned q, unsigned channel_bits, double gain);
pfi_soft bsc(unsigned q, unsigned channel_bits, double gain);
pfi_bounds soft_bounds_of(const pfi_soft *soft, const pfi_code *code, const pfi_point *point);

/* The same decoder on integers, from the frame's LLRs. It writes all K bits. */
void textbook_soft_decode(const pfi_soft *soft, const pfi_code *code, const pfi_frame *frame,
                          char *bits);

/* The chance of an LLR when a 0 is sent, by GSL. */
double llr_chance(const pfi_soft *soft, double p, double rate, int llr);

typedef struct {
    double fer, ber;
} error_rates;

/* For N <= 4, by decoding every message with every channel word and pattern of faults. `rate`
 * decides the noise. */
error_rates exact_soft_rates(const pfi_soft *soft, const pfi_code *code, const pfi_point *point,
                             double rate);

/* Another implementation's bounds, as a row: N, K, p, delta, protect, scheme, ub_union, lb_pairs
 * and the exact FER, or 0 for none. */
enum { BOUNDS_COLUMNS = 9 };
void assert_bounds(const double *row);

/* The same for 5G's order: N, K, Eb/N0, Q, channel bits, gain, delta, protect, scheme, lb, ub_union
 * and the exact FER. */
enum { SOFT_BOUNDS_COLUMNS = 12 };
void assert_soft_bounds(const double *row);

typedef struct {
    double noise; /* p, or Eb/N0 */
    uint64_t frames, errors;
} published_point;

#endif
