/* All checks of a guard on one netlist. Their trials are numbered through, check after check. */
#ifndef POLARFI_TB_UPSETS_GUARDS_SIGN_OFF_H
#define POLARFI_TB_UPSETS_GUARDS_SIGN_OFF_H

#include "tb/upsets/guards/checklist.h"

/* It refers to itself, so it must stay put. */
typedef struct {
    stage_maker stages;
    checklist list;
    uint64_t trials;
    bool is_sampled; /* a check has fewer trials than it needs */
} sign_off;

/* `setup` has the user's own point, and `most_trials` is 0 for no limit. Call sign_off_close
 * whatever the result. */
bool sign_off_open(sign_off *self, const char *guarded_netlist, const char *plain_netlist,
                   const frame_setup *setup, uint64_t most_trials, pfi_error *error);
void sign_off_close(sign_off *self);

/* The check that has this trial. */
const guard_check *sign_off_check_of(const sign_off *self, uint64_t number);

#endif
