/* What the SC model and the list model both do with a path's levels. It is inline for the reason
 * that memory.h is. */
#ifndef POLARFI_MODEL_STEPS_H
#define POLARFI_MODEL_STEPS_H

#include "code/code.h"
#include "model/memory.h"

#include <string.h>

/* A frame that is dropped, or whose set is empty. docs/core.md has the timing diagram. */
enum { CYCLES_WITHOUT_STEPS = 3 };

/* polar_partial_sums: the re-encoded bits of the subtree, 2^log_width wide, whose last node has
 * just been decided. That node begins at `last_leaf`. */
static inline void gather_sums(const level *levels, unsigned log_width, uint32_t last_leaf,
                               uint64_t codeword) {
    uint64_t *sums = levels[log_width].sums;
    uint64_t narrow = codeword;
    unsigned b = 0;
    for (; b < log_width && b < 6; b++) {
        if ((last_leaf >> b & 1) != 0) narrow = (narrow ^ levels[b].sums[0]) | narrow << (1U << b);
    }
    sums[0] = narrow;
    for (size_t words = 1; b < log_width; b++, words *= 2) {
        const bool right = (last_leaf >> b & 1) != 0;
        for (size_t k = 0; k < words; k++) {
            sums[words + k] = right ? sums[k] : 0;
            if (right) sums[k] ^= levels[b].sums[k];
        }
    }
}

static inline void step_on_llrs(pfi_golden *model, const level *to, slice part, bool is_g,
                                uint64_t sums, traits is) {
    int8_t voted_a[64], voted_b[64], values[64];
    const int8_t *a = read_llrs(model, to + 1, part.offset, part.count, voted_a, is),
                 *b = read_llrs(model, to + 1, to->width + part.offset, part.count, voted_b, is);
    const int most = pfi_most_llr(model->decoder.q);
    uint64_t flips[8] = {0}; /* a byte for each lane, which lets the loop vectorize */
    for (unsigned k = 0; is_g && k < part.count; k += 8)
        flips[k / 8] = pfi_bits_in_bytes(sums >> k);
    for (unsigned k = 0; is_g && k < part.count; k++)
        values[k] = pfi_soft_g(a[k], b[k], ((const uint8_t *)flips)[k] != 0, most);
    for (unsigned k = 0; !is_g && k < part.count; k++) values[k] = pfi_soft_f(a[k], b[k]);
    for (unsigned copy = 0; copy < (is.plain ? 1 : to->copies); copy++)
        write_llrs(model, to, copy, part, values, is);
}

static inline void load_channel(pfi_golden *model, const pfi_input *frame, traits is) {
    const level *channel = &model->banks[0][model->log_length];
    const uint32_t length = model->code->length;
    if (is.soft) {
        const int8_t *received = frame->llrs;
        int8_t *stored = channel->llrs[0];
        const int most = pfi_most_llr(model->decoder.channel_bits);
        for (uint32_t k = 0; k < length; k++) stored[k] = pfi_clip(received[k], most);
    }
    for (size_t k = 0; !is.soft && k < pfi_words(length); k++) {
        channel->words[0][k] = (pfi_rails){~frame->values[k] & ~frame->erased[k],
                                           frame->values[k] & ~frame->erased[k]};
    }
    memset(model->bits, 0, pfi_words(pfi_code_info_bits(model->code)) * sizeof *model->bits);
    model->frame = frame;
    model->steps = model->faults = 0;
}

#endif
