#include "tb/upsets/target.h"

#include "host/interrupt.h"
#include "tb/beats.h"
#include "tb/gates/import.h"
#include "tb/gates/names.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static bool refuse_pattern(const netlist *circuit, const char *pattern, pfi_error *error) {
    string_list blocks = {0};
    for (uint32_t k = 0; k < circuit->register_count; k++)
        list_add_once(&blocks, circuit->registers[k].block);
    phrase names = {""};
    for (size_t k = 0; k < blocks.count && k < 12; k++) phrase_list(&names, "%s", blocks.items[k]);
    list_free(&blocks);
    return PFI_REFUSE(error,
                      "no flop of the netlist matches '%.100s'. A pattern is whole parts of a "
                      "name such as %.200s, and may have * and ?. The blocks are %s",
                      pattern, circuit->flops[0].name, names.text);
}

static bool choose_flops(upset_target *self, pfi_error *error) {
    const netlist *circuit = &self->circuit;
    const string_list *only = self->setup.only;
    if (circuit->flop_count == 0) return PFI_REFUSE(error, "%s has no flop to upset", circuit->top);
    const size_t patterns = only != NULL ? only->count : 0;
    for (size_t k = 0; k < pfi_max(patterns, 1); k++) {
        const size_t before = self->flops.count;
        for (uint32_t which = 0; which < circuit->flop_count; which++) {
            const flop *each = &circuit->flops[which];
            if (patterns == 0 || name_matches(each->name, only->items[k]) ||
                strcmp(circuit->registers[each->reg].block, only->items[k]) == 0)
                numbers_add(&self->flops, which);
        }
        if (patterns > 0 && self->flops.count == before)
            return refuse_pattern(circuit, only->items[k], error);
    }
    numbers_sort(&self->flops);
    return true;
}

/* A set that is loaded over itself would hide a write that is lost. */
bool target_start(const upset_target *self, const program *code, machine *ready) {
    machine_open(ready, code, self->setup.kernel);
    return wiring_start(ready, &self->ports, self->setup.frames.system.link.code,
                        self->setup.during == DURING_LOAD, self->watchdog);
}

rig *target_create_rig(const upset_target *self, const feed *frames) {
    return rig_create(&self->code, self->setup.kernel, &self->ports, frames, &self->script,
                      self->watchdog);
}

/* Until no lane can put out anything more, or with `first_only` until each has put out a frame. */
static void run_out(rig *clean, bool first_only) {
    const rig_progress *now = &clean->now;
    while (any_lane(lanes_without(now->listening, first_only ? now->answered : (lanes){0})) &&
           !is_interrupted()) {
        rig_run(clean, 4 * rig_stretch(clean));
        rig_end_still_lanes(clean);
        rig_check_watchdog(clean);
    }
}

/* Which nets change in the same cycles, over about as long again as the rig has run. */
static lanes *sample_changes(rig *clean) {
    const program *code = clean->chip.state.code;
    const uint64_t span = clean->now.cycle, samples = pfi_min(span, LANE_COUNT);
    lanes *changes = lanes_allocate(code->graph.count);
    for (uint64_t sample = 0; sample < samples && !is_interrupted(); sample++) {
        rig_run(clean, span + sample * span / samples - clean->now.cycle);
        machine_settle(&clean->chip);
        rig_remember(clean);
        rig_clock(clean);
        machine_settle(&clean->chip);
        machine_note_changes(&clean->chip, &clean->earlier, changes, sample);
    }
    return changes;
}

static phrase compare_lane(upset_target *self, const rig *clean, feed *frames, size_t lane) {
    const trial_output seen = rig_output(clean, lane);
    for (size_t frame = 0; frame < seen.frames_ended; frame++) {
        const frame_truth truth = feed_truth(frames, lane, frame, true);
        if (frame_is_clean(&seen.frames[frame], &truth)) continue;
        const uint64_t number = *feed_number(frames, lane, frame);
        const phrase name =
            number == NOISELESS_FRAME
                ? phrase_of("a frame %s", pfi_is_soft(&self->setup.frames.system.decoder)
                                              ? "of LLRs"
                                              : "without erasures")
                : phrase_of("frame %" PRIu64, number);
        return phrase_of("in %s, %s", name.text,
                         frame_difference(&seen.frames[frame], &truth).text);
    }
    self->hangs = seen.frames_ended < seen.frames_sent;
    return phrase_of("%s", hang_cause(&seen) != NULL ? hang_cause(&seen) : "");
}

