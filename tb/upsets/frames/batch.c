#include "tb/upsets/frames/batch.h"

#include <stdlib.h>

static void *open_batch(const upset_target *target, const program *code) {
    const frame_target *of = (const frame_target *)target;
    frame_batch *self = must_allocate(1, sizeof *self);
    self->of = of;
    machine_open(&self->ready, code, target->setup.kernel);
    /* A set that is loaded over itself would hide a write that is lost. */
    const uint32_t old_length =
        of->script.over_short_block ? PFI_LEAST_SHORT_LENGTH : of->source.system.decoder.length;
    self->took_set = wiring_start(&self->ready, &of->ports, &of->source,
                                  of->script.during == DURING_LOAD ? old_length : 0, of->watchdog);
    feed_open(&self->frames, &of->source, script_frames(&of->script));
    self->truths = must_allocate(self->frames.count, sizeof *self->truths);
    self->clean_bits = must_allocate(
        self->frames.count * pfi_words(of->source.system.decoder.length), sizeof(uint64_t));
    self->driven = rig_create(code, target->setup.kernel, &of->ports, &self->frames, &of->script,
                              of->watchdog);
    return self;
}

static void close_batch(void *batch) {
    frame_batch *self = batch;
    rig_destroy(self->driven);
    feed_close(&self->frames);
    machine_close(&self->ready);
    free(self->truths);
    free(self->clean_bits);
    free(self);
}

static machine *start(void *batch, trial *const *trials, size_t count) {
    frame_batch *self = batch;
    for (size_t lane = 0; lane < count; lane++) {
        for (size_t frame = 0; frame < self->frames.count; frame++)
            *feed_number(&self->frames, lane, frame) =
                trial_frame(trials[lane], &self->of->script, frame);
    }
    feed_fill(&self->frames, count);
    rig_begin(self->driven, &self->ready, count);
    return &self->driven->chip;
}

static void drive(void *batch) { rig_clock(((frame_batch *)batch)->driven); }

/* Looking for lanes that have come to rest costs some cycles, so it waits for a reason. */
static bool observe(void *batch, bool is_calm) {
    const frame_batch *self = batch;
    const rig_progress *now = &self->driven->now;
    const uint64_t overdue =
        self->frames.count * pfi_max(self->of->first_end, self->of->script.slot);
    if (is_calm && !self->of->target.setup.without_shortcuts &&
        (!any_lane(lanes_without(now->listening, now->finished)) || now->cycle > overdue))
        rig_end_still_lanes(self->driven);
    rig_check_watchdog(self->driven);
    return any_lane(now->listening);
}

uint64_t frame_too_short(const frame_batch *self, size_t lane, const trial *which) {
    const lane_record *record = &self->driven->now.records[lane];
    const uint64_t first = self->of->target.first_cycle;
    const bool is_too_short = self->of->target.slot == 0 && record->frames_out > 0 &&
                              record->first_end < first + which->cycle && which->cycle > 0;
    return is_too_short ? pfi_max(record->first_end, first) + 1 - first : 0;
}

bool frame_is_expected(const trial_script *script, size_t frame, const output_frame *seen,
                       const frame_truth *truth) {
    if (!drops_frame(script, frame)) return frame_is_clean(seen, truth);
    return seen->user == USER_DROPPED && seen->beats == 1 && seen->bytes[0] == 0;
}

static uint64_t judge(void *batch, size_t lane, trial *which) {
    frame_batch *self = batch;
    const upset_target *target = &self->of->target;
    const trial_output seen = rig_output(self->driven, lane);
    const uint64_t cycles = frame_too_short(self, lane, which);
    if (cycles > 0) return cycles;
    for (size_t frame = 0; frame < seen.frames_sent; frame++) {
        const bool by_model =
            target->setup.without_shortcuts || (seen.frames[frame].user & USER_ERASED) != 0;
        self->truths[frame] = feed_truth(&self->frames, lane, frame, by_model);
    }
    which->effect = judge_trial(&seen, NULL, self->truths);
    return 0;
}

