#include "tb/upsets/frames/feed.h"

#include "code/nodes.h"
#include "host/interrupt.h"
#include "tb/gates/machine.h"

#include <stdlib.h>
#include <string.h>

/* The parts of the scratch, each of N slots in whole words. LLRs take it all, and as much again. */
enum { VALUES, ERASED, MESSAGE, CODEWORD, SCRATCH_PARTS };

static lanes *scratch_part(const feed *self, size_t part) {
    return self->scratch + part * 64 * pfi_words(self->source->system.decoder.length);
}

static bool is_soft(const feed *self) { return pfi_is_soft(&self->source->system.decoder); }

static size_t beat_bits(const feed *self) { return input_beat_bits(&self->source->system.decoder); }

static size_t frame_bits(const feed *self) {
    return source_frame_beats(self->source) * beat_bits(self);
}

static size_t message_words(const feed *self) {
    return pfi_words(pfi_code_info_bits(self->source->system.link.code));
}

static bool is_list(const feed *self) { return pfi_is_list(&self->source->system.decoder); }

static size_t index_of(const feed *self, size_t lane, size_t frame) {
    return self->count * lane + frame;
}

static uint64_t *message_of(const feed *self, size_t lane, size_t frame) {
    return self->messages + index_of(self, lane, frame) * message_words(self);
}

static uint64_t *sent_of(const feed *self, size_t lane, size_t frame) {
    return self->sent + index_of(self, lane, frame) * message_words(self);
}

void feed_open(feed *self, const frame_source *source, uint32_t count) {
    const pfi_decoder *decoder = &source->system.decoder;
    pfi_decoder plain = *decoder;
    plain.protect = 0;
    pfi_decoder quick = pfi_quickest_alike(decoder);
    quick.list = decoder->list;
    *self = (feed){.source = source,
                   .count = count,
                   .frame = must_have(pfi_input_create(&plain, NULL)),
                   .model = must_have(pfi_golden_create(&quick, source->system.link.code, NULL))};
    self->numbers = must_allocate((size_t)LANE_COUNT * count, sizeof *self->numbers);
    self->messages = must_allocate(message_words(self) * LANE_COUNT * count, sizeof(uint64_t));
    self->beats = lanes_allocate(count * frame_bits(self));
    self->scratch =
        lanes_allocate(pfi_words(decoder->length) * 64 * SCRATCH_PARTS * (is_soft(self) ? 2 : 1));
    if (is_list(self)) {
        pfi_golden_configure(self->model, source->configuration);
        self->sent = must_allocate(message_words(self) * LANE_COUNT * count, sizeof *self->sent);
        self->crc_failed = must_allocate((size_t)LANE_COUNT * count, sizeof *self->crc_failed);
    }
    self->sender = pfi_sender_of(&source->system);
    self->sender.configuration = source->configuration;
}

void feed_close(feed *self) {
    pfi_input_destroy(self->frame);
    pfi_golden_destroy(self->model);
    free(self->numbers);
    free(self->messages);
    free(self->sent);
    free(self->crc_failed);
    free(self->beats);
    free(self->scratch);
}

static double erasure_of(const feed *self, uint64_t number) {
    return number == NOISELESS_FRAME ? 0 : self->source->system.link.p;
}

/* Until it is transposed, each 64 by 64 square holds a lane in each row. */
static void put_row(lanes *squares, size_t lane, const uint64_t *words, size_t count) {
    for (size_t word = 0; word < count; word++)
        squares[64 * word + lane % 64].words[lane / 64] = words[word];
}

static inline void swap_corners(lanes *restrict upper, lanes *restrict lower, unsigned stage) {
    for (size_t k = 0; k < LANE_WORDS; k++) {
        const uint64_t differ =
            (upper->words[k] >> (1U << stage) ^ lower->words[k]) & pfi_lower_of_pairs(stage);
        upper->words[k] ^= differ << (1U << stage);
        lower->words[k] ^= differ;
    }
}

static void transpose(lanes *squares, size_t count) {
    for (lanes *square = squares; square < squares + 64 * count; square += 64) {
        for (unsigned stage = 0; stage < 6; stage++) {
            for (unsigned row = 0; row < 64; row = (row + 1 + (1U << stage)) & ~(1U << stage))
                swap_corners(&square[row], &square[row | 1U << stage], stage);
        }
    }
}

static inline void add_lanes(lanes *restrict to, const lanes *restrict from, size_t count) {
    for (size_t k = 0; k < count; k++) {
        for (size_t word = 0; word < LANE_WORDS; word++) to[k].words[word] ^= from[k].words[word];
    }
}

