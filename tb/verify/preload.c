/* The flops are found by their contents. Over 64 random power-ups, each bit of the model's memory
 * spells a 64-bit word, and a flop behind a counter's bit spells the same as that bit. */
#include "tb/verify/preload.h"

#include "base/bits.h"
#include "host/files.h"

#include <stdlib.h>

enum { COUNTERS = 3, POWER_UPS = 64 };

typedef struct {
    size_t memory_bit;
    unsigned counter, bit;
} flop;

struct preloader {
    flop *flops;
    size_t count, capacity;
};

static void spell(uint64_t *words, const void *memory, size_t bits) {
    for (size_t bit = 0; bit < bits; bit++)
        words[bit] =
            words[bit] << 1 | ((unsigned)((const uint8_t *)memory)[bit / 8] >> bit % 8 & 1U);
}

preloader *preloader_create(const bench *rtl) {
    const shim_api *api = rtl->api;
    const size_t bits = 8 * api->memory(rtl->instance).bytes;
    uint64_t *in_memory = must_allocate(bits, sizeof *in_memory),
             at_ports[COUNTERS][COUNTER_BITS] = {0};
    pfi_random random = rtl->random;
    for (unsigned round = 0; round < POWER_UPS; round++) {
        shim_ports ports;
        void *instance = api->create_unstarted((uint32_t)pfi_random_word(&random), &ports);
        const uint64_t *const outputs[COUNTERS] = {ports.fault_count, ports.frame_count,
                                                   ports.erased_count};
        spell(in_memory, api->memory(instance).data, bits);
        for (unsigned k = 0; k < COUNTERS; k++) spell(at_ports[k], outputs[k], COUNTER_BITS);
        api->destroy(instance);
    }
    preloader *self = must_allocate(1, sizeof *self);
    for (size_t at = 0; at < bits; at++) {
        /* A bit that hardly ever changes could be anything, such as a part of a pointer. */
        const unsigned ones = pfi_count_ones(in_memory[at]);
        for (unsigned k = 0; ones >= 8 && ones <= POWER_UPS - 8 && k < COUNTERS * COUNTER_BITS;
             k++) {
            if (in_memory[at] != at_ports[k / COUNTER_BITS][k % COUNTER_BITS]) continue;
            self->flops =
                must_reserve(self->flops, &self->capacity, self->count + 1, sizeof *self->flops);
            self->flops[self->count++] = (flop){at, k / COUNTER_BITS, k % COUNTER_BITS};
        }
    }
    free(in_memory);
    return self;
}

void preloader_destroy(preloader *self) {
    free(self->flops);
    free(self);
}

void preloader_set(const preloader *self, bench *rtl, counters values) {
    const uint64_t wanted[COUNTERS] = {values.faults, values.frames, values.erased};
    uint8_t *memory = rtl->api->memory(rtl->instance).data;
    for (const flop *at = self->flops; at < self->flops + self->count; at++) {
        const unsigned mask = 1U << at->memory_bit % 8;
        uint8_t *byte = &memory[at->memory_bit / 8];
        *byte = (uint8_t)((*byte & ~mask) | ((wanted[at->counter] >> at->bit & 1) != 0 ? mask : 0));
    }
    rtl->api->memory_changed(rtl->instance);
}

bool preloader_works(const preloader *self, bench *rtl) {
    for (uint64_t value = 0x55; value <= 0xAA; value *= 2) {
        preloader_set(self, rtl, (counters){value, value, value});
        bench_idle(rtl, 2);
        const counters seen = bench_settled_counters(rtl);
        if (seen.faults != value || seen.frames != value || seen.erased != value) return false;
    }
    return true;
}
