/* What `simulate` and `verify` have in common: each counts the frames that are erased or wrong, and
 * checks their rate against the bounds and the reference. */
#ifndef POLARFI_CAMPAIGN_KINDS_FER_H
#define POLARFI_CAMPAIGN_KINDS_FER_H

#include "campaign/kinds/point.h"

typedef struct {
    run_result common;
    run_point point;
    double delta_effective;
    pfi_bounds bounds; /* `lb` is NaN in a result without any, such as that of a list */
    pfi_estimate estimate;
    double cycles_mean;

    /* Of a soft decoder */
    pfi_ber bits;
    pfi_estimate reference; /* from the rare engine, or for a list the fast one */

    /* Of `verify` alone */
    stimulus_id stimulus;
    double stalls;
    bool directed, untimed, fault_port;
    uint64_t watchdog, directed_failures;
    char *verilator_version, *rtl_hash;
    char *left_out; /* the directed tests that the RTL's probes did not allow, or NULL */
    char *replayed; /* the frame or test, if only that was run */
} fer_result;

extern field fer_fields[];
extern fer_result fer_blank;

/* Works out the settings that follow from the others. `max_trials` is 0 unless it was given. */
void fer_describe(fer_result *self);

/* Whether the faults come from the injector, which knows delta to 32 bits only. */
bool fer_uses_threshold(engine_id engine, stimulus_id stimulus);

/* With the delta that the faults really have. */
pfi_system fer_system(const fer_result *self, const pfi_code *code);

/* Computes the bounds and the reference, and the length of a run that depends on them. */
bool fer_prepare(fer_result *self, const pfi_code *code, const pfi_watch *watch, pfi_error *error);

/* Whether its FER is checked, and would pass without a single failed frame. */
bool fer_is_too_short(const fer_result *self);

bool fer_check(const run_result *self, pfi_error *error);
const char *fer_event(const run_result *self);
judgement fer_judge(run_result *self);
phrase fer_title(const run_result *self);
phrase fer_summary(const run_result *self);
phrase fer_why_failed(const run_result *self);

#define FER_KIND \
    .unit = "frame", .event = fer_event, .fields = fer_fields, .blank = &fer_blank, \
    .size = sizeof(fer_result), .check = fer_check, .judge = fer_judge, .title = fer_title, \
    .summary = fer_summary, .why_failed = fer_why_failed

#endif
