#include "codec/codec.h"

#include "base/error.h"
#include "code/construct.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool pfi_check_given(const void *pointer, const char *name, pfi_error *error) {
    return pointer != NULL || PFI_REFUSE(error, "%s must not be NULL", name);
}

bool pfi_check_buffer(const void *buffer, const char *name, size_t length, uint32_t wanted,
                      pfi_error *error) {
    return pfi_check_given(buffer, name, error) &&
           (length == wanted ||
            PFI_REFUSE(error, "the length of %s must be %u, not %zu", name, wanted, length));
}

static void discard_state(pfi_codec *self) {
    if (self->core.frame != NULL) pfi_input_clear_forced(self->core.frame);
    free(self->state.sender);
    self->state = (pfi_codec_state){0};
}

static void discard_core(pfi_codec *self) {
    pfi_golden_destroy(self->core.model);
    pfi_input_destroy(self->core.frame);
    self->core = (pfi_codec_core){0};
}

pfi_codec *pfi_codec_create(pfi_error *error) { return pfi_allocate(1, sizeof(pfi_codec), error); }

void pfi_codec_destroy(pfi_codec *codec) {
    if (codec == NULL) return;
    discard_state(codec);
    discard_core(codec);
    pfi_code_destroy(codec->code);
    free(codec);
}

bool pfi_codec_set(pfi_codec *codec, pfi_codec_setting setting, double value, pfi_error *error) {
    if (!pfi_check_given(codec, "the codec", error) ||
        !pfi_settings_set(&codec->settings, setting, value, error))
        return false;
    discard_state(codec);
    return true;
}

bool pfi_codec_unset(pfi_codec *codec, pfi_codec_setting setting, pfi_error *error) {
    if (!pfi_check_given(codec, "the codec", error) ||
        !pfi_settings_unset(&codec->settings, setting, error))
        return false;
    discard_state(codec);
    return true;
}

static pfi_code_outline outline_of(const pfi_codec *self) {
    if (self->code == NULL) return (pfi_code_outline){0};
    return (pfi_code_outline){pfi_code_length(self->code), pfi_code_info_bits(self->code),
                              pfi_codec_has_block(self) ? &self->plan : NULL};
}

double pfi_codec_get(const pfi_codec *codec, pfi_codec_setting setting) {
    return codec != NULL ? pfi_settings_get(&codec->settings, outline_of(codec), setting)
                         : (double)NAN;
}

pfi_configuration pfi_codec_configuration(const pfi_codec *self) {
    return pfi_settings_configuration(&self->settings, outline_of(self));
}

bool pfi_codec_has_noise(const pfi_codec *self, pfi_error *error) {
    return pfi_settings_have_noise(&self->settings, outline_of(self), error);
}

/* `code` is NULL after an error. */
static bool take_code(pfi_codec *self, pfi_code *code) {
    if (code == NULL) return false;
    discard_state(self);
    pfi_code_destroy(self->code);
    self->code = code;
    self->plan = (pfi_nr_plan){0};
    return true;
}

bool pfi_codec_set_code(pfi_codec *codec, const pfi_code *code, pfi_error *error) {
    return pfi_check_given(codec, "the codec", error) && pfi_check_given(code, "the code", error) &&
           take_code(codec, pfi_code_from_mask(pfi_code_length(code), pfi_code_mask(code), error));
}

bool pfi_codec_construct(pfi_codec *codec, uint32_t length, uint32_t info_bits, pfi_error *error) {
    const pfi_code_outline wanted = {length, info_bits, NULL};
    pfi_system system;
    return pfi_check_given(codec, "the codec", error) &&
           pfi_settings_describe(&codec->settings, wanted, &system, error) &&
           pfi_settings_have_noise(&codec->settings, wanted, error) &&
           take_code(codec, pfi_system_construct(&system, info_bits, error));
}

bool pfi_codec_set_block(pfi_codec *codec, pfi_nr_kind kind, uint32_t payload_bits,
                         uint32_t sent_bits, uint32_t rnti, pfi_error *error) {
    pfi_nr_plan plan;
    if (!pfi_check_given(codec, "the codec", error) ||
        !pfi_nr_plan_make(&plan, &(pfi_nr_block){kind, payload_bits, sent_bits, rnti}, error) ||
        !take_code(codec, pfi_code_from_mask(plan.length, plan.mask, error)))
        return false;
    codec->plan = plan;
    return true;
}

const pfi_code *pfi_codec_code(const pfi_codec *codec) {
    return codec != NULL ? codec->code : NULL;
}

bool pfi_codec_describe(const pfi_codec *self, pfi_system *system, pfi_error *error) {
    if (!pfi_check_given(self, "the codec", error)) return false;
    if (self->code == NULL)
        return PFI_REFUSE(error, "the codec has no code yet, so call pfi_codec_set_code, "
                                 "pfi_codec_construct or pfi_codec_set_block first");
    if (!pfi_settings_describe(&self->settings, outline_of(self), system, error)) return false;
    system->link.code = self->code;
    return true;
}

bool pfi_codec_prepare_frame(pfi_codec *self, pfi_system *system, pfi_error *error) {
    if (!pfi_codec_describe(self, system, error)) return false;
    if (self->core.frame != NULL &&
        memcmp(&self->core.frame->decoder, &system->decoder, sizeof system->decoder) == 0)
        return true;
    discard_core(self);
    self->core.frame = pfi_input_create(&system->decoder, error);
    return self->core.frame != NULL;
}

