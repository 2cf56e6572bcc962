/* Stimulus: a random message, the encoder, the channel and the lane seeds. */
#include "model/frame.h"

#include "analysis/law.h"
#include "base/error.h"
#include "base/random.h"

#include <stdlib.h>
#include <string.h>

static size_t forced_words(const pfi_design *design) {
    return pfi_forced_offset(design, 1, PFI_MAX_COPIES);
}

pfi_frame *pfi_frame_create(const pfi_design *design, pfi_error *error) {
    if (!pfi_design_check(design, error)) return NULL;
    const size_t words = pfi_words(design->length), lanes = pfi_design_lanes(design);
    pfi_frame *frame = pfi_allocate(1, sizeof *frame, error);
    uint64_t *memory =
        pfi_allocate(3 * words + lanes + forced_words(design) + 8 * words, sizeof *memory, error);
    if (frame == NULL || memory == NULL) {
        free(frame);
        free(memory);
        return NULL;
    }
    *frame = (pfi_frame){.design = *design,
                         .message = memory,
                         .values = memory + words,
                         .erased = memory + 2 * words,
                         .seeds = memory + 3 * words,
                         .forced = memory + 3 * words + lanes};
    return frame;
}

/* The released struct has no room for a pointer to them. */
int8_t *pfi_frame_llrs(const pfi_frame *frame) {
    return (int8_t *)(frame->forced + forced_words(&frame->design));
}

void pfi_frame_destroy(pfi_frame *frame) {
    if (frame != NULL) free(frame->message);
    free(frame);
}

static void draw_message(pfi_frame *frame, const pfi_code *code, pfi_random *random) {
    const uint32_t info_bits = pfi_code_info_bits(code);
    for (size_t word = 0; word < pfi_words(info_bits); word++)
        frame->message[word] = pfi_random_word(random) & pfi_ones(info_bits - 64 * word);
}

static void pass_channel(pfi_frame *frame, double p, pfi_random *random) {
    const uint32_t length = frame->design.length;
    for (size_t word = 0; word < pfi_words(length); word++) {
        frame->erased[word] = pfi_random_bits(random, p, pfi_ones(length));
        /* A decoder that looked at an erased symbol's value must not find the truth there. */
        frame->values[word] ^= frame->erased[word] & pfi_random_word(random);
    }
}

void pfi_frame_modulate(pfi_frame *frame, const pfi_code *code) {
    int8_t *llrs = pfi_frame_llrs(frame);
    pfi_encode(code, frame->message, frame->values);
    for (uint32_t k = 0, length = frame->design.length; k < length; k++)
        llrs[k] = (int8_t)(llrs[k] * (1 - 2 * pfi_bit(frame->values, k)));
}

/* Without `noise`, the channel erases. */
static void draw(pfi_frame *frame, const pfi_code *code, double p, const pfi_alias *noise,
                 uint64_t seed, uint64_t index) {
    pfi_random random = pfi_random_start(seed, index, PFI_STREAM_FRAME);
    const uint32_t length = frame->design.length;
    if (pfi_code_length(code) != length) {
        for (size_t word = 0; word < pfi_words(length); word++)
            frame->erased[word] = pfi_ones(length);
        if (noise != NULL) memset(pfi_frame_llrs(frame), 0, length);
        return;
    }
    draw_message(frame, code, &random);
    if (noise != NULL) {
        int8_t *llrs = pfi_frame_llrs(frame);
        for (uint32_t k = 0; k < length; k++)
            llrs[k] = pfi_alias_draw(noise, pfi_random_word(&random));
        pfi_frame_modulate(frame, code);
    } else {
        pfi_encode(code, frame->message, frame->values);
        pass_channel(frame, p, &random);
    }
    pfi_keyed_words(seed, index, PFI_STREAM_LANE_SEEDS, frame->seeds,
                    pfi_design_lanes(&frame->design));
}

void pfi_frame_draw(pfi_frame *frame, const pfi_code *code, double p, uint64_t seed,
                    uint64_t index) {
    draw(frame, code, p, NULL, seed, index);
}

void pfi_sender_init(pfi_sender *sender, const pfi_soft *soft, const pfi_code *code, double p) {
    *sender = (pfi_sender){.code = code, .p = p, .is_soft = pfi_is_soft(soft)};
    if (!sender->is_soft) return;
    pfi_law law;
    pfi_law_of_channel(&law, soft,
                       p > 1   ? 1
                       : p > 0 ? p
                               : 0,
                       (double)pfi_code_info_bits(code) / pfi_code_length(code));
    pfi_alias_make(&sender->noise, pfi_masses(&law), law.most);
}

void pfi_sender_draw(const pfi_sender *sender, pfi_frame *frame, uint64_t seed, uint64_t index) {
    draw(frame, sender->code, sender->p, sender->is_soft ? &sender->noise : NULL, seed, index);
}

void pfi_soft_frame_draw(const pfi_soft *soft, pfi_frame *frame, const pfi_code *code, double p,
                         uint64_t seed, uint64_t index) {
    pfi_sender sender;
    pfi_sender_init(&sender, soft, code, p);
    pfi_sender_draw(&sender, frame, seed, index);
}

uint32_t pfi_frame_wrong_bits(const pfi_frame *frame, const uint64_t *bits, uint32_t count) {
    uint32_t wrong = 0;
    for (size_t word = 0; word < pfi_words(count); word++)
        wrong += pfi_count_ones((bits[word] ^ frame->message[word]) & pfi_ones(count - 64 * word));
    return wrong;
}

void pfi_frame_draw_unencoded(pfi_frame *frame, const pfi_code *code, double p, uint64_t seed,
                              uint64_t index) {
    pfi_random random = pfi_random_start(seed, index, PFI_STREAM_FRAME);
    draw_message(frame, code, &random);
    memset(frame->values, 0, pfi_words(frame->design.length) * sizeof *frame->values);
    pass_channel(frame, p, &random);
}

bool pfi_frame_force(pfi_frame *frame, unsigned level, uint32_t position, unsigned copy,
                     pfi_error *error) {
    const pfi_design *design = &frame->design;
    if (level < 1 || level > pfi_log2(design->length)) {
        return PFI_REFUSE(error, "the level must be from 1 to %u, not %u", pfi_log2(design->length),
                          level);
    }
    if (position >= design->length) {
        return PFI_REFUSE(error, "the position must be from 0 to %u, not %u", design->length - 1,
                          position);
    }
    if (copy >= pfi_design_copies(design, level)) {
        return PFI_REFUSE(error,
                          "the copy must be from 0 to %u at level %u with this protection, not %u",
                          pfi_design_copies(design, level) - 1, level, copy);
    }
    pfi_set_bit(frame->forced + pfi_forced_offset(design, level, copy), position, true);
    frame->has_forced = true;
    return true;
}

void pfi_frame_clear_forced(pfi_frame *frame) {
    if (frame->has_forced)
        memset(frame->forced, 0, forced_words(&frame->design) * sizeof *frame->forced);
    frame->has_forced = false;
}

const uint64_t *pfi_frame_forced(const pfi_frame *frame, unsigned level, unsigned copy) {
    if (level < 1 || level > pfi_log2(frame->design.length) || copy >= PFI_MAX_COPIES) return NULL;
    return frame->forced + pfi_forced_offset(&frame->design, level, copy);
}
