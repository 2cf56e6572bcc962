#include "tb/verify/traffic.h"

#include "base/bits.h"
#include "host/files.h"

#include <inttypes.h>
#include <string.h>

/* After its last beat, a set takes this long to offer its first leaf. */
enum { SET_SETTLING_CYCLES = 3 };

/* Where one input stream stands in the transfer that is being sent. */
typedef struct {
    uint32_t beat, beats;
    uint64_t pause; /* cycles until the next beat may be offered */
} source;

/* The state of one bench_run. */
typedef struct {
    bench *rtl;
    const traffic *how;
    transfer *transfers;
    size_t count;
    size_t sending, receiving; /* transfers */
    size_t frames_owed;
    source set, frame;
    size_t next_forced;
    uint64_t start, beat_waited, silent_cycles;
    bool stalls_output, output_stalled;
    uint64_t stalled_beat;
} session;

static bool chance(bench *self, double p) {
    return p > 0 && (double)(pfi_random_word(&self->random) >> 32) < p * 0x1p32;
}

static bool is_done(const source *from) { return from->beat == from->beats; }

static source start_source(const session *run, uint32_t beats, uint64_t delay) {
    return (source){.beats = beats, .pause = delay + (beats == 1 ? run->how->last_beat_gap : 0)};
}

static void start_transfer(session *run) {
    if (run->sending == run->count) return;
    const transfer *job = &run->transfers[run->sending];
    const uint32_t set_beats =
        job->new_set != NULL ? beats_of_set(&run->rtl->decoder, pfi_code_length(job->new_set)) : 0;
    run->set = start_source(run, set_beats, job->set_delay);
    run->frame = start_source(run, job->frame != NULL ? transfer_beats(job) : 0, job->frame_delay);
}

static void scramble_beat(bench *self) {
    for (size_t k = 0; k < bench_beat_words(self); k++)
        self->beat_words[k] = pfi_random_word(&self->random);
}

/* On the wires that are not valid. */
static void make_garbage(bench *self) {
    const shim_ports *ports = &self->ports;
    const uint64_t word = pfi_random_word(&self->random);
    if (!*ports->in_valid) {
        scramble_beat(self);
        memcpy(ports->in_data, self->beat_words, (input_beat_bits(&self->decoder) + 7) / 8);
        *ports->in_last = word >> 32 & 1;
    }
    if (!*ports->info_valid) *ports->info_data = (uint32_t)word;
    *ports->seed_lane = (uint16_t)(word >> 33) >> (word >> 60);
    *ports->seed = pfi_random_word(&self->random);
    /* drive_forced overwrites these while it has an entry. */
    *ports->force_level = (uint8_t)(1 + (word >> 49) % pfi_log2(self->decoder.length));
    *ports->force_position = (uint16_t)(*ports->seed & (self->decoder.length - 1));
    *ports->force_lanes = word >> 59 & 1;
}

static bool offers_a_beat(session *run, source *from) {
    if (is_done(from)) return false;
    if (from->pause == 0) return !chance(run->rtl, run->how->gaps);
    from->pause--;
    run->silent_cycles = 0;
    return false;
}

/* TREADY follows no input, so it already tells whether the set's beat will be taken. */
static bool frame_awaits_set(const session *run, const transfer *job) {
    const shim_ports *ports = &run->rtl->ports;
    if (!job->race) return !is_done(&run->set);
    return run->frame.beat + 1 == run->frame.beats &&
           run->set.beat + (*ports->info_valid && *ports->info_ready) < job->awaited_beats;
}

/* A beat that is on offer stays there until it is taken. */
static void drive_sources(session *run) {
    bench *rtl = run->rtl;
    const shim_ports *ports = &rtl->ports;
    const transfer *job = &run->transfers[run->sending];
    if (!*ports->info_valid && offers_a_beat(run, &run->set)) {
        *ports->info_data = pack_set_beat(&rtl->decoder, job->configuration, job->new_set,
                                          run->set.beat, *ports->info_data);
        *ports->info_valid = 1;
    }
    if (!*ports->in_valid && !frame_awaits_set(run, job) && offers_a_beat(run, &run->frame)) {
        const uint32_t length = job->length;
        if (length < rtl->decoder.pes) scramble_beat(rtl);
        pack_input_beat(job->frame, length, run->frame.beat % beats_of_frame(&rtl->decoder, length),
                        rtl->beat_words);
        memcpy(ports->in_data, rtl->beat_words, (input_beat_bits(&rtl->decoder) + 7) / 8);
        *ports->in_last = run->frame.beat + 1 == run->frame.beats;
        *ports->in_valid = 1;
    }
}

