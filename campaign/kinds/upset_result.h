/* The result of `upsets`: its counts, in all and by where and when the upset fell, and what follows
 * from them. */
#ifndef POLARFI_CAMPAIGN_KINDS_UPSET_RESULT_H
#define POLARFI_CAMPAIGN_KINDS_UPSET_RESULT_H

#include "campaign/kinds/point.h"
#include "tb/upsets/frames/script.h"
#include "tb/upsets/trials.h"

/* The counts go on from upset_outcome. A trial is harmful if it is silent, a hang or lasting.
 * It is wrong if an output of a recorded design differs, with an alarm or without. */
enum { LASTING = HANG + 1, HARMFUL, WRONG, OUTCOME_COUNTS };

typedef struct {
    uint64_t upsets;
    uint64_t of[OUTCOME_COUNTS];
    uint64_t first[OUTCOME_COUNTS]; /* trial that counted there, or NO_INDEX */
} upset_counts;

upset_counts no_upsets(void);
void counts_add_trial(upset_counts *self, const trial *added);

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

/* What a design with a waveform has in the place of a decoder's point. */
typedef struct {
    char *waveform, *waveform_hash; /* the former is NULL for a decoder */
    char *parameters;
    char *valid, *ignore, *alarm; /* lists with commas; may be NULL */
    uint64_t window, alarm_delay; /* 0 unless they were given */

    /* These are NULL or NO_INDEX until they are found, unless they were given. */
    char *scope, *clock;
    uint64_t first_cycle, last_cycle;

    uint64_t waveform_cycles, unknown_inputs;
    outcome_rate coverage; /* NaN without an alarm or a wrong output */
} recorded_run;

typedef struct {
    run_result common;
    run_point point;
    reference_id reference;
    recorded_run recorded;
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

static inline bool is_recorded(const upset_result *self) { return self->recorded.waveform != NULL; }

/* Sets of outcomes, with a bit for each: those that can fail a run. */
enum {
    FAILURES_OF_DECODERS = 1 << FLAGGED | 1 << SILENT | 1 << HANG | 1 << LASTING | 1 << HARMFUL,
    FAILURES_OF_RECORDINGS = 1 << LATENT | 1 << FLAGGED | 1 << SILENT | 1 << HARMFUL
};

/* Gives those that the list names. False if it names something that is not `legal`. */
bool parse_outcomes(const char *list, unsigned legal, unsigned *outcomes, pfi_error *error);

void upset_add(run_result *sum, const run_result *part);
bool upset_check(const run_result *self, pfi_error *error);
/* Whether a trial's clean run has differed from the model. `self` is a run_result. */
bool upset_has_mismatch(const void *self);
judgement upset_judge(run_result *self);
phrase upset_title(const run_result *self);
phrase upset_summary(const run_result *self);
phrase upset_why_failed(const run_result *self);

/* What counts are of: "upsets", or "trials" where each has several. */
const char *upset_count_word(bool piles_up);

#endif
