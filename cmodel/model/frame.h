/* What the library's own stimulus generators need of a frame. */
#ifndef POLARFI_MODEL_FRAME_H
#define POLARFI_MODEL_FRAME_H

#include "base/alias.h"
#include "base/bits.h"

/* Where the flags of one level and copy begin in `forced`. */
static inline size_t pfi_forced_offset(const pfi_design *design, unsigned level, unsigned copy) {
    return ((size_t)copy * pfi_log2(design->length) + level - 1) * pfi_words(design->length);
}

/* For a caller that encodes many frames at once: pfi_frame_draw without the seeds, and with the
 * codeword yet to be added to the values. */
void pfi_frame_draw_unencoded(pfi_frame *frame, const pfi_code *code, double p, uint64_t seed,
                              uint64_t index);

/* A channel that is ready for the many frames of one code. */
typedef struct {
    const pfi_code *code;
    double p;
    bool is_soft;
    pfi_alias noise; /* the LLR of a 0 bit */
} pfi_sender;

void pfi_sender_init(pfi_sender *sender, const pfi_soft *soft, const pfi_code *code, double p);

/* As pfi_soft_frame_draw. */
void pfi_sender_draw(const pfi_sender *sender, pfi_frame *frame, uint64_t seed, uint64_t index);

/* Turns LLRs that are relative to the bits sent into those of the frame's message. */
void pfi_frame_modulate(pfi_frame *frame, const pfi_code *code);

/* How many of the first `count` bits differ from the frame's message. */
uint32_t pfi_frame_wrong_bits(const pfi_frame *frame, const uint64_t *bits, uint32_t count);

#endif
