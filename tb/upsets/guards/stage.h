/* A stage is a set, a channel and a script, on which the netlist has been tried without upsets. */
#ifndef POLARFI_TB_UPSETS_GUARDS_STAGE_H
#define POLARFI_TB_UPSETS_GUARDS_STAGE_H

#include "code/nodes.h"
#include "tb/upsets/frames/survey.h"
#include "tb/upsets/guards/check.h"

typedef enum {
    OWN_SET,     /* the user's, on the user's channel */
    FIRST_LEAF,  /* which has only f steps above it */
    NO_CHOICE,   /* the same, with LLRs of +1 and -1 at random, so that a list always forks once */
    LAST_LEAVES, /* `count` of them; the last alone has only g steps */
    STAIRS,      /* the last leaf of every left half on the way to the last leaf */
    DESCENT,     /* `count` leaves up to the last `width`, and the last leaf of those */
    TWO_LEAVES,  /* the last, and the one that lies `width` before the last of the left half */
    IRREGULAR,   /* one leaf in `count`, scattered in the same way for any seed */
    THREE_OF_FOUR, /* 1110 throughout, which has the narrowest nodes and single leaves */
    LAST_BUT_ONE,  /* which lies in no node */
    NODES,         /* of this `width`: one of this `kind`, then a repetition node, and so on */
    ONE_A_WORD     /* a leaf in each of the last `count` words of 32 */
} set_shape;

typedef struct {
    set_shape shape;
    uint32_t count;
    double p;    /* of an erasure */
    double esn0; /* in dB, for a soft decoder */
    uint32_t width;
    pfi_node_kind kind;
    pfi_configuration configuration; /* of a list decoder; OWN_SET takes only `keeps_crc` from it */
} stage_set;

typedef struct {
    frame_target guarded, plain; /* the latter is the same RTL without its guard */
    phrase disagreement;         /* the first, without an upset; or "" */
    pfi_code **sets;
    size_t set_count, set_capacity;
} stage_maker;

/* `setup` has the user's own point. Call stage_maker_close whatever the result. */
bool stage_maker_open(stage_maker *self, const char *guarded_netlist, const char *plain_netlist,
                      const frame_setup *setup, pfi_error *error);
void stage_maker_close(stage_maker *self);

/* A check that has its frames and its setting, and no flops yet. False after a disagreement or an
 * interruption, now or earlier. */
bool stage_make(stage_maker *self, stage_set set, trial_script script, guard_check *made);

#endif