static frame_truth truth_beside(frame_batch *self, const trial_output *clean, size_t lane,
                                size_t frame) {
    const frame_truth by_model = feed_truth(&self->frames, lane, frame, true);
    if (!self->of->target.setup.by_clean_run || frame >= clean->frames_ended) return by_model;
    return truth_of_output(&clean->frames[frame], &by_model,
                           self->clean_bits +
                               frame * pfi_words(self->of->source.system.decoder.length));
}

static void judge_beside(void *batch, void *without_upset, size_t lane, trial *which) {
    frame_batch *self = batch;
    const trial_output seen = rig_output(self->driven, lane),
                       clean = rig_output(((frame_batch *)without_upset)->driven, lane);
    for (size_t frame = 0; frame < seen.frames_sent; frame++)
        self->truths[frame] = truth_beside(self, &clean, lane, frame);
    which->effect = judge_trial(&seen, &clean, self->truths);
}

static uint32_t port_value(const frame_batch *self, const wire *output) {
    uint32_t value = 0;
    for (uint32_t bit = 0; bit < output->width; bit++)
        value |= (uint32_t)machine_read_lane(&self->driven->chip, output->bits[bit], 0) << bit;
    return value;
}

static phrase compare(void *struck, void *clean) {
    const stream_ports *ports = &((frame_batch *)clean)->of->ports;
    const wire *const outputs[] = {ports->in_ready, ports->out_valid, ports->out_last,
                                   ports->out_user, ports->out_data};
    const size_t count = port_value(clean, ports->out_valid) != 0 ? PFI_COUNT(outputs) : 2;
    for (size_t k = 0; k < count; k++) {
        const uint32_t expected = port_value(clean, outputs[k]),
                       seen = port_value(struck, outputs[k]);
        if (seen != expected)
            return phrase_of("%s is %#x, not %#x", outputs[k]->name, seen, expected);
    }
    return (phrase){""};
}

static phrase explain(void *struck, void *without_upset, const trial *which) {
    frame_batch *self = struck;
    const trial_output seen = rig_output(self->driven, 0),
                       clean = rig_output(((frame_batch *)without_upset)->driven, 0);
    const bool piles_up = self->of->script.pile_up > 0;
    phrase text = {""};
    for (uint32_t frame = 0; frame < seen.frames_sent; frame++) {
        const frame_truth truth = truth_beside(self, &clean, 0, frame);
        const bool clean_errs =
            frame >= clean.frames_ended ||
            !frame_is_expected(&self->of->script, frame, &clean.frames[frame], &truth);
        if (piles_up && frame != which->effect.worst_input && frame + 1 < seen.frames_sent &&
            !clean_errs)
            continue;
        const upset_outcome outcome = judge_frame(&seen, &clean, frame, &truth);
        if (piles_up) phrase_add(&text, "\n  frame %u of %u: ", frame + 1, seen.frames_sent);
        else
            phrase_add(&text, "\n  %s frame: ",
                       frame == 0   ? "first"
                       : frame == 1 ? "second"
                                    : "third");
        phrase_add(&text, "%s", outcome == HANG ? "missing" : outcome_names[outcome]);
        if (outcome != HANG && (outcome != MASKED || !clean_errs) &&
            !frame_is_expected(&self->of->script, frame, &seen.frames[frame], &truth))
            phrase_add(&text, ": %s", frame_difference(&seen.frames[frame], &truth).text);
        if (clean_errs)
            phrase_add(&text, "\n    without the upset, it differs from the golden model: %s",
                       frame < clean.frames_ended
                           ? frame_difference(&clean.frames[frame], &truth).text
                           : "it is missing");
    }
    if (hang_cause(&seen) != NULL) phrase_add(&text, "\n  %s", hang_cause(&seen));
    return text;
}

const workload frame_workload = {.open = open_batch,
                                 .close = close_batch,
                                 .start = start,
                                 .drive = drive,
                                 .observe = observe,
                                 .judge = judge,
                                 .judge_beside = judge_beside,
                                 .compare = compare,
                                 .explain = explain};
