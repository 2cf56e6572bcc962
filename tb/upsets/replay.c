#include "tb/upsets/replay.h"

#include "host/interrupt.h"
#include "host/output.h"
#include "tb/gates/vcd.h"

#include <inttypes.h>

typedef struct {
    const upset_target *target;
    const trial *which;
    upset blamed;
    rig *clean, *struck;
    phrase *account;
    bool has_spread, has_shown, differs;
    uint64_t alike_since; /* unless it `differs` */
} replayer;

static void tell_upset(const replayer *self) {
    const upset_type type = self->target->setup.type;
    const bool was = machine_flop(&self->struck->chip, self->blamed.flop, 0);
    phrase_add(self->account, "\n  cycle %" PRIu64 ": %.500s ", self->clean->now.cycle,
               self->target->circuit.flops[self->blamed.flop].name);
    if (type == UPSET_FLIP) phrase_add(self->account, "flips from %d to %d", was, !was);
    else phrase_add(self->account, "sticks at %d", type == UPSET_STUCK_1);
    if (self->target->setup.burst > 1)
        phrase_add(self->account, ", in a burst of %u flops", self->target->setup.burst);
}

/* Says `what` and names the flops that differ, if there are any. After the upset, the struck
 * ones are left out. */
static bool tell_differing(const replayer *self, const char *what, bool after_upset) {
    const netlist *circuit = &self->target->circuit;
    const machine *clean = &self->clean->chip, *struck = &self->struck->chip;
    const uint64_t burst = after_upset ? pfi_max(self->target->setup.burst, 1) : 0;
    uint32_t others = 0, first = 0;
    for (uint32_t k = circuit->flop_count; k-- > 0;) {
        if ((k + circuit->flop_count - self->blamed.flop) % circuit->flop_count < burst ||
            machine_flop(clean, k, 0) == machine_flop(struck, k, 0))
            continue;
        others++;
        first = k;
    }
    if (others > 0)
        phrase_add(self->account, "\n  cycle %" PRIu64 ": %s in %.500s", self->clean->now.cycle,
                   what, circuit->flops[first].name);
    if (others > 1)
        phrase_add(self->account, " and %u more flop%s", others - 1, others > 2 ? "s" : "");
    return others > 0;
}

static void compare_flops(replayer *self) {
    const lanes differing = machines_differ(&self->clean->chip, &self->struck->chip);
    if (self->differs) self->alike_since = self->clean->now.cycle;
    self->differs = lane_is_set(&differing, 0);
    if (self->differs && !self->has_spread)
        self->has_spread = tell_differing(self, "first departs from the clean run", true);
}

static uint32_t port_value(const rig *self, const wire *output) {
    uint32_t value = 0;
    for (uint32_t bit = 0; bit < output->width; bit++)
        value |= (uint32_t)machine_read_lane(&self->chip, output->bits[bit], 0) << bit;
    return value;
}

static void compare_ports(replayer *self) {
    const stream_ports *ports = &self->target->ports;
    const wire *const outputs[] = {ports->in_ready, ports->out_valid, ports->out_last,
                                   ports->out_user, ports->out_data};
    const size_t count = port_value(self->clean, ports->out_valid) != 0 ? PFI_COUNT(outputs) : 2;
    for (size_t k = 0; k < count && !self->has_shown; k++) {
        const uint32_t expected = port_value(self->clean, outputs[k]),
                       seen = port_value(self->struck, outputs[k]);
        self->has_shown = seen != expected;
        if (self->has_shown)
            phrase_add(self->account,
                       "\n  cycle %" PRIu64 ": first shows at the ports: %s is %#x, not %#x",
                       self->clean->now.cycle, outputs[k]->name, seen, expected);
    }
}

/* Where upsets pile up, the account begins at the one that is blamed. */
static void run_cycle(replayer *self, vcd_writer *waves) {
    const uint64_t now = self->clean->now.cycle;
    if (now == self->blamed.due) {
        self->has_spread = tell_differing(self, "earlier upsets have left a difference", false);
        tell_upset(self);
    }
    upset_strike(trial_upset(self->which, self->target, now), self->target, self->struck, 0);
    machine_settle(&self->clean->chip);
    machine_settle(&self->struck->chip);
    if (now >= self->blamed.due) {
        compare_flops(self);
        compare_ports(self);
    }
    if (waves != NULL) vcd_add_cycle(waves);
    rig_clock(self->clean);
    rig_clock(self->struck);
}

