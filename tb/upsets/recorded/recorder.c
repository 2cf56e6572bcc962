#include "tb/upsets/recorded/recorder.h"

#include "base/random.h"
#include "tb/waves/sampler.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { CYCLES_UNWATCHED = 1024, MOST_NAMED_PORTS = 8 };

typedef struct {
    recorded_target *made;
    port_row row; /* the inputs as the netlist numbers them, and then the monitor's ports */
    size_t input_ports;
    wave_sampler *waves;
    player clean;
    uint64_t *stimulus;
    uint64_t *ever_unknown; /* a bit for each of the inputs' */
    bool is_powering_up;    /* see scramble_unknown_flops */
    phrase first_excused;
} recorder;

static int by_first_bit(const void *a, const void *b) {
    const literal left = (*(const wire *const *)a)->bits[0],
                  right = (*(const wire *const *)b)->bits[0];
    return (left > right) - (left < right);
}

static void lay_out_row(recorder *self) {
    const netlist *circuit = &self->made->target.circuit;
    const monitor *outputs = &self->made->outputs;
    port_row *row = &self->row;
    *row =
        (port_row){circuit, must_allocate(circuit->wire_count + outputs->count, sizeof(wire *)), 0};
    for (const wire *port = circuit->wires; port < circuit->wires + circuit->wire_count; port++) {
        if (port->role == INPUT_PORT && port->width > 0) row->ports[row->count++] = port;
    }
    qsort(row->ports, row->count, sizeof(wire *), by_first_bit);
    self->input_ports = row->count;
    for (size_t k = 0; k < outputs->count; k++) row->ports[row->count++] = outputs->ports[k].port;
}

static void take_inputs(recorder *self, const wave_cycle *cycle) {
    const netlist *circuit = &self->made->target.circuit;
    memset(self->stimulus, 0, self->made->inputs.stimulus_words * sizeof *self->stimulus);
    for (size_t word = 0; word < pfi_words(circuit->input_count); word++) {
        const uint64_t inputs = pfi_ones(circuit->input_count - 64 * word),
                       unknown = inputs & ~(cycle->at_edge.ones[word] | cycle->at_edge.zeros[word]);
        self->stimulus[word] = inputs & cycle->at_edge.ones[word];
        self->ever_unknown[word] |= unknown;
        self->made->unknown_inputs += pfi_count_ones(unknown);
    }
    for (const direct_reset *each = circuit->resets; each < circuit->resets + circuit->reset_count;
         each++) {
        const uint32_t bit = node_of(each->input) - 1;
        const bool acts_low = is_inverted(each->input);
        if (pfi_bit(acts_low ? cycle->reached.zeros : cycle->reached.ones, bit) &&
            pfi_bit(self->stimulus, bit) == acts_low)
            pfi_set_bit(self->stimulus, pulse_bit(circuit, each), true);
    }
}

static phrase tell_difference(const recorder *self, const wave_cycle *cycle, const wire *port,
                              size_t first_bit) {
    const size_t words = pfi_words(first_bit + port->width);
    uint64_t *known = must_allocate(words, sizeof *known);
    for (size_t k = 0; k < words; k++) known[k] = cycle->at_edge.ones[k] | cycle->at_edge.zeros[k];
    const phrase text = phrase_of(
        "in cycle %" PRIu64
        ", just before the edge at time %s, %s is %s in the netlist and %s in the waveform",
        self->clean.cycle, sampler_time_text(self->waves, cycle->time).text, port->name,
        port_value_in_lane(port, &self->clean.chip, 0).text,
        port_value_text(cycle->at_edge.ones, known, first_bit, port->width).text);
    free(known);
    return text;
}

/* A simulator starts a flop at X, and may still make 0 or 1 of that, as an `if` does. So all lanes
 * but the first and the last start such flops at random, and a difference is excused for as long as
 * the outputs have depended on those in every cycle. It is not if that lasts to the end. */
static void scramble_unknown_flops(recorder *self, const wave_cycle *cycle) {
    const netlist *circuit = &self->made->target.circuit;
    for (uint32_t k = 0; k < circuit->flop_count; k++) {
        if (circuit->flops[k].has_initial || pfi_bit(cycle->state.ones, k) ||
            pfi_bit(cycle->state.zeros, k))
            continue;
        lanes random;
        pfi_keyed_words(0, k, PFI_STREAM_UPSETS, random.words, LANE_WORDS);
        lane_set(&random, 0, false);
        lane_set(&random, LAST_LANE, false);
        machine_toggle_flop(&self->clean.chip, k, random);
    }
    self->is_powering_up = true;
}

static void follow_power_up(recorder *self) {
    const port_events spread = monitor_look(&self->made->outputs, &self->clean.chip);
    self->is_powering_up = any_lane(lanes_in_either(spread.wrong, spread.alarmed));
}

static bool port_agrees(const recorder *self, const wave_cycle *cycle, const wire *port,
                        size_t first_bit) {
    for (uint32_t bit = 0; bit < port->width; bit++) {
        const bool is_one = pfi_bit(cycle->at_edge.ones, first_bit + bit);
        if (!is_one && !pfi_bit(cycle->at_edge.zeros, first_bit + bit)) continue;
        self->made->known_outputs++;
        if (is_one != machine_read_lane(&self->clean.chip, port->bits[bit], 0)) return false;
    }
    return true;
}

