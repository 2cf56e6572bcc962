#include "campaign/kinds/upset_result.h"

#include "tb/verify/build.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const double bits_per_megabit = 1e6;

upset_counts no_upsets(void) {
    upset_counts none = {0};
    for (size_t k = 0; k < OUTCOME_COUNTS; k++) none.first[k] = NO_INDEX;
    return none;
}

static void count_as(upset_counts *self, size_t outcome, uint64_t count, uint64_t first) {
    self->of[outcome] += count;
    self->first[outcome] = pfi_min(self->first[outcome], first);
}

void counts_add_trial(upset_counts *self, const trial *added) {
    const upset_effect effect = added->effect;
    self->upsets++;
    count_as(self, effect.outcome, 1, added->number);
    if (effect.lasting) count_as(self, LASTING, 1, added->number);
    if (effect.lasting || effect.outcome >= SILENT) count_as(self, HARMFUL, 1, added->number);
    if (effect.has_wrong_output) count_as(self, WRONG, 1, added->number);
}

static void counts_add(upset_counts *sum, const upset_counts *part) {
    sum->upsets += part->upsets;
    for (size_t k = 0; k < OUTCOME_COUNTS; k++) count_as(sum, k, part->of[k], part->first[k]);
}

static void add_rows(const row_list *sum, const row_list *part) {
    for (size_t k = 0; k < sum->count; k++)
        counts_add(&upset_rows(sum)[k].counts, &upset_rows(part)[k].counts);
}

void upset_add(run_result *sum, const run_result *part) {
    upset_result *self = (upset_result *)sum;
    const upset_result *added = (const upset_result *)part;
    counts_add(&self->counts, &added->counts);
    add_rows(&self->registers, &added->registers);
    add_rows(&self->blocks, &added->blocks);
    add_rows(&self->by_cycle, &added->by_cycle);
}

bool parse_outcomes(const char *list, unsigned legal, unsigned *outcomes, pfi_error *error) {
    phrase copy = phrase_of("%s", list);
    *outcomes = 0;
    for (char *rest = copy.text, *item = NULL; (item = strsep(&rest, ",")) != NULL;) {
        const char *name = trim(item, strlen(item));
        size_t outcome = 0;
        while (outcome < OUTCOME_COUNTS && strcasecmp(name, outcome_names[outcome]) != 0) outcome++;
        if ((legal >> outcome & 1) == 0)
            return PFI_REFUSE(
                error,
                "must be a list of flagged, silent, hang, lasting and harmful, or with "
                "--waveform of latent, flagged, silent and harmful, not '%.60s'",
                name);
        *outcomes |= 1U << outcome;
    }
    return true;
}

static unsigned legal_failures(const upset_result *self) {
    return is_recorded(self) ? FAILURES_OF_RECORDINGS : FAILURES_OF_DECODERS;
}

static bool counts_fit(const upset_result *result, const upset_counts *self, uint64_t upsets) {
    const uint64_t *of = self->of, failures = of[SILENT] + of[HANG];
    return of[MASKED] + of[LATENT] + of[FLAGGED] + failures == upsets &&
           of[HARMFUL] <= upsets - of[MASKED] && of[HARMFUL] >= pfi_max(failures, of[LASTING]) &&
           of[HARMFUL] <= failures + of[LASTING] &&
           (of[HARMFUL] == 0) == (self->first[HARMFUL] == NO_INDEX) &&
           (!is_recorded(result) ||
            (of[WRONG] >= of[SILENT] && of[WRONG] <= of[SILENT] + of[FLAGGED]));
}

static bool rows_add_up(const upset_result *self, const row_list *list, uint32_t flops) {
    upset_counts sum = no_upsets();
    for (const upset_row *row = upset_rows(list); row < upset_rows(list) + list->count; row++) {
        if (!counts_fit(self, &row->counts, row->counts.upsets)) return false;
        counts_add(&sum, &row->counts);
        flops -= row->flops;
    }
    return flops == 0 && memcmp(sum.of, self->counts.of, sizeof sum.of) == 0;
}

bool upset_check(const run_result *self, pfi_error *error) {
    const upset_result *result = (const upset_result *)self;
    unsigned outcomes = 0;
    if (!is_recorded(result) && !rtl_check_design(&result->point.decoder, error)) return false;
    if (result->replayed != NULL) return PFI_REFUSE(error, "it is a replay, and not a run");
    if (result->fail_on != NULL &&
        !parse_outcomes(result->fail_on, legal_failures(result), &outcomes, error)) {
        pfi_error_context(error, "its fail_on");
        return false;
    }
    if (!counts_fit(result, &result->counts, self->progress.tally.trials) ||
        !rows_add_up(result, &result->registers, result->flops) ||
        !rows_add_up(result, &result->blocks, result->flops) ||
        !rows_add_up(result, &result->by_cycle, 0) ||
        (result->netlist_agrees && self->max_trials == 0) ||
        (result->exhaustive && self->max_trials != result->flops * result->cycles))
        return PFI_REFUSE(error, "its counts do not add up; it was edited or is damaged");
    return is_recorded(result) || point_check(&result->point, error);
}

/* The worst of the outcomes that were to fail the run and did occur, or MASKED. */
static size_t failing_outcome(const upset_result *self) {
    static const size_t worst_first[] = {HANG, SILENT, LASTING, HARMFUL, FLAGGED, LATENT};
    unsigned outcomes = 0;
    if (self->fail_on != NULL) parse_outcomes(self->fail_on, legal_failures(self), &outcomes, NULL);
    for (size_t k = 0; k < PFI_COUNT(worst_first); k++) {
        if ((outcomes >> worst_first[k] & 1) != 0 && self->counts.of[worst_first[k]] > 0)
            return worst_first[k];
    }
    return MASKED;
}

