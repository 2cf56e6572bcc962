#include "tb/upsets/recorded/survey.h"

#include "host/interrupt.h"
#include "tb/upsets/recorded/batch.h"
#include "tb/upsets/recorded/recorder.h"

#include <inttypes.h>
#include <stdlib.h>

static bool choose_cycles(recorded_target *self, const recorded_setup *setup, pfi_error *error) {
    const netlist *circuit = &self->target.circuit;
    const uint64_t cycles = self->inputs.cycles,
                   last = setup->last_cycle != NEVER ? setup->last_cycle : cycles - 1;
    if (cycles == 0)
        return PFI_REFUSE(error, "%s: %s.%s has no %s edge", setup->waveform, self->scope,
                          circuit->clock, circuit->on_falling_edge ? "falling" : "rising");
    if (setup->first_cycle >= cycles || last >= cycles)
        return PFI_REFUSE(error, "--cycles: must lie within the waveform's cycles, 0:%" PRIu64,
                          cycles - 1);
    self->target.first_cycle = setup->first_cycle;
    self->target.cycles = last + 1 - setup->first_cycle;
    return true;
}

static void play_to(player *self, uint64_t cycle) {
    if (self->cycle < saved_cycle(self->of, cycle)) player_seek(self, saved_cycle(self->of, cycle));
    while (self->cycle < cycle) {
        player_apply_inputs(self);
        machine_settle(&self->chip);
        player_clock(self);
    }
}

/* By which nets change in the same cycles of the clean run. */
static void tune(recorded_target *self) {
    upset_target *target = &self->target;
    const uint64_t pairs = self->inputs.cycles / 2, samples = pfi_min(pairs, LANE_COUNT);
    lanes *changes = lanes_allocate(target->code.graph.count);
    player clean;
    machine before;
    player_open(&clean, &self->inputs, &target->code, target->setup.kernel);
    player_seek(&clean, 0);
    machine_open(&before, &target->code, target->setup.kernel);
    for (uint64_t sample = 0; sample < samples && !is_interrupted(); sample++) {
        pfi_watch_tell(target->setup.watch, "measuring gate activity",
                       (double)sample / (double)samples, NULL);
        play_to(&clean, sample * pairs / samples * 2);
        for (int second = 0; second < 2; second++) {
            player_apply_inputs(&clean);
            machine_settle(&clean.chip);
            if (second) machine_note_changes(&clean.chip, &before, changes, sample);
            else machine_copy(&before, &clean.chip);
            player_clock(&clean);
        }
    }
    player_close(&clean);
    machine_close(&before);
    program_tune(&target->code, changes, target->setup.watch, NULL);
    free(changes);
}

bool recorded_target_open(recorded_target *self, const char *netlist_file,
                          const recorded_setup *setup, pfi_error *error) {
    upset_target *target = &self->target;
    *self = (recorded_target){.window = setup->window, .alarm_delay = setup->alarm_delay};
    if (!target_open(target, netlist_file, (import_rules){setup->clock, .is_recorded = true},
                     &setup->upsets, error) ||
        !monitor_open(&self->outputs, &target->circuit, &setup->ports, error) ||
        !record_waveform(self, setup->waveform, setup->scope, error))
        return false;
    target->work = &recorded_workload;
    target->upsets = 1;
    if (target->disagreement.text[0] != '\0') return true;
    if (!choose_cycles(self, setup, error)) return false;
    if (!setup->upsets.without_shortcuts) tune(self);
    return !is_interrupted() || PFI_FAIL(error, "interrupted");
}

void recorded_target_close(recorded_target *self) {
    target_close(&self->target);
    recording_close(&self->inputs);
    monitor_close(&self->outputs);
    free(self->scope);
}

phrase recorded_target_disagreement(const recorded_target *self) {
    phrase text =
        phrase_of("without an upset, the netlist differs from the waveform: %s\n  Check that "
                  "parameters and macros have the values that the testbench used (set them with -G "
                  "and -D), that %s is the right instance (choose it with --scope), and that the "
                  "testbench does not preload or force any state",
                  self->target.disagreement.text, self->scope);
    if (self->misses_cycles)
        phrase_add(
            &text,
            "\n  The waveform begins late or has a gap. polarfi can restore only the registers "
            "that were dumped, so dump all of them, or dump from time 0 without a gap");
    if (self->unknown_inputs > 0)
        phrase_add(&text, "\n  These inputs were X or Z, and read as 0: %s",
                   self->unknown_ports.text);
    return text;
}
