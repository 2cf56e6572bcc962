/* The result of `upsets`: its counts, in all and by where and when the upset fell, and what follows
 * from them. */
#ifndef POLARFI_CAMPAIGN_KINDS_UPSET_RESULT_H
#define POLARFI_CAMPAIGN_KINDS_UPSET_RESULT_H

#include "campaign/kinds/point.h"
#include "tb/upsets/frames/script.h"
#include "tb/upsets/trials.h"

/* The counts go on from upset_outcome. A trial is harmful if it is silent, a hang or lasting. */
enum { LASTING = HANG + 1, HARMFUL, OUTCOME_COUNTS };

typedef struct {
    uint64_t upsets;
    uint64_t of[OUTCOME_COUNTS];
    uint64_t first[OUTCOME_COUNTS]; /* trial that counted there, or NO_INDEX */
} upset_counts;

upset_counts no_upsets(void);
void counts_add_trial(upset_counts *self, const trial *added);
void counts_add(upset_counts *sum, const upset_counts *part);

/* A register, a block, or a stretch of cycles. */
typedef struct {
    upset_counts counts;
    char *name, *block;
    uint32_t flops;
    uint64_t first_cycle, last_cycle;
} upset_row;

static inline upset_row *upset_rows(const row_list *list) { return list->items; }

typedef struct {
    double share, low, high;
    double fit, fit_low, fit_high; /* NaN without `fit_per_mbit` */
} outcome_rate;

typedef struct {
    run_result common;
    run_point point;
    upset_type type;

    uint32_t pile_up, burst; /* 0 unless they were given */
    bool exhaustive;
    char *only, *fail_on; /* lists with commas; may be NULL */
    double fit_per_mbit;  /* NaN unless it was given */
    uint64_t watchdog;
    char *yosys_version, *rtl_hash;

    char *top;
    bool netlist_agrees;
    uint32_t flops, netlist_flops; /* that are upset, and that there are */
    uint64_t cycles;

    upset_counts counts;
    outcome_rate rates[OUTCOME_COUNTS];
    row_list registers, blocks, by_cycle; /* of upset_row */
    char *replayed;                       /* the account of the trial, if only one was run */
} upset_result;

extern field upset_fields[];
extern upset_result upset_blank;

/* A bit for each of the outcomes that the list names. False if it names something else. */
bool parse_outcomes(const char *list, unsigned *outcomes, pfi_error *error);

void upset_add(run_result *sum, const run_result *part);
bool upset_check(const run_result *self, pfi_error *error);
judgement upset_judge(run_result *self);
phrase upset_title(const run_result *self);
phrase upset_summary(const run_result *self);
phrase upset_why_failed(const run_result *self);

/* What counts are of: "upsets", or "trials" where each has several. */
const char *upset_count_word(bool piles_up);

#endif
