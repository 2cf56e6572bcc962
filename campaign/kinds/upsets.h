/* Upsets in the flops of the synthesized netlist. A job's means are a pointer to upset_means. */
#ifndef POLARFI_CAMPAIGN_KINDS_UPSETS_H
#define POLARFI_CAMPAIGN_KINDS_UPSETS_H

#include "campaign/kinds/upset_result.h"
#include "synth/flow.h"

extern const run_kind upsets_kind;

enum { DEFAULT_UPSETS = 100000 };

typedef struct loaded_point loaded_point;

typedef struct {
    synth_flow flow;
    pfi_kernel kernel;
    bool without_shortcuts;
    uint64_t replay;      /* the one trial to run, or NO_INDEX */
    loaded_point *loaded; /* the last, which its next shard need not load again */
} upset_means;

upset_means *upset_means_open(const rtl_request *rtl, pfi_error *error);
void upset_means_close(upset_means *self);

/* Works out the settings that follow from the others. `max_trials` is 0 unless it was given. */
void upsets_describe(upset_result *self, const upset_means *means);

#endif
