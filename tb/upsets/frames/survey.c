#include "tb/upsets/frames/survey.h"

#include "host/interrupt.h"

#include <inttypes.h>
#include <stdlib.h>

/* Until no lane can put out anything more, or with `first_only` until each has put out a frame. */
static void run_out(const frame_target *self, rig *clean, bool first_only) {
    const rig_progress *now = &clean->now;
    /* How long that takes is not known yet, so the bar only nears its end. */
    const double usual_cycles = self->source.system.decoder.length;
    while (any_lane(lanes_without(now->listening, first_only ? now->answered : (lanes){0})) &&
           !is_interrupted()) {
        pfi_watch_tell(self->target.setup.watch, "checking the netlist",
                       (double)now->cycle / ((double)now->cycle + usual_cycles), NULL);
        rig_run(clean, 4 * stretch_from(now->cycle));
        rig_end_still_lanes(clean);
        rig_check_watchdog(clean);
    }
}

/* Which nets change in the same cycles, over about as long again as the rig has run. */
static lanes *sample_changes(rig *clean, const pfi_watch *watch) {
    const program *code = clean->chip.state.code;
    const uint64_t span = clean->now.cycle, samples = pfi_min(span, LANE_COUNT);
    lanes *changes = lanes_allocate(code->graph.count);
    for (uint64_t sample = 0; sample < samples && !is_interrupted(); sample++) {
        pfi_watch_tell(watch, "measuring gate activity", (double)sample / (double)samples, NULL);
        rig_run(clean, span + sample * span / samples - clean->now.cycle);
        machine_settle(&clean->chip);
        rig_remember(clean);
        rig_clock(clean);
        machine_settle(&clean->chip);
        machine_note_changes(&clean->chip, &clean->earlier, changes, sample);
    }
    return changes;
}

static phrase compare_lane(frame_target *self, const rig *clean, feed *frames, size_t lane) {
    const trial_output seen = rig_output(clean, lane);
    for (size_t frame = 0; !self->target.setup.by_clean_run && frame < seen.frames_ended; frame++) {
        const frame_truth truth = feed_truth(frames, lane, frame, true);
        if (frame_is_expected(&self->script, frame, &seen.frames[frame], &truth)) continue;
        const uint64_t number = *feed_number(frames, lane, frame);
        const phrase name = number == NOISELESS_FRAME
                                ? phrase_of("a frame %s", pfi_is_soft(&self->source.system.decoder)
                                                              ? "of LLRs"
                                                              : "without erasures")
                                : phrase_of("frame %" PRIu64, number);
        return phrase_of("in %s, %s", name.text,
                         frame_difference(&seen.frames[frame], &truth).text);
    }
    self->hangs = seen.frames_ended < seen.frames_sent;
    return phrase_of("%s", hang_cause(&seen) != NULL ? hang_cause(&seen) : "");
}

static void note_timing(frame_target *self, const rig *clean) {
    const rig_progress *seen = &clean->now;
    for (size_t lane = 0; lane < LANE_COUNT; lane++) {
        const uint64_t end = pfi_max(seen->records[lane].first_end, seen->first_in);
        self->timing_digest = (self->timing_digest * 31 + end) * 31 + seen->records[lane].last_out;
        if (lane > 0 && end <= self->first_end) continue;
        self->first_end = end;
        self->target.longest_input = *feed_number(clean->frames, lane, 0);
    }
    self->target.first_cycle = strikes_early(&self->script) ? 0 : seen->first_in;
    self->target.cycles =
        strikes_early(&self->script) ? seen->first_in : self->first_end + 1 - seen->first_in;
}

frame_batch *frame_target_begin_clean(const frame_target *self) {
    frame_batch *batch = frame_workload.open(&self->target, &self->target.code);
    feed *frames = &batch->frames;
    for (size_t number = 0; number < (size_t)frames->count * LANE_COUNT; number++)
        *feed_number(frames, number / frames->count, number % frames->count) = number;
    *feed_number(frames, LANE_COUNT - 1, 0) = NOISELESS_FRAME;
    feed_fill(frames, LANE_COUNT);
    rig_begin(batch->driven, &batch->ready, batch->took_set ? LANE_COUNT : 0);
    return batch;
}

