/* Runs trials, LANE_COUNT at a time. Trial i has frames, a flop and a cycle of its own, which
 * depend on the seed and i alone. So trials are independent, and can be run in any company. */
#ifndef POLARFI_TB_UPSETS_TRIALS_H
#define POLARFI_TB_UPSETS_TRIALS_H

#include "tb/upsets/target.h"

typedef struct {
    uint64_t number;
    uint64_t first_frame; /* its number */

    /* Of the upset. Where they pile up, it is the last one up to the worst frame. */
    uint32_t flop;
    uint32_t cycle; /* from the first in which it may fall */
    upset_effect effect;
} trial;

static inline uint64_t trial_frame(const trial *self, const trial_script *script, size_t frame) {
    return frame == 0 ? self->first_frame : script_frames(script) * self->number + frame;
}

typedef struct {
    uint32_t flop;
    uint64_t due; /* the rig's cycle */
} upset;

/* The trial's upset that is on its way, or is just over, in the rig's `cycle`. */
upset trial_upset(const trial *self, const upset_target *target, uint64_t cycle);

/* The one that `flop` and `cycle` tell of. */
upset trial_blamed(const trial *self, const upset_target *target);

/* One thread's. */
typedef struct trial_runner trial_runner;

trial_runner *runner_create(const upset_target *target);
void runner_destroy(trial_runner *self);

/* Gives `count` trials from `first` on, in order, which are valid until the next call. NULL after
 * an interruption. The more there are, the faster each is. */
const trial *runner_run(trial_runner *self, uint64_t first, size_t count);

void trial_feed(const trial *self, const trial_script *script, feed *frames, size_t lane);

/* Does to the rig's lane what the upset does at the start of this cycle, if anything. */
void upset_strike(upset self, const upset_target *target, rig *struck, size_t lane);

#endif
