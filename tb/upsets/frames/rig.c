#include "tb/upsets/frames/rig.h"

#include <stdlib.h>
#include <string.h>

enum { DATA_BITS = 8, MOST_USER_BITS = 32 };

static size_t place_of(const rig *self, size_t lane, size_t frame) {
    return lane * self->frames->count + frame;
}

rig *rig_create(const program *code, pfi_kernel kernel, const stream_ports *ports,
                const feed *frames, const trial_script *script, uint64_t watchdog) {
    const frame_source *source = frames->source;
    rig *self = must_allocate(1, sizeof *self);
    machine_open(&self->chip, code, kernel);
    machine_open(&self->earlier, code, kernel);
    self->ports = ports;
    self->frames = frames;
    self->script = *script;
    self->set_beats =
        loads_a_set(script) ? beats_of_set(&source->system.decoder, source_length(source)) : 0;
    self->frame_beats = source_frame_beats(source);
    self->watchdog = watchdog + script->lead + self->set_beats + 2 * script->slot + script->stall +
                     (uint64_t)script->gap * (self->set_beats + self->frame_beats);
    self->frame_bytes = output_beats(pfi_code_info_bits(source->system.link.code));
    self->endless_beats = 2 * output_beats(source->system.decoder.length) + 4;
    self->outputs = must_allocate(place_of(self, LANE_COUNT, 0), sizeof *self->outputs);
    self->bytes = must_allocate(place_of(self, LANE_COUNT, 0), self->frame_bytes);
    return self;
}

void rig_destroy(rig *self) {
    machine_close(&self->chip);
    machine_close(&self->earlier);
    free(self->outputs);
    free(self->bytes);
    free(self);
}

static lanes in_a_gap(const rig_progress *now) {
    lanes any = {0};
    for (size_t k = 0; k < MOST_GAP_CYCLES; k++) any = lanes_in_either(any, now->pausing[k]);
    return any;
}

static lanes offering(const rig_progress *now) {
    return lanes_without(lanes_without(now->listening, now->took_all),
                         lanes_in_either(now->held, in_a_gap(now)));
}

static void drive_flags(rig *self) {
    const rig_progress *now = &self->now;
    const stream_ports *ports = self->ports;
    machine_drive_bit(&self->chip, ports->info_valid, 0, lanes_in_both(offering(now), now->at_set));
    machine_drive_bit(&self->chip, ports->in_valid, 0, lanes_without(offering(now), now->at_set));
    machine_drive_bit(&self->chip, ports->in_last, 0, now->at_last);
    machine_drive_bit(&self->chip, ports->out_ready, 0,
                      self->script.stall > 0 ? sink_ready(&now->sink) : first_lanes(LANE_COUNT));
}

/* The lanes of a group that must wait before the frame. */
static lanes held_before(const rig *self, uint32_t frame, lanes members) {
    if (self->script.pile_up > 0 && frame > 0) return members;
    return frame == (self->script.holds_second ? 1 : FRAMES_AFTER_UPSETS)
               ? lanes_without(members, self->now.answered)
               : (lanes){0};
}

/* After the last beat, TDATA and TLAST stay as they are. */
static void offer_beat(rig *self, const beat_group *arrived) {
    rig_progress *now = &self->now;
    const lanes members = arrived->members;
    const uint32_t beats = self->frame_beats, set_at = self->script.set_after;
    if (arrived->beat >= set_at && arrived->beat - set_at < self->set_beats) {
        const frame_source *source = self->frames->source;
        now->at_set = lanes_in_either(now->at_set, members);
        wiring_drive(&self->chip, self->ports->info_data,
                     pack_set_beat(&source->system.decoder, source->configuration,
                                   source->system.link.code, arrived->beat - set_at, 0),
                     members);
        return;
    }
    uint32_t beat = arrived->beat - (arrived->beat >= set_at ? self->set_beats : 0);
    if (self->script.dropped != 0 && beat >= pfi_log2(self->script.dropped) * beats)
        beat += beats - 1;
    now->at_set = lanes_without(now->at_set, members);
    if (beat == self->frames->count * beats) {
        now->took_all = lanes_in_either(now->took_all, members);
        return;
    }
    if (beat % beats == 0)
        now->held = lanes_in_either(now->held, held_before(self, beat / beats, members));
    now->at_last = beat % beats == beats - 1 ? lanes_in_either(now->at_last, members)
                                             : lanes_without(now->at_last, members);
    machine_drive(&self->chip, self->ports->in_data, feed_beat(self->frames, beat), &members);
}

