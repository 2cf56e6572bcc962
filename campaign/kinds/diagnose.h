/* From a mismatch to its cause, its replay command and its waveform. */
#ifndef POLARFI_CAMPAIGN_KINDS_DIAGNOSE_H
#define POLARFI_CAMPAIGN_KINDS_DIAGNOSE_H

#include "campaign/kinds/fer.h"
#include "campaign/measure.h"
#include "tb/verify/build.h"
#include "tb/verify/scoreboard.h"
#include "tb/verify/stimulus.h"

typedef struct {
    bool is_test; /* a directed one */
    uint64_t number;
} test_or_frame;

typedef struct {
    measurement *run;
    fer_result *outcome;
    const rtl_snapshot *rtl;
    const shim_api *api; /* the plain build */
    stimulus_setup setup;
    bool lockstep;
    difference in_test; /* of the directed test that tells most */
} inquiry;

/* Such as "mismatch in frame 3: ...". */
phrase diagnose_at_ports(const inquiry *self, test_or_frame which);
void diagnose_set_replay(const inquiry *self, test_or_frame which);

/* Explains it in the outcome, as far as can be. Nothing that goes wrong here hides the mismatch. */
void diagnose_mismatch(const inquiry *self, test_or_frame which);

/* Writes the waveform of one that passed. */
bool diagnose_pass(const inquiry *self, test_or_frame which, pfi_error *error);

#endif