bool pfi_codec_threshold(const pfi_system *system, uint64_t *threshold, pfi_error *error) {
    *threshold = pfi_threshold(system->delta);
    return *threshold > 0 || system->delta == 0 ||
           PFI_REFUSE(
               error,
               "the injector's 32-bit threshold would round %g to 0, so PFI_CODEC_DELTA must "
               "be 0, or from 1.2e-10 to 1, for the golden model",
               system->delta);
}

bool pfi_codec_check(const pfi_codec *codec, pfi_error *error) {
    return pfi_codec_describe(codec, &(pfi_system){0}, error);
}

uint32_t pfi_codec_payload_bits(const pfi_codec *codec) {
    pfi_system system;
    if (!pfi_codec_describe(codec, &system, NULL)) return 0;
    if (pfi_codec_has_block(codec)) return codec->plan.block.payload_bits;
    return pfi_payload_bits(pfi_code_info_bits(codec->code), system.link.crc);
}

uint32_t pfi_codec_sent_bits(const pfi_codec *codec) {
    if (!pfi_codec_check(codec, NULL)) return 0;
    return pfi_codec_has_block(codec) ? codec->plan.block.sent_bits : pfi_code_length(codec->code);
}

uint32_t pfi_codec_segments(const pfi_codec *codec) {
    if (!pfi_codec_check(codec, NULL)) return 0;
    return pfi_codec_has_block(codec) ? codec->plan.segments : 1;
}

pfi_rate_matching pfi_codec_rate_matching(const pfi_codec *codec) {
    return pfi_codec_check(codec, NULL) ? codec->plan.matching : PFI_REPETITION_OF_BITS;
}

uint32_t pfi_codec_frame_length(const pfi_codec *codec) {
    return pfi_codec_check(codec, NULL) ? pfi_code_length(codec->code) : 0;
}

uint32_t pfi_codec_message_bits(const pfi_codec *codec) {
    if (!pfi_codec_check(codec, NULL)) return 0;
    return pfi_message_bits(pfi_codec_configuration(codec), pfi_code_info_bits(codec->code));
}

uint32_t pfi_codec_output_bits(const pfi_codec *codec) {
    if (!pfi_codec_check(codec, NULL)) return 0;
    return pfi_bits_put_out(pfi_codec_configuration(codec), pfi_code_info_bits(codec->code));
}

uint32_t pfi_codec_lanes(const pfi_codec *codec) {
    pfi_system system;
    return pfi_codec_describe(codec, &system, NULL) ? pfi_decoder_lanes(&system.decoder) : 0;
}

bool pfi_codec_configuration_word(const pfi_codec *codec, uint32_t *word, pfi_error *error) {
    pfi_system system;
    if (!pfi_codec_describe(codec, &system, error) || !pfi_check_given(word, "the word", error))
        return false;
    if (!pfi_is_list(&system.decoder))
        return PFI_REFUSE(error,
                          "the SC core takes no configuration word; only a list decoder does");
    *word = pfi_configuration_word(pfi_codec_configuration(codec));
    return true;
}

static int64_t count_of_frame(const pfi_decoding *frame, pfi_codec_counter counter) {
    switch (counter) {
    case PFI_CODEC_DECODED_BITS: return frame->decoded;
    case PFI_CODEC_ERASED: return frame->erased;
    case PFI_CODEC_CRC_FAILED: return frame->crc_failed;
    case PFI_CODEC_FAULTS: return (int64_t)frame->faults;
    case PFI_CODEC_CYCLES: return (int64_t)frame->cycles;
    case PFI_CODEC_PERIOD: return (int64_t)frame->period;
    default: return -1;
    }
}

static int64_t count_of_run(const pfi_codec *self, pfi_codec_counter counter) {
    const pfi_counts *tally = &self->state.run.tally;
    const bool of_model = self->state.engine == PFI_CODEC_MODEL_ENGINE;
    const bool flags_nothing = pfi_codec_get(self, PFI_CODEC_CHANNEL) != PFI_BEC &&
                               pfi_codec_get(self, PFI_CODEC_LIST) == 0;
    switch (counter) {
    case PFI_CODEC_FRAMES: return (int64_t)tally->trials;
    case PFI_CODEC_ERRORS: return (int64_t)tally->failures;
    case PFI_CODEC_UNDETECTED:
        return (int64_t)(flags_nothing ? tally->failures : tally->undetected);
    case PFI_CODEC_BIT_ERRORS: return (int64_t)tally->bit_errors;
    case PFI_CODEC_FAULT_SUM: return of_model ? (int64_t)tally->faults : -1;
    case PFI_CODEC_CYCLE_SUM: return of_model ? (int64_t)tally->cycles : -1;
    case PFI_CODEC_COMPLETE: return self->state.run.complete;
    default: return -1;
    }
}

int64_t pfi_codec_count(const pfi_codec *codec, pfi_codec_counter counter) {
    if (codec == NULL) return -1;
    if (counter >= PFI_CODEC_FRAMES)
        return codec->state.has_run ? count_of_run(codec, counter) : -1;
    return codec->state.has_decoded ? count_of_frame(&codec->state.decoding, counter) : -1;
}
