#include "tb/verify/stimulus.h"

bool stimulus_open(stimulus *source, const stimulus_setup *setup, pfi_error *error) {
    const pfi_decoder *decoder = &setup->system.decoder;
    *source = (stimulus){.setup = setup,
                         .model = pfi_golden_create(decoder, setup->system.link.code, error),
                         .frame = pfi_input_create(decoder, error)};
    if (source->model == NULL || source->frame == NULL) return false;
    pfi_golden_set_threshold(source->model, stimulus_threshold(setup));
    source->sender = pfi_sender_of(&setup->system);
    pfi_golden_configure(source->model, source->sender.configuration);
    if (!setup->rare) return true;
    source->sampler = pfi_rare_create(&setup->system, error);
    return source->sampler != NULL;
}

void stimulus_close(stimulus *source) {
    pfi_golden_destroy(source->model);
    pfi_rare_destroy(source->sampler);
    pfi_input_destroy(source->frame);
}

pfi_decoding stimulus_make(stimulus *source, uint64_t index) {
    const stimulus_setup *setup = source->setup;
    source->index = index;
    if (setup->rare) pfi_rare_draw_frame(source->sampler, setup->seed, index, source->frame);
    else pfi_sender_draw(&source->sender, source->frame, setup->seed, index);
    pfi_golden_load_seeds(source->model, source->frame);
    return pfi_golden_decode(source->model, source->frame);
}

uint32_t stimulus_wrong_bits(const stimulus *source, const uint64_t *bits, uint32_t count) {
    return pfi_wrong_payload_bits(&source->sender, source->frame, source->index, bits, count);
}

bool stimulus_fails(const stimulus *source, const pfi_decoding *result) {
    return result->erased || result->crc_failed ||
           stimulus_wrong_bits(source, result->bits, result->decoded) > 0;
}
