/* The model of polar_fault_injector: one LFSR a lane, stepped when the lane writes. The RTL makes
 * each draw ahead of its write, and the model at the write; the draws are the same. */
#ifndef POLARFI_MODEL_INJECTOR_H
#define POLARFI_MODEL_INJECTOR_H

#include "polarfi/base.h"

static inline uint64_t pfi_lane_seed(uint32_t lane, uint64_t seed) {
    return seed != 0 ? seed : UINT64_C(0x9E3779B97F4A7C15) * (lane + UINT64_C(1));
}

static inline uint64_t pfi_lane_step(uint64_t state) {
    state ^= state << 13;
    state ^= state >> 7;
    return state ^ state << 17;
}

/* The faults of `count` neighbouring lanes, 64 at most, which all write now. */
static inline uint64_t pfi_draw_faults(uint64_t *states, size_t count, uint64_t threshold) {
    /* Faults are rare, so this loop, which vectorizes, only asks whether there is one. */
    uint64_t borrows = 0;
    for (size_t lane = 0; lane < count; lane++) {
        states[lane] = pfi_lane_step(states[lane]);
        borrows |= (states[lane] >> 32) - threshold;
    }
    if (__builtin_expect(borrows >> 63 == 0, 1)) return 0;
    uint64_t faults = 0;
    for (size_t lane = 0; lane < count; lane++)
        faults |= (uint64_t)(states[lane] >> 32 < threshold) << lane;
    return faults;
}

#endif