static void encode(lanes *codeword, size_t length) {
    for (size_t half = 1; half < length; half *= 2) {
        for (size_t first = 0; first < length; first += 2 * half)
            add_lanes(codeword + first, codeword + first + half, half);
    }
}

PFI_FOR_EACH_PROCESSOR static void draw_frame(feed *self, size_t count, size_t frame) {
    const frame_source *source = self->source;
    const size_t length = source->system.decoder.length, words = pfi_words(length);
    lanes *values = scratch_part(self, VALUES), *erased = scratch_part(self, ERASED),
          *message = scratch_part(self, MESSAGE), *codeword = scratch_part(self, CODEWORD);
    for (size_t lane = 0; lane < count; lane++) {
        const uint64_t number = *feed_number(self, lane, frame);
        pfi_input_draw_unencoded(self->frame, source->system.link.code, erasure_of(self, number),
                                 source->seed, number);
        put_row(values, lane, self->frame->values, words);
        put_row(erased, lane, self->frame->erased, words);
        put_row(message, lane, self->frame->message, message_words(self));
        memcpy(message_of(self, lane, frame), self->frame->message, 8 * message_words(self));
    }
    transpose(values, words);
    transpose(erased, words);
    transpose(message, message_words(self));
    memset(codeword, 0, length * sizeof *codeword);
    const uint32_t *info_set = pfi_code_info_set(source->system.link.code);
    for (uint32_t k = 0, bits = pfi_code_info_bits(source->system.link.code); k < bits; k++)
        codeword[info_set[k]] = message[k];
    encode(codeword, length);
    add_lanes(values, codeword, length);
}

/* Leaves the frame's beats in the scratch. */
PFI_FOR_EACH_PROCESSOR static void draw_soft_frame(feed *self, size_t count, size_t frame) {
    const size_t words = pfi_words(frame_bits(self));
    for (size_t lane = 0; lane < count && !is_interrupted(); lane++) {
        pfi_sender_draw(&self->sender, self->frame, self->source->seed,
                        *feed_number(self, lane, frame));
        put_row(self->scratch, lane, (const uint64_t *)self->frame->llrs, words);
        const pfi_decoding decoded = pfi_golden_decode(self->model, self->frame);
        memcpy(message_of(self, lane, frame), decoded.bits, 8 * message_words(self));
        if (!is_list(self)) continue;
        memcpy(sent_of(self, lane, frame), self->frame->message, 8 * message_words(self));
        self->crc_failed[index_of(self, lane, frame)] = decoded.crc_failed;
    }
    transpose(self->scratch, words);
}

void feed_fill(feed *self, size_t count) {
    const pfi_decoder *decoder = &self->source->system.decoder;
    const size_t pes = decoder->pes;
    lanes *beat = self->beats;
    for (size_t frame = 0; frame < self->count && is_soft(self); frame++) {
        draw_soft_frame(self, count, frame);
        memcpy(beat, self->scratch, frame_bits(self) * sizeof *beat);
        beat += frame_bits(self);
    }
    for (size_t frame = 0; frame < self->count && !is_soft(self); frame++) {
        draw_frame(self, count, frame);
        for (size_t first = 0; first < decoder->length; first += pes) {
            memcpy(beat, scratch_part(self, VALUES) + first, pes * sizeof *beat);
            memcpy(beat + pes, scratch_part(self, ERASED) + first, pes * sizeof *beat);
            beat += beat_bits(self);
        }
    }
}

const lanes *feed_beat(const feed *self, uint32_t beat) {
    return self->beats + (size_t)beat * beat_bits(self);
}

frame_truth feed_truth(feed *self, size_t lane, size_t frame, bool by_model) {
    const frame_source *source = self->source;
    const uint32_t info_bits = pfi_code_info_bits(source->system.link.code);
    const uint64_t number = *feed_number(self, lane, frame);
    frame_truth truth = {message_of(self, lane, frame), info_bits, .decoded = info_bits};
    if (is_list(self)) {
        truth.info_bits = truth.decoded = pfi_bits_put_out(source->configuration, info_bits);
        truth.sent = sent_of(self, lane, frame);
        truth.crc_failed = self->crc_failed[index_of(self, lane, frame)];
    }
    if (!by_model || is_soft(self)) return truth;
    pfi_input_draw(self->frame, source->system.link.code, erasure_of(self, number), source->seed,
                   number);
    truth.decoded = pfi_golden_decode(self->model, self->frame).decoded;
    return truth;
}