static bool outputs_agree(recorder *self, const wave_cycle *cycle) {
    recorded_target *made = self->made;
    const machine *chip = &self->clean.chip;
    size_t first_bit = made->target.circuit.input_count;
    for (const watched_port *each = made->outputs.ports;
         each < made->outputs.ports + made->outputs.count; first_bit += each++->port->width) {
        if (!port_counts(each, chip, 0) || port_agrees(self, cycle, each->port, first_bit))
            continue;
        if (!self->is_powering_up || !any_lane(machine_wire_spread(chip, each->port))) {
            made->target.disagreement = tell_difference(self, cycle, each->port, first_bit);
            return false;
        }
        if (made->unchecked_cycles == 0)
            self->first_excused = tell_difference(self, cycle, each->port, first_bit);
        made->unchecked_cycles = self->clean.cycle + 1;
    }
    return true;
}

static void catch_up(recorder *self, const wave_cycle *cycle) {
    recorded_target *made = self->made;
    const size_t changed =
        recording_jump(&made->inputs, &self->clean, cycle->state.ones, cycle->state.zeros);
    if (made->inputs.cycles == 0) made->flops_from_dump = changed;
    made->misses_cycles = true;
}

/* A simulator may take the clock's first value for an edge. A flop has met that edge if the dump
 * has the value that an edge with the first cycle's inputs gives it. */
static void take_edge_at_time_0(recorder *self, const wave_cycle *cycle) {
    const upset_target *target = &self->made->target;
    const size_t words = pfi_words(target->circuit.flop_count);
    uint64_t *ones = must_allocate(2 * words, sizeof *ones), *zeros = ones + words;
    machine clocked;
    machine_open(&clocked, &target->code, target->setup.kernel);
    for (uint32_t k = 0; k < target->circuit.input_count; k++) {
        if (pfi_bit(self->stimulus, k)) machine_toggle_input(&clocked, k);
    }
    machine_settle(&clocked);
    machine_clock(&clocked);
    for (uint32_t k = 0; k < target->circuit.flop_count; k++) {
        const bool is_one = machine_flop(&clocked, k, 0);
        pfi_set_bit(is_one ? ones : zeros, k,
                    pfi_bit(is_one ? cycle->state.ones : cycle->state.zeros, k));
    }
    recording_jump(&self->made->inputs, &self->clean, ones, zeros);
    machine_close(&clocked);
    free(ones);
}

/* False if the netlist differs from the waveform in it. */
static bool record_cycle(recorder *self, const wave_cycle *cycle) {
    take_inputs(self, cycle);
    if (cycle->follows_lost_time) catch_up(self, cycle);
    else if (self->clean.cycle == 0 && cycle->began_active) take_edge_at_time_0(self, cycle);
    if (self->clean.cycle == 0) scramble_unknown_flops(self, cycle);
    recording_add(&self->made->inputs, &self->clean, self->stimulus);
    player_apply_inputs(&self->clean);
    machine_settle(&self->clean.chip);
    if (!outputs_agree(self, cycle)) return false;
    const bool was_powering_up = self->is_powering_up;
    if (was_powering_up) follow_power_up(self);
    player_clock(&self->clean);
    if (was_powering_up && !self->is_powering_up)
        machine_restore_lanes(&self->clean.chip, first_lanes(LANE_COUNT));
    return true;
}

/* Up to the first difference. */
static bool record_cycles(recorder *self, pfi_error *error) {
    recorded_target *made = self->made;
    for (const wave_cycle *cycle = NULL; sampler_next(self->waves, &cycle, error);) {
        if (cycle == NULL && self->is_powering_up) made->target.disagreement = self->first_excused;
        if (cycle == NULL) return true;
        if (made->inputs.cycles == UINT32_MAX)
            return PFI_REFUSE(error, "the waveform must have fewer than 2^32 cycles");
        if (made->inputs.cycles % CYCLES_UNWATCHED == 0 &&
            !pfi_watch_tell(made->target.setup.watch, "reading the waveform",
                            sampler_progress(self->waves), error))
            return false;
        if (!record_cycle(self, cycle)) return true;
    }
    return false;
}

static void name_unknown_ports(const recorder *self) {
    for (size_t k = 0, first_bit = 0, named = 0; k < self->input_ports;
         first_bit += self->row.ports[k++]->width) {
        uint32_t bit = 0;
        while (bit < self->row.ports[k]->width && !pfi_bit(self->ever_unknown, first_bit + bit))
            bit++;
        if (bit < self->row.ports[k]->width && named++ <= MOST_NAMED_PORTS)
            phrase_list(&self->made->unknown_ports, "%s",
                        named <= MOST_NAMED_PORTS ? self->row.ports[k]->name : "and more");
    }
}

bool record_waveform(recorded_target *made, const char *file, const char *scope, pfi_error *error) {
    recording_open(&made->inputs, &made->target.circuit);
    recorder self = {made, .stimulus = must_allocate(made->inputs.stimulus_words, sizeof(uint64_t)),
                     .ever_unknown = must_allocate(made->inputs.stimulus_words, sizeof(uint64_t))};
    lay_out_row(&self);
    player_open(&self.clean, &made->inputs, &made->target.code, made->target.setup.kernel);
    self.waves = sampler_open(file, &self.row, scope, error);
    const bool ok = self.waves != NULL && record_cycles(&self, error);
    if (ok) {
        made->scope = must_copy(sampler_scope(self.waves));
        made->gaps = sampler_gaps(self.waves);
        name_unknown_ports(&self);
    }
    sampler_close(self.waves);
    player_close(&self.clean);
    free(self.row.ports);
    free(self.stimulus);
    free(self.ever_unknown);
    return ok;
}
