#include "tb/bench.h"

#include "base/bits.h"
#include "host/files.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "signals are copied as bytes");

/* After its last beat, a set takes this long to offer its first leaf. */
enum { SET_SETTLING_CYCLES = 3 };

/* After the last frame, for what comes late: a beat too many, or an assertion. */
enum { CLOSING_CYCLES = 32 };

PFI_PRINTF(2) static void fail(bench *own, const char *format, ...) {
    if (own->failure[0] != '\0') return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(own->failure, sizeof own->failure, format, arguments);
    va_end(arguments);
}

static void clock_edge(bench *own) {
    const char *stopped = own->api->edge(own->instance);
    if (stopped != NULL) fail(own, "%s", stopped);
    own->cycle++;
}

/* A cycle in which no frame is under way. */
static void idle_cycle(bench *own) {
    own->api->settle(own->instance);
    if (*own->ports.rst_n && *own->ports.out_valid)
        fail(own, "m_axis_tvalid is high although no frame is due");
    clock_edge(own);
}

static bool chance(bench *own, double p) {
    return p > 0 && (double)(pfi_random_word(&own->random) >> 32) < p * 0x1p32;
}

static void quiet_inputs(const shim_ports *ports) {
    *ports->info_valid = *ports->in_valid = *ports->seed_valid = *ports->force_valid =
        *ports->clear = 0;
}

void bench_reset(bench *own) {
    quiet_inputs(&own->ports);
    *own->ports.rst_n = 0;
    idle_cycle(own);
    *own->ports.rst_n = 1;
}

void bench_open(bench *own, const shim_api *api, const pfi_design *design, uint64_t threshold,
                uint64_t seed, uint64_t index) {
    *own = (bench){.api = api,
                   .design = *design,
                   .random = pfi_random_start(seed, index, PFI_STREAM_POWER_UP)};
    own->instance = api->create((uint32_t)pfi_random_word(&own->random), &own->ports);
    own->beat_words = must_allocate(pfi_words(input_beat_bits(design)), sizeof *own->beat_words);
    *own->ports.threshold = threshold;
    bench_reset(own);
}

void bench_finish(bench *own) {
    for (unsigned k = 0; k < CLOSING_CYCLES; k++) idle_cycle(own);
    const char *stopped = own->api->finish(own->instance);
    if (stopped != NULL) fail(own, "%s", stopped);
}

void bench_close(bench *own) {
    own->api->destroy(own->instance);
    free(own->forced.words);
    free(own->beat_words);
    free(own->output_words);
}

void bench_clear(bench *own) {
    *own->ports.clear = 1;
    idle_cycle(own);
    *own->ports.clear = 0;
    if (*own->ports.fault_count != 0 || *own->ports.frame_count != 0 ||
        *own->ports.erased_count != 0) {
        fail(own, "a counter is not zero after clear_i");
    }
}

void bench_load_seeds(bench *own, const pfi_frame *frame) {
    const uint32_t lanes = pfi_design_lanes(&own->design);
    *own->ports.seed_valid = 1;
    for (uint32_t lane = 0; lane < lanes; lane++) {
        *own->ports.seed_lane = (uint16_t)lane;
        *own->ports.seed = frame->seeds[lane];
        idle_cycle(own);
    }
    *own->ports.seed_valid = 0;
}

/* The state of one bench_run. */
typedef struct {
    bench *own;
    const traffic *how;
    transfer *transfers;
    size_t count;
    size_t sending, framed, received; /* transfers: being sent, with all beats in, answered */
    uint32_t set_beat, frame_beat;
    size_t next_forced;
    uint64_t start, last_beat_waited, silent_cycles;
    bool stalls_output, output_stalled;
    uint64_t stalled_beat, counted[3];
} session;

static void make_garbage(bench *own) {
    const shim_ports *ports = &own->ports;
    for (size_t k = 0; k < pfi_words(input_beat_bits(&own->design)); k++)
        own->beat_words[k] = pfi_random_word(&own->random);
    memcpy(ports->in_data.data, own->beat_words, ports->in_data.bytes);
    const uint64_t word = pfi_random_word(&own->random);
    *ports->info_data = (uint32_t)word;
    *ports->in_last = word >> 32 & 1;
    *ports->seed_lane = (uint16_t)(word >> 33) >> (word >> 60);
    *ports->seed = pfi_random_word(&own->random);
}

