/* Every promise of a guard, on the synthesized netlist. A job's means are those of upsets. */
#ifndef POLARFI_CAMPAIGN_KINDS_SIGN_OFF_H
#define POLARFI_CAMPAIGN_KINDS_SIGN_OFF_H

#include "campaign/kinds/sign_off_result.h"
#include "campaign/kinds/upset_means.h"

extern const run_kind sign_off_kind;

/* Works out the settings that follow from the others. `max_trials` is 0 unless it was given. */
void sign_off_describe(sign_off_result *self, const upset_means *means);

#endif
