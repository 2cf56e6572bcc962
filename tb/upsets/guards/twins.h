/* Each lane's struck decoder beside a twin that has the same inputs and no upset, and how the two
 * have differed so far. */
#ifndef POLARFI_TB_UPSETS_GUARDS_TWINS_H
#define POLARFI_TB_UPSETS_GUARDS_TWINS_H

#include "tb/upsets/guards/check.h"

typedef enum {
    PORTS_DIFFER,
    NOT_HEALED,   /* a flop differs one edge after a flip */
    NOT_REPAIRED, /* or when the set's repair is due */
    NOT_CLEAN,    /* or after the rest that follows the last frame */
    HAS_SPREAD,   /* another message or sum was stored wrong, so the flipped one was read */
    HAS_GAINED,   /* an erasure decoder stored a message that its twin lacks */
    SYMPTOM_COUNT
} symptom;

typedef struct {
    const guard_check *check;
    frame_batch *struck;
    rig *twin;
    trial *const *trials;
    size_t count;

    lanes shows[SYMPTOM_COUNT];
    uint64_t since[SYMPTOM_COUNT][LANE_COUNT]; /* the cycle, in the lanes that show it */
    lanes watched;                             /* their rest is not over yet */
    lanes diverged;                            /* in their control */

    number_list stored_data, stored_messages;
    lanes *own; /* for each flop, the lanes whose trial strikes it */
} twins;

twins *twins_open(const guard_check *check, const program *code);
void twins_close(twins *self);
machine *twins_start(twins *self, trial *const *trials, size_t count);

/* The flips that the check's pattern has in this cycle, other than the first. */
void twins_strike_again(twins *self);
uint32_t twins_partner(const twins *self, size_t lane);

/* Ends a cycle in which the struck machine has settled. */
void twins_clock(twins *self);

#endif