static void note_timing(upset_target *self, const rig *clean) {
    const rig_progress *seen = &clean->now;
    for (size_t lane = 0; lane < LANE_COUNT; lane++) {
        const uint64_t end = pfi_max(seen->records[lane].first_end, seen->first_in);
        if (lane > 0 && end <= self->first_end) continue;
        self->first_end = end;
        self->longest_frame = *feed_number(clean->frames, lane, 0);
    }
    self->first_cycle = strikes_early(&self->script) ? 0 : seen->first_in;
    self->cycles =
        strikes_early(&self->script) ? seen->first_in : self->first_end + 1 - seen->first_in;
    /* An upset may send the decoder down a longer way than this code ever does. */
    if (self->setup.watchdog == 0)
        self->watchdog = watchdog_cycles(&self->setup.frames.system.decoder, &(timing_rules){0}) +
                         4 * seen->longest_gap;
}

/* No lane is in use if the decoder does not take its set. */
static rig *begin_clean(upset_target *self, const feed *frames) {
    machine_close(&self->ready);
    const bool loaded = target_start(self, &self->code, &self->ready);
    rig *clean = target_create_rig(self, frames);
    rig_begin(clean, &self->ready, loaded ? LANE_COUNT : 0);
    return clean;
}

static void tune(upset_target *self, const feed *frames) {
    rig *clean = begin_clean(self, frames);
    run_out(clean, true);
    lanes *changes = any_lane(clean->now.answered) ? sample_changes(clean) : NULL;
    rig_destroy(clean);
    program_tune(&self->code, changes);
    free(changes);
}

/* Before its latency is known. A decoder that has stopped is soon found to be still, so a small one
 * can be given some seconds. */
static uint64_t first_patience(const upset_target *self) {
    return pfi_max(
        watchdog_cycles(&self->setup.frames.system.decoder, &(timing_rules){.untimed = true}),
        1000000000 / pfi_max(node_count(&self->circuit), 500));
}

/* The last lane begins with a frame that decodes whole, whatever the channel. The first try also
 * tunes the program, and measures the decoder. */
static void try_without_upsets(upset_target *self, bool is_first) {
    feed frames;
    feed_open(&frames, &self->setup.frames, script_frames(&self->script));
    for (size_t number = 0; number < (size_t)frames.count * LANE_COUNT; number++)
        *feed_number(&frames, number / frames.count, number % frames.count) = number;
    *feed_number(&frames, LANE_COUNT - 1, 0) = NOISELESS_FRAME;
    feed_fill(&frames, LANE_COUNT);
    if (is_first && !self->setup.without_shortcuts) tune(self, &frames);
    rig *clean = begin_clean(self, &frames);
    self->hangs = !any_lane(clean->now.listening);
    if (self->hangs) self->disagreement = (phrase){"the information set is not taken"};
    run_out(clean, false);
    for (size_t lane = 0; lane < LANE_COUNT && self->disagreement.text[0] == '\0'; lane++)
        self->disagreement = compare_lane(self, clean, &frames, lane);
    if (is_first && self->disagreement.text[0] == '\0') note_timing(self, clean);
    rig_destroy(clean);
    feed_close(&frames);
}

bool target_open(upset_target *self, const char *netlist_file, const upset_setup *setup,
                 pfi_error *error) {
    *self = (upset_target){.setup = *setup};
    if (!netlist_import(&self->circuit, netlist_file, CLOCK_PORT, error) ||
        !wiring_find(&self->ports, &self->circuit, &setup->frames.system.decoder, error) ||
        !choose_flops(self, error))
        return false;
    program_make(&self->code, &self->circuit, !setup->without_shortcuts);
    self->watchdog = setup->watchdog != 0 ? setup->watchdog : first_patience(self);
    self->script.during = setup->during;
    try_without_upsets(self, true);
    if (setup->pile_up > 0 && self->disagreement.text[0] == '\0') {
        self->script.pile_up = setup->pile_up;
        self->script.slot = self->first_end + 1 + rest_cycles(&setup->frames.system.decoder);
        try_without_upsets(self, false);
    }
    return !is_interrupted() || PFI_FAIL(error, "interrupted");
}

void target_close(upset_target *self) {
    machine_close(&self->ready);
    program_free(&self->code);
    netlist_free(&self->circuit);
    free(self->flops.items);
}
