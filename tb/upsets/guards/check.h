/* One part of a sign-off: some flops, how they are struck, and the promises that must then hold. */
#ifndef POLARFI_TB_UPSETS_GUARDS_CHECK_H
#define POLARFI_TB_UPSETS_GUARDS_CHECK_H

#include "tb/upsets/guards/promises.h"
#include "tb/upsets/guards/roles.h"

/* What follows a trial's flip. Its partner is another flop of the same word. */
typedef enum {
    FLIP_ONCE,
    FLIP_IN_EVERY_CYCLE, /* while the state is clean after each, this is a trial for each cycle */
    FLIP_AND_HOLD,       /* it is the opposite of the clean run's throughout the first frame */
    FLIP_PARTNER_LATER,  /* when the first flip should be gone */
    FLIP_PAIR,
    FLIP_PAIR_AND_MEND /* the flop flips back, when the pair should have been found */
} flip_pattern;

typedef struct {
    frame_target frames; /* whose target has the flops and the cycles */
    const flop_roles *roles;
    flip_pattern pattern;
    promise_set promises;
    bool strikes_data;
    bool fills_store; /* every word of the set's store is in use */
    uint64_t trials;
    char setting[320]; /* in words */
} guard_check;

/* The cycles in which a flip in the set must be found. */
static inline uint64_t repair_cycles(const pfi_decoder *decoder, bool at_rest) {
    const uint64_t words = decoder->length / 32;
    return at_rest ? words + 2 : 3 * words + 8;
}

#endif
