/* Runs trials, LANE_COUNT at a time. Trial i has frames, a flop and a cycle of its own, which
 * depend on the seed and i alone. So trials are independent, and can be run in any company. */
#ifndef POLARFI_TB_UPSETS_TRIALS_H
#define POLARFI_TB_UPSETS_TRIALS_H

#include "tb/upsets/target.h"

typedef struct {
    uint64_t number;
    uint64_t first_frame; /* its number */
    uint32_t flop;
    uint32_t cycle; /* from the first input beat */
    upset_effect effect;
} trial;

static inline uint64_t trial_frame(const trial *own, size_t frame) {
    return frame == 0 ? own->first_frame : TRIAL_FRAMES * own->number + frame;
}

/* One thread's. */
typedef struct trial_runner trial_runner;

trial_runner *runner_create(const upset_target *target);
void runner_destroy(trial_runner *own);

/* Gives `count` trials from `first` on, in order, which are valid until the next call. NULL after
 * an interruption. The more there are, the faster each is. */
const trial *runner_run(trial_runner *own, uint64_t first, size_t count);

void trial_feed(const trial *own, feed *frames, size_t lane);

/* Does to the rig's lane what the upset does at the start of this cycle, if anything. */
void trial_strike(const trial *own, const upset_target *target, rig *struck, size_t lane);

#endif
