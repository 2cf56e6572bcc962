/* Vectors of LLRs, for the soft kernel and the list kernel: AVX2, or the compiler's own. */
#ifndef POLARFI_SIMULATION_BYTES_H
#define POLARFI_SIMULATION_BYTES_H

#include "base/bits.h"
#include "simulation/fast.h"

#ifdef __AVX2__
#include <immintrin.h>
#define LANES 32
#else
#define LANES 16
#endif

typedef int8_t bytes __attribute__((vector_size(LANES), may_alias));
typedef int32_t ints __attribute__((vector_size(LANES), may_alias));
typedef uint64_t words __attribute__((vector_size(LANES), may_alias));

/* `gather` gives each lane the byte of the lane that `from` names, within the same 16. These names
 * leave every byte where it is. */
static inline bytes own_lanes(void) {
    bytes lanes = {0};
    for (unsigned lane = 0; lane < LANES; lane++) lanes[lane] = (int8_t)(lane % 16);
    return lanes;
}

#ifdef __AVX2__

static inline bytes gather(bytes a, bytes from) {
    return (bytes)_mm256_shuffle_epi8((__m256i)a, (__m256i)from);
}

static inline ints least_int(ints a, ints b) {
    return (ints)_mm256_min_epi32((__m256i)a, (__m256i)b);
}

static inline ints most_int(ints a, ints b) {
    return (ints)_mm256_max_epi32((__m256i)a, (__m256i)b);
}

static inline bytes least_of(bytes a, bytes b) {
    return (bytes)_mm256_min_epi8((__m256i)a, (__m256i)b);
}

static inline bytes most_of(bytes a, bytes b) {
    return (bytes)_mm256_max_epi8((__m256i)a, (__m256i)b);
}

static inline bytes clipped_sum(bytes a, bytes b, bytes most) {
    return most_of(least_of((bytes)_mm256_adds_epi8((__m256i)a, (__m256i)b), most), -most);
}

static inline uint64_t sign_bits(bytes a) { return (uint32_t)_mm256_movemask_epi8((__m256i)a); }

/* -1 in the lanes whose bit is set. */
static inline bytes spread_bits(uint64_t bits) {
    const uint64_t each = 0x0101010101010101;
    const bytes places = (bytes)((words){0} + 0x8040201008040201),
                copies = (bytes)_mm256_shuffle_epi8(_mm256_set1_epi32((int)bits),
                                                    (__m256i)(words){0, each, 2 * each, 3 * each});
    return (copies & places) == places;
}

/* A shuffle gives 0 for a negative index, so a column gets the XOR of the groups up to its own. */
static inline bytes look_up(const pfi_byte_table *table, bytes columns, unsigned groups) {
    bytes found = {0};
    for (unsigned group = 0; group < groups; group++, columns -= PFI_GROUP_COLUMNS) {
        const __m128i part = _mm_loadu_si128((const __m128i *)table->changes[group]);
        found ^= (bytes)_mm256_shuffle_epi8(_mm256_broadcastsi128_si256(part), (__m256i)columns);
    }
    return found;
}

#else

static inline bytes gather(bytes a, bytes from) {
    uint64_t found[2] = {0, 0};
#pragma GCC unroll 16
    for (unsigned lane = 0; lane < LANES; lane++)
        found[lane / 8] |= (uint64_t)(uint8_t)a[from[lane]] << lane % 8 * 8;
    return (bytes)(words){found[0], found[1]};
}

static inline ints least_int(ints a, ints b) { return b ^ ((a ^ b) & (a < b)); }
static inline ints most_int(ints a, ints b) { return a ^ ((a ^ b) & (a < b)); }
static inline bytes least_of(bytes a, bytes b) { return b ^ ((a ^ b) & (a < b)); }
static inline bytes most_of(bytes a, bytes b) { return a ^ ((a ^ b) & (a < b)); }

/* b is clipped first, so that the sum cannot overflow. */
static inline bytes clipped_sum(bytes a, bytes b, bytes most) {
    return a + most_of(least_of(b, most - (a & (a > 0))), -most - (a & (a < 0)));
}

static inline uint64_t sign_bits(bytes a) {
    const words gathered = ((words)a & 0x8080808080808080) * 0x0002040810204081 >> 56;
    return gathered[0] | gathered[1] << 8;
}

static inline bytes spread_bits(uint64_t bits) {
    return (bytes)(words){pfi_bits_in_bytes(bits), pfi_bits_in_bytes(bits >> 8)} != 0;
}

static inline bytes look_up(const pfi_byte_table *table, bytes columns, unsigned groups) {
    (void)groups;
    uint64_t found[2] = {0, 0};
#pragma GCC unroll 16
    for (unsigned lane = 0; lane < LANES; lane++) {
        const uint8_t column = (uint8_t)(((words)columns)[lane / 8] >> lane % 8 * 8);
        found[lane / 8] |= (uint64_t)(uint8_t)table->entries[column] << lane % 8 * 8;
    }
    return (bytes)(words){found[0], found[1]};
}

#endif

#endif
