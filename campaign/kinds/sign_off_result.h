/* The result of `upsets --sign-off`: for each promise of the guard, the trials that broke it. */
#ifndef POLARFI_CAMPAIGN_KINDS_SIGN_OFF_RESULT_H
#define POLARFI_CAMPAIGN_KINDS_SIGN_OFF_RESULT_H

#include "campaign/kinds/point.h"
#include "tb/upsets/guards/promises.h"
#include "tb/upsets/guards/roles.h"

typedef struct {
    char *name, *sentence;
    uint64_t trials, broken; /* that checked it, and that broke it */
    uint64_t first_broken;   /* or NO_INDEX */
    char *first_upset;       /* of that trial, in words */
    char *verdict;
} promise_row;

static inline promise_row *promise_rows(const row_list *list) { return list->items; }

typedef struct {
    run_result common;
    run_point point;
    bool signs_off; /* always; it tells these results from the others of `upsets` */
    char *only;
    uint64_t watchdog, most_trials; /* 0 unless they were given */
    char *yosys_version, *rtl_hash;

    char *top;
    bool netlist_agrees, is_sampled;
    uint32_t netlist_flops, flops[ROLE_COUNT];

    row_list promises; /* of promise_row, for those of promises_of in their order */
    char *replayed;    /* the account of the trial, if only one was run */
} sign_off_result;

extern field sign_off_fields[];
extern sign_off_result sign_off_blank;

void promise_row_add(promise_row *sum, const promise_row *part);

void sign_off_add(run_result *sum, const run_result *part);
bool sign_off_check(const run_result *self, pfi_error *error);
judgement sign_off_judge(run_result *self);
phrase sign_off_title(const run_result *self);
phrase sign_off_summary(const run_result *self);
phrase sign_off_why_failed(const run_result *self);

#endif
