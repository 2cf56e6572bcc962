/* What the library's own stimulus generators need of a frame. */
#ifndef POLARFI_MODEL_FRAME_H
#define POLARFI_MODEL_FRAME_H

#include "base/bits.h"
#include "polarfi/model.h"

/* Where the flags of one level and copy begin in `forced`. */
static inline size_t pfi_forced_offset(const pfi_design *design, unsigned level, unsigned copy) {
    return ((size_t)copy * pfi_log2(design->length) + level - 1) * pfi_words(design->length);
}

/* For a caller that encodes many frames at once: pfi_frame_draw without the seeds, and with the
 * codeword yet to be added to the values. */
void pfi_frame_draw_unencoded(pfi_frame *frame, const pfi_code *code, double p, uint64_t seed,
                              uint64_t index);

#endif
