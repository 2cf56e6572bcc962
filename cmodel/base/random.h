/* Random numbers. Philox turns (seed, frame, stream) into the state of a fast generator, so any
 * frame can be made without those before it. */
#ifndef POLARFI_BASE_RANDOM_H
#define POLARFI_BASE_RANDOM_H

#include "polarfi/base.h"

/* Stored seeds must keep giving the same frames: add streams at the end. */
typedef enum {
    PFI_STREAM_FRAME,
    PFI_STREAM_LANE_SEEDS,
    PFI_STREAM_FAST_DENSE,
    PFI_STREAM_FAST_SPARSE,
    PFI_STREAM_RARE,
    PFI_STREAM_RARE_COPIES,
    PFI_STREAM_STALLS,
    PFI_STREAM_POWER_UP,
    PFI_STREAM_DIRECTED,
    PFI_STREAM_UPSETS
} pfi_stream;

void pfi_keyed_words(uint64_t seed, uint64_t index, pfi_stream stream, uint64_t *words,
                     size_t count);

/* One step of xoshiro256++ (Blackman and Vigna). A macro, as it serves words and vectors. */
#define PFI_ROTATE(x, k) ((x) << (k) | (x) >> (64 - (k)))
#define PFI_XOSHIRO_STEP(result, s0, s1, s2, s3) \
    do { \
        (result) = PFI_ROTATE((s0) + (s3), 23) + (s0); \
        const __typeof__(s1) shifted_ = (s1) << 17; \
        (s2) ^= (s0); \
        (s3) ^= (s1); \
        (s1) ^= (s2); \
        (s0) ^= (s3); \
        (s2) ^= shifted_; \
        (s3) = PFI_ROTATE(s3, 45); \
    } while (0)

typedef struct {
    uint64_t state[4];
} pfi_random;

pfi_random pfi_random_start(uint64_t seed, uint64_t index, pfi_stream stream);

static inline uint64_t pfi_random_word(pfi_random *random) {
    uint64_t word;
    PFI_XOSHIRO_STEP(word, random->state[0], random->state[1], random->state[2], random->state[3]);
    return word;
}

/* Both are uniform in [0, 1). The first takes one word, and moves in steps of 2^-53. The second is
 * as fine near 0 as a double is, so `< p` is right for the tiniest p. They use a word's bits
 * differently, so exchanging one for the other changes what a seed gives. */
static inline double pfi_random_fraction(pfi_random *random) {
    return (double)(int64_t)(pfi_random_word(random) >> 11) * 0x1p-53;
}
double pfi_random_uniform(pfi_random *random);

/* Each bit of `lanes` with probability `p`, exactly. */
uint64_t pfi_random_bits(pfi_random *random, double p, uint64_t lanes);

#endif