static void drive_forced(session *run) {
    const shim_ports *ports = &run->rtl->ports;
    *ports->force_valid = run->next_forced < run->rtl->forced.count;
    if (!*ports->force_valid) return;
    const uint64_t *entry = force_entry(&run->rtl->forced, run->next_forced);
    *ports->force_level = (uint8_t)entry[FORCE_LEVEL];
    *ports->force_position = (uint16_t)entry[FORCE_POSITION];
    memcpy(ports->force_lanes, entry + FORCE_LANES,
           (pfi_decoder_lanes(&run->rtl->decoder) + 7) / 8);
}

static bool sink_is_ready(session *run) {
    const shim_ports *ports = &run->rtl->ports;
    const traffic *how = run->how;
    if (run->rtl->cycle - run->start < how->sink_closed) return false;
    if (how->sink_waits && !run->output_stalled) return false;
    const bool is_free =
        run->receiving < run->count && run->transfers[run->receiving].beats < how->free_beats;
    const uint64_t stall = *ports->out_last ? how->last_beat_stall : is_free ? 0 : how->beat_stall;
    if (*ports->out_valid && run->beat_waited < stall) return false;
    return !chance(run->rtl, how->back_pressure);
}

/* Returns whether a frame's last beat is being taken. */
static bool monitor_output(session *run) {
    bench *rtl = run->rtl;
    const shim_ports *ports = &rtl->ports;
    if (!*ports->out_valid) {
        if (run->output_stalled)
            bench_fail(rtl, "AXI4-Stream: m_axis_tvalid fell before its beat was accepted");
        return false;
    }
    const uint64_t beat =
        *ports->out_data | (uint64_t)*ports->out_last << 8 | (uint64_t)*ports->out_user << 9;
    if (run->output_stalled && beat != run->stalled_beat)
        bench_fail(rtl, "AXI4-Stream: a stalled output beat changed");
    run->stalled_beat = beat;
    run->output_stalled = !*ports->out_ready;
    run->beat_waited = run->output_stalled ? run->beat_waited + 1 : 0;
    if (run->frames_owed == 0)
        bench_fail(rtl, "m_axis_tvalid is high although no output frame is expected");
    if (!rtl->has_set)
        bench_fail(
            rtl, "a frame was output although no information set has been loaded since the reset");
    if (run->output_stalled || rtl->failure[0] != '\0') return false;

    transfer *job = &run->transfers[run->receiving];
    if (job->beats == output_beats(rtl->decoder.length)) {
        bench_fail(rtl, "the output frame has no TLAST after %u beats", job->beats);
        return false;
    }
    pfi_set_field(job->bits, 8 * (size_t)job->beats++, 8, *ports->out_data);
    job->user = *ports->out_user;
    job->last_out_cycle = rtl->cycle;
    if (!*ports->out_last && job->user != 0)
        bench_fail(rtl, "m_axis_tuser is not zero before the last beat");
    return *ports->out_last;
}

static void advance(const session *run, source *from) {
    if (++from->beat + 1 == from->beats) from->pause = run->how->last_beat_gap;
}

static void take_set_beat(session *run, transfer *job) {
    bench *rtl = run->rtl;
    *rtl->ports.info_valid = 0;
    if (run->set.beat == 0 && rtl->has_set) {
        job->set_came_after = job->frame != NULL && is_done(&run->frame);
        /* Behind a pipeline stage, a frame is done some cycles before the ports show it. */
        if (run->frames_owed > 0 && !rtl->timing.untimed)
            bench_fail(
                rtl, "an information set was accepted while a frame was waiting or being decoded");
    }
    advance(run, &run->set);
    if (run->set.beat == 1) run->set.pause += job->mask_delay;
    rtl->has_set = rtl->has_set || is_done(&run->set);
}

static void take_frame_beat(session *run, transfer *job) {
    *run->rtl->ports.in_valid = 0;
    job->last_in_cycle = run->rtl->cycle - 1;
    if (run->frame.beat == 0) job->first_in_cycle = job->last_in_cycle;
    advance(run, &run->frame);
    run->frames_owed += is_done(&run->frame);
}

