#include "tb/upsets/replay.h"

#include "host/interrupt.h"
#include "host/output.h"
#include "tb/gates/vcd.h"

#include <inttypes.h>

typedef struct {
    const upset_target *target;
    const trial *which;
    upset blamed;
    void *clean_batch, *struck_batch;
    machine *clean, *struck;
    uint64_t now, end; /* the latter is UINT64_MAX unless the workload has set it */
    phrase *account;
    bool has_spread, has_shown, differs;
    uint64_t alike_since; /* unless it `differs` */
} replayer;

static void tell_upset(const replayer *self) {
    const upset_type type = self->target->setup.type;
    const bool was = machine_flop(self->struck, self->blamed.flop, 0);
    phrase_add(self->account, "\n  cycle %" PRIu64 ": %.500s ", self->now,
               self->target->circuit.flops[self->blamed.flop].name);
    if (type == UPSET_FLIP) phrase_add(self->account, "flips from %d to %d", was, !was);
    else phrase_add(self->account, "sticks at %d", type == UPSET_STUCK_1);
    uint32_t struck = 0;
    for (uint32_t k = 0; k < MOST_BURST; k++)
        struck += upset_reaches(self->blamed, self->target, self->blamed.flop + k);
    if (struck > 1) phrase_add(self->account, ", in a burst of %u flip-flops", struck);
}

/* Says `what` and names the flops that differ, if there are any. After the upset, the struck
 * ones are left out. */
static bool tell_differing(const replayer *self, const char *what, bool after_upset) {
    const netlist *circuit = &self->target->circuit;
    const machine *clean = self->clean, *struck = self->struck;
    uint32_t others = 0, first = 0;
    for (uint32_t k = circuit->flop_count; k-- > 0;) {
        if ((after_upset && upset_reaches(self->blamed, self->target, k)) ||
            machine_flop(clean, k, 0) == machine_flop(struck, k, 0))
            continue;
        others++;
        first = k;
    }
    if (others > 0)
        phrase_add(self->account, "\n  cycle %" PRIu64 ": %s in %.500s", self->now, what,
                   circuit->flops[first].name);
    if (others > 1)
        phrase_add(self->account, " and %u more flip-flop%s", others - 1, others > 2 ? "s" : "");
    return others > 0;
}

static void compare_flops(replayer *self) {
    const lanes differing = machines_differ(self->clean, self->struck);
    if (self->differs) self->alike_since = self->now;
    self->differs = lane_is_set(&differing, 0);
    if (self->differs && !self->has_spread)
        self->has_spread = tell_differing(self, "first departs from the clean run", true);
}

/* Where upsets pile up, the account begins at the one that is blamed. */
static void run_cycle(replayer *self, vcd_writer *waves) {
    const workload *work = self->target->work;
    const uint64_t now = self->now;
    if (now == self->blamed.due) {
        self->has_spread = tell_differing(self, "earlier upsets have left a difference", false);
        tell_upset(self);
    }
    upset_strike(trial_upset(self->which, self->target, now), self->target, now, self->struck, 0);
    if (work->strike_again != NULL) work->strike_again(self->struck_batch);
    if (work->begin_cycle != NULL) {
        work->begin_cycle(self->clean_batch);
        work->begin_cycle(self->struck_batch);
    }
    machine_settle(self->clean);
    machine_settle(self->struck);
    if (now >= self->blamed.due) compare_flops(self);
    if (now >= self->blamed.due && !self->has_shown) {
        const phrase shown = work->compare(self->struck_batch, self->clean_batch);
        self->has_shown = shown.text[0] != '\0';
        if (self->has_shown)
            phrase_add(self->account, "\n  cycle %" PRIu64 ": first shows at the ports: %s", now,
                       shown.text);
    }
    if (waves != NULL) vcd_add_cycle(waves);
    work->drive(self->clean_batch);
    work->drive(self->struck_batch);
    self->now++;
}

/* `waves` may be NULL. */
static void run_both(replayer *self, vcd_writer *waves) {
    const workload *work = self->target->work;
    for (bool goes_on = true; goes_on && self->now < self->end && !is_interrupted();) {
        const bool is_calm = self->now > trial_upset(self->which, self->target, UINT64_MAX).due;
        for (uint64_t left = stretch_from(self->now); left > 0 && self->now < self->end; left--)
            run_cycle(self, waves);
        goes_on = work->observe(self->clean_batch, true);
        goes_on = work->observe(self->struck_batch, is_calm) || goes_on;
    }
    if (self->now == self->end) { /* the state after the last edge */
        upset_strike(self->blamed, self->target, self->now, self->struck, 0);
        compare_flops(self);
    }
    if (!self->has_spread)
        phrase_add(self->account, "\n  no other flip-flop departs from the clean run");
    if (self->differs) phrase_add(self->account, "\n  the state still differs at the end");
    else if (self->alike_since > 0)
        phrase_add(self->account, "\n  cycle %" PRIu64 ": the state is clean again",
                   self->alike_since);
    phrase_add(self->account, "%s",
               work->explain(self->struck_batch, self->clean_batch, self->which).text);
}

static void run_and_trace(replayer *self, const char *waveform, pfi_error *not_written) {
    const vcd_scope scopes[] = {{"upset", self->struck}, {"clean", self->clean}};
    output_file file;
    vcd_writer waves;
    const bool traces = output_open(&file, waveform, not_written);
    if (traces) vcd_open(&waves, file.stream, scopes, PFI_COUNT(scopes), self->now);
    run_both(self, traces ? &waves : NULL);

    if (!traces) return;
    vcd_close(&waves);
    if (output_close(&file, !is_interrupted(), not_written))
        phrase_add(self->account, "\n  waveform: %s", waveform);
}

/* The program is one of its own, as a tuned one forgets most wires. */
static void show_trial(const upset_target *target, trial *which, const char *waveform,
                       phrase *account, pfi_error *not_written) {
    const workload *work = target->work;
    program code;
    if (!program_make(&code, &target->circuit, !target->setup.without_shortcuts,
                      target->setup.watch, NULL))
        return;
    replayer self = {target,
                     which,
                     trial_blamed(which, target),
                     work->open(target, &code),
                     work->open(target, &code),
                     .end = UINT64_MAX,
                     .account = account};
    self.clean = work->start(self.clean_batch, &which, 1);
    self.struck = work->start(self.struck_batch, &which, 1);
    if (work->begin_replay != NULL) {
        work->begin_replay(self.clean_batch, which);
        const cycle_span shown = work->begin_replay(self.struck_batch, which);
        self.now = shown.first;
        self.end = shown.end;
    }
    run_and_trace(&self, waveform, not_written);
    work->close(self.clean_batch);
    work->close(self.struck_batch);
    program_free(&code);
}

bool replay_trial(const upset_target *target, uint64_t number, const char *waveform, trial *found,
                  phrase *account, pfi_error *not_written) {
    trial_runner *runner = runner_create(target);
    const trial *ran = runner_run(runner, number, 1);
    if (ran != NULL) *found = *ran;
    runner_destroy(runner);
    if (ran == NULL) return false;
    *account = phrase_of("trial %" PRIu64 ": %s%s", number, outcome_names[found->effect.outcome],
                         found->effect.lasting ? ", lasting" : "");
    show_trial(target, found, waveform, account, not_written);
    return !is_interrupted();
}