static uint32_t set_beats_of(const session *run, const transfer *job) {
    return job->new_set != NULL ? info_beats(run->own->design.length) : 0;
}

static uint32_t frame_beats_of(const session *run, const transfer *job) {
    if (job->frame == NULL) return 0;
    return job->wrong_beats != 0 ? job->wrong_beats : input_beats(&run->own->design);
}

/* A beat that is on offer stays there until it is taken. */
static void drive_source(session *run) {
    bench *own = run->own;
    const shim_ports *ports = &own->ports;
    if (*ports->info_valid || *ports->in_valid) return;
    /* Fresh garbage matters most between beats; after the last, a change now and then will do. */
    if (run->how->gaps > 0 && (run->sending < run->count || own->cycle % 16 == 0))
        make_garbage(own);
    if (run->sending == run->count || chance(own, run->how->gaps)) return;
    const transfer *job = &run->transfers[run->sending];
    const bool frame_due = run->frame_beat < frame_beats_of(run, job);
    if (run->set_beat < set_beats_of(run, job) && !(job->set_comes_late && frame_due)) {
        uint64_t word = *ports->info_data;
        const unsigned bits = (unsigned)pfi_min(own->design.length, 32);
        pfi_set_field(&word, 0, bits,
                      pfi_field(pfi_code_mask(job->new_set), 32 * (size_t)run->set_beat, bits));
        *ports->info_data = (uint32_t)word;
        *ports->info_valid = 1;
    } else {
        pack_input_beat(job->frame, run->frame_beat % input_beats(&own->design), own->beat_words);
        memcpy(ports->in_data.data, own->beat_words, ports->in_data.bytes);
        *ports->in_last = run->frame_beat + 1 == frame_beats_of(run, job);
        *ports->in_valid = 1;
    }
}

static void drive_forced(session *run) {
    const shim_ports *ports = &run->own->ports;
    *ports->force_valid = run->next_forced < run->own->forced.count;
    if (!*ports->force_valid) return;
    const uint64_t *entry = force_entry(&run->own->forced, run->next_forced);
    *ports->force_level = (uint8_t)entry[FORCE_LEVEL];
    *ports->force_position = (uint16_t)entry[FORCE_POSITION];
    memcpy(ports->force_lanes.data, entry + FORCE_LANES, ports->force_lanes.bytes);
}

static bool sink_is_ready(session *run) {
    const shim_ports *ports = &run->own->ports;
    const traffic *how = run->how;
    if (run->own->cycle - run->start < how->sink_closed) return false;
    if (how->sink_waits && !run->output_stalled) return false;
    if (*ports->out_valid && *ports->out_last && run->last_beat_waited++ < how->last_beat_stall)
        return false;
    return !chance(run->own, how->back_pressure);
}

/* Returns whether a frame's last beat is being taken. */
static bool monitor_output(session *run) {
    bench *own = run->own;
    const shim_ports *ports = &own->ports;
    if (!*ports->out_valid) {
        if (run->output_stalled)
            fail(own, "AXI4-Stream: m_axis_tvalid fell before its beat was taken");
        return false;
    }
    const uint64_t beat =
        *ports->out_data | (uint64_t)*ports->out_last << 8 | (uint64_t)*ports->out_user << 9;
    if (run->output_stalled && beat != run->stalled_beat)
        fail(own, "AXI4-Stream: a stalled output beat changed");
    run->stalled_beat = beat;
    run->output_stalled = !*ports->out_ready;
    if (run->received == run->framed) fail(own, "m_axis_tvalid is high although no frame is due");
    if (run->output_stalled || own->failure[0] != '\0') return false;

    transfer *job = &run->transfers[run->received];
    if (job->beats == output_beats(own->design.length)) {
        fail(own, "the output frame has no TLAST after %u beats", job->beats);
        return false;
    }
    pfi_set_field(job->bits, 8 * (size_t)job->beats++, 8, *ports->out_data);
    job->user = *ports->out_user;
    job->last_out_cycle = own->cycle;
    if (!*ports->out_last && job->user != 0)
        fail(own, "m_axis_tuser is not zero ahead of the last beat");
    return *ports->out_last;
}

