/* One bit of each of the simulations that run side by side. */
#ifndef POLARFI_TB_GATES_LANES_H
#define POLARFI_TB_GATES_LANES_H

#include "base/bits.h"

enum { LANE_COUNT = 512, LANE_WORDS = LANE_COUNT / 64, LAST_LANE = LANE_COUNT - 1 };

typedef struct {
    uint64_t words[LANE_WORDS];
} lanes;

/* The lanes that differ from the last one in some of a set of nets, and in more than one. */
typedef struct {
    lanes some, several;
} lane_spread;

static inline bool lane_is_set(const lanes *set, size_t lane) { return pfi_bit(set->words, lane); }
static inline void lane_set(lanes *set, size_t lane, bool value) {
    pfi_set_bit(set->words, lane, value);
}

static inline lanes first_lanes(size_t count) {
    lanes set;
    for (size_t k = 0; k < LANE_WORDS; k++) set.words[k] = pfi_ones(count - pfi_min(count, 64 * k));
    return set;
}

static inline lanes lanes_in_both(lanes a, lanes b) {
    for (size_t k = 0; k < LANE_WORDS; k++) a.words[k] &= b.words[k];
    return a;
}

static inline lanes lanes_in_either(lanes a, lanes b) {
    for (size_t k = 0; k < LANE_WORDS; k++) a.words[k] |= b.words[k];
    return a;
}

static inline lanes lanes_without(lanes a, lanes b) {
    for (size_t k = 0; k < LANE_WORDS; k++) a.words[k] &= ~b.words[k];
    return a;
}

static inline lanes lanes_differing(lanes a, lanes b) {
    for (size_t k = 0; k < LANE_WORDS; k++) a.words[k] ^= b.words[k];
    return a;
}

static inline bool any_lane(lanes set) {
    uint64_t any = 0;
    for (size_t k = 0; k < LANE_WORDS; k++) any |= set.words[k];
    return any != 0;
}

static inline unsigned count_lanes(lanes set) {
    unsigned count = 0;
    for (size_t k = 0; k < LANE_WORDS; k++) count += pfi_count_ones(set.words[k]);
    return count;
}

/* Writes the numbers of the lanes that are set, and gives their count. */
static inline size_t list_lanes(lanes set, uint16_t list[LANE_COUNT]) {
    size_t count = 0;
    for (size_t k = 0; k < LANE_WORDS; k++) {
        for (uint64_t word = set.words[k]; word != 0; word &= word - 1)
            list[count++] = (uint16_t)(64 * k + (size_t)__builtin_ctzll(word));
    }
    return count;
}

#endif
