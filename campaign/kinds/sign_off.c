#include "campaign/kinds/sign_off.h"

#include "campaign/kinds/upset_engine.h"
#include "tb/upsets/guards/sign_off.h"

#include <inttypes.h>
#include <stdlib.h>

enum { BLOCK_TRIALS = 8 * LANE_COUNT, LONG_RUN_TRIALS = 50000000 };

void sign_off_describe(sign_off_result *self, const upset_means *means) {
    result_needs_format(&self->common, 4);
    self->most_trials = self->common.max_trials;
    result_set_text(&self->yosys_version, means->flow.yosys.text);
    result_set_text(&self->rtl_hash, means->flow.rtl.hash.text);
}

static bool open_netlists(void *netlists, upset_means *means, const run_result *asked,
                          upset_setup upsets, pfi_error *error) {
    const sign_off_result *point = (const sign_off_result *)asked;
    pfi_decoder without_guard = point->point.decoder;
    without_guard.guard = PFI_GUARD_NONE;
    frame_setup setup;
    if (!upset_means_frames(means, &point->point, upsets, &setup, error)) return false;
    setup.watchdog = point->watchdog;
    path guarded, plain;
    return upset_means_synthesize(means, &point->point.decoder, &guarded, error) &&
           upset_means_synthesize(means, &without_guard, &plain, error) &&
           sign_off_open(netlists, guarded.text, plain.text, &setup, point->most_trials, error);
}

static void close_netlists(void *netlists) { sign_off_close(netlists); }

static const sign_off *load(const job *task, const sign_off_result *point, const pfi_watch *watch,
                            pfi_error *error) {
    static const netlist_loader loader = {sizeof(sign_off), open_netlists, close_netlists};
    return upset_means_load(upset_means_of(task), &loader, &point->common, point->only, watch,
                            error);
}

static bool prepare(run_result *self, const pfi_watch *watch, pfi_error *error) {
    (void)watch;
    (void)error;
    self->block_trials = BLOCK_TRIALS;
    return true;
}

static void list_promises(sign_off_result *self) {
    self->promises.items = must_allocate(PROMISE_COUNT, sizeof(promise_row));
    for (promise each = 0; each < PROMISE_COUNT; each++) {
        if ((promises_of(&self->point.decoder) & PROMISE(each)) == 0) continue;
        promise_rows(&self->promises)[self->promises.count++] = (promise_row){
            must_copy(promise_texts[each].name),
            must_copy(promise_sentence(each, &self->point.decoder)), .first_broken = NO_INDEX};
    }
}

static bool survey(const job *task, run_result *prepared, const pfi_watch *watch,
                   pfi_error *error) {
    sign_off_result *self = (sign_off_result *)prepared;
    const sign_off *checks = load(task, self, watch, error);
    if (checks == NULL) return false;
    const netlist *circuit = &checks->stages.guarded.target.circuit;
    result_set_text(&self->top, circuit->top);
    self->netlist_flops = circuit->flop_count;
    for (flop_role role = 0; role < ROLE_COUNT; role++)
        self->flops[role] = (uint32_t)checks->list.roles.with_role[role].count;
    self->netlist_agrees = checks->stages.disagreement.text[0] == '\0';
    if (!self->netlist_agrees)
        result_set_text(&prepared->failure, checks->stages.disagreement.text);
    self->is_sampled = checks->is_sampled;
    prepared->max_trials = checks->trials;
    list_promises(self);
    return true;
}

typedef struct {
    trial_tallier common;
    const sign_off *checks;
    promise_set promises; /* of the guard */
    promise_row waiting[PROMISE_COUNT];
} tallier;

static void clear_counts(tallier *self) {
    for (promise each = 0; each < PROMISE_COUNT; each++) {
        free(self->waiting[each].first_upset);
        self->waiting[each] = (promise_row){.first_broken = NO_INDEX};
    }
}