void rig_begin(rig *self, const machine *ready, size_t count) {
    const beat_group all = {first_lanes(count), 0};
    machine_copy(&self->chip, ready);
    self->now = (rig_progress){
        .first_in = UINT64_MAX, .listening = all.members, .sink.stall = self->script.stall};
    if (self->script.lead > 0) self->now.held = all.members;
    self->groups[self->group_list][0] = all;
    self->group_count = 1;
    memset(self->bytes, 0, place_of(self, count, 0) * self->frame_bytes);
    for (size_t k = 0; k < place_of(self, count, 0); k++)
        self->outputs[k] = (output_frame){.bytes = self->bytes + k * self->frame_bytes};
    offer_beat(self, &all);
    drive_flags(self);
}

/* A port of 8 bits, as a byte for each lane. Eight lanes at a time make a square to transpose. */
static void spread_bytes(const lanes bits[DATA_BITS], lanes wanted,
                         uint64_t bytes[LANE_COUNT / 8]) {
    for (size_t first = 0; first < LANE_COUNT; first += 8) {
        if (pfi_field(wanted.words, first, 8) == 0) continue;
        uint64_t square = 0;
        for (size_t bit = 0; bit < DATA_BITS; bit++)
            square |= pfi_field(bits[bit].words, first, 8) << 8 * bit;
        static const uint64_t corners[] = {0x00AA00AA00AA00AA, 0x0000CCCC0000CCCC, 0xF0F0F0F0};
        for (unsigned stage = 0; stage < 3; stage++) {
            const uint64_t differ = (square ^ square >> (7U << stage)) & corners[stage];
            square ^= differ | differ << (7U << stage);
        }
        bytes[first / 8] = square;
    }
}

static void end_frame(rig *self, size_t lane, const lanes *user) {
    rig_progress *now = &self->now;
    lane_record *record = &now->records[lane];
    output_frame *ended = &self->outputs[place_of(self, lane, record->frames_out)];
    for (size_t bit = 0; bit < self->ports->out_user->width; bit++)
        ended->user |= (uint32_t)lane_is_set(&user[bit], lane) << bit;
    if (record->frames_out++ == 0) record->first_end = now->cycle;
    lane_set(&now->answered, lane, true);
    if (self->script.pile_up == 0 && now->cycle >= self->script.lead)
        lane_set(&now->held, lane, false);
    lane_set(&now->finished, lane, record->frames_out == self->frames->count);
}

/* False if the beat ends the lane. */
static bool take_beat(rig *self, size_t lane, uint8_t byte) {
    rig_progress *now = &self->now;
    lane_record *record = &now->records[lane];
    const uint64_t gap = now->cycle - record->last_out;
    const uint32_t frame = record->frames_out;
    if (gap > self->watchdog) return false;
    now->longest_gap = pfi_max(now->longest_gap, gap);
    record->last_out = now->cycle;
    record->has_extra = frame == self->frames->count;
    const size_t place = place_of(self, lane, frame);
    if (record->has_extra || self->outputs[place].beats == self->endless_beats) return false;
    const uint32_t beat = self->outputs[place].beats++;
    if (beat < self->frame_bytes) self->bytes[place * self->frame_bytes + beat] = byte;
    return true;
}

static void take_outputs(rig *self, lanes shown) {
    const stream_ports *ports = self->ports;
    const lanes last = machine_read(&self->chip, ports->out_last->bits[0]);
    lanes data[DATA_BITS], user[MOST_USER_BITS], has_user = {0};
    for (size_t bit = 0; bit < DATA_BITS; bit++)
        data[bit] = machine_read(&self->chip, ports->out_data->bits[bit]);
    for (size_t bit = 0; bit < ports->out_user->width; bit++) {
        user[bit] = machine_read(&self->chip, ports->out_user->bits[bit]);
        has_user = lanes_in_either(has_user, user[bit]);
    }
    uint64_t bytes[LANE_COUNT / 8] = {0};
    spread_bytes(data, shown, bytes);
    uint16_t list[LANE_COUNT];
    for (size_t k = 0, count = list_lanes(shown, list); k < count; k++) {
        const size_t lane = list[k];
        if (!take_beat(self, lane, (uint8_t)pfi_field(bytes, 8 * lane, 8)))
            lane_set(&self->now.listening, lane, false);
        else if (lane_is_set(&last, lane)) end_frame(self, lane, user);
        else if (lane_is_set(&has_user, lane)) self->now.records[lane].has_stray = true;
    }
}

static void add_group(rig *self, beat_group added) {
    beat_group *groups = self->groups[self->group_list];
    if (!any_lane(added.members)) return;
    if (self->group_count > 0 && groups[self->group_count - 1].beat == added.beat)
        added.members = lanes_in_either(added.members, groups[--self->group_count].members);
    groups[self->group_count++] = added;
}

static void advance_inputs(rig *self, lanes taken) {
    const beat_group *before = self->groups[self->group_list], *end = before + self->group_count;
    if (any_lane(lanes_without(taken, self->now.at_set)))
        self->now.first_in = pfi_min(self->now.first_in, self->now.cycle);
    self->group_list ^= 1;
    self->group_count = 0;
    for (; before < end; before++) {
        const beat_group arrived = {lanes_in_both(before->members, taken), before->beat + 1};
        add_group(self, (beat_group){lanes_without(before->members, taken), before->beat});
        add_group(self, arrived);
        if (any_lane(arrived.members)) offer_beat(self, &arrived);
    }
}

