#include "campaign/kinds/sign_off.h"

#include "tb/upsets/guards/sign_off.h"
#include "tb/upsets/trials.h"

#include <inttypes.h>
#include <pthread.h>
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

/* What the threads share. Their counts wait here, as an interruption voids a whole round. */
typedef struct {
    const sign_off *checks;
    promise_set promises; /* of the guard */
    pthread_mutex_t lock;
    promise_row waiting[PROMISE_COUNT];
} tallier;

static void clear_counts(tallier *self) {
    for (promise each = 0; each < PROMISE_COUNT; each++) {
        free(self->waiting[each].first_upset);
        self->waiting[each] = (promise_row){.first_broken = NO_INDEX};
    }
}

static void count_trials(tallier *self, const guard_check *check, const trial *trials, size_t count,
                         pfi_counts *tally) {
    promise_row rows[PROMISE_COUNT] = {0};
    for (const trial *each = trials; each < trials + count; each++) {
        tally->failures += each->effect.broken_rules != 0;
        for (promise_set rest = each->effect.broken_rules; rest != 0; rest &= rest - 1) {
            promise_row *row = &rows[__builtin_ctz(rest)];
            if (row->broken++ > 0) continue;
            row->first_broken = each->number;
            row->first_upset = must_copy(
                phrase_of("a flip of %s and %s",
                          check->frames.target.circuit.flops[each->flop].name, check->setting)
                    .text);
        }
    }
    tally->trials += count;
    pthread_mutex_lock(&self->lock);
    for (promise each = 0; each < PROMISE_COUNT; each++) {
        rows[each].trials = (check->promises & PROMISE(each)) != 0 ? count : 0;
        if (rows[each].broken == 0) rows[each].first_broken = NO_INDEX;
        promise_row_add(&self->waiting[each], &rows[each]);
        free(rows[each].first_upset);
    }
    pthread_mutex_unlock(&self->lock);
}

static void collect(run_result *outcome, void *shared) {
    tallier *self = shared;
    promise_row *row = promise_rows(&((sign_off_result *)outcome)->promises);
    for (promise each = 0; each < PROMISE_COUNT; each++) {
        if ((self->promises & PROMISE(each)) != 0) promise_row_add(row++, &self->waiting[each]);
    }
    clear_counts(self);
}

typedef struct {
    tallier *shared;
    const guard_check *check; /* that the runner is for */
    trial_runner *runner;
} worker;

static void *create_worker(void *shared, pfi_error *error) {
    (void)error;
    worker *self = must_allocate(1, sizeof *self);
    self->shared = shared;
    return self;
}

static void turn_to(worker *self, const guard_check *check) {
    if (check == self->check) return;
    if (self->runner != NULL) runner_destroy(self->runner);
    self->check = check;
    self->runner = check != NULL ? runner_create(&check->frames.target) : NULL;
}

static void destroy_worker(void *self) {
    turn_to(self, NULL);
    free(self);
}

static bool run_block(void *argument, const pfi_trial_block *block, pfi_counts *tally,
                      pfi_error *error) {
    worker *self = argument;
    while (tally->trials < block->trials) {
        const uint64_t first = block->first + tally->trials;
        const guard_check *check = sign_off_check_of(self->shared->checks, first);
        const uint64_t count = pfi_min(block->trials - tally->trials,
                                       check->frames.target.first_trial + check->trials - first);
        turn_to(self, check);
        runner_watch(self->runner, block->watch);
        const trial *trials = runner_run(self->runner, first, count);
        if (trials == NULL) return PFI_FAIL(error, "interrupted");
        count_trials(self->shared, check, trials, count, tally);
    }
    return true;
}

static bool run_one(measurement *running, tallier *counter, uint64_t number, pfi_error *error) {
    sign_off_result *self = (sign_off_result *)running->outcome;
    if (number >= counter->checks->trials)
        return PFI_REFUSE(error,
                          "--replay must be below %" PRIu64
                          ", which is the number of trials in this sign-off",
                          counter->checks->trials);
    const guard_check *check = sign_off_check_of(counter->checks, number);
    trial found;
    const bool ok =
        upset_means_replay(running, &check->frames.target, &found, &self->replayed, error);
    if (self->replayed == NULL) return false;
    self->common.progress = (pfi_run_state){.complete = true};
    count_trials(counter, check, &found, 1, &self->common.progress.tally);
    collect(&self->common, counter);
    return ok;
}

static bool run(measurement *running, pfi_error *error) {
    sign_off_result *self = (sign_off_result *)running->outcome;
    self->common.progress.complete = !self->netlist_agrees;
    if (!self->netlist_agrees) return true;
    tallier counter = {load(running->task, self, running->listener->watch, error),
                       promises_of(&self->point.decoder), .lock = PTHREAD_MUTEX_INITIALIZER};
    if (counter.checks == NULL) return false;
    if (counter.checks->trials != self->common.max_trials ||
        self->promises.count != pfi_count_ones(counter.promises))
        return PFI_FAIL(error, COUNTS_OF_OTHER_NETLIST);
    const uint64_t replay = upset_means_of(running->task)->replay;
    if (replay == NO_INDEX && self->most_trials == 0 && self->common.shards == 1 &&
        self->common.max_trials > LONG_RUN_TRIALS)
        running->listener->note("this sign-off has %" PRIu64
                                " trials. Use --upsets to run only a sample of them, or `polarfi "
                                "regress` to spread them over several machines",
                                self->common.max_trials);
    const pfi_trial_engine engine = {
        self->common.block_trials, &counter, create_worker, run_block, destroy_worker, NULL, false};
    running->collect = collect;
    clear_counts(&counter);
    const bool ok = replay != NO_INDEX ? run_one(running, &counter, replay, error)
                                       : measure_trials(running, &engine, NULL, error);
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
