#include "campaign/kinds/sign_off_result.h"

#include "tb/verify/build.h"

#include <inttypes.h>

#define IN_ROW(member, ...) FIELD(promise_row, member, __VA_ARGS__)

static const field promise_fields[] = {
    IN_ROW(name, "name", FIELD_TEXT, ROLE_PREPARED),
    IN_ROW(sentence, "promise", FIELD_TEXT, ROLE_PREPARED),
    IN_ROW(trials, "trials", FIELD_COUNT, ROLE_SHARD, .most = PFI_MAX_FRAMES),
    IN_ROW(broken, "broken", FIELD_COUNT, ROLE_SHARD, .most = PFI_MAX_FRAMES),
    IN_ROW(first_broken, "first_broken", FIELD_INDEX, ROLE_SHARD),
    IN_ROW(first_upset, "first_upset", FIELD_TEXT, ROLE_SHARD, IF_SET),
    IN_ROW(verdict, "verdict", FIELD_TEXT, ROLE_SHARD, OPTIONAL),
    {0}};

static bool has_list(const void *self) {
    return pfi_is_list(&((const sign_off_result *)self)->point.decoder);
}
static bool has_no_list(const void *self) { return !has_list(self); }

#define AS(member, ...) FIELD(sign_off_result, member, __VA_ARGS__)
#define OWN(member, ...) AS(member, #member, __VA_ARGS__)

/* New keys go last, so that CSV columns stay where they are. */
static const field listed[] = {
    FIELDS_OF_NAME,
    AS(signs_off, "sign_off", FIELD_FLAG, ROLE_SETTING),
    POINT_KEYS("N K rate p protect scheme construction design_p design_delta P schedule "
               "guard " CHANNEL_KEYS),
    FIELDS_OF_SEED,
    OWN(only, FIELD_TEXT, ROLE_SETTING, IF_SET),
    OWN(watchdog, FIELD_COUNT, ROLE_SETTING, IF_SET),
    AS(most_trials, "trial_limit", FIELD_COUNT, ROLE_SETTING, IF_SET),
    OWN(top, FIELD_TEXT, ROLE_PREPARED),
    OWN(netlist_agrees, FIELD_FLAG, ROLE_PREPARED),
    AS(is_sampled, "sampled", FIELD_FLAG, ROLE_PREPARED),
    OWN(netlist_flops, FIELD_COUNT, ROLE_PREPARED),
    AS(flops[HOLDS_CONTROL], "control_flops", FIELD_COUNT, ROLE_PREPARED),
    AS(flops[HOLDS_SET], "set_flops", FIELD_COUNT, ROLE_PREPARED),
    AS(flops[HOLDS_MESSAGE], "message_flops", FIELD_COUNT, ROLE_PREPARED, REQUIRED, has_no_list),
    AS(flops[HOLDS_SUM], "sum_flops", FIELD_COUNT, ROLE_PREPARED, REQUIRED, has_no_list),
    AS(flops[HOLDS_LIST_DATA], "data_flops", FIELD_COUNT, ROLE_PREPARED, REQUIRED, has_list),
    TALLY_FIELD(trials, "trials", REQUIRED),
    TALLY_FIELD(failures, "broken", REQUIRED),
    FIELDS_OF_VERDICT,
    COMMON_FIELD(failure, FIELD_TEXT, ROLE_SHARD, IF_SET),
    FIELDS_OF_REPLAY,
    OWN(replayed, FIELD_TEXT, ROLE_SHARD, IF_SET),
    AS(common.max_trials, "max_trials", FIELD_COUNT, ROLE_PREPARED, .most = PFI_MAX_FRAMES),
    AS(common.block_trials, "block_trials", FIELD_COUNT, ROLE_PREPARED, .most = UINT32_MAX),
    AS(common.progress.next_trial, "next_trial", FIELD_COUNT, ROLE_SHARD),
    FIELD_OF_END,
    FIELDS_OF_SHARD,
    FIELDS_OF_VERSION,
    OWN(yosys_version, FIELD_TEXT, ROLE_ORIGIN),
    OWN(rtl_hash, FIELD_TEXT, ROLE_ORIGIN),
    POINT_KEYS("code"),
    FIELDS_OF_REPORT,
    OWN(promises, FIELD_ROWS, ROLE_PREPARED, .row_fields = promise_fields,
        .row_size = sizeof(promise_row)),
    {0}};

field sign_off_fields[MOST_FIELDS];
sign_off_result sign_off_blank = {.signs_off = true};

__attribute__((constructor)) static void make_tables(void) {
    point_expand_fields(sign_off_fields, listed, offsetof(sign_off_result, point));
    sign_off_blank.point = usual_point(ENGINE_RTL);
}

static const sign_off_result *as_sign_off(const run_result *self) {
    return (const sign_off_result *)self;
}

