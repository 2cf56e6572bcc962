/* A codec's single frames: the encoder, the channel and the golden model. */
#include "base/error.h"
#include "base/random.h"
#include "codec/codec.h"

#include <string.h>

static bool check_buffer(const void *buffer, const char *name, size_t length, uint32_t wanted,
                         pfi_error *error) {
    return pfi_check_given(buffer, name, error) &&
           (length == wanted ||
            PFI_REFUSE(error, "the length of %s must be %u, not %zu", name, wanted, length));
}

static bool prepare_frame(pfi_codec *self, pfi_system *system, pfi_error *error) {
    if (!pfi_codec_describe(self, system, error)) return false;
    if (self->state.frame == NULL) self->state.frame = pfi_input_create(&system->decoder, error);
    return self->state.frame != NULL;
}

static bool prepare_model(pfi_codec *self, pfi_system *system, pfi_error *error) {
    uint64_t threshold = 0;
    if (!prepare_frame(self, system, error) || !pfi_codec_threshold(system, &threshold, error))
        return false;
    if (self->state.model != NULL) return true;
    self->state.model = pfi_golden_create(&system->decoder, self->code, error);
    if (self->state.model == NULL) return false;
    pfi_golden_set_threshold(self->state.model, threshold);
    pfi_golden_configure(self->state.model, pfi_settings_configuration(&self->settings));
    return true;
}

static bool prepare_sender(pfi_codec *self, pfi_system *system, pfi_error *error) {
    if (!prepare_frame(self, system, error)) return false;
    if (self->state.sender != NULL) return true;
    if (!pfi_settings_have_noise(&self->settings, error)) return false;
    self->state.sender = pfi_allocate(1, sizeof *self->state.sender, error);
    if (self->state.sender != NULL) *self->state.sender = pfi_sender_of(system);
    return self->state.sender != NULL;
}

/* The words that hold `room` bits get the first `count` bits, and zeros after those. */
static void copy_bits(uint64_t *to, size_t room, const uint64_t *from, size_t count) {
    for (size_t word = 0; word < pfi_words(room); word++)
        to[word] = 64 * word < count ? from[word] & pfi_ones(count - 64 * word) : 0;
}

bool pfi_codec_encode(pfi_codec *codec, const uint64_t *payload, size_t payload_bits,
                      uint64_t *codeword, size_t sent_bits, pfi_error *error) {
    pfi_system system;
    if (!prepare_frame(codec, &system, error) ||
        !check_buffer(payload, "the payload", payload_bits, pfi_codec_payload_bits(codec), error) ||
        !check_buffer(codeword, "the codeword", sent_bits, system.decoder.length, error))
        return false;
    const uint32_t info_bits = pfi_code_info_bits(codec->code);
    uint64_t *message = codec->state.frame->message;
    copy_bits(message, info_bits, payload, payload_bits);
    pfi_crc_attach(system.link.crc, 0, message, info_bits);
    pfi_encode(codec->code, message, codeword);
    return true;
}

bool pfi_codec_quantize(const pfi_codec *codec, const double *received, int8_t *llrs,
                        size_t sent_bits, pfi_error *error) {
    pfi_system system;
    if (!pfi_codec_describe(codec, &system, error) ||
        !pfi_check_given(received, "the received values", error) ||
        !check_buffer(llrs, "the LLRs", sent_bits, system.decoder.length, error))
        return false;
    if (!pfi_is_soft(&system.decoder))
        return PFI_REFUSE(error, "the erasure decoder has no converter; for one, set PFI_CODEC_Q "
                                 "from 3 to 8");
    for (size_t k = 0; k < sent_bits; k++) llrs[k] = pfi_quantize(&system, received[k]);
    return true;
}

static void get_llrs(const pfi_input *frame, int8_t *llrs) {
    const uint32_t length = frame->decoder.length;
    if (pfi_is_soft(&frame->decoder)) {
        memcpy(llrs, frame->llrs, length);
        return;
    }
    for (uint32_t k = 0; k < length; k++)
        llrs[k] = (int8_t)(pfi_bit(frame->erased, k) ? 0 : 1 - 2 * pfi_bit(frame->values, k));
}

static void put_llrs(pfi_input *frame, const int8_t *llrs) {
    const uint32_t length = frame->decoder.length;
    if (pfi_is_soft(&frame->decoder)) {
        memcpy(frame->llrs, llrs, length);
        return;
    }
    for (uint32_t k = 0; k < length; k++) {
        pfi_set_bit(frame->values, k, llrs[k] < 0);
        pfi_set_bit(frame->erased, k, llrs[k] == 0);
    }
}

bool pfi_codec_draw(pfi_codec *codec, uint64_t seed, uint64_t index, uint64_t *payload,
                    size_t payload_bits, int8_t *llrs, size_t sent_bits, pfi_error *error) {
    pfi_system system;
    if (!prepare_sender(codec, &system, error) ||
        !check_buffer(payload, "the payload", payload_bits, pfi_codec_payload_bits(codec), error) ||
        !check_buffer(llrs, "the LLRs", sent_bits, system.decoder.length, error))
        return false;
    pfi_input *frame = codec->state.frame;
    pfi_sender_draw(codec->state.sender, frame, seed, index);
    copy_bits(payload, payload_bits, frame->message, payload_bits);
    get_llrs(frame, llrs);
    return true;
}

bool pfi_codec_seed_lane(pfi_codec *codec, uint32_t lane, uint64_t seed, pfi_error *error) {
    pfi_system system;
    if (!prepare_model(codec, &system, error)) return false;
    const uint32_t lanes = pfi_decoder_lanes(&system.decoder);
    if (lane >= lanes)
        return PFI_REFUSE(error, "the lane must be from 0 to %u, not %u", lanes - 1, lane);
    pfi_golden_seed(codec->state.model, lane, seed);
    return true;
}

bool pfi_codec_seed_lanes(pfi_codec *codec, uint64_t seed, uint64_t index, pfi_error *error) {
    pfi_system system;
    if (!prepare_model(codec, &system, error)) return false;
    pfi_keyed_words(seed, index, PFI_STREAM_LANE_SEEDS, codec->state.frame->seeds,
                    pfi_decoder_lanes(&system.decoder));
    pfi_golden_load_seeds(codec->state.model, codec->state.frame);
    return true;
}

bool pfi_codec_force(pfi_codec *codec, unsigned level, uint32_t position, unsigned copy,
                     unsigned place, pfi_error *error) {
    return prepare_frame(codec, &(pfi_system){0}, error) &&
           pfi_input_force_on(codec->state.frame, place, level, position, copy, error);
}

bool pfi_codec_decode(pfi_codec *codec, const int8_t *llrs, size_t sent_bits, uint64_t *output,
                      size_t output_bits, pfi_error *error) {
    pfi_system system;
    if (!pfi_check_given(codec, "the codec", error)) return false;
    /* A caller who overlooks the error must not take the last frame's flag for this one's. */
    codec->state.has_decoded = false;
    if (!prepare_model(codec, &system, error) ||
        !check_buffer(llrs, "the LLRs", sent_bits, system.decoder.length, error) ||
        !check_buffer(output, "the output", output_bits, pfi_codec_output_bits(codec), error))
        return false;
    pfi_codec_state *state = &codec->state;
    put_llrs(state->frame, llrs);
    state->decoding = pfi_golden_decode(state->model, state->frame);
    state->has_decoded = true;
    pfi_input_clear_forced(state->frame);
    copy_bits(output, output_bits, state->decoding.bits, state->decoding.decoded);
    return true;
}
