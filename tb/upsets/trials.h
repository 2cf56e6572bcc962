/* Runs trials, LANE_COUNT at a time. Trial i has inputs, a flop and a cycle of its own, which
 * depend on the seed and i alone. So trials are independent, and can be run in any company. */
#ifndef POLARFI_TB_UPSETS_TRIALS_H
#define POLARFI_TB_UPSETS_TRIALS_H

#include "tb/upsets/target.h"

typedef struct {
    uint32_t flop;
    uint64_t due; /* the batch's cycle */
} upset;

/* The trial's upset that is on its way, or is just over, in that `cycle`. */
upset trial_upset(const trial *self, const upset_target *target, uint64_t cycle);

/* The one that `flop` and `cycle` tell of. */
upset trial_blamed(const trial *self, const upset_target *target);

/* One thread's. */
typedef struct trial_runner trial_runner;

trial_runner *runner_create(const upset_target *target);
void runner_destroy(trial_runner *self);

/* Long batches then report to `watch`, which may be NULL. */
void runner_watch(trial_runner *self, const pfi_watch *watch);

/* Gives `count` trials from `first` on, in order, which are valid until the next call. NULL after
 * an interruption. The more there are, the faster each is. */
const trial *runner_run(trial_runner *self, uint64_t first, size_t count);

/* Whether it strikes that flop. A burst ends with the netlist, and spares what is not chosen. */
bool upset_reaches(upset self, const upset_target *target, uint32_t which);

/* Does to a lane what the upset does at the start of the cycle `now`, if anything. */
void upset_strike(upset self, const upset_target *target, uint64_t now, machine *chip, size_t lane);

#endif
