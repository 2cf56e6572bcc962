/* Stimulus: a random message, the encoder, the channel and the lane seeds. */
#include "model/frame.h"

#include "analysis/law.h"
#include "base/error.h"
#include "base/random.h"
#include "code/crc.h"

#include <stdlib.h>
#include <string.h>

static size_t forced_words(const pfi_decoder *decoder) {
    return (size_t)pfi_decoder_paths(decoder) * PFI_MAX_COPIES * pfi_log2(decoder->length) *
           pfi_words(decoder->length);
}

/* compat/frames.c relies on the order of the arrays. */
pfi_input *pfi_input_create(const pfi_decoder *decoder, pfi_error *error) {
    if (!pfi_decoder_check(decoder, error)) return NULL;
    const size_t words = pfi_words(decoder->length), lanes = pfi_decoder_lanes(decoder);
    pfi_input *frame = pfi_allocate(1, sizeof *frame, error);
    uint64_t *memory =
        pfi_allocate(3 * words + lanes + forced_words(decoder) + 8 * words, sizeof *memory, error);
    if (frame == NULL || memory == NULL) {
        free(frame);
        free(memory);
        return NULL;
    }
    *frame = (pfi_input){.decoder = *decoder,
                         .message = memory,
                         .values = memory + words,
                         .erased = memory + 2 * words,
                         .seeds = memory + 3 * words,
                         .forced = memory + 3 * words + lanes};
    frame->llrs = (int8_t *)(frame->forced + forced_words(decoder));
    return frame;
}

void pfi_input_destroy(pfi_input *frame) {
    if (frame != NULL) free(frame->message);
    free(frame);
}

static void draw_message(pfi_input *frame, const pfi_code *code, pfi_random *random) {
    const uint32_t info_bits = pfi_code_info_bits(code);
    for (size_t word = 0; word < pfi_words(info_bits); word++)
        frame->message[word] = pfi_random_word(random) & pfi_ones(info_bits - 64 * word);
}

static void pass_channel(pfi_input *frame, double p, pfi_random *random) {
    const uint32_t length = frame->decoder.length;
    for (size_t word = 0; word < pfi_words(length); word++) {
        frame->erased[word] = pfi_random_bits(random, p, pfi_ones(length));
        /* A decoder that looked at an erased symbol's value must not find the truth there. */
        frame->values[word] ^= frame->erased[word] & pfi_random_word(random);
    }
}

void pfi_input_modulate(pfi_input *frame, const pfi_code *code) {
    int8_t *llrs = frame->llrs;
    pfi_encode(code, frame->message, frame->values);
    /* The LLRs have room for whole words of flags. A byte for each flag lets the loop vectorize. */
    for (size_t word = 0; word < pfi_words(frame->decoder.length); word++, llrs += 64) {
        uint64_t flips[8];
        for (unsigned k = 0; k < 8; k++) flips[k] = pfi_bits_in_bytes(frame->values[word] >> 8 * k);
        for (unsigned k = 0; k < 64; k++) {
            const int8_t flip = (int8_t) - (((const uint8_t *)flips)[k] != 0);
            llrs[k] = (int8_t)((llrs[k] ^ flip) - flip);
        }
    }
}

/* Without `noise`, the channel erases. */
static void draw(pfi_input *frame, const pfi_link *link, const pfi_alias *noise, uint64_t seed,
                 uint64_t index) {
    pfi_random random = pfi_random_start(seed, index, PFI_STREAM_FRAME);
    const uint32_t length = frame->decoder.length;
    const pfi_code *code = link->code;
    draw_message(frame, code, &random);
    pfi_crc_attach(link->crc, frame->message, pfi_code_info_bits(code));
    if (noise != NULL) {
        int8_t *llrs = frame->llrs;
        for (uint32_t k = 0; k < length; k++)
            llrs[k] = pfi_alias_draw(noise, pfi_random_word(&random));
        pfi_input_modulate(frame, code);
    } else {
        pfi_encode(code, frame->message, frame->values);
        pass_channel(frame, link->p, &random);
    }
    pfi_keyed_words(seed, index, PFI_STREAM_LANE_SEEDS, frame->seeds,
                    pfi_decoder_lanes(&frame->decoder));
}

void pfi_input_draw(pfi_input *frame, const pfi_code *code, double p, uint64_t seed,
                    uint64_t index) {
    draw(frame, &(pfi_link){.code = code, .p = p}, NULL, seed, index);
}

pfi_sender pfi_sender_of(const pfi_system *system) {
    pfi_sender sender = {.link = system->link};
    const pfi_code *code = system->link.code;
    if (sender.link.channel == PFI_BEC) return sender;
    pfi_law law;
    /* The code gives the length, as pfi_soft_frame_draw has no decoder to give it. */
    const uint32_t payload = pfi_payload_bits(pfi_code_info_bits(code), sender.link.crc);
    pfi_law_of_channel(&law, system, (double)payload / pfi_code_length(code));
    pfi_alias_make(&sender.noise, pfi_masses(&law), law.most);
    return sender;
}

void pfi_sender_draw(const pfi_sender *sender, pfi_input *frame, uint64_t seed, uint64_t index) {
    const pfi_link *link = &sender->link;
    draw(frame, link, link->channel != PFI_BEC ? &sender->noise : NULL, seed, index);
}

uint32_t pfi_input_wrong_bits(const pfi_input *frame, const uint64_t *bits, uint32_t count) {
    uint32_t wrong = 0;
    for (size_t word = 0; word < pfi_words(count); word++)
        wrong += pfi_count_ones((bits[word] ^ frame->message[word]) & pfi_ones(count - 64 * word));
    return wrong;
}

void pfi_input_draw_unencoded(pfi_input *frame, const pfi_code *code, double p, uint64_t seed,
                              uint64_t index) {
    pfi_random random = pfi_random_start(seed, index, PFI_STREAM_FRAME);
    draw_message(frame, code, &random);
    memset(frame->values, 0, pfi_words(frame->decoder.length) * sizeof *frame->values);
    pass_channel(frame, p, &random);
}

bool pfi_input_force(pfi_input *frame, unsigned level, uint32_t position, unsigned copy,
                     pfi_error *error) {
    return pfi_input_force_on(frame, 0, level, position, copy, error);
}

bool pfi_input_force_on(pfi_input *frame, unsigned place, unsigned level, uint32_t position,
                        unsigned copy, pfi_error *error) {
    const pfi_decoder *decoder = &frame->decoder;
    if (place >= pfi_decoder_paths(decoder)) {
        return PFI_REFUSE(error, "the path must be from 0 to %u, not %u",
                          pfi_decoder_paths(decoder) - 1, place);
    }
    if (level < 1 || level > pfi_log2(decoder->length)) {
        return PFI_REFUSE(error, "the level must be from 1 to %u, not %u",
                          pfi_log2(decoder->length), level);
    }
    if (position >= decoder->length) {
        return PFI_REFUSE(error, "the position must be from 0 to %u, not %u", decoder->length - 1,
                          position);
    }
    if (copy >= pfi_decoder_copies(decoder, level)) {
        return PFI_REFUSE(error,
                          "the copy must be from 0 to %u at level %u with this protection, not %u",
                          pfi_decoder_copies(decoder, level) - 1, level, copy);
    }
    pfi_set_bit(pfi_input_forced_on(frame, place, level, copy), position, true);
    frame->has_forced = true;
    return true;
}

void pfi_input_clear_forced(pfi_input *frame) {
    if (frame->has_forced)
        memset(frame->forced, 0, forced_words(&frame->decoder) * sizeof *frame->forced);
    frame->has_forced = false;
}
