/* Upsets in the flops of the synthesized netlist. */
#ifndef POLARFI_CAMPAIGN_KINDS_UPSETS_H
#define POLARFI_CAMPAIGN_KINDS_UPSETS_H

#include "campaign/kinds/upset_means.h"
#include "campaign/kinds/upset_result.h"

extern const run_kind upsets_kind;

enum { DEFAULT_UPSETS = 100000 };

/* Works out the settings that follow from the others. `max_trials` is 0 unless it was given. */
void upsets_describe(upset_result *self, const upset_means *means);

#endif