static void take_answer(session *run) {
    transfer *job = &run->transfers[run->receiving++];
    job->answered = true;
    job->has_counts = !run->rtl->timing.untimed;
    job->counted = bench_counters(run->rtl);
    run->frames_owed--;
}

static void run_cycle(session *run) {
    bench *rtl = run->rtl;
    const shim_ports *ports = &rtl->ports;
    const bool is_sending = run->sending < run->count;
    /* Fresh garbage matters most between beats; after the last, a change now and then will do. */
    if (run->how->gaps > 0 && (is_sending || rtl->cycle % 16 == 0)) make_garbage(rtl);
    if (is_sending) drive_sources(run);
    if (rtl->forced.count > 0) drive_forced(run);
    *ports->out_ready = !run->stalls_output || sink_is_ready(run);
    rtl->api->settle(rtl->instance);
    if (run->how->glitches) bench_glitch(rtl);

    const bool took_set = *ports->info_valid && *ports->info_ready,
               took_frame = *ports->in_valid && *ports->in_ready;
    run->next_forced += *ports->force_valid && *ports->force_ready;
    run->silent_cycles = took_set || took_frame || *ports->out_valid ? 0 : run->silent_cycles + 1;
    const bool frame_ends = monitor_output(run);
    if (rtl->on_cycle != NULL) rtl->on_cycle(rtl->context);
    bench_edge(rtl);

    if (took_set) take_set_beat(run, &run->transfers[run->sending]);
    if (took_frame) take_frame_beat(run, &run->transfers[run->sending]);
    if (frame_ends) take_answer(run);
    if (is_sending && is_done(&run->set) && is_done(&run->frame)) {
        run->sending++;
        start_transfer(run);
    }
    while (run->receiving < run->sending && run->transfers[run->receiving].frame == NULL)
        run->receiving++;
}

static void prepare(bench *self, transfer *transfers, size_t count, uint32_t length) {
    const size_t words = pfi_words(self->decoder.length);
    self->output_words = must_reserve(self->output_words, &self->output_capacity, count * words,
                                      sizeof *self->output_words);
    for (size_t k = 0; k < count; k++) {
        transfers[k].bits =
            memset(self->output_words + k * words, 0, words * sizeof *self->output_words);
        if (transfers[k].new_set != NULL) length = pfi_code_length(transfers[k].new_set);
        if (transfers[k].length == 0) transfers[k].length = length;
        transfers[k].beats = 0;
        transfers[k].answered = transfers[k].set_came_after = false;
    }
}

bool bench_run(bench *self, transfer *transfers, size_t count, const pfi_code *code,
               const traffic *how) {
    prepare(self, transfers, count, code != NULL ? pfi_code_length(code) : self->decoder.length);
    self->forced.count = 0;
    if (code != NULL && transfers[0].frame != NULL)
        force_list_fill(&self->forced, transfers[0].frame, code);
    if (how->gaps > 0) force_list_set_idle_lanes(&self->forced, &self->decoder);
    *self->ports.clear = how->clearing;

    const uint64_t patience = watchdog_cycles(&self->decoder, &self->timing);
    session run = {.rtl = self,
                   .how = how,
                   .transfers = transfers,
                   .count = count,
                   .start = self->cycle,
                   .stalls_output = traffic_stalls_output(how)};
    start_transfer(&run);
    while ((run.sending < count || run.receiving < count) && self->failure[0] == '\0') {
        run_cycle(&run);
        self->hangs = run.silent_cycles > patience;
        if (self->hangs) {
            bench_fail(
                self,
                "watchdog: the decoder hangs; no beat was transferred for %" PRIu64 " cycles%s",
                patience,
                self->timing.untimed ? ". If the decoder is only slow, raise --watchdog" : "");
        }
        if (self->cycle - run.start == how->abandon_after) break;
    }
    transfer *last = &transfers[count - 1];
    if (last->answered && !last->has_counts && how->abandon_after == 0) {
        *self->ports.force_valid = 0;
        last->counted = bench_settled_counters(self);
        last->has_counts = true;
    }
    bench_quiet_inputs(self);
    /* The next run may be timed, and must not wait for this one's set. */
    if (how->abandon_after == 0 && (last->frame == NULL || last->set_came_after))
        bench_idle(self, SET_SETTLING_CYCLES);
    return self->failure[0] == '\0';
}

void bench_load_set(bench *self, const pfi_code *code) {
    transfer set = {.new_set = code, .configuration = self->configuration};
    bench_run(self, &set, 1, NULL, &(traffic){0});
}