static void tune(frame_target *self) {
    frame_batch *clean = frame_target_begin_clean(self);
    run_out(self, clean->driven, true);
    lanes *changes = any_lane(clean->driven->now.answered)
                         ? sample_changes(clean->driven, self->target.setup.watch)
                         : NULL;
    frame_workload.close(clean);
    program_tune(&self->target.code, changes, self->target.setup.watch, NULL);
    free(changes);
}

/* Before its latency is known. A decoder that has stopped is soon found to be still, so a small one
 * can be given some seconds. */
static uint64_t first_patience(const frame_target *self) {
    if (self->given_watchdog != 0) return self->given_watchdog;
    return pfi_max(watchdog_cycles(&self->source.system.decoder, &(timing_rules){.untimed = true}),
                   1000000000 / pfi_max(node_count(&self->target.circuit), 500));
}

/* Returns whether the netlist agrees with the model. The first try also measures the decoder. */
static bool try_without_upsets(frame_target *self, bool is_first) {
    phrase *found = &self->target.disagreement;
    frame_batch *clean = frame_target_begin_clean(self);
    self->hangs = !clean->took_set;
    if (self->hangs) *found = (phrase){"the decoder does not accept the information set"};
    run_out(self, clean->driven, false);
    for (size_t lane = 0; lane < LANE_COUNT && found->text[0] == '\0' && !is_interrupted(); lane++)
        *found = compare_lane(self, clean->driven, &clean->frames, lane);
    const bool agrees = found->text[0] == '\0';
    if (is_first && agrees) note_timing(self, clean->driven);
    /* An upset may send the decoder down a longer way than this code ever does. */
    if (is_first && agrees && self->given_watchdog == 0)
        self->watchdog = watchdog_cycles(&self->source.system.decoder, &(timing_rules){0}) +
                         4 * clean->driven->now.longest_gap;
    frame_workload.close(clean);
    return agrees;
}

/* A pile-up's slots follow from the time that one frame takes. */
static void survey_script(frame_target *self, trial_script script) {
    const uint32_t pile_up = script.pile_up;
    script.pile_up = 0;
    self->script = script;
    if (!is_interrupted() && try_without_upsets(self, true) && pile_up > 0) {
        self->script.pile_up = pile_up;
        self->target.slot = self->script.slot =
            self->first_end + 1 + rest_cycles(&self->source.system.decoder);
        try_without_upsets(self, false);
    }
    self->target.inputs = script_frames(&self->script);
    self->target.upsets = script_upsets(&self->script);
}

bool frame_target_open(frame_target *self, const char *netlist_file, const frame_setup *setup,
                       pfi_error *error) {
    const pfi_decoder *decoder = &setup->frames.system.decoder;
    upset_target *target = &self->target;
    *self = (frame_target){.source = setup->frames,
                           .script = script_of_phase(setup->during, decoder),
                           .given_watchdog = setup->watchdog};
    if (!target_open(target, netlist_file, (import_rules){.clock = CLOCK_PORT}, &setup->upsets,
                     error) ||
        !wiring_find(&self->ports, &target->circuit, decoder, error))
        return false;
    target->setup.seed = setup->frames.seed;
    target->work = &frame_workload;
    self->watchdog = first_patience(self);
    if (!setup->upsets.without_shortcuts) tune(self);
    trial_script script = self->script;
    script.pile_up = setup->pile_up;
    survey_script(self, script);
    return !is_interrupted() || PFI_FAIL(error, "interrupted");
}

frame_target frame_target_vary(const frame_target *original, const frame_source *source,
                               const trial_script *script) {
    frame_target varied = {original->target, *source, original->ports,
                           .given_watchdog = original->given_watchdog};
    varied.target.setup.watch = NULL; /* the caller has many of these, and tells of the whole */
    varied.watchdog = first_patience(&varied);
    survey_script(&varied, *script);
    return varied;
}

phrase frame_target_disagreement(const frame_target *self) {
    const phrase others = wiring_other_inputs(&self->target.circuit, &self->source.system.decoder);
    return phrase_of("without an upset, the netlist differs from the golden model: %s\n"
                     "  If `polarfi verify` passes this RTL, Yosys and Verilator interpret it "
                     "differently%s%s%s",
                     self->target.disagreement.text,
                     others.text[0] != '\0' ? "\n  These inputs are held at 0: " : "", others.text,
                     self->hangs ? "\n  If the decoder is only slow, raise --watchdog"
                                 : "\n  If its arithmetic differs on purpose, compare each trial "
                                   "with the decoder's own clean run with --reference clean");
}
