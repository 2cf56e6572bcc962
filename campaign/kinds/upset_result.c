#include "campaign/kinds/upset_result.h"

#include "tb/verify/build.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const double bits_per_megabit = 1e6;

#define IN_ROW(member, ...) FIELD(upset_row, member, #member, __VA_ARGS__)
#define ROW_COUNT(member, key) \
    FIELD(upset_row, counts.member, key, FIELD_COUNT, ROLE_SHARD, .most = PFI_MAX_FRAMES)
#define ROW_COUNTS \
    ROW_COUNT(upsets, "upsets"), ROW_COUNT(of[MASKED], "masked"), \
        ROW_COUNT(of[FLAGGED], "flagged"), ROW_COUNT(of[SILENT], "silent"), \
        ROW_COUNT(of[HANG], "hang"), ROW_COUNT(of[LASTING], "lasting"), \
        ROW_COUNT(of[HARMFUL], "harmful"), \
        FIELD(upset_row, counts.first[HARMFUL], "first_harmful", FIELD_INDEX, ROLE_SHARD)

static const field register_fields[] = {IN_ROW(name, FIELD_TEXT, ROLE_PREPARED),
                                        IN_ROW(block, FIELD_TEXT, ROLE_PREPARED),
                                        IN_ROW(flops, FIELD_COUNT, ROLE_PREPARED),
                                        ROW_COUNTS,
                                        {0}};
static const field block_fields[] = {IN_ROW(name, FIELD_TEXT, ROLE_PREPARED),
                                     IN_ROW(flops, FIELD_COUNT, ROLE_PREPARED),
                                     ROW_COUNTS,
                                     {0}};
static const field cycle_fields[] = {IN_ROW(first_cycle, FIELD_COUNT, ROLE_PREPARED),
                                     IN_ROW(last_cycle, FIELD_COUNT, ROLE_PREPARED),
                                     ROW_COUNTS,
                                     {0}};

#define AS(member, ...) FIELD(upset_result, member, __VA_ARGS__)
#define OWN(member, ...) AS(member, #member, __VA_ARGS__)
#define ROWS(member, table) \
    OWN(member, FIELD_ROWS, ROLE_PREPARED, .row_fields = (table), .row_size = sizeof(upset_row))
#define COUNT(outcome, key) \
    AS(counts.of[outcome], key, FIELD_COUNT, ROLE_SHARD, .most = PFI_MAX_FRAMES)
#define RATE(outcome, member, key, presence) \
    AS(rates[outcome].member, key, FIELD_REAL, ROLE_SHARD, presence)
#define RATES(outcome, key) \
    RATE(outcome, share, key "_share", OPTIONAL), RATE(outcome, low, key "_ci_low", OPTIONAL), \
        RATE(outcome, high, key "_ci_high", OPTIONAL), RATE(outcome, fit, key "_fit", IF_SET), \
        RATE(outcome, fit_low, key "_fit_low", IF_SET), \
        RATE(outcome, fit_high, key "_fit_high", IF_SET), \
        AS(counts.first[outcome], "first_" key, FIELD_INDEX, ROLE_SHARD)

static bool has_mismatch(const void *owner) {
    return ((const run_result *)owner)->progress.tally.mismatches > 0;
}