static void read_counters(session *run, transfer *job) {
    const shim_ports *ports = &run->own->ports;
    const uint64_t now[] = {*ports->fault_count, *ports->frame_count, *ports->erased_count};
    if (job != NULL) {
        job->faults = now[0] - run->counted[0];
        job->frames_counted = now[1] - run->counted[1];
        job->erased_counted = now[2] - run->counted[2];
    }
    memcpy(run->counted, now, sizeof now);
}

static void advance_source(session *run, bool took_set) {
    const shim_ports *ports = &run->own->ports;
    transfer *job = &run->transfers[run->sending];
    *ports->info_valid = *ports->in_valid = 0;
    if (took_set) {
        run->set_beat++;
    } else if (++run->frame_beat == frame_beats_of(run, job)) {
        job->last_in_cycle = run->own->cycle - 1;
        run->framed++;
    }
    if (run->set_beat == set_beats_of(run, job) && run->frame_beat == frame_beats_of(run, job)) {
        run->set_beat = run->frame_beat = 0;
        run->sending++;
        run->received += job->frame == NULL;
        run->framed += job->frame == NULL;
    }
}

static void run_cycle(session *run) {
    bench *own = run->own;
    const shim_ports *ports = &own->ports;
    if (run->sending < run->count || run->how->gaps > 0) drive_source(run);
    if (own->forced.count > 0) drive_forced(run);
    *ports->out_ready = !run->stalls_output || sink_is_ready(run);
    own->api->settle(own->instance);

    const bool took_set = *ports->info_valid && *ports->info_ready,
               took_frame = *ports->in_valid && *ports->in_ready;
    run->next_forced += *ports->force_valid && *ports->force_ready;
    run->silent_cycles = took_set || took_frame || *ports->out_valid ? 0 : run->silent_cycles + 1;
    const bool frame_ends = monitor_output(run);
    if (own->on_cycle != NULL)
        own->on_cycle(own->context, own->cycle - run->transfers[run->received].last_in_cycle);
    clock_edge(own);

    if (took_set || took_frame) advance_source(run, took_set);
    if (frame_ends) {
        read_counters(run, &run->transfers[run->received++]);
        run->last_beat_waited = 0;
    }
}

bool bench_run(bench *own, transfer *transfers, size_t count, const pfi_code *code,
               const traffic *how) {
    const size_t words = pfi_words(own->design.length);
    own->output_words = must_reserve(own->output_words, &own->output_capacity, count * words,
                                     sizeof *own->output_words);
    for (size_t k = 0; k < count; k++) {
        transfers[k].bits =
            memset(own->output_words + k * words, 0, words * sizeof *own->output_words);
        transfers[k].beats = 0;
    }
    own->forced.count = 0;
    if (code != NULL) force_list_fill(&own->forced, transfers[0].frame, code);

    /* Well beyond the full schedule, in which no beat need cross any port. */
    const uint64_t patience =
        1000 + 2 * (2 * (uint64_t)own->design.length +
                    (uint64_t)input_beats(&own->design) * pfi_log2(own->design.length));
    session run = {.own = own,
                   .how = how,
                   .transfers = transfers,
                   .count = count,
                   .start = own->cycle,
                   .stalls_output = traffic_stalls_output(how)};
    read_counters(&run, NULL);
    while (run.received < count && own->failure[0] == '\0') {
        run_cycle(&run);
        if (run.silent_cycles > patience)
            fail(own, "watchdog: the decoder hangs; no beat moved for %" PRIu64 " cycles",
                 patience);
        if (own->cycle - run.start == how->abandon_after) break;
    }
    quiet_inputs(&own->ports);
    return own->failure[0] == '\0';
}

void bench_load_set(bench *own, const pfi_code *code) {
    transfer set = {.new_set = code};
    bench_run(own, &set, 1, NULL, &(traffic){0});
    for (unsigned k = 0; k < SET_SETTLING_CYCLES; k++) idle_cycle(own);
}