static outcome_rate rate_of(const upset_result *self, uint64_t count, uint64_t upsets) {
    const double none = (double)NAN, raw_fit = self->fit_per_mbit * self->flops / bits_per_megabit;
    if (upsets == 0 || self->replayed != NULL)
        return (outcome_rate){none, none, none, none, none, none};
    const double share = (double)count / (double)upsets;
    const pfi_interval range = pfi_binomial_interval(count, upsets, 0.05);
    return (outcome_rate){share,           range.low,           range.high,
                          raw_fit * share, raw_fit * range.low, raw_fit * range.high};
}

bool upset_has_mismatch(const void *self) {
    return ((const run_result *)self)->progress.tally.mismatches > 0;
}

judgement upset_judge(run_result *self) {
    static const char *const verdicts[OUTCOME_COUNTS] = {
        "pass",       "FAIL: latent",  "FAIL: flagged", "FAIL: silent",
        "FAIL: hang", "FAIL: lasting", "FAIL: harmful"};
    upset_result *result = (upset_result *)self;
    result->counts.upsets = self->progress.tally.trials;
    self->progress.tally.failures = result->counts.of[HARMFUL];
    for (size_t k = 0; k < OUTCOME_COUNTS; k++)
        result->rates[k] = rate_of(result, result->counts.of[k], result->counts.upsets);
    const uint64_t wrong = result->recorded.alarm != NULL ? result->counts.of[WRONG] : 0;
    result->recorded.coverage = rate_of(result, wrong - result->counts.of[SILENT], wrong);
    if (upset_has_mismatch(self)) result_replay_trial(self, self->progress.tally.first_mismatch);
    if (!result->netlist_agrees || upset_has_mismatch(self))
        return (judgement){true, "FAIL: mismatch"};
    const size_t outcome = failing_outcome(result);
    if (outcome != MASKED) result_replay_trial(self, result->counts.first[outcome]);
    return (judgement){outcome != MASKED, result->fail_on != NULL ? verdicts[outcome] : "measured"};
}

static phrase recorded_title(const upset_result *self) {
    const recorded_run *run = &self->recorded;
    const char *slash = strrchr(run->waveform, '/');
    phrase title = phrase_of("%s", self->top);
    if (run->parameters != NULL) phrase_list(&title, "%s", run->parameters);
    phrase_list(&title, "waveform %s", slash != NULL ? slash + 1 : run->waveform);
    if (run->window > 0) phrase_list(&title, "window of %" PRIu64, run->window);
    if (run->alarm != NULL) phrase_list(&title, "alarm %s", run->alarm);
    return title;
}

phrase upset_title(const run_result *self) {
    const upset_result *result = (const upset_result *)self;
    phrase title =
        is_recorded(result) ? recorded_title(result) : point_title(&result->point, false);
    if (result->reference == REFERENCE_CLEAN) phrase_add(&title, ", against its clean run");
    if (result->type != UPSET_FLIP) phrase_add(&title, ", %s", upset_names[result->type]);
    if (result->point.during != DURING_FRAME)
        phrase_add(&title, ", during %s", phase_names[result->point.during]);
    if (result->pile_up > 0) phrase_add(&title, ", pile-up of %u", result->pile_up);
    if (result->burst > 0) phrase_add(&title, ", burst of %u", result->burst);
    return result->only != NULL ? phrase_of("%s, only %s", title.text, result->only) : title;
}

const char *upset_count_word(bool piles_up) { return piles_up ? "trials" : "upsets"; }

phrase upset_summary(const run_result *self) {
    const upset_result *result = (const upset_result *)self;
    phrase text = phrase_of("%" PRIu64 " %s in %u flip-flops", result->counts.upsets,
                            upset_count_word(result->pile_up > 0), result->flops);
    for (size_t k = 0; k <= LASTING; k++) {
        if (k == MASKED || (legal_failures(result) >> k & 1) != 0)
            phrase_add(&text, "%s %" PRIu64 " %s", k == 0 ? ":" : ",", result->counts.of[k],
                       outcome_names[k]);
    }
    return text;
}

phrase upset_why_failed(const run_result *self) {
    const upset_result *result = (const upset_result *)self;
    if (!result->netlist_agrees)
        return phrase_of("without an upset, the netlist differs from the %s",
                         is_recorded(result) ? "waveform" : "golden model");
    if (upset_has_mismatch(self))
        return phrase_of(
            "without an upset, the netlist differs from the golden model in %" PRIu64 " of %" PRIu64
            " trials, first in trial %" PRIu64 ". Those are judged against the clean run\n"
            "  If `polarfi verify` passes this RTL, Yosys and Verilator interpret it "
            "differently. If its arithmetic is meant to be another, give --reference clean",
            self->progress.tally.mismatches, result->counts.upsets,
            self->progress.tally.first_mismatch);
    const size_t outcome = failing_outcome(result);
    const upset_row *rows = upset_rows(&result->registers), *worst = rows;
    for (size_t k = 1; k < result->registers.count; k++) {
        if (rows[k].counts.of[outcome] > worst->counts.of[outcome]) worst = &rows[k];
    }
    return phrase_of("%s: %" PRIu64 " of %" PRIu64 " %s, first in trial %" PRIu64 "; %" PRIu64
                     " of them in %s",
                     outcome_names[outcome], result->counts.of[outcome], result->counts.upsets,
                     upset_count_word(result->pile_up > 0), result->counts.first[outcome],
                     worst->counts.of[outcome], worst->name);
}
