/* One instance of the RTL with its drivers, its AXI4-Stream monitor and a watchdog. */
#ifndef POLARFI_TB_BENCH_H
#define POLARFI_TB_BENCH_H

#include "base/error.h"
#include "base/random.h"
#include "tb/beats.h"
#include "tb/verilator/shim.h"

/* How the streams are disturbed. All zero is a source and a sink that never stall. */
typedef struct {
    double gaps; /* chance that the source pauses before a beat, with garbage on its wires */
    double back_pressure; /* chance that the sink is not ready in a cycle */
    bool sink_waits;      /* for TVALID before it raises TREADY */
    uint64_t sink_closed; /* cycles at the start */
    uint64_t last_beat_stall;
    uint64_t abandon_after; /* cycles, leaving frames under way; 0 for never */
} traffic;

static inline bool traffic_stalls_output(const traffic *how) {
    return how->back_pressure > 0 || how->sink_waits || how->sink_closed > 0 ||
           how->last_beat_stall > 0;
}

/* A frame to send, and what came out for it. */
typedef struct {
    const pfi_frame *frame;
    const pfi_code *new_set; /* to load first; may be NULL */
    bool set_comes_late;     /* after the frame, which must wait for it; for use after a reset */
    uint32_t wrong_beats;    /* if not 0, TLAST comes on this beat and not on beat N/P */

    uint64_t *bits; /* owned by the bench, and valid until its next run */
    uint32_t beats, user;
    uint64_t faults, frames_counted, erased_counted; /* by how much the counters rose */
    uint64_t last_in_cycle, last_out_cycle;
} transfer;

typedef struct bench bench;
struct bench {
    const shim_api *api;
    void *instance;
    shim_ports ports;
    pfi_design design;
    pfi_random random;
    uint64_t cycle;
    char failure[896]; /* the first broken rule, or "" */

    /* May be NULL. Called in each cycle of a run, before the edge. */
    void (*on_cycle)(void *context, uint64_t cycles_since_input);
    void *context;

    force_list forced;
    uint64_t *beat_words, *output_words;
    size_t output_capacity;
};

/* Powers up with random state and resets. No information set is loaded. */
void bench_open(bench *own, const shim_api *api, const pfi_design *design, uint64_t threshold,
                uint64_t seed, uint64_t index);
void bench_close(bench *own);

/* Ends the simulation as a simulator would. Only `failure` is of use after this. */
void bench_finish(bench *own);

void bench_reset(bench *own);
void bench_load_set(bench *own, const pfi_code *code);

/* Clears the counters and any forced fault that still waits. */
void bench_clear(bench *own);
void bench_load_seeds(bench *own, const pfi_frame *frame);

/* Sends the frames back to back and collects their results. If `code` is not NULL, the first
 * frame's forced faults are applied under that code's schedule. False if a rule was broken. */
bool bench_run(bench *own, transfer *transfers, size_t count, const pfi_code *code,
               const traffic *how);

#endif
