#include "tb/upsets/rig.h"

#include <stdlib.h>
#include <string.h>

enum { DATA_BITS = 8, MOST_USER_BITS = 32 };

static size_t place_of(const rig *own, size_t lane, size_t frame) {
    return lane * own->frames->count + frame;
}

rig *rig_create(const program *code, pfi_kernel kernel, const stream_ports *ports,
                const feed *frames, const trial_script *script, uint64_t watchdog) {
    const frame_source *source = frames->source;
    rig *own = must_allocate(1, sizeof *own);
    machine_open(&own->chip, code, kernel);
    machine_open(&own->earlier, code, kernel);
    own->ports = ports;
    own->frames = frames;
    own->script = *script;
    own->start = script->during == DURING_LOAD   ? CYCLES_BEFORE_LOAD
                 : script->during == DURING_IDLE ? rest_cycles(&source->design)
                                                 : 0;
    own->set_beats = script->during == DURING_LOAD ? info_beats(source->design.length) : 0;
    own->watchdog = watchdog + own->start + own->set_beats + 2 * script->slot +
                    (script->during == DURING_STALL ? STALL_CYCLES : 0);
    own->frame_beats = input_beats(&source->design);
    own->frame_bytes = output_beats(pfi_code_info_bits(source->code));
    own->endless_beats = 2 * output_beats(source->design.length) + 4;
    own->outputs = must_allocate(place_of(own, LANE_COUNT, 0), sizeof *own->outputs);
    own->bytes = must_allocate(place_of(own, LANE_COUNT, 0), own->frame_bytes);
    return own;
}

void rig_destroy(rig *own) {
    machine_close(&own->chip);
    machine_close(&own->earlier);
    free(own->outputs);
    free(own->bytes);
    free(own);
}

static lanes offering(const rig_progress *now) {
    return lanes_without(lanes_without(now->listening, now->took_all), now->held);
}

static void drive_flags(rig *own) {
    const rig_progress *now = &own->now;
    const stream_ports *ports = own->ports;
    machine_drive_bit(&own->chip, ports->info_valid, 0, lanes_in_both(offering(now), now->at_set));
    machine_drive_bit(&own->chip, ports->in_valid, 0, lanes_without(offering(now), now->at_set));
    machine_drive_bit(&own->chip, ports->in_last, 0, now->at_last);
    machine_drive_bit(&own->chip, ports->out_ready, 0,
                      own->script.during == DURING_STALL ? sink_ready(&now->sink)
                                                         : first_lanes(LANE_COUNT));
}

/* The lanes of a group that must wait before the frame. */
static lanes held_before(const rig *own, uint32_t frame, lanes members) {
    if (own->script.pile_up > 0 && frame > 0) return members;
    return frame == FRAMES_AFTER_UPSETS ? lanes_without(members, own->now.answered) : (lanes){0};
}

/* After the last beat, TDATA and TLAST stay as they are. */
static void offer_beat(rig *own, const beat_group *arrived) {
    rig_progress *now = &own->now;
    const lanes members = arrived->members;
    if (arrived->beat < own->set_beats) {
        const uint64_t *mask = pfi_code_mask(own->frames->source->code);
        now->at_set = lanes_in_either(now->at_set, members);
        wiring_drive(&own->chip, own->ports->info_data,
                     pfi_field(mask, 32 * (size_t)arrived->beat, 32), members);
        return;
    }
    const uint32_t beats = own->frame_beats, beat = arrived->beat - own->set_beats;
    now->at_set = lanes_without(now->at_set, members);
    if (beat == own->frames->count * beats) {
        now->took_all = lanes_in_either(now->took_all, members);
        return;
    }
    if (beat % beats == 0)
        now->held = lanes_in_either(now->held, held_before(own, beat / beats, members));
    now->at_last = beat % beats == beats - 1 ? lanes_in_either(now->at_last, members)
                                             : lanes_without(now->at_last, members);
    machine_drive(&own->chip, own->ports->in_data, feed_beat(own->frames, beat), &members);
}

