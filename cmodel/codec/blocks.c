/* A codec's single blocks: the steps from a payload to the core's frames, and back from its output.
 */
#include "base/error.h"
#include "codec/codec.h"
#include "nr/chain.h"

#include <string.h>

static bool check_payload(const pfi_codec *self, const uint64_t *payload, size_t bits,
                          pfi_error *error) {
    return pfi_check_buffer(payload, "the payload", bits, pfi_codec_payload_bits(self), error);
}

static bool check_received(const pfi_codec *self, const pfi_system *system, const double *received,
                           size_t count, pfi_error *error) {
    if (!pfi_is_soft(&system->decoder))
        return PFI_REFUSE(error, "the erasure decoder has no converter; for one, set PFI_CODEC_Q "
                                 "from 3 to 8");
    return pfi_check_buffer(received, "the received values", count, pfi_codec_sent_bits(self),
                            error);
}

static bool check_segment(const pfi_codec *self, uint32_t segment, pfi_error *error) {
    const uint32_t segments = pfi_codec_segments(self);
    return segment < segments || PFI_REFUSE(error, "the segment must be %s for this block, not %u",
                                            segments > 1 ? "0 or 1" : "0", segment);
}

bool pfi_codec_encode(pfi_codec *codec, const uint64_t *payload, size_t payload_bits,
                      uint64_t *sent, size_t sent_bits, pfi_error *error) {
    pfi_system system;
    if (!pfi_codec_prepare_frame(codec, &system, error) ||
        !check_payload(codec, payload, payload_bits, error) ||
        !pfi_check_buffer(sent, "the bits sent", sent_bits, pfi_codec_sent_bits(codec), error))
        return false;
    if (pfi_codec_has_block(codec)) {
        pfi_nr_encode(&codec->plan, codec->code, payload, sent);
        return true;
    }
    uint64_t *message = codec->core.frame->message;
    pfi_copy_bits(message, pfi_code_info_bits(codec->code), payload, payload_bits);
    pfi_attach_crc(pfi_codec_configuration(codec), codec->code, message);
    pfi_encode(codec->code, message, sent);
    return true;
}

bool pfi_codec_recover(const pfi_codec *codec, const double *received, size_t sent_bits,
                       uint32_t segment, int8_t *llrs, size_t frame_length, pfi_error *error) {
    pfi_system system;
    if (!pfi_codec_describe(codec, &system, error) ||
        !check_received(codec, &system, received, sent_bits, error) ||
        !check_segment(codec, segment, error) ||
        !pfi_check_buffer(llrs, "the LLRs", frame_length, pfi_code_length(codec->code), error))
        return false;
    double added[PFI_MAX_5G_LENGTH];
    if (pfi_codec_has_block(codec)) {
        pfi_nr_recover(&codec->plan, received, segment, added);
        received = added;
    }
    for (size_t k = 0; k < frame_length; k++) llrs[k] = pfi_quantize(&system, received[k]);
    return true;
}

bool pfi_codec_quantize(const pfi_codec *codec, const double *received, int8_t *llrs,
                        size_t sent_bits, pfi_error *error) {
    if (codec != NULL && pfi_codec_has_block(codec))
        return PFI_REFUSE(error, "the values of an NR block are put in order and added up before "
                                 "they are quantized, so call pfi_codec_recover");
    return pfi_codec_recover(codec, received, sent_bits, 0, llrs, sent_bits, error);
}

static void join(const pfi_codec *self, uint32_t segment, const uint64_t *output, uint64_t *payload,
                 size_t payload_bits) {
    if (pfi_codec_has_block(self)) {
        pfi_nr_join(&self->plan, segment, output, payload);
        return;
    }
    for (size_t k = 0; k < payload_bits; k++) pfi_set_bit(payload, k, pfi_bit(output, k));
}

bool pfi_codec_join(const pfi_codec *codec, uint32_t segment, const uint64_t *output,
                    size_t output_bits, uint64_t *payload, size_t payload_bits, pfi_error *error) {
    if (!pfi_codec_check(codec, error) || !check_segment(codec, segment, error) ||
        !pfi_check_buffer(output, "the output", output_bits, pfi_codec_output_bits(codec), error) ||
        !check_payload(codec, payload, payload_bits, error))
        return false;
    join(codec, segment, output, payload, payload_bits);
    return true;
}

bool pfi_codec_decode_block(pfi_codec *codec, const double *received, size_t sent_bits,
                            uint64_t *payload, size_t payload_bits, pfi_error *error) {
    pfi_system system;
    if (!pfi_check_given(codec, "the codec", error)) return false;
    codec->state.has_decoded = false;
    if (!pfi_codec_prepare_frame(codec, &system, error) ||
        !check_payload(codec, payload, payload_bits, error))
        return false;
    const uint32_t length = pfi_code_length(codec->code), segments = pfi_codec_segments(codec);
    /* The model reads only the frame's LLRs, so its message is free to take the output. */
    pfi_input *frame = codec->core.frame;
    pfi_decoding before = {0}, *block = &codec->state.decoding;
    for (uint32_t segment = 0; segment < segments; segment++) {
        if (!pfi_codec_recover(codec, received, sent_bits, segment, frame->llrs, length, error) ||
            !pfi_codec_decode(codec, frame->llrs, length, frame->message,
                              pfi_codec_output_bits(codec), error))
            return false;
        if (segment == 0) memset(payload, 0, pfi_words(payload_bits) * sizeof *payload);
        join(codec, segment, frame->message, payload, payload_bits);
        block->crc_failed |= before.crc_failed;
        block->faults += before.faults;
        before = *block;
    }
    block->decoded = (uint32_t)payload_bits;
    return true;
}

static bool prepare_sender(pfi_codec *self, pfi_error *error) {
    pfi_system system;
    if (!pfi_codec_prepare_frame(self, &system, error)) return false;
    if (self->state.sender != NULL) return true;
    if (!pfi_codec_has_noise(self, error)) return false;
    self->state.sender = pfi_allocate(1, sizeof *self->state.sender, error);
    if (self->state.sender != NULL) *self->state.sender = pfi_sender_of(&system);
    return self->state.sender != NULL;
}

static void get_llrs(const pfi_input *frame, int8_t *llrs, uint32_t length) {
    if (pfi_is_soft(&frame->decoder)) {
        memcpy(llrs, frame->llrs, length);
        return;
    }
    for (uint32_t k = 0; k < length; k++)
        llrs[k] = (int8_t)(pfi_bit(frame->erased, k) ? 0 : 1 - 2 * pfi_bit(frame->values, k));
}

bool pfi_codec_draw(pfi_codec *codec, uint64_t seed, uint64_t index, uint64_t *payload,
                    size_t payload_bits, int8_t *llrs, size_t llr_count, pfi_error *error) {
    if (!prepare_sender(codec, error)) return false;
    const uint32_t length = pfi_code_length(codec->code), segments = pfi_codec_segments(codec);
    if (!check_payload(codec, payload, payload_bits, error) ||
        !pfi_check_buffer(llrs, "the LLRs", llr_count, segments * length, error))
        return false;
    pfi_input *frame = codec->core.frame;
    memset(payload, 0, pfi_words(payload_bits) * sizeof *payload);
    for (uint32_t segment = 0; segment < segments; segment++, llrs += length) {
        pfi_sender_draw(codec->state.sender, frame, seed, index * segments + segment);
        join(codec, segment, frame->message, payload, payload_bits);
        get_llrs(frame, llrs, length);
    }
    return true;
}
