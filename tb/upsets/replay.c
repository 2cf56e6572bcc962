#include "tb/upsets/replay.h"

#include "host/interrupt.h"
#include "host/output.h"
#include "tb/gates/vcd.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

typedef struct {
    const upset_target *target;
    const trial *which;
    upset blamed;
    rig *clean, *struck;
    path *account;
    bool has_spread, has_shown, differs;
    uint64_t alike_since; /* unless it `differs` */
} replayer;

PFI_PRINTF(2) static void tell(const replayer *own, const char *format, ...) {
    char *text = own->account->text;
    const size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + used, sizeof own->account->text - used, format, arguments);
    va_end(arguments);
}

static void tell_upset(const replayer *own) {
    const upset_type type = own->target->setup.type;
    const bool was = machine_flop(&own->struck->chip, own->blamed.flop, 0);
    tell(own, "\n  cycle %" PRIu64 ": %.500s ", own->clean->now.cycle,
         own->target->circuit.flops[own->blamed.flop].name);
    if (type == UPSET_FLIP) tell(own, "flips from %d to %d", was, !was);
    else tell(own, "sticks at %d", type == UPSET_STUCK_1);
    if (own->target->setup.burst > 1)
        tell(own, ", in a burst of %u flops", own->target->setup.burst);
}

/* Says `what` and names the flops that differ, if there are any. After the upset, the struck
 * ones are left out. */
static bool tell_differing(const replayer *own, const char *what, bool after_upset) {
    const netlist *circuit = &own->target->circuit;
    const machine *clean = &own->clean->chip, *struck = &own->struck->chip;
    const uint64_t burst = after_upset ? pfi_max(own->target->setup.burst, 1) : 0;
    uint32_t others = 0, first = 0;
    for (uint32_t k = circuit->flop_count; k-- > 0;) {
        if ((k + circuit->flop_count - own->blamed.flop) % circuit->flop_count < burst ||
            machine_flop(clean, k, 0) == machine_flop(struck, k, 0))
            continue;
        others++;
        first = k;
    }
    if (others > 0)
        tell(own, "\n  cycle %" PRIu64 ": %s in %.500s", own->clean->now.cycle, what,
             circuit->flops[first].name);
    if (others > 1) tell(own, " and %u more flop%s", others - 1, others > 2 ? "s" : "");
    return others > 0;
}

static void compare_flops(replayer *own) {
    const lanes differing = machines_differ(&own->clean->chip, &own->struck->chip);
    if (own->differs) own->alike_since = own->clean->now.cycle;
    own->differs = lane_is_set(&differing, 0);
    if (own->differs && !own->has_spread)
        own->has_spread = tell_differing(own, "first departs from the clean run", true);
}

static uint32_t port_value(const rig *own, const wire *output) {
    uint32_t value = 0;
    for (uint32_t bit = 0; bit < output->width; bit++)
        value |= (uint32_t)machine_read_lane(&own->chip, output->bits[bit], 0) << bit;
    return value;
}

static void compare_ports(replayer *own) {
    const stream_ports *ports = &own->target->ports;
    const wire *const outputs[] = {ports->in_ready, ports->out_valid, ports->out_last,
                                   ports->out_user, ports->out_data};
    const size_t count = port_value(own->clean, ports->out_valid) != 0 ? PFI_COUNT(outputs) : 2;
    for (size_t k = 0; k < count && !own->has_shown; k++) {
        const uint32_t expected = port_value(own->clean, outputs[k]),
                       seen = port_value(own->struck, outputs[k]);
        own->has_shown = seen != expected;
        if (own->has_shown)
            tell(own, "\n  cycle %" PRIu64 ": first shows at the ports: %s is %#x, not %#x",
                 own->clean->now.cycle, outputs[k]->name, seen, expected);
    }
}

/* Where upsets pile up, the account begins at the one that is blamed. */
static void run_cycle(replayer *own, vcd_writer *waves) {
    const uint64_t now = own->clean->now.cycle;
    if (now == own->blamed.due) {
        own->has_spread = tell_differing(own, "earlier upsets have left a difference", false);
        tell_upset(own);
    }
    upset_strike(trial_upset(own->which, own->target, now), own->target, own->struck, 0);
    machine_settle(&own->clean->chip);
    machine_settle(&own->struck->chip);
    if (now >= own->blamed.due) {
        compare_flops(own);
        compare_ports(own);
    }
    if (waves != NULL) vcd_add_cycle(waves);
    rig_clock(own->clean);
    rig_clock(own->struck);
}