static const upset_target *target_of(const trial_tallier *self, uint64_t number, uint64_t *end) {
    const guard_check *check = sign_off_check_of(((const tallier *)self)->checks, number);
    *end = check->frames.target.first_trial + check->trials;
    return &check->frames.target;
}

static void count_trials(trial_tallier *shared, const upset_target *target, const trial *trials,
                         size_t count, pfi_counts *tally) {
    tallier *self = (tallier *)shared;
    const guard_check *check = (const guard_check *)target;
    promise_row rows[PROMISE_COUNT] = {0};
    for (const trial *each = trials; each < trials + count; each++) {
        tally->failures += each->effect.broken_rules != 0;
        for (promise_set rest = each->effect.broken_rules; rest != 0; rest &= rest - 1) {
            promise_row *row = &rows[__builtin_ctz(rest)];
            if (row->broken++ > 0) continue;
            row->first_broken = each->number;
            row->first_upset =
                must_copy(phrase_of("a flip of %s and %s", target->circuit.flops[each->flop].name,
                                    check->setting)
                              .text);
        }
    }
    for (promise each = 0; each < PROMISE_COUNT; each++) {
        rows[each].trials = (check->promises & PROMISE(each)) != 0 ? count : 0;
        if (rows[each].broken == 0) rows[each].first_broken = NO_INDEX;
        promise_row_add(&self->waiting[each], &rows[each]);
        free(rows[each].first_upset);
    }
}

static void collect(run_result *outcome, void *shared) {
    tallier *self = shared;
    promise_row *row = promise_rows(&((sign_off_result *)outcome)->promises);
    for (promise each = 0; each < PROMISE_COUNT; each++) {
        if ((self->promises & PROMISE(each)) != 0) promise_row_add(row++, &self->waiting[each]);
    }
    clear_counts(self);
}

static bool run(measurement *running, pfi_error *error) {
    sign_off_result *self = (sign_off_result *)running->outcome;
    self->common.progress.complete = !self->netlist_agrees;
    if (!self->netlist_agrees) return true;
    tallier counter = {{target_of, count_trials, collect, PTHREAD_MUTEX_INITIALIZER},
                       load(running->task, self, running->listener->watch, error),
                       .promises = promises_of(&self->point.decoder)};
    if (counter.checks == NULL) return false;
    if (counter.checks->trials != self->common.max_trials ||
        self->promises.count != pfi_count_ones(counter.promises))
        return PFI_FAIL(error, COUNTS_OF_OTHER_NETLIST);
    const uint64_t replay = upset_means_of(running->task)->replay;
    if (replay != NO_INDEX && replay >= counter.checks->trials)
        return PFI_REFUSE(error,
                          "--replay must be below %" PRIu64
                          ", which is the number of trials in this sign-off",
                          counter.checks->trials);
    if (replay == NO_INDEX && self->most_trials == 0 && self->common.shards == 1 &&
        self->common.max_trials > LONG_RUN_TRIALS)
        running->listener->note("this sign-off has %" PRIu64
                                " trials. Use --upsets to run only a sample of them, or `polarfi "
                                "regress` to spread them over several machines",
                                self->common.max_trials);
    clear_counts(&counter);
    const bool ok = upset_engine_run(running, &counter.common, &self->replayed, error);
    clear_counts(&counter);
    return ok;
}

static const char *event(const run_result *self) {
    (void)self;
    return "broken";
}

const run_kind sign_off_kind = {.command = "upsets",
                                .mark = "sign_off",
                                .unit = "trial",
                                .event = event,
                                .fields = sign_off_fields,
                                .blank = &sign_off_blank,
                                .size = sizeof(sign_off_result),
                                .prepare = prepare,
                                .survey = survey,
                                .run = run,
                                .add = sign_off_add,
                                .check = sign_off_check,
                                .judge = sign_off_judge,
                                .title = sign_off_title,
                                .summary = sign_off_summary,
                                .why_failed = sign_off_why_failed};
