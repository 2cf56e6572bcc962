#include "tb/verify/bench.h"

#include "base/bits.h"
#include "host/files.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "signals are copied as bytes");

/* For what comes late: an untimed counter or handshake, a beat too many, or an assertion. */
enum { GRACE_CYCLES = 32 };

void bench_fail(bench *own, const char *format, ...) {
    if (own->failure[0] != '\0') return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(own->failure, sizeof own->failure, format, arguments);
    va_end(arguments);
}

void bench_edge(bench *own) {
    const char *stopped = own->api->edge(own->instance);
    if (stopped != NULL) bench_fail(own, "%s", stopped);
    own->cycle++;
}

void bench_idle(bench *own, uint64_t cycles) {
    for (uint64_t k = 0; k < cycles; k++) {
        own->api->settle(own->instance);
        const bool has_beat = *own->ports.out_valid;
        bench_edge(own);
        if (has_beat) bench_fail(own, "m_axis_tvalid is high although no frame is due");
    }
}

void bench_quiet_inputs(bench *own) {
    const shim_ports *ports = &own->ports;
    *ports->info_valid = *ports->in_valid = *ports->seed_valid = *ports->force_valid =
        *ports->clear = 0;
}

static port_table wired_ports(const bench *own) {
    return ports_of(&own->design, own->variant, &own->ports);
}

static size_t bytes_of(const port *which) { return (which->bits + 7) / 8; }

static void scramble(bench *own, const port *input) {
    uint8_t *bytes = input->wire;
    for (size_t k = 0; k < bytes_of(input); k += 8) {
        const uint64_t word = pfi_random_word(&own->random) & pfi_ones(input->bits - 8 * k);
        memcpy(bytes + k, &word, pfi_min(8, bytes_of(input) - k));
    }
}

static void scramble_inputs(bench *own) {
    const port_table table = wired_ports(own);
    for (const port *which = table.items; which < table.items + PORT_COUNT; which++) {
        if (which->is_input && which->group != CLOCKING) scramble(own, which);
    }
}

void bench_glitch(bench *own) {
    const port_table table = wired_ports(own);
    uint8_t *before[PORT_COUNT];
    size_t size = 0;
    for (size_t k = 0; k < PORT_COUNT; k++) size += bytes_of(&table.items[k]);
    uint8_t *saved = must_allocate(size, 1), *end = saved;
    for (size_t k = 0; k < PORT_COUNT; end += bytes_of(&table.items[k++])) {
        before[k] = end;
        if (table.items[k].group != CLOCKING)
            memcpy(end, table.items[k].wire, bytes_of(&table.items[k]));
    }
    scramble_inputs(own);
    own->api->settle(own->instance);
    for (size_t k = 0; k < PORT_COUNT; k++) {
        const port *which = &table.items[k];
        if (which->group == CLOCKING) continue;
        if (which->is_input) memcpy(which->wire, before[k], bytes_of(which));
        else if (memcmp(which->wire, before[k], bytes_of(which)) != 0)
            bench_fail(own, "%s depends combinationally on an input", which->name);
    }
    own->api->settle(own->instance);
    free(saved);
}

counters bench_settled_counters(bench *own) {
    if (own->timing.untimed && own->api->has_fault_port) bench_idle(own, GRACE_CYCLES);
    return bench_counters(own);
}

void bench_expect_zero_counters(bench *own, const char *cause) {
    const counters now = bench_settled_counters(own);
    const char *name = now.faults != 0 ? "fault" : now.frames != 0 ? "frame" : "erased";
    if ((now.faults | now.frames | now.erased) != 0)
        bench_fail(own, "%s_count_o is not zero after %s", name, cause);
}

/* The reset is synchronous, so a beat that was on offer may stay until the first edge. */
static void hold_reset(bench *own, unsigned cycles, bool busy, bool had_beat) {
    const uint64_t threshold = *own->ports.threshold;
    *own->ports.rst_n = 0;
    for (unsigned k = 0; k < cycles; k++) {
        if (busy) scramble_inputs(own);
        *own->ports.threshold = threshold;
        own->api->settle(own->instance);
        if (*own->ports.out_valid && (k > 0 || !had_beat))
            bench_fail(own, "m_axis_tvalid is high during reset");
        bench_edge(own);
    }
    if (*own->ports.out_valid) bench_fail(own, "m_axis_tvalid is high during reset");
    bench_quiet_inputs(own);
    *own->ports.rst_n = 1;
    own->has_set = false;
}

void bench_reset(bench *own, unsigned cycles, bool busy) {
    bench_quiet_inputs(own);
    hold_reset(own, cycles, busy, *own->ports.out_valid);
    bench_expect_zero_counters(own, "a reset");
}

void bench_open(bench *own, const shim_api *api, const pfi_design *design, rtl_variant variant,
                uint64_t threshold, uint64_t seed, uint64_t index) {
    *own = (bench){.api = api,
                   .design = *design,
                   .variant = variant,
                   .random = pfi_random_start(seed, index, PFI_STREAM_POWER_UP)};
    own->instance = api->create((uint32_t)pfi_random_word(&own->random), &own->ports);
    own->beat_words = must_allocate(bench_beat_words(own), sizeof *own->beat_words);
    *own->ports.threshold = threshold;
    bench_quiet_inputs(own);
    hold_reset(own, 1, false, true);
}

void bench_finish(bench *own) {
    bench_idle(own, GRACE_CYCLES);
    const char *stopped = own->api->finish(own->instance);
    if (stopped != NULL) bench_fail(own, "%s", stopped);
}

void bench_close(bench *own) {
    own->api->destroy(own->instance);
    free(own->forced.words);
    free(own->beat_words);
    free(own->output_words);
}

void bench_clear(bench *own) {
    *own->ports.clear = 1;
    bench_idle(own, 1);
    *own->ports.clear = 0;
    bench_expect_zero_counters(own, "clear_i");
}

void bench_seed(bench *own, uint32_t lane, uint64_t seed) {
    *own->ports.seed_valid = 1;
    *own->ports.seed_lane = (uint16_t)lane;
    *own->ports.seed = seed;
    bench_idle(own, 1);
    *own->ports.seed_valid = 0;
}

void bench_load_seeds(bench *own, const pfi_frame *frame) {
    const uint32_t lanes = pfi_design_lanes(&own->design);
    for (uint32_t lane = 0; lane < lanes; lane++) bench_seed(own, lane, frame->seeds[lane]);
}

void bench_force_step(bench *own, unsigned level, uint32_t position) {
    const shim_ports *ports = &own->ports;
    const uint32_t lanes = pfi_design_lanes(&own->design);
    *ports->force_level = (uint8_t)level;
    *ports->force_position = (uint16_t)position;
    for (uint32_t lane = 0; lane < lanes; lane += 8)
        ((uint8_t *)ports->force_lanes.data)[lane / 8] = (uint8_t)pfi_ones(lanes - lane);
    *ports->force_valid = 1;
    bool taken = false;
    for (unsigned k = 0; k < GRACE_CYCLES && !taken; k++) {
        own->api->settle(own->instance);
        taken = *ports->force_ready;
        bench_idle(own, 1);
    }
    *ports->force_valid = 0;
    if (!taken) bench_fail(own, "force_ready_o is low although no entry waits");
}