void rig_begin(rig *own, const machine *ready, size_t count) {
    const beat_group all = {first_lanes(count), 0};
    machine_copy(&own->chip, ready);
    own->now = (rig_progress){.first_in = UINT64_MAX, .listening = all.members};
    if (own->start > 0) own->now.held = all.members;
    own->groups[own->group_list][0] = all;
    own->group_count = 1;
    memset(own->bytes, 0, place_of(own, count, 0) * own->frame_bytes);
    for (size_t k = 0; k < place_of(own, count, 0); k++)
        own->outputs[k] = (output_frame){.bytes = own->bytes + k * own->frame_bytes};
    offer_beat(own, &all);
    drive_flags(own);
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

static void end_frame(rig *own, size_t lane, const lanes *user) {
    rig_progress *now = &own->now;
    lane_record *record = &now->records[lane];
    output_frame *ended = &own->outputs[place_of(own, lane, record->frames_out)];
    for (size_t bit = 0; bit < own->ports->out_user->width; bit++)
        ended->user |= (uint32_t)lane_is_set(&user[bit], lane) << bit;
    if (record->frames_out++ == 0) record->first_end = now->cycle;
    lane_set(&now->answered, lane, true);
    if (own->script.pile_up == 0 && now->cycle >= own->start) lane_set(&now->held, lane, false);
    lane_set(&now->finished, lane, record->frames_out == own->frames->count);
}

/* False if the beat ends the lane. */
static bool take_beat(rig *own, size_t lane, uint8_t byte) {
    rig_progress *now = &own->now;
    lane_record *record = &now->records[lane];
    const uint64_t gap = now->cycle - record->last_out;
    const uint32_t frame = record->frames_out;
    if (gap > own->watchdog) return false;
    now->longest_gap = pfi_max(now->longest_gap, gap);
    record->last_out = now->cycle;
    record->has_extra = frame == own->frames->count;
    const size_t place = place_of(own, lane, frame);
    if (record->has_extra || own->outputs[place].beats == own->endless_beats) return false;
    const uint32_t beat = own->outputs[place].beats++;
    if (beat < own->frame_bytes) own->bytes[place * own->frame_bytes + beat] = byte;
    return true;
}

static void take_outputs(rig *own, lanes shown) {
    const stream_ports *ports = own->ports;
    const lanes last = machine_read(&own->chip, ports->out_last->bits[0]);
    lanes data[DATA_BITS], user[MOST_USER_BITS], has_user = {0};
    for (size_t bit = 0; bit < DATA_BITS; bit++)
        data[bit] = machine_read(&own->chip, ports->out_data->bits[bit]);
    for (size_t bit = 0; bit < ports->out_user->width; bit++) {
        user[bit] = machine_read(&own->chip, ports->out_user->bits[bit]);
        has_user = lanes_in_either(has_user, user[bit]);
    }
    uint64_t bytes[LANE_COUNT / 8] = {0};
    spread_bytes(data, shown, bytes);
    uint16_t list[LANE_COUNT];
    for (size_t k = 0, count = list_lanes(shown, list); k < count; k++) {
        const size_t lane = list[k];
        if (!take_beat(own, lane, (uint8_t)pfi_field(bytes, 8 * lane, 8)))
            lane_set(&own->now.listening, lane, false);
        else if (lane_is_set(&last, lane)) end_frame(own, lane, user);
        else if (lane_is_set(&has_user, lane)) own->now.records[lane].has_stray = true;
    }
}

static void add_group(rig *own, beat_group added) {
    beat_group *groups = own->groups[own->group_list];
    if (!any_lane(added.members)) return;
    if (own->group_count > 0 && groups[own->group_count - 1].beat == added.beat)
        added.members = lanes_in_either(added.members, groups[--own->group_count].members);
    groups[own->group_count++] = added;
}

static void advance_inputs(rig *own, lanes taken) {
    const beat_group *before = own->groups[own->group_list], *end = before + own->group_count;
    if (any_lane(lanes_without(taken, own->now.at_set)))
        own->now.first_in = pfi_min(own->now.first_in, own->now.cycle);
    own->group_list ^= 1;
    own->group_count = 0;
    for (; before < end; before++) {
        const beat_group arrived = {lanes_in_both(before->members, taken), before->beat + 1};
        add_group(own, (beat_group){lanes_without(before->members, taken), before->beat});
        add_group(own, arrived);
        if (any_lane(arrived.members)) offer_beat(own, &arrived);
    }
}

/* The held lanes whose time has come. One at a time, a frame also waits for the one before to be
 * out, and for a rest after that. */
static lanes release_lanes(rig *own) {
    rig_progress *now = &own->now;
    lanes released = now->cycle == own->start ? now->held : (lanes){0};
    const bool slot_begins = own->script.pile_up > 0 && now->cycle % own->script.slot == 0;
    for (size_t lane = 0; slot_begins && lane < LANE_COUNT; lane++) {
        lane_record *record = &now->records[lane];
        if (!lane_is_set(&now->held, lane) || record->frames_out <= record->frames_let_in ||
            now->cycle - record->last_out <= rest_cycles(&own->frames->source->design))
            continue;
        record->frames_let_in++;
        lane_set(&released, lane, true);
    }
    now->held = lanes_without(now->held, released);
    return released;
}

static lanes lanes_taken(const rig *own) {
    const rig_progress *now = &own->now;
    const lanes set_ready = machine_read(&own->chip, own->ports->info_ready->bits[0]),
                frame_ready = machine_read(&own->chip, own->ports->in_ready->bits[0]);
    return lanes_in_both(offering(now), lanes_in_either(lanes_in_both(set_ready, now->at_set),
                                                        lanes_without(frame_ready, now->at_set)));
}

void rig_clock(rig *own) {
    rig_progress *now = &own->now;
    const lanes taken = lanes_taken(own),
                valid = lanes_in_both(now->listening,
                                      machine_read(&own->chip, own->ports->out_valid->bits[0]));
    lanes shown = valid, moved = lanes_in_either(taken, valid);
    if (own->script.during == DURING_STALL) {
        shown = lanes_in_both(valid, sink_ready(&now->sink));
        moved = lanes_in_either(moved, lanes_in_both(now->listening, now->sink.waited[0]));
        sink_watch(&now->sink, &own->chip, own->ports, now->listening);
    }
    if (any_lane(shown)) take_outputs(own, shown);
    machine_clock(&own->chip);
    if (any_lane(taken)) advance_inputs(own, taken);
    now->cycle++;
    moved = lanes_in_either(moved, release_lanes(own));
    if (any_lane(moved)) drive_flags(own);
    now->moved = lanes_in_either(now->moved, moved);
}

void rig_run(rig *own, uint64_t cycles) {
    for (; cycles > 0; cycles--) {
        machine_settle(&own->chip);
        rig_clock(own);
    }
}

uint64_t rig_stretch(const rig *own) { return 16 * (1 + own->now.cycle / 2048); }

void rig_check_watchdog(rig *own) {
    rig_progress *now = &own->now;
    for (size_t lane = 0; now->cycle > own->watchdog && lane < LANE_COUNT; lane++) {
        if (now->cycle - now->records[lane].last_out > own->watchdog)
            lane_set(&now->listening, lane, false);
    }
}

void rig_remember(rig *own) {
    machine_copy(&own->earlier, &own->chip);
    own->now.moved = (lanes){0};
    own->now.remembered_at = own->now.cycle;
    own->now.memory_span = 1;
}

/* A decoder at rest may go through a long cycle, as a scrubber does. So while nothing moves, each
 * state is remembered for twice as long as the one before, as in Brent's search for a cycle. */
void rig_end_still_lanes(rig *own) {
    rig_progress *now = &own->now;
    const uint64_t span = now->cycle - now->remembered_at;
    if (now->memory_span > 0) {
        const bool awaits_its_time = own->script.pile_up > 0 || now->cycle < own->start;
        const lanes busy = lanes_in_either(now->moved, awaits_its_time ? now->held : (lanes){0});
        now->listening = lanes_in_both(
            now->listening, lanes_in_either(busy, machines_differ(&own->chip, &own->earlier)));
    }
    const bool is_quiet = now->memory_span > 0 && !any_lane(now->moved);
    if (is_quiet && span < now->memory_span) return;
    rig_remember(own);
    if (is_quiet) now->memory_span = 2 * span;
}

trial_output rig_output(const rig *own, size_t lane) {
    const lane_record *record = &own->now.records[lane];
    return (trial_output){.frames = &own->outputs[place_of(own, lane, 0)],
                          .frames_sent = own->frames->count,
                          .frames_ended = record->frames_out,
                          .took_all = lane_is_set(&own->now.took_all, lane),
                          .has_extra = record->has_extra,
                          .has_stray = record->has_stray,
                          .has_unsteady = lane_is_set(&own->now.sink.broke_rule, lane)};
}
