/* Stimulus: a random message, the encoder, the channel and the lane seeds. */
#include "model/frame.h"

#include "analysis/law.h"
#include "base/error.h"
#include "base/random.h"
#include "nr/chain.h"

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

void pfi_input_modulate(pfi_input *frame, pfi_configuration configuration, const pfi_code *code) {
    int8_t *llrs = frame->llrs;
    pfi_encode_message(configuration, code, frame->message, frame->values);
    /* The LLRs have room for whole words of flags. A byte for each flag lets the loop vectorize. */
    for (size_t word = 0; word < pfi_words(pfi_code_length(code)); word++, llrs += 64) {
        uint64_t flips[8];
        for (unsigned k = 0; k < 8; k++) flips[k] = pfi_bits_in_bytes(frame->values[word] >> 8 * k);
        for (unsigned k = 0; k < 64; k++) {
            const int8_t flip = (int8_t) - (((const uint8_t *)flips)[k] != 0);
            llrs[k] = (int8_t)((llrs[k] ^ flip) - flip);
        }
    }
}

static void draw_seeds(pfi_input *frame, uint64_t seed, uint64_t index) {
    pfi_keyed_words(seed, index, PFI_STREAM_LANE_SEEDS, frame->seeds,
                    pfi_decoder_lanes(&frame->decoder));
}

void pfi_input_draw(pfi_input *frame, const pfi_code *code, double p, uint64_t seed,
                    uint64_t index) {
    pfi_random random = pfi_random_start(seed, index, PFI_STREAM_FRAME);
    draw_message(frame, code, &random);
    pfi_encode(code, frame->message, frame->values);
    pass_channel(frame, p, &random);
    draw_seeds(frame, seed, index);
}

/* The sum of that many values is a multiple of one with less noise. */
static void make_noise(pfi_alias *noise, const pfi_system *system, double rate, uint32_t times) {
    pfi_system added = *system;
    pfi_law law;
    added.link.gain *= times;
    pfi_law_of_channel(&law, &added, rate * times);
    pfi_alias_make(noise, pfi_masses(&law), law.most);
}

bool pfi_sender_check(const pfi_system *system, pfi_error *error) {
    const pfi_link *link = &system->link;
    pfi_nr_plan plan;
    if (link->nr.kind == PFI_NO_NR) return true;
    if (!pfi_nr_plan_make(&plan, &link->nr, error)) return false;
    if (link->channel != PFI_AWGN)
        return PFI_REFUSE(error, "the channel of an NR block must be awgn");
    if (!pfi_is_list(&system->decoder))
        return PFI_REFUSE(error, "an NR block needs a list decoder, of 1, 2, 4 or 8 paths");
    return (link->crc == plan.configuration.crc && pfi_code_length(link->code) == plan.length &&
            memcmp(pfi_code_mask(link->code), plan.mask,
                   pfi_words(plan.length) * sizeof *plan.mask) == 0) ||
           PFI_REFUSE(error, "the code and the CRC are not those of the NR block");
}

pfi_sender pfi_sender_of(const pfi_system *system) {
    pfi_sender sender = {system->link, .configuration = pfi_link_configuration(&system->link)};
    const pfi_code *code = system->link.code;
    if (sender.link.channel == PFI_BEC) return sender;
    sender.most_llr = (int8_t)pfi_most_llr(system->decoder.channel_bits);
    if (pfi_nr_plan_make(&sender.nr, &system->link.nr, NULL)) {
        const double rate = pfi_payload_rate(system, 0);
        const uint32_t times = (uint32_t)pfi_max(sender.nr.sent_bits / sender.nr.length, 1);
        make_noise(&sender.noise, system, rate, times);
        make_noise(&sender.repeated_noise, system, rate, times + 1);
        return sender;
    }
    /* The code gives the length, as pfi_soft_frame_draw has no decoder to give it. */
    const uint32_t payload = pfi_payload_bits(pfi_code_info_bits(code), sender.link.crc);
    make_noise(&sender.noise, system, (double)payload / pfi_code_length(code), 1);
    return sender;
}

/* The LLRs as they are after rate recovery, and the zeros that the standard adds to the payload. */
static void draw_segment(const pfi_sender *sender, pfi_input *frame, unsigned segment,
                         pfi_random *random) {
    const pfi_nr_plan *plan = &sender->nr;
    const bool is_padded = plan->segments * plan->padded_bits > plan->block.payload_bits;
    for (uint32_t k = 0; is_padded && k < plan->padded_bits; k++) {
        if (pfi_nr_payload_index(plan, segment, k) < 0) pfi_set_bit(frame->message, k, false);
    }
    /* In the order of the sub-block interleaver, the repeated bits come first. */
    const uint32_t first_sent = pfi_nr_punctured_bits(plan),
                   end_of_sent = first_sent + plan->sent_bits,
                   repeated = plan->sent_bits > plan->length ? plan->sent_bits % plan->length : 0;
    for (uint32_t k = 0, width = plan->length / PFI_NR_SUB_BLOCKS; k < plan->length;) {
        int8_t *llr = &frame->llrs[pfi_nr_interleaved_position(plan, k)];
        for (const uint32_t end = k + width; k < end; k++, llr++) {
            if (k < first_sent) *llr = 0;
            else if (k >= end_of_sent) *llr = sender->most_llr;
            else
                *llr = pfi_alias_draw(k < repeated ? &sender->repeated_noise : &sender->noise,
                                      pfi_random_word(random));
        }
    }
}

void pfi_sender_draw(const pfi_sender *sender, pfi_input *frame, uint64_t seed, uint64_t index) {
    const pfi_link *link = &sender->link;
    if (link->channel == PFI_BEC) {
        pfi_input_draw(frame, link->code, link->p, seed, index);
        return;
    }
    pfi_random random = pfi_random_start(seed, index, PFI_STREAM_FRAME);
    int8_t *llrs = frame->llrs;
    draw_message(frame, link->code, &random);
    if (link->nr.kind != PFI_NO_NR) {
        draw_segment(sender, frame, (unsigned)(index % sender->nr.segments), &random);
    } else {
        for (uint32_t k = 0, length = pfi_code_length(link->code); k < length; k++)
            llrs[k] = pfi_alias_draw(&sender->noise, pfi_random_word(&random));
    }
    pfi_attach_crc(sender->configuration, link->code, frame->message);
    pfi_input_modulate(frame, sender->configuration, link->code);
    draw_seeds(frame, seed, index);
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
