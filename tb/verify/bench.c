#include "tb/verify/bench.h"

#include "base/bits.h"
#include "host/files.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "signals are copied as bytes");

/* For what comes late: an untimed counter or handshake, a beat too many, or an assertion. */
enum { GRACE_CYCLES = 32 };

void bench_fail(bench *self, const char *format, ...) {
    if (self->failure[0] != '\0') return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(self->failure, sizeof self->failure, format, arguments);
    va_end(arguments);
}

void bench_edge(bench *self) {
    const char *stopped = self->api->edge(self->instance);
    if (stopped != NULL) bench_fail(self, "%s", stopped);
    self->cycle++;
}

void bench_idle(bench *self, uint64_t cycles) {
    for (uint64_t k = 0; k < cycles; k++) {
        self->api->settle(self->instance);
        const bool has_beat = *self->ports.out_valid;
        bench_edge(self);
        if (has_beat)
            bench_fail(self, "m_axis_tvalid is high although no output frame is expected");
    }
}

void bench_quiet_inputs(bench *self) {
    const shim_ports *ports = &self->ports;
    *ports->info_valid = *ports->in_valid = *ports->seed_valid = *ports->force_valid =
        *ports->clear = 0;
}

static port_table wired_ports(const bench *self) { return ports_of(&self->decoder, &self->ports); }

static size_t bytes_of(const port *which) { return (which->bits + 7) / 8; }

static void scramble(bench *self, const port *input) {
    uint8_t *bytes = input->wire;
    for (size_t k = 0; k < bytes_of(input); k += 8) {
        const uint64_t word = pfi_random_word(&self->random) & pfi_ones(input->bits - 8 * k);
        memcpy(bytes + k, &word, pfi_min(8, bytes_of(input) - k));
    }
}

static void scramble_inputs(bench *self) {
    const port_table table = wired_ports(self);
    for (const port *which = table.items; which < table.items + PORT_COUNT; which++) {
        if (which->is_input && which->group != CLOCKING) scramble(self, which);
    }
}

void bench_glitch(bench *self) {
    const port_table table = wired_ports(self);
    uint8_t *before[PORT_COUNT];
    size_t size = 0;
    for (size_t k = 0; k < PORT_COUNT; k++) size += bytes_of(&table.items[k]);
    uint8_t *saved = must_allocate(size, 1), *end = saved;
    for (size_t k = 0; k < PORT_COUNT; end += bytes_of(&table.items[k++])) {
        before[k] = end;
        if (table.items[k].group != CLOCKING)
            memcpy(end, table.items[k].wire, bytes_of(&table.items[k]));
    }
    scramble_inputs(self);
    self->api->settle(self->instance);
    for (size_t k = 0; k < PORT_COUNT; k++) {
        const port *which = &table.items[k];
        if (which->group == CLOCKING) continue;
        if (which->is_input) memcpy(which->wire, before[k], bytes_of(which));
        else if (memcmp(which->wire, before[k], bytes_of(which)) != 0)
            bench_fail(self, "%s depends combinationally on an input", which->name);
    }
    self->api->settle(self->instance);
    free(saved);
}

counters bench_settled_counters(bench *self) {
    if (self->timing.untimed && self->api->has_fault_port) bench_idle(self, GRACE_CYCLES);
    return bench_counters(self);
}

void bench_expect_zero_counters(bench *self, const char *cause) {
    const counters now = bench_settled_counters(self);
    const char *name = now.faults != 0 ? "fault" : now.frames != 0 ? "frame" : "erased";
    if ((now.faults | now.frames | now.erased) != 0)
        bench_fail(self, "%s_count_o is not zero after %s", name, cause);
}

/* The reset is synchronous, so a beat that was on offer may stay until the first edge. */
static void hold_reset(bench *self, unsigned cycles, bool busy, bool had_beat) {
    const uint64_t threshold = *self->ports.threshold;
    *self->ports.rst_n = 0;
    for (unsigned k = 0; k < cycles; k++) {
        if (busy) scramble_inputs(self);
        *self->ports.threshold = threshold;
        self->api->settle(self->instance);
        if (*self->ports.out_valid && (k > 0 || !had_beat))
            bench_fail(self, "m_axis_tvalid is high during reset");
        bench_edge(self);
    }
    if (*self->ports.out_valid) bench_fail(self, "m_axis_tvalid is high during reset");
    bench_quiet_inputs(self);
    *self->ports.rst_n = 1;
    self->has_set = false;
}

void bench_reset(bench *self, unsigned cycles, bool busy) {
    bench_quiet_inputs(self);
    hold_reset(self, cycles, busy, *self->ports.out_valid);
    bench_expect_zero_counters(self, "a reset");
}

void bench_open(bench *self, const shim_api *api, const pfi_decoder *decoder, uint64_t threshold,
                uint64_t seed, uint64_t index) {
    *self = (bench){.api = api,
                    .decoder = *decoder,
                    .random = pfi_random_start(seed, index, PFI_STREAM_POWER_UP)};
    self->instance = api->create((uint32_t)pfi_random_word(&self->random), &self->ports);
    self->beat_words = must_allocate(bench_beat_words(self), sizeof *self->beat_words);
    *self->ports.threshold = threshold;
    bench_quiet_inputs(self);
    hold_reset(self, 1, false, true);
}

void bench_finish(bench *self) {
    bench_idle(self, GRACE_CYCLES);
    const char *stopped = self->api->finish(self->instance);
    if (stopped != NULL) bench_fail(self, "%s", stopped);
}

void bench_close(bench *self) {
    self->api->destroy(self->instance);
    free(self->forced.words);
    free(self->beat_words);
    free(self->output_words);
}

void bench_clear(bench *self) {
    *self->ports.clear = 1;
    bench_idle(self, 1);
    *self->ports.clear = 0;
    bench_expect_zero_counters(self, "clear_i");
}

void bench_seed(bench *self, uint32_t lane, uint64_t seed) {
    *self->ports.seed_valid = 1;
    *self->ports.seed_lane = (uint16_t)lane;
    *self->ports.seed = seed;
    bench_idle(self, 1);
    *self->ports.seed_valid = 0;
}

void bench_load_seeds(bench *self, const pfi_input *frame) {
    const uint32_t lanes = pfi_decoder_lanes(&self->decoder);
    for (uint32_t lane = 0; lane < lanes; lane++) bench_seed(self, lane, frame->seeds[lane]);
}

void bench_force_step(bench *self, unsigned level, uint32_t position) {
    const shim_ports *ports = &self->ports;
    const uint32_t lanes = pfi_decoder_lanes(&self->decoder);
    *ports->force_level = (uint8_t)level;
    *ports->force_position = (uint16_t)position;
    for (uint32_t lane = 0; lane < lanes; lane += 8)
        ports->force_lanes[lane / 8] = (uint8_t)pfi_ones(lanes - lane);
    *ports->force_valid = 1;
    bool taken = false;
    for (unsigned k = 0; k < GRACE_CYCLES && !taken; k++) {
        self->api->settle(self->instance);
        taken = *ports->force_ready;
        bench_idle(self, 1);
    }
    *ports->force_valid = 0;
    if (!taken) bench_fail(self, "force_ready_o is low although no forced fault is pending");
}
