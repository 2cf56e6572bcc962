/* What the soft kernel and the list kernel both do with the levels of a batch. An element is a byte
 * in each of 64 lanes, held in PARTS vectors. */
#ifndef POLARFI_SIMULATION_LEVELS_H
#define POLARFI_SIMULATION_LEVELS_H

#include "simulation/bytes.h"

enum { PARTS = PFI_SOFT_BATCH_FRAMES / LANES };

/* A level of width W starts at element W. */
static inline bytes *level_of(const pfi_fast_batch *batch, size_t width) {
    return (bytes *)batch->elements + width * PARTS;
}

static inline uint64_t negative_lanes(const bytes *element) {
    uint64_t lanes = 0;
    for (size_t part = 0; part < PARTS; part++) lanes |= sign_bits(element[part]) << part * LANES;
    return lanes;
}

static inline void pass_f(bytes *restrict out, const bytes *restrict in, size_t half) {
    for (size_t k = 0; k < half * PARTS; k++) {
        const bytes a = in[k], b = in[half * PARTS + k];
        out[k] = most_of(least_of(a, b), -most_of(a, b));
    }
}

/* The encoder is its own inverse. Returns the lanes that have any bit set. */
static inline uint64_t unencode(uint64_t *wrong, size_t width) {
    if (width == 1) return *wrong;
    uint64_t any = 0;
    for (size_t k = 0; k < width / 2; k++) {
        any |= wrong[k] | wrong[width / 2 + k];
        wrong[k] ^= wrong[width / 2 + k];
    }
    if (any != 0 && width > 2) {
        unencode(wrong, width / 2);
        unencode(wrong + width / 2, width / 2);
    }
    return any;
}

#endif
