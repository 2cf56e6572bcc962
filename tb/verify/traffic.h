/* Runs frames through a bench: its sources and its sink, the stream rules and a watchdog. */
#ifndef POLARFI_TB_VERIFY_TRAFFIC_H
#define POLARFI_TB_VERIFY_TRAFFIC_H

#include "tb/verify/bench.h"

/* How the streams are disturbed. All zero is a source and a sink that never stall. */
typedef struct {
    double gaps; /* chance that a source pauses before a beat, with garbage on its wires */
    uint64_t last_beat_gap; /* cycles before the last beat of each set and frame */
    double back_pressure;   /* chance that the sink is not ready in a cycle */
    bool sink_waits;        /* for TVALID before it raises TREADY */
    uint64_t sink_closed;   /* cycles at the start */
    uint64_t beat_stall;    /* cycles on each beat but a frame's last */
    uint32_t free_beats;    /* at the start of a frame, which those cycles spare */
    uint64_t last_beat_stall;
    bool glitches;          /* see bench_glitch */
    bool clearing;          /* clear_i is high throughout */
    uint64_t abandon_after; /* cycles, leaving frames under way; 0 for never */
} traffic;

static inline bool traffic_stalls_output(const traffic *how) {
    return how->back_pressure > 0 || how->sink_waits || how->sink_closed > 0 ||
           how->beat_stall > 0 || how->last_beat_stall > 0;
}

/* A frame to send, a set, or both, and what came of it. */
typedef struct {
    const pfi_input *frame;
    uint32_t length; /* of the frame's block; 0 for that of the latest set, or the run's code */
    const pfi_code *new_set;
    pfi_configuration configuration; /* that a list decoder is sent with it */
    uint32_t wrong_beats; /* if not 0, TLAST comes on this beat and not on the last one */

    /* The set goes first, unless they race: then each starts on its own, after its delay. */
    bool race;
    uint64_t set_delay, frame_delay;
    uint64_t mask_delay;    /* after the set's first beat */
    uint32_t awaited_beats; /* of the set; the frame's last beat comes with the last of them */

    bool answered;
    uint64_t *bits; /* owned by the bench, and valid until its next run */
    uint32_t beats, user;
    bool set_came_after; /* the frame's last beat, so it does not apply to the frame */
    bool has_counts;     /* untimed, only the last frame of a run has */
    counters counted;
    uint64_t first_in_cycle, last_in_cycle, last_out_cycle;
} transfer;

static inline uint32_t transfer_beats(const transfer *self) {
    return self->wrong_beats != 0 ? self->wrong_beats
                                  : beats_of_frame(&self->frame->decoder, self->length);
}

/* Sends the transfers back to back and collects their results. If `code` is not NULL, the first
 * frame's forced faults are applied under that code's schedule. False if a rule was broken. */
bool bench_run(bench *self, transfer *transfers, size_t count, const pfi_code *code,
               const traffic *how);

void bench_load_set(bench *self, const pfi_code *code);

#endif
