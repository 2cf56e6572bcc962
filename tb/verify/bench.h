/* One instance of the RTL, and what is done to it between runs of frames. */
#ifndef POLARFI_TB_VERIFY_BENCH_H
#define POLARFI_TB_VERIFY_BENCH_H

#include "base/error.h"
#include "base/random.h"
#include "tb/beats.h"
#include "tb/ports.h"

typedef struct {
    uint64_t faults, frames, erased;
} counters;

typedef struct {
    const shim_api *api;
    void *instance;
    shim_ports ports;
    pfi_decoder decoder;
    pfi_configuration configuration; /* that bench_load_set sends a list decoder */
    timing_rules timing;
    pfi_random random;
    uint64_t cycle;
    bool has_set;      /* a whole one, since the last reset */
    char failure[896]; /* the first broken rule, or "" */
    bool hangs;        /* and that is the failure */

    /* May be NULL. Called in each cycle of a run, before the edge. */
    void (*on_cycle)(void *context);
    void *context;

    force_list forced;
    uint64_t *beat_words, *output_words;
    size_t output_capacity;
} bench;

/* Powers up with random state and resets. No information set is loaded. */
void bench_open(bench *self, const shim_api *api, const pfi_decoder *decoder, uint64_t threshold,
                uint64_t seed, uint64_t index);
void bench_close(bench *self);

/* Ends the simulation as a simulator would. Only `failure` is of use after this. */
void bench_finish(bench *self);

static inline size_t bench_beat_words(const bench *self) {
    return pfi_words(input_beat_bits(&self->decoder));
}

/* Keeps the first failure. */
PFI_PRINTF(2) void bench_fail(bench *self, const char *format, ...);

/* The rising edge, after the inputs have settled. */
void bench_edge(bench *self);

/* Cycles in which no frame is under way. */
void bench_idle(bench *self, uint64_t cycles);
void bench_quiet_inputs(bench *self);

/* With `busy`, the inputs carry garbage meanwhile, valid or not, which the reset must override. */
void bench_reset(bench *self, unsigned cycles, bool busy);

/* Changes every input and changes it back, between two edges. No output may follow. */
void bench_glitch(bench *self);

/* Clears the counters and any forced fault that still waits. */
void bench_clear(bench *self);

/* For a moment when no frame is under way. Untimed counters are given time to catch up. */
counters bench_settled_counters(bench *self);
void bench_expect_zero_counters(bench *self, const char *cause);

static inline counters bench_counters(const bench *self) {
    return (counters){*self->ports.fault_count, *self->ports.frame_count,
                      *self->ports.erased_count};
}

void bench_seed(bench *self, uint32_t lane, uint64_t seed);
void bench_load_seeds(bench *self, const pfi_input *frame);

/* Hands over one entry, for all lanes, which then waits for its step. */
void bench_force_step(bench *self, unsigned level, uint32_t position);

#endif