/* `waves` may be NULL. */
static void run_both(replayer *own, vcd_writer *waves) {
    while ((!any_lane(own->clean->now.finished) && any_lane(own->clean->now.listening)) ||
           any_lane(own->struck->now.listening)) {
        const bool may_rest =
            own->clean->now.cycle > trial_upset(own->which, own->target, UINT64_MAX).due;
        if (is_interrupted()) return;
        for (uint64_t left = rig_stretch(own->struck); left > 0; left--) run_cycle(own, waves);
        if (may_rest) rig_end_still_lanes(own->struck);
        rig_check_watchdog(own->struck);
        rig_check_watchdog(own->clean);
    }
}

static void tell_outcome(const replayer *own, feed *frames) {
    const trial_output seen = rig_output(own->struck, 0), clean = rig_output(own->clean, 0);
    if (!own->has_spread) tell(own, "\n  no other flop departs from the clean run");
    if (own->differs) tell(own, "\n  the state still differs at the end");
    else if (own->alike_since > 0)
        tell(own, "\n  cycle %" PRIu64 ": the state is clean again", own->alike_since);
    const bool piles_up = own->target->script.pile_up > 0;
    for (uint32_t frame = 0; frame < seen.frames_sent; frame++) {
        static const char *const places[] = {"first", "second", "third"};
        if (piles_up && frame != own->which->effect.worst_frame && frame + 1 < seen.frames_sent)
            continue;
        const frame_truth truth = feed_truth(frames, 0, frame, true);
        const upset_outcome outcome = judge_frame(&seen, frame, &truth);
        if (piles_up) tell(own, "\n  frame %u of %u: ", frame + 1, seen.frames_sent);
        else tell(own, "\n  %s frame: ", places[frame]);
        tell(own, "%s", outcome == HANG ? "missing" : outcome_name(outcome));
        if (outcome != HANG && !frame_is_clean(&seen.frames[frame], &truth))
            tell(own, ": %s", frame_difference(&seen.frames[frame], &truth).text);
        if (frame >= clean.frames_ended || !frame_is_clean(&clean.frames[frame], &truth))
            tell(own, "\n    the clean run differs from the golden model here too");
    }
    if (hang_cause(&seen) != NULL) tell(own, "\n  %s", hang_cause(&seen));
}

static void run_and_trace(replayer *own, feed *frames, const char *waveform,
                          pfi_error *not_written) {
    const vcd_scope scopes[] = {{"upset", &own->struck->chip}, {"clean", &own->clean->chip}};
    output_file file;
    vcd_writer waves;
    const bool traces = output_open(&file, waveform, not_written);
    if (traces) vcd_open(&waves, file.stream, scopes, PFI_COUNT(scopes), CLOCK_PORT);
    run_both(own, traces ? &waves : NULL);
    tell_outcome(own, frames);
    if (!traces) return;
    vcd_close(&waves);
    if (output_close(&file, !is_interrupted(), not_written))
        tell(own, "\n  waveform: %s", waveform);
}

/* The program is one of its own, as a tuned one forgets most wires. */
static void show_trial(const upset_target *target, const trial *which, const char *waveform,
                       path *account, pfi_error *not_written) {
    const upset_setup *setup = &target->setup;
    program code;
    machine ready;
    feed frames;
    program_make(&code, &target->circuit, !setup->without_shortcuts);
    target_start(target, &code, &ready);
    feed_open(&frames, &setup->frames, script_frames(&target->script));
    trial_feed(which, &target->script, &frames, 0);
    feed_fill(&frames, 1);
    replayer own = {.target = target,
                    .which = which,
                    .blamed = trial_blamed(which, target),
                    .account = account};
    rig **rigs[] = {&own.clean, &own.struck};
    for (size_t k = 0; k < PFI_COUNT(rigs); k++) {
        *rigs[k] = rig_create(&code, setup->kernel, &target->ports, &frames, &target->script,
                              target->watchdog);
        rig_begin(*rigs[k], &ready, 1);
    }
    run_and_trace(&own, &frames, waveform, not_written);
    for (size_t k = 0; k < PFI_COUNT(rigs); k++) rig_destroy(*rigs[k]);
    feed_close(&frames);
    machine_close(&ready);
    program_free(&code);
}

bool replay_trial(const upset_target *target, uint64_t number, const char *waveform, trial *found,
                  path *account, pfi_error *not_written) {
    trial_runner *runner = runner_create(target);
    const trial *ran = runner_run(runner, number, 1);
    if (ran != NULL) *found = *ran;
    runner_destroy(runner);
    if (ran == NULL) return false;
    *account = path_format("trial %" PRIu64 ": %s%s", number, outcome_name(found->effect.outcome),
                           found->effect.lasting ? ", lasting" : "");
    show_trial(target, found, waveform, account, not_written);
    return !is_interrupted();
}