/* `waves` may be NULL. */
static void run_both(replayer *self, vcd_writer *waves) {
    while ((!any_lane(self->clean->now.finished) && any_lane(self->clean->now.listening)) ||
           any_lane(self->struck->now.listening)) {
        const bool may_rest =
            self->clean->now.cycle > trial_upset(self->which, self->target, UINT64_MAX).due;
        if (is_interrupted()) return;
        for (uint64_t left = rig_stretch(self->struck); left > 0; left--) run_cycle(self, waves);
        if (may_rest) rig_end_still_lanes(self->struck);
        rig_check_watchdog(self->struck);
        rig_check_watchdog(self->clean);
    }
}

static void tell_outcome(const replayer *self, feed *frames) {
    const trial_output seen = rig_output(self->struck, 0), clean = rig_output(self->clean, 0);
    if (!self->has_spread)
        phrase_add(self->account, "\n  no other flop departs from the clean run");
    if (self->differs) phrase_add(self->account, "\n  the state still differs at the end");
    else if (self->alike_since > 0)
        phrase_add(self->account, "\n  cycle %" PRIu64 ": the state is clean again",
                   self->alike_since);
    const bool piles_up = self->target->script.pile_up > 0;
    for (uint32_t frame = 0; frame < seen.frames_sent; frame++) {
        static const char *const places[] = {"first", "second", "third"};
        if (piles_up && frame != self->which->effect.worst_frame && frame + 1 < seen.frames_sent)
            continue;
        const frame_truth truth = feed_truth(frames, 0, frame, true);
        const upset_outcome outcome = judge_frame(&seen, frame, &truth);
        if (piles_up)
            phrase_add(self->account, "\n  frame %u of %u: ", frame + 1, seen.frames_sent);
        else phrase_add(self->account, "\n  %s frame: ", places[frame]);
        phrase_add(self->account, "%s", outcome == HANG ? "missing" : outcome_name(outcome));
        if (outcome != HANG && !frame_is_clean(&seen.frames[frame], &truth))
            phrase_add(self->account, ": %s", frame_difference(&seen.frames[frame], &truth).text);
        if (frame >= clean.frames_ended || !frame_is_clean(&clean.frames[frame], &truth))
            phrase_add(self->account, "\n    the clean run differs from the golden model here too");
    }
    if (hang_cause(&seen) != NULL) phrase_add(self->account, "\n  %s", hang_cause(&seen));
}

static void run_and_trace(replayer *self, feed *frames, const char *waveform,
                          pfi_error *not_written) {
    const vcd_scope scopes[] = {{"upset", &self->struck->chip}, {"clean", &self->clean->chip}};
    output_file file;
    vcd_writer waves;
    const bool traces = output_open(&file, waveform, not_written);
    if (traces) vcd_open(&waves, file.stream, scopes, PFI_COUNT(scopes), CLOCK_PORT);
    run_both(self, traces ? &waves : NULL);
    tell_outcome(self, frames);
    if (!traces) return;
    vcd_close(&waves);
    if (output_close(&file, !is_interrupted(), not_written))
        phrase_add(self->account, "\n  waveform: %s", waveform);
}

/* The program is one of its own, as a tuned one forgets most wires. */
static void show_trial(const upset_target *target, const trial *which, const char *waveform,
                       phrase *account, pfi_error *not_written) {
    const upset_setup *setup = &target->setup;
    program code;
    machine ready;
    feed frames;
    program_make(&code, &target->circuit, !setup->without_shortcuts);
    target_start(target, &code, &ready);
    feed_open(&frames, &setup->frames, script_frames(&target->script));
    trial_feed(which, &target->script, &frames, 0);
    feed_fill(&frames, 1);
    replayer self = {.target = target,
                     .which = which,
                     .blamed = trial_blamed(which, target),
                     .account = account};
    rig **rigs[] = {&self.clean, &self.struck};
    for (size_t k = 0; k < PFI_COUNT(rigs); k++) {
        *rigs[k] = rig_create(&code, setup->kernel, &target->ports, &frames, &target->script,
                              target->watchdog);
        rig_begin(*rigs[k], &ready, 1);
    }
    run_and_trace(&self, &frames, waveform, not_written);
    for (size_t k = 0; k < PFI_COUNT(rigs); k++) rig_destroy(*rigs[k]);
    feed_close(&frames);
    machine_close(&ready);
    program_free(&code);
}

bool replay_trial(const upset_target *target, uint64_t number, const char *waveform, trial *found,
                  phrase *account, pfi_error *not_written) {
    trial_runner *runner = runner_create(target);
    const trial *ran = runner_run(runner, number, 1);
    if (ran != NULL) *found = *ran;
    runner_destroy(runner);
    if (ran == NULL) return false;
    *account = phrase_of("trial %" PRIu64 ": %s%s", number, outcome_name(found->effect.outcome),
                         found->effect.lasting ? ", lasting" : "");
    show_trial(target, found, waveform, account, not_written);
    return !is_interrupted();
}
