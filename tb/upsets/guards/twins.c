#include "tb/upsets/guards/twins.h"

#include <stdlib.h>
#include <string.h>

static const upset_target *target_of(const twins *self) { return &self->check->frames.target; }
static const pfi_decoder *decoder_of(const twins *self) {
    return &self->check->frames.source.system.decoder;
}
static bool checks(const twins *self, promise_set any) {
    return (self->check->promises & any) != 0;
}

twins *twins_open(const guard_check *check, const program *code) {
    const frame_target *frames = &check->frames;
    const netlist *circuit = &frames->target.circuit;
    twins *self = must_allocate(1, sizeof *self);
    self->check = check;
    self->struck = frame_workload.open(&frames->target, code);
    self->twin = rig_create(code, frames->target.setup.kernel, &frames->ports,
                            &self->struck->frames, &frames->script, frames->watchdog);
    self->own = lanes_allocate(circuit->flop_count);
    for (uint32_t k = 0; k < circuit->flop_count; k++) {
        const flop_role role = check->roles->role_of[k];
        if (!is_data(role) || !is_storage(&circuit->flops[k])) continue;
        numbers_add(&self->stored_data, k);
        if (role == HOLDS_MESSAGE) numbers_add(&self->stored_messages, k);
    }
    return self;
}

void twins_close(twins *self) {
    rig_destroy(self->twin);
    frame_workload.close(self->struck);
    free(self->stored_data.items);
    free(self->stored_messages.items);
    free(self->own);
    free(self);
}

machine *twins_start(twins *self, trial *const *trials, size_t count) {
    machine *chip = frame_workload.start(self->struck, trials, count);
    rig_begin(self->twin, &self->struck->ready, count);
    self->trials = trials;
    self->count = count;
    memset(self->shows, 0, sizeof self->shows);
    self->watched = first_lanes(count);
    self->diverged = (lanes){0};
    memset(self->own, 0, target_of(self)->circuit.flop_count * sizeof *self->own);
    for (size_t lane = 0; lane < count; lane++)
        lane_set(&self->own[trials[lane]->flop], lane, true);
    return chip;
}

/* Striking */

static uint64_t flip_cycle(const twins *self, size_t lane) {
    return target_of(self)->first_cycle + self->trials[lane]->cycle;
}

static uint64_t repair_due(const twins *self, size_t lane) {
    return flip_cycle(self, lane) +
           repair_cycles(decoder_of(self), self->check->frames.script.during == DURING_IDLE);
}

uint32_t twins_partner(const twins *self, size_t lane) {
    const upset_target *target = target_of(self);
    const trial *which = self->trials[lane];
    const number_list *word = &self->check->roles->words[self->check->roles->word_of[which->flop]];
    const uint64_t place = which->number - target->first_trial,
                   round = target->setup.exhaustive ? place / (target->flops.count * target->cycles)
                                                    : place;
    size_t own = 0;
    while (word->items[own] != which->flop) own++;
    return word->items[(own + 1 + (round + which->cycle) % (word->count - 1)) % word->count];
}

static void flip(twins *self, uint32_t which, size_t lane) {
    machine *chip = &self->struck->driven->chip;
    machine_set_flop(chip, which, lane, !machine_flop(chip, which, lane));
}

/* A flip that has shown is the last, so that a replay has one to blame. */
static bool flips_again(const twins *self, size_t lane) {
    return lane_is_set(&self->watched, lane) && !lane_is_set(&self->twin->now.finished, lane) &&
           !lane_is_set(&self->shows[PORTS_DIFFER], lane) &&
           !lane_is_set(&self->shows[NOT_HEALED], lane);
}

void twins_strike_again(twins *self) {
    const flip_pattern pattern = self->check->pattern;
    const uint64_t now = self->twin->now.cycle;
    for (size_t lane = 0; pattern != FLIP_ONCE && lane < self->count; lane++) {
        const uint32_t own = self->trials[lane]->flop;
        const bool is_first = now == flip_cycle(self, lane), is_due = now == repair_due(self, lane);
        if (now < flip_cycle(self, lane)) continue;
        if (pattern == FLIP_AND_HOLD) {
            if (!lane_is_set(&self->twin->now.answered, lane))
                machine_set_flop(&self->struck->driven->chip, own, lane,
                                 !machine_flop(&self->twin->chip, own, lane));
        } else if (pattern == FLIP_IN_EVERY_CYCLE) {
            if (!is_first && flips_again(self, lane)) flip(self, own, lane);
        } else if (pattern == FLIP_PARTNER_LATER ? is_due : is_first) {
            flip(self, twins_partner(self, lane), lane);
        } else if (pattern == FLIP_PAIR_AND_MEND && is_due) {
            flip(self, own, lane);
        }
    }
}

/* Watching */

static void note(twins *self, symptom which, lanes found, uint64_t cycle) {
    uint16_t list[LANE_COUNT];
    const size_t count = list_lanes(lanes_without(found, self->shows[which]), list);
    for (size_t k = 0; k < count; k++) self->since[which][list[k]] = cycle;
    self->shows[which] = lanes_in_either(self->shows[which], found);
}

static lanes port_differs(const twins *self, const wire *port) {
    lanes found = {0};
    for (uint32_t bit = 0; bit < port->width; bit++)
        found = lanes_in_either(
            found, lanes_differing(machine_read(&self->struck->driven->chip, port->bits[bit]),
                                   machine_read(&self->twin->chip, port->bits[bit])));
    return found;
}

