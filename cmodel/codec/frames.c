/* A codec's single frames, on the golden model. */
#include "base/error.h"
#include "base/random.h"
#include "codec/codec.h"

#include <string.h>

/* The RTL draws ahead, so its lanes cannot follow the model's through a change of the threshold. */
static bool prepare_model(pfi_codec *self, pfi_system *system, pfi_error *error) {
    uint64_t threshold = 0;
    if (!pfi_codec_prepare_frame(self, system, error) ||
        !pfi_codec_threshold(system, &threshold, error))
        return false;
    pfi_codec_core *core = &self->core;
    if (core->model == NULL || core->threshold != threshold) {
        pfi_golden_destroy(core->model);
        core->model = pfi_golden_create(&system->decoder, self->code, error);
        core->threshold = threshold;
        if (core->model == NULL) return false;
        pfi_golden_set_threshold(core->model, threshold);
    }
    pfi_golden_use_code(core->model, self->code);
    pfi_golden_configure(core->model, pfi_codec_configuration(self));
    return true;
}

static void put_llrs(pfi_input *frame, const int8_t *llrs, size_t length) {
    if (pfi_is_soft(&frame->decoder)) {
        memmove(frame->llrs, llrs, length); /* pfi_codec_decode_block gives the frame its own */
        return;
    }
    for (size_t k = 0; k < length; k++) {
        pfi_set_bit(frame->values, k, llrs[k] < 0);
        pfi_set_bit(frame->erased, k, llrs[k] == 0);
    }
}

bool pfi_codec_seed_lane(pfi_codec *codec, uint32_t lane, uint64_t seed, pfi_error *error) {
    pfi_system system;
    if (!prepare_model(codec, &system, error)) return false;
    const uint32_t lanes = pfi_decoder_lanes(&system.decoder);
    if (lane >= lanes)
        return PFI_REFUSE(error, "the lane must be from 0 to %u, not %u", lanes - 1, lane);
    pfi_golden_seed(codec->core.model, lane, seed);
    return true;
}

bool pfi_codec_seed_lanes(pfi_codec *codec, uint64_t seed, uint64_t index, pfi_error *error) {
    pfi_system system;
    if (!prepare_model(codec, &system, error)) return false;
    pfi_keyed_words(seed, index, PFI_STREAM_LANE_SEEDS, codec->core.frame->seeds,
                    pfi_decoder_lanes(&system.decoder));
    pfi_golden_load_seeds(codec->core.model, codec->core.frame);
    return true;
}

bool pfi_codec_force(pfi_codec *codec, unsigned level, uint32_t position, unsigned copy,
                     unsigned place, pfi_error *error) {
    if (!pfi_codec_prepare_frame(codec, &(pfi_system){0}, error)) return false;
    const uint32_t length = pfi_code_length(codec->code);
    if (position >= length)
        return PFI_REFUSE(error, "the position must be from 0 to %u, not %u", length - 1, position);
    return pfi_input_force_on(codec->core.frame, place, level, position, copy, error);
}

bool pfi_codec_decode(pfi_codec *codec, const int8_t *llrs, size_t frame_length, uint64_t *output,
                      size_t output_bits, pfi_error *error) {
    pfi_system system;
    if (!pfi_check_given(codec, "the codec", error)) return false;
    /* A caller who overlooks the error must not take the last frame's flag for this one's. */
    codec->state.has_decoded = false;
    if (!prepare_model(codec, &system, error) ||
        !pfi_check_buffer(llrs, "the LLRs", frame_length, pfi_code_length(codec->code), error) ||
        !pfi_check_buffer(output, "the output", output_bits, pfi_codec_output_bits(codec), error))
        return false;
    pfi_codec_state *state = &codec->state;
    put_llrs(codec->core.frame, llrs, frame_length);
    state->decoding = pfi_golden_decode(codec->core.model, codec->core.frame);
    state->has_decoded = true;
    pfi_input_clear_forced(codec->core.frame);
    pfi_copy_bits(output, output_bits, state->decoding.bits, state->decoding.decoded);
    return true;
}
