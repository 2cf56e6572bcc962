#include "tb/verify/stimulus.h"

bool stimulus_open(stimulus *source, const stimulus_setup *setup, pfi_error *error) {
    const pfi_decoder *decoder = &setup->system.decoder;
    *source = (stimulus){.setup = setup,
                         .model = pfi_golden_create(decoder, setup->system.link.code, error),
                         .frame = pfi_input_create(decoder, error)};
    if (source->model == NULL || source->frame == NULL) return false;
    pfi_golden_set_threshold(source->model, stimulus_threshold(setup));
    pfi_golden_configure(source->model, (pfi_configuration){.crc = setup->system.link.crc});
    source->sender = pfi_sender_of(&setup->system);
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
    if (setup->rare) pfi_rare_draw_frame(source->sampler, setup->seed, index, source->frame);
    else pfi_sender_draw(&source->sender, source->frame, setup->seed, index);
    pfi_golden_load_seeds(source->model, source->frame);
    return pfi_golden_decode(source->model, source->frame);
}

bool stimulus_fails(const stimulus *source, const pfi_decoding *result) {
    return result->erased || result->crc_failed ||
           pfi_input_wrong_bits(source->frame, result->bits, result->decoded) > 0;
}
