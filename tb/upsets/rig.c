#include "tb/upsets/rig.h"

#include "tb/beats.h"

#include <stdlib.h>
#include <string.h>

enum { DATA_BITS = 8, MOST_USER_BITS = 32 };

static uint8_t *bytes_of(const rig *own, size_t lane, size_t frame) {
    return own->bytes + (lane * TRIAL_FRAMES + frame) * own->frame_bytes;
}

rig *rig_create(const program *code, pfi_kernel kernel, const stream_ports *ports,
                const feed *frames, uint64_t watchdog) {
    const frame_source *source = frames->source;
    rig *own = must_allocate(1, sizeof *own);
    machine_open(&own->chip, code, kernel);
    machine_open(&own->earlier, code, kernel);
    own->ports = ports;
    own->frames = frames;
    own->watchdog = watchdog;
    own->frame_beats = input_beats(&source->design);
    own->frame_bytes = output_beats(pfi_code_info_bits(source->code));
    own->endless_beats = 2 * output_beats(source->design.length) + 4;
    own->bytes = must_allocate((size_t)LANE_COUNT * TRIAL_FRAMES, own->frame_bytes);
    return own;
}

void rig_destroy(rig *own) {
    machine_close(&own->chip);
    machine_close(&own->earlier);
    free(own->bytes);
    free(own);
}

static lanes offering(const rig_progress *now) {
    return lanes_without(lanes_without(now->listening, now->took_all),
                         lanes_without(now->at_third, now->answered));
}

static void drive_flags(rig *own) {
    machine_drive_bit(&own->chip, own->ports->in_valid, 0, offering(&own->now));
    machine_drive_bit(&own->chip, own->ports->in_last, 0, own->now.at_last);
}

void rig_begin(rig *own, const machine *ready, size_t count) {
    const lanes used = first_lanes(count);
    machine_copy(&own->chip, ready);
    own->now = (rig_progress){.first_in = UINT64_MAX, .listening = used};
    own->groups[own->group_list][0] = (beat_group){used, 0};
    own->group_count = 1;
    memset(own->bytes, 0, (size_t)LANE_COUNT * TRIAL_FRAMES * own->frame_bytes);
    machine_drive(&own->chip, own->ports->in_data, feed_beat(own->frames, 0), &used);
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
    for (size_t bit = 0; bit < own->ports->out_user->width; bit++)
        record->user[record->frames_out] |= (uint32_t)lane_is_set(&user[bit], lane) << bit;
    if (record->frames_out++ == 0) record->first_end = now->cycle;
    lane_set(&now->answered, lane, true);
    lane_set(&now->finished, lane, record->frames_out == TRIAL_FRAMES);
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
    record->has_extra = frame == TRIAL_FRAMES;
    if (record->has_extra || record->beats[frame] == own->endless_beats) return false;
    const uint32_t beat = record->beats[frame]++;
    if (beat < own->frame_bytes) bytes_of(own, lane, frame)[beat] = byte;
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

/* After the last beat, TDATA and TLAST stay as they are. */
static void offer_beat(rig *own, const beat_group *arrived) {
    rig_progress *now = &own->now;
    const uint32_t beats = own->frame_beats;
    if (arrived->beat == TRIAL_FRAMES * beats) {
        now->took_all = lanes_in_either(now->took_all, arrived->members);
        return;
    }
    if (arrived->beat == (TRIAL_FRAMES - 1) * beats)
        now->at_third = lanes_in_either(now->at_third, arrived->members);
    now->at_last = arrived->beat % beats == beats - 1
                       ? lanes_in_either(now->at_last, arrived->members)
                       : lanes_without(now->at_last, arrived->members);
    machine_drive(&own->chip, own->ports->in_data, feed_beat(own->frames, arrived->beat),
                  &arrived->members);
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

void rig_clock(rig *own) {
    rig_progress *now = &own->now;
    const lanes ready = machine_read(&own->chip, own->ports->in_ready->bits[0]),
                valid = machine_read(&own->chip, own->ports->out_valid->bits[0]),
                taken = lanes_in_both(offering(now), ready),
                shown = lanes_in_both(now->listening, valid), moved = lanes_in_either(taken, shown);
    if (any_lane(shown)) take_outputs(own, shown);
    machine_clock(&own->chip);
    if (any_lane(taken)) advance_inputs(own, taken);
    if (any_lane(moved)) drive_flags(own);
    now->moved = lanes_in_either(now->moved, moved);
    now->cycle++;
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
}

void rig_end_still_lanes(rig *own) {
    const lanes stirred =
        lanes_in_either(own->now.moved, machines_differ(&own->chip, &own->earlier));
    own->now.listening = lanes_in_both(own->now.listening, stirred);
}

trial_output rig_output(const rig *own, size_t lane) {
    const lane_record *record = &own->now.records[lane];
    trial_output seen = {.frames_ended = record->frames_out,
                         .took_all = lane_is_set(&own->now.took_all, lane),
                         .has_extra = record->has_extra,
                         .has_stray = record->has_stray};
    for (size_t frame = 0; frame < TRIAL_FRAMES; frame++)
        seen.frames[frame] =
            (output_frame){record->beats[frame], record->user[frame], bytes_of(own, lane, frame)};
    return seen;
}