static lanes ports_differ(const twins *self) {
    const stream_ports *ports = &self->check->frames.ports;
    const lanes beat = lanes_in_either(
        port_differs(self, ports->out_data),
        lanes_in_either(port_differs(self, ports->out_last), port_differs(self, ports->out_user)));
    const lanes ready =
        lanes_in_either(port_differs(self, ports->in_ready), port_differs(self, ports->info_ready));
    return lanes_in_either(
        lanes_in_either(ready, port_differs(self, ports->out_valid)),
        lanes_in_both(beat, machine_read(&self->twin->chip, ports->out_valid->bits[0])));
}

/* The lanes in which one of these flops differs, other than the lane's own. With `only_gains`, a
 * flop that has fallen to 0 does not count. */
PFI_FOR_EACH_PROCESSOR static lanes others_differ(const twins *self, const number_list *flops,
                                                  bool only_gains) {
    const lanes *struck = machine_flops(&self->struck->driven->chip),
                *twin = machine_flops(&self->twin->chip);
    const uint64_t losses = only_gains ? 0 : UINT64_MAX;
    lanes found = {0};
    for (size_t k = 0; k < flops->count; k++) {
        const uint32_t which = flops->items[k];
        for (size_t word = 0; word < LANE_WORDS; word++) {
            const uint64_t value = struck[which].words[word];
            found.words[word] |= (value ^ twin[which].words[word]) & (value | losses) &
                                 ~self->own[which].words[word];
        }
    }
    return found;
}

static lanes any_flop_differs(const twins *self) {
    return machines_differ(&self->struck->driven->chip, &self->twin->chip);
}

/* Data that no frame has overwritten may stay as it is. An erasure decoder whose frame has ended
 * early has its scrubber at another word from then on. */
static lanes is_unclean(const twins *self) {
    const number_list *with_role = self->check->roles->with_role;
    if (!self->check->strikes_data) return any_flop_differs(self);
    const lanes in_set = others_differ(self, &with_role[HOLDS_SET], false);
    if (!pfi_is_soft(decoder_of(self))) return in_set;
    return lanes_in_either(in_set, others_differ(self, &with_role[HOLDS_CONTROL], false));
}

/* Each lane has deadlines of its own, so that its company does not matter. */
static void watch_deadlines(twins *self) {
    const rig_progress *clean = &self->twin->now;
    const bool awaits_repair = checks(self, PROMISE(SET_IS_REPAIRED));
    const uint64_t rest = repair_cycles(decoder_of(self), false);
    lanes repair_is_due = {0}, has_rested = {0};
    for (size_t lane = 0; awaits_repair && lane < self->count; lane++)
        lane_set(&repair_is_due, lane, clean->cycle == repair_due(self, lane));
    uint16_t list[LANE_COUNT];
    for (size_t k = 0, count = list_lanes(lanes_in_both(self->watched, clean->finished), list);
         k < count; k++) {
        /* A frame that is erased at once may be out before the flip is due. */
        const uint64_t busy = pfi_max(clean->records[list[k]].last_out, flip_cycle(self, list[k]));
        lane_set(&has_rested, list[k], clean->cycle > busy + rest);
    }
    if (any_lane(repair_is_due))
        note(self, NOT_REPAIRED, lanes_in_both(repair_is_due, any_flop_differs(self)),
             clean->cycle);
    if (any_lane(has_rested) && checks(self, PROMISE(STATE_ENDS_CLEAN)))
        note(self, NOT_CLEAN, lanes_in_both(has_rested, is_unclean(self)), clean->cycle);
    self->watched = lanes_in_both(lanes_without(self->watched, has_rested), clean->listening);
}

/* An erasure only ever clears rails of later messages, for as long as the decoder goes on as its
 * twin does. A flip in the first frame is read by the time that the second has come out, but that
 * one is not watched if it has waited. */
static void watch_data(twins *self) {
    const rig_progress *clean = &self->twin->now;
    const lanes active = lanes_without(
        self->watched, self->check->frames.script.holds_second ? clean->answered : clean->finished);
    if (!any_lane(active)) return;
    if (checks(self, PROMISE(READS_ARE_FLAGGED) | PROMISE(SUMS_ARE_FLAGGED)))
        note(self, HAS_SPREAD,
             lanes_in_both(active, others_differ(self, &self->stored_data, false)), clean->cycle);
    if (!checks(self, PROMISE(READS_AS_ERASURE))) return;
    self->diverged = lanes_in_either(
        self->diverged, others_differ(self, &self->check->roles->with_role[HOLDS_CONTROL], false));
    note(self, HAS_GAINED,
         lanes_in_both(lanes_without(active, self->diverged),
                       others_differ(self, &self->stored_messages, true)),
         clean->cycle);
}

void twins_clock(twins *self) {
    const uint64_t cycle = self->twin->now.cycle;
    machine_settle(&self->twin->chip);
    if (!self->check->strikes_data)
        note(self, PORTS_DIFFER, lanes_in_both(self->watched, ports_differ(self)), cycle);
    rig_clock(self->struck->driven);
    rig_clock(self->twin);
    if (checks(self, PROMISE(CONTROL_HEALS)))
        note(self, NOT_HEALED, lanes_in_both(self->watched, any_flop_differs(self)), cycle + 1);
    if (self->check->strikes_data) watch_data(self);
    watch_deadlines(self);
}
