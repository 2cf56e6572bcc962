/* Small helpers for powers of two and packed bits. */
#ifndef POLARFI_BASE_BITS_H
#define POLARFI_BASE_BITS_H

#include "polarfi/base.h"

/* Compiles a function and all that it calls for each vector extension, and picks one at run time.
 */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define PFI_FOR_EACH_PROCESSOR __attribute__((flatten, target_clones("avx512f", "avx2", "default")))
#else
#define PFI_FOR_EACH_PROCESSOR
#endif

static inline bool pfi_is_power_of_two(uint64_t value) {
    return value != 0 && (value & (value - 1)) == 0;
}

/* Rounded down; `value` must not be 0. */
static inline unsigned pfi_log2(uint64_t value) { return 63 - (unsigned)__builtin_clzll(value); }
static inline unsigned pfi_count_ones(uint64_t word) {
    return (unsigned)__builtin_popcountll(word);
}
static inline uint64_t pfi_min(uint64_t a, uint64_t b) { return a < b ? a : b; }
static inline uint64_t pfi_max(uint64_t a, uint64_t b) { return a > b ? a : b; }

/* The lowest `count` bits, or all 64. */
static inline uint64_t pfi_ones(size_t count) {
    return count >= 64 ? UINT64_MAX : (UINT64_C(1) << count) - 1;
}

/* A field must lie within one word, as an aligned one of 2^k bits does. */
static inline uint64_t pfi_field(const uint64_t *words, size_t offset, unsigned count) {
    return words[offset / 64] >> (offset % 64) & pfi_ones(count);
}

static inline void pfi_set_field(uint64_t *words, size_t offset, unsigned count, uint64_t value) {
    const uint64_t mask = pfi_ones(count) << (offset % 64);
    words[offset / 64] = (words[offset / 64] & ~mask) | (value << (offset % 64) & mask);
}

/* Byte k of the result is nonzero if bit k is set, for the lowest eight. */
static inline uint64_t pfi_bits_in_bytes(uint64_t bits) {
    return (bits & 0xFF) * 0x0101010101010101 & 0x8040201008040201;
}

/* The lower element of each pair, for a butterfly over a distance of 2^stage, stage 0..5. */
static inline uint64_t pfi_lower_of_pairs(unsigned stage) {
    static const uint64_t masks[] = {0x5555555555555555, 0x3333333333333333, 0x0F0F0F0F0F0F0F0F,
                                     0x00FF00FF00FF00FF, 0x0000FFFF0000FFFF, 0x00000000FFFFFFFF};
    return masks[stage];
}

#endif