/* The held lanes whose time has come. One at a time, a frame also waits for the one before to be
 * out, and for a rest after that. */
static lanes release_lanes(rig *self) {
    rig_progress *now = &self->now;
    lanes released = now->cycle == self->script.lead ? now->held : (lanes){0};
    const bool slot_begins = self->script.pile_up > 0 && now->cycle % self->script.slot == 0;
    for (size_t lane = 0; slot_begins && lane < LANE_COUNT; lane++) {
        lane_record *record = &now->records[lane];
        if (!lane_is_set(&now->held, lane) || record->frames_out <= record->frames_let_in ||
            now->cycle - record->last_out <= rest_cycles(&self->frames->source->system.decoder))
            continue;
        record->frames_let_in++;
        lane_set(&released, lane, true);
    }
    now->held = lanes_without(now->held, released);
    return released;
}

static lanes lanes_taken(const rig *self) {
    const rig_progress *now = &self->now;
    const lanes set_ready = machine_read(&self->chip, self->ports->info_ready->bits[0]),
                frame_ready = machine_read(&self->chip, self->ports->in_ready->bits[0]);
    return lanes_in_both(offering(now), lanes_in_either(lanes_in_both(set_ready, now->at_set),
                                                        lanes_without(frame_ready, now->at_set)));
}

void rig_clock(rig *self) {
    rig_progress *now = &self->now;
    const lanes taken = lanes_taken(self),
                valid = lanes_in_both(now->listening,
                                      machine_read(&self->chip, self->ports->out_valid->bits[0]));
    lanes shown = valid, moved = lanes_in_either(taken, valid);
    if (self->script.stall > 0) {
        shown = lanes_in_both(valid, sink_ready(&now->sink));
        moved = lanes_in_either(moved, lanes_in_both(now->listening, now->sink.waited[0]));
        sink_watch(&now->sink, &self->chip, self->ports, now->listening);
    }
    if (any_lane(shown)) take_outputs(self, shown);
    machine_clock(&self->chip);
    if (any_lane(taken)) advance_inputs(self, taken);
    now->cycle++;
    moved = lanes_in_either(moved, release_lanes(self));
    if (self->script.gap > 0) {
        moved = lanes_in_either(moved, in_a_gap(now));
        for (size_t k = self->script.gap - 1; k > 0; k--) now->pausing[k] = now->pausing[k - 1];
        now->pausing[0] = taken;
    }
    if (any_lane(moved)) drive_flags(self);
    now->moved = lanes_in_either(now->moved, moved);
}

void rig_run(rig *self, uint64_t cycles) {
    for (; cycles > 0; cycles--) {
        machine_settle(&self->chip);
        rig_clock(self);
    }
}

void rig_check_watchdog(rig *self) {
    rig_progress *now = &self->now;
    for (size_t lane = 0; now->cycle > self->watchdog && lane < LANE_COUNT; lane++) {
        if (now->cycle - now->records[lane].last_out > self->watchdog)
            lane_set(&now->listening, lane, false);
    }
}

void rig_remember(rig *self) {
    machine_copy(&self->earlier, &self->chip);
    self->now.moved = (lanes){0};
    self->now.remembered_at = self->now.cycle;
    self->now.memory_span = 1;
}

/* A decoder at rest may go through a long cycle, as a scrubber does. So while nothing moves, each
 * state is remembered for twice as long as the one before, as in Brent's search for a cycle. */
void rig_end_still_lanes(rig *self) {
    rig_progress *now = &self->now;
    const uint64_t span = now->cycle - now->remembered_at;
    if (now->memory_span > 0) {
        const bool awaits_its_time = self->script.pile_up > 0 || now->cycle < self->script.lead;
        const lanes busy = lanes_in_either(now->moved, awaits_its_time ? now->held : (lanes){0});
        now->listening = lanes_in_both(
            now->listening, lanes_in_either(busy, machines_differ(&self->chip, &self->earlier)));
    }
    const bool is_quiet = now->memory_span > 0 && !any_lane(now->moved);
    if (is_quiet && span < now->memory_span) return;
    rig_remember(self);
    if (is_quiet) now->memory_span = 2 * span;
}

trial_output rig_output(const rig *self, size_t lane) {
    const lane_record *record = &self->now.records[lane];
    return (trial_output){.frames = &self->outputs[place_of(self, lane, 0)],
                          .frames_sent = self->frames->count,
                          .frames_ended = record->frames_out,
                          .took_all = lane_is_set(&self->now.took_all, lane),
                          .has_extra = record->has_extra,
                          .has_stray = record->has_stray,
                          .has_unsteady = lane_is_set(&self->now.sink.broke_rule, lane)};
}
