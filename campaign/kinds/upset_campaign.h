/* What the campaigns of upsets on a decoder and on a recorded design have in common. */
#ifndef POLARFI_CAMPAIGN_KINDS_UPSET_CAMPAIGN_H
#define POLARFI_CAMPAIGN_KINDS_UPSET_CAMPAIGN_H

#include "campaign/kinds/upset_fields.h"
#include "campaign/kinds/upset_means.h"

enum { DEFAULT_UPSETS = 100000, LARGEST_BLOCK = 65536 };

/* Works out the settings that follow from the others. `max_trials` is 0 unless it was given. */
void upsets_describe(upset_result *self, const upset_means *means);

/* For a kind's loader: adds what the result asks for. */
upset_setup upsets_setup(const upset_result *self, upset_setup from_means);

/* For a kind's survey: lists the flops and the cycles, and plans the trials, each of which
 * simulates about `trial_cycles`. */
void upsets_survey(upset_result *self, const upset_target *target, uint64_t trial_cycles);

/* The loader's netlists begin with an upset_target. */
bool upsets_run(measurement *running, const netlist_loader *loader, pfi_error *error);

bool upsets_prepare(run_result *self, const pfi_watch *watch, pfi_error *error);
const char *upsets_event(const run_result *self);

/* A run_kind's members, but for its mark, its fields, its survey and its run. */
#define UPSET_KIND_MEMBERS \
    .command = "upsets", .unit = "upset", .event = upsets_event, .blank = &upset_blank, \
    .size = sizeof(upset_result), .prepare = upsets_prepare, .add = upset_add, \
    .check = upset_check, .judge = upset_judge, .title = upset_title, .summary = upset_summary, \
    .why_failed = upset_why_failed

#endif