/* New keys go last, so that CSV columns stay where they are. */
static const field listed[] = {
    FIELDS_OF_NAME,
    POINT_KEYS("N K rate p protect scheme construction design_p design_delta"),
    FIELDS_OF_SEED,
    POINT_KEYS("P schedule"),
    AS(type, "upset", FIELD_NAME, ROLE_SETTING, .names = upset_names),
    OWN(exhaustive, FIELD_FLAG, ROLE_SETTING),
    OWN(only, FIELD_TEXT, ROLE_SETTING, IF_SET),
    OWN(fail_on, FIELD_TEXT, ROLE_SETTING, IF_SET),
    OWN(fit_per_mbit, FIELD_REAL, ROLE_SETTING, IF_SET),
    OWN(watchdog, FIELD_COUNT, ROLE_SETTING, IF_SET),
    OWN(top, FIELD_TEXT, ROLE_PREPARED),
    OWN(netlist_agrees, FIELD_FLAG, ROLE_PREPARED),
    OWN(flops, FIELD_COUNT, ROLE_PREPARED),
    OWN(netlist_flops, FIELD_COUNT, ROLE_PREPARED),
    OWN(cycles, FIELD_COUNT, ROLE_PREPARED, .most = UINT32_MAX),
    TALLY_FIELD(trials, "upsets", REQUIRED),
    COUNT(MASKED, "masked"),
    COUNT(FLAGGED, "flagged"),
    COUNT(SILENT, "silent"),
    COUNT(HANG, "hang"),
    COUNT(LASTING, "lasting"),
    COUNT(HARMFUL, "harmful"),
    RATES(MASKED, "masked"),
    RATES(FLAGGED, "flagged"),
    RATES(SILENT, "silent"),
    RATES(HANG, "hang"),
    RATES(LASTING, "lasting"),
    RATES(HARMFUL, "harmful"),
    FIELDS_OF_VERDICT,
    COMMON_FIELD(failure, FIELD_TEXT, ROLE_SHARD, IF_SET),
    FIELDS_OF_REPLAY,
    OWN(replayed, FIELD_TEXT, ROLE_SHARD, IF_SET),
    AS(common.max_trials, "max_upsets", FIELD_COUNT, ROLE_PREPARED, .most = PFI_MAX_FRAMES),
    AS(common.block_trials, "block_upsets", FIELD_COUNT, ROLE_PREPARED, .most = UINT32_MAX),
    AS(common.progress.next_trial, "next_upset", FIELD_COUNT, ROLE_SHARD),
    FIELD_OF_END,
    FIELDS_OF_SHARD,
    FIELDS_OF_VERSION,
    OWN(yosys_version, FIELD_TEXT, ROLE_ORIGIN),
    OWN(rtl_hash, FIELD_TEXT, ROLE_ORIGIN),
    POINT_KEYS("code"),
    FIELDS_OF_REPORT,
    ROWS(blocks, block_fields),
    ROWS(registers, register_fields),
    ROWS(by_cycle, cycle_fields),
    POINT_KEYS("guard during"),
    OWN(pile_up, FIELD_COUNT, ROLE_SETTING, IF_SET, .most = MOST_PILED_UPSETS),
    OWN(burst, FIELD_COUNT, ROLE_SETTING, IF_SET, .most = MOST_BURST),
    POINT_KEYS(CHANNEL_KEYS),
    TALLY_FIELD(mismatches, "mismatches", IF_SET),
    TALLY_FIELD(first_mismatch, "first_mismatch", REQUIRED, has_mismatch),
    {0}};

field upset_fields[MOST_FIELDS];
upset_result upset_blank = {.fit_per_mbit = (double)NAN};

__attribute__((constructor)) static void make_tables(void) {
    point_expand_fields(upset_fields, listed, offsetof(upset_result, point));
    upset_blank.point = usual_point(ENGINE_RTL);
}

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
}

