/* A trial is one frame, or the segments of one NR block. Trial i has the frames from i * C on,
 * where C is pfi_sender_segments. The model engine and the RTL's harness count them with these. */
#ifndef POLARFI_SIMULATION_SEGMENTS_H
#define POLARFI_SIMULATION_SEGMENTS_H

#include "model/frame.h"
#include "simulation/run.h"

static inline unsigned pfi_sender_segments(const pfi_sender *sender) {
    return sender->nr.segments > 1 ? sender->nr.segments : 1;
}

/* How many of the `count` bits that a decoder gave for frame `index` are wrong. The zeros that NR
 * adds to a payload do not count. */
uint32_t pfi_wrong_payload_bits(const pfi_sender *sender, const pfi_input *frame, uint64_t index,
                                const uint64_t *bits, uint32_t count);

/* Adds a frame, counted as if it were a trial, to its trial, which begins as all zeros. The trial
 * fails if any frame does, and that is undetected if none is flagged. Its cycles are those of its
 * slowest frame. */
void pfi_counts_join(pfi_counts *trial, const pfi_counts *frame);

#endif
