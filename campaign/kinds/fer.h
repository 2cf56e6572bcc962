/* What `simulate` and `verify` have in common: each counts the frames that are erased or wrong, and
 * checks their rate against the bounds. */
#ifndef POLARFI_CAMPAIGN_KINDS_FER_H
#define POLARFI_CAMPAIGN_KINDS_FER_H

#include "campaign/names.h"
#include "campaign/result.h"
#include "host/rtl_parameters.h"

typedef struct {
    engine_id engine;
    pfi_design design;
    guard_level guard;
    const pfi_code *code;
    pfi_soft soft;
    double p, delta;
    double design_p, design_ebn0, design_delta; /* NaN unless they were given */
    const char *construction;                   /* NULL unless it was given */
    stimulus_id stimulus;
    uint64_t seed;
    uint64_t frames, erasures; /* 0 if not given */
} fer_request;

typedef struct {
    run_result common;
    engine_id engine;
    pfi_design design;
    guard_level guard;
    uint32_t info_bits;
    char *code; /* the information mask in hex */
    char *construction;
    double rate, p, delta, design_p, design_delta, delta_effective;
    pfi_bounds bounds;
    pfi_estimate estimate;
    double cycles_mean;

    /* Of a soft decoder */
    pfi_soft soft;
    double design_ebn0, ber;
    pfi_estimate reference; /* unless the engine is the rare one */

    /* Of `verify` alone */
    stimulus_id stimulus;
    double stalls;
    bool directed, untimed, fault_port;
    uint64_t watchdog, directed_failures;
    char *verilator_version, *rtl_hash;
    char *replayed; /* the frame or test, if only that was run */
} fer_result;

extern const field fer_fields[];
extern const fer_result fer_blank;

fer_result *fer_describe(const run_kind *kind, const fer_request *request);

/* Whether the faults come from the injector, which knows delta to 32 bits only. */
bool fer_uses_threshold(engine_id engine, stimulus_id stimulus);

/* The caller destroys it. */
pfi_code *fer_code(const fer_result *self, pfi_error *error);

/* With the delta that the faults really have. */
pfi_point fer_point(const fer_result *self);

/* Computes the bounds and the reference, and the length of a run that depends on them. */
bool fer_prepare(fer_result *self, const pfi_code *code, pfi_error *error);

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
