/* Runs trials on a recording with as few simulated cycles as their outcomes allow. */
#ifndef POLARFI_TB_UPSETS_RECORDED_RELAY_H
#define POLARFI_TB_UPSETS_RECORDED_RELAY_H

#include "tb/upsets/recorded/target.h"

/* Sets each trial's effect, unless it is interrupted. `watch` may be NULL. */
void relay_run(const recorded_target *target, player *playing, trial *const *trials, size_t count,
               const pfi_watch *watch);

#endif