#define FOR_EACH_ROW(row, result) \
    for (promise_row * (row) = promise_rows(&(result)->promises); \
         (row) != NULL && (row) < promise_rows(&(result)->promises) + (result)->promises.count; \
         (row)++)

void promise_row_add(promise_row *sum, const promise_row *part) {
    sum->trials += part->trials;
    sum->broken += part->broken;
    if (part->first_broken >= sum->first_broken) return;
    sum->first_broken = part->first_broken;
    result_set_text(&sum->first_upset, part->first_upset);
}

void sign_off_add(run_result *sum, const run_result *part) {
    const row_list *rows = &as_sign_off(sum)->promises;
    for (size_t k = 0; k < rows->count; k++)
        promise_row_add(&promise_rows(rows)[k], &promise_rows(&as_sign_off(part)->promises)[k]);
}

bool sign_off_check(const run_result *self, pfi_error *error) {
    const sign_off_result *result = as_sign_off(self);
    const pfi_counts *tally = &self->progress.tally;
    if (!rtl_check_design(&result->point.decoder, error)) return false;
    if (result->replayed != NULL)
        return PFI_REFUSE(error, "it is the result of a --replay, and not of a whole run");
    uint64_t broken = 0;
    bool fits = result->promises.count > 0 && result->netlist_agrees == (self->max_trials > 0);
    FOR_EACH_ROW (row, result) {
        broken += row->broken;
        fits = fits && row->trials <= tally->trials &&
               row->broken <= pfi_min(row->trials, tally->failures) &&
               (row->broken > 0) == (row->first_broken != NO_INDEX) &&
               (row->broken > 0) == (row->first_upset != NULL);
    }
    if (!fits || broken < tally->failures)
        return PFI_REFUSE(error, "its counts do not add up; it was edited or is damaged");
    return point_check(&result->point, error);
}

/* The first promise is that of the runs without upsets, on which all others rest. */
static const char *verdict_of(const sign_off_result *self, const promise_row *row) {
    if (!self->netlist_agrees) return row == promise_rows(&self->promises) ? "FAIL" : "not tried";
    if (row->broken > 0) return "FAIL";
    if (row->trials == 0) return "not tried";
    return self->common.progress.complete ? "pass" : "unfinished";
}

/* NULL if there is none. */
static const promise_row *first_broken(const sign_off_result *self) {
    FOR_EACH_ROW (row, self) {
        if (row->broken > 0) return row;
    }
    return NULL;
}

static const promise_row *first_untried(const sign_off_result *self) {
    FOR_EACH_ROW (row, self) {
        if (row->trials == 0) return row;
    }
    return NULL;
}

judgement sign_off_judge(run_result *self) {
    const sign_off_result *result = as_sign_off(self);
    FOR_EACH_ROW (row, result) result_set_text(&row->verdict, verdict_of(result, row));
    if (!result->netlist_agrees) return (judgement){true, "FAIL: mismatch"};
    const promise_row *broken = first_broken(result);
    if (broken != NULL) {
        result_replay_trial(self, broken->first_broken);
        return (judgement){true, "FAIL: promise broken"};
    }
    if (result->only != NULL || result->replayed != NULL || self->shards > 1)
        return (judgement){false, "pass (in part)"};
    if (self->progress.complete && first_untried(result) != NULL)
        return (judgement){true, "FAIL: promise not tried"};
    return (judgement){false, result->is_sampled ? "pass (by sample)" : "pass"};
}

phrase sign_off_title(const run_result *self) {
    const sign_off_result *result = as_sign_off(self);
    phrase title = phrase_of("%s, sign-off", point_title(&result->point, false).text);
    if (result->only != NULL) phrase_add(&title, ", only %s", result->only);
    return title;
}

phrase sign_off_summary(const run_result *self) {
    phrase rows = {""};
    FOR_EACH_ROW (row, as_sign_off(self)) phrase_list(&rows, "%s: %s", row->name, row->verdict);
    return phrase_of("%" PRIu64 " trials; %s", self->progress.tally.trials, rows.text);
}

phrase sign_off_why_failed(const run_result *self) {
    const promise_row *row = first_broken(as_sign_off(self));
    if (!as_sign_off(self)->netlist_agrees)
        return (phrase){"without an upset, the netlist differs from the golden model"};
    if (row == NULL)
        return phrase_of("the promise `%s` could not be tried, because no flip-flop was found that "
                         "holds the kind of state it covers",
                         first_untried(as_sign_off(self))->name);
    return phrase_of("the promise `%s` is broken in %" PRIu64 " of %" PRIu64
                     " trials: %s\n  The first is trial %" PRIu64 ", with %s",
                     row->name, row->broken, row->trials, row->sentence, row->first_broken,
                     row->first_upset);
}