void counts_add(upset_counts *sum, const upset_counts *part) {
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

bool parse_outcomes(const char *list, unsigned *outcomes, pfi_error *error) {
    phrase copy = phrase_of("%s", list);
    *outcomes = 0;
    for (char *rest = copy.text, *item = NULL; (item = strsep(&rest, ",")) != NULL;) {
        const char *name = trim(item, strlen(item));
        size_t outcome = FLAGGED;
        while (outcome < OUTCOME_COUNTS && strcasecmp(name, outcome_names[outcome]) != 0) outcome++;
        if (outcome == OUTCOME_COUNTS)
            return PFI_REFUSE(
                error, "must be a list of flagged, silent, hang, lasting and harmful, not '%.60s'",
                name);
        *outcomes |= 1U << outcome;
    }
    return true;
}

static bool counts_fit(const upset_counts *self, uint64_t upsets) {
    const uint64_t *of = self->of, failures = of[SILENT] + of[HANG];
    return of[MASKED] + of[FLAGGED] + failures == upsets && of[HARMFUL] <= upsets - of[MASKED] &&
           of[HARMFUL] >= pfi_max(failures, of[LASTING]) && of[HARMFUL] <= failures + of[LASTING] &&
           (of[HARMFUL] == 0) == (self->first[HARMFUL] == NO_INDEX);
}

static bool rows_add_up(const upset_result *self, const row_list *list, uint32_t flops) {
    upset_counts sum = no_upsets();
    for (const upset_row *row = upset_rows(list); row < upset_rows(list) + list->count; row++) {
        if (!counts_fit(&row->counts, row->counts.upsets)) return false;
        counts_add(&sum, &row->counts);
        flops -= row->flops;
    }
    return flops == 0 && memcmp(sum.of, self->counts.of, sizeof sum.of) == 0;
}

bool upset_check(const run_result *self, pfi_error *error) {
    const upset_result *result = (const upset_result *)self;
    unsigned outcomes = 0;
    if (!rtl_check_design(&result->point.decoder, error)) return false;
    if (result->replayed != NULL) return PFI_REFUSE(error, "it is a replay, and not a run");
    if (result->fail_on != NULL && !parse_outcomes(result->fail_on, &outcomes, error)) {
        pfi_error_context(error, "its fail_on");
        return false;
    }
    if (!counts_fit(&result->counts, self->progress.tally.trials) ||
        !rows_add_up(result, &result->registers, result->flops) ||
        !rows_add_up(result, &result->blocks, result->flops) ||
        !rows_add_up(result, &result->by_cycle, 0) ||
        (result->netlist_agrees && self->max_trials == 0) ||
        (result->exhaustive && self->max_trials != result->flops * result->cycles))
        return PFI_REFUSE(error, "its counts do not add up; it was edited or is damaged");
    return point_check(&result->point, error);
}

/* The worst of the outcomes that were to fail the run and did occur, or MASKED. */
static size_t failing_outcome(const upset_result *self) {
    static const size_t worst_first[] = {HANG, SILENT, LASTING, HARMFUL, FLAGGED};
    unsigned outcomes = 0;
    if (self->fail_on != NULL) parse_outcomes(self->fail_on, &outcomes, NULL);
    for (size_t k = 0; k < PFI_COUNT(worst_first); k++) {
        if ((outcomes >> worst_first[k] & 1) != 0 && self->counts.of[worst_first[k]] > 0)
            return worst_first[k];
    }
    return MASKED;
}

static outcome_rate rate_of(const upset_result *self, uint64_t count) {
    const uint64_t upsets = self->counts.upsets;
    const double none = (double)NAN, raw_fit = self->fit_per_mbit * self->flops / bits_per_megabit;
    if (upsets == 0 || self->replayed != NULL)
        return (outcome_rate){none, none, none, none, none, none};
    const double share = (double)count / (double)upsets;
    const pfi_interval range = pfi_binomial_interval(count, upsets, 0.05);
    return (outcome_rate){share,           range.low,           range.high,
                          raw_fit * share, raw_fit * range.low, raw_fit * range.high};
}

judgement upset_judge(run_result *self) {
    static const char *const verdicts[OUTCOME_COUNTS] = {
        "pass", "FAIL: flagged", "FAIL: silent", "FAIL: hang", "FAIL: lasting", "FAIL: harmful"};
    upset_result *result = (upset_result *)self;
    result->counts.upsets = self->progress.tally.trials;
    self->progress.tally.failures = result->counts.of[HARMFUL];
    for (size_t k = 0; k < OUTCOME_COUNTS; k++)
        result->rates[k] = rate_of(result, result->counts.of[k]);
    if (has_mismatch(self)) result_replay_trial(self, self->progress.tally.first_mismatch);
    if (!result->netlist_agrees || has_mismatch(self)) return (judgement){true, "FAIL: mismatch"};
    const size_t outcome = failing_outcome(result);
    if (outcome != MASKED) result_replay_trial(self, result->counts.first[outcome]);
    return (judgement){outcome != MASKED, result->fail_on != NULL ? verdicts[outcome] : "measured"};
}

phrase upset_title(const run_result *self) {
    const upset_result *result = (const upset_result *)self;
    phrase title = point_title(&result->point, false);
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
    phrase text = phrase_of("%" PRIu64 " %s in %u flops", result->counts.upsets,
                            upset_count_word(result->pile_up > 0), result->flops);
    for (size_t k = 0; k <= LASTING; k++)
        phrase_add(&text, "%s %" PRIu64 " %s", k == 0 ? ":" : ",", result->counts.of[k],
                   outcome_names[k]);
    return text;
}

phrase upset_why_failed(const run_result *self) {
    const upset_result *result = (const upset_result *)self;
    if (!result->netlist_agrees)
        return (phrase){"without an upset, the netlist differs from the golden model"};
    if (has_mismatch(self))
        return phrase_of("without an upset, the netlist differs from the golden model in %" PRIu64
                         " of %" PRIu64 " trials, first in trial %" PRIu64
                         ". Those are judged against the clean run\n"
                         "  If `polarfi verify` passes this RTL, Yosys and Verilator interpret it "
                         "differently",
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
