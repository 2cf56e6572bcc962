#include "tb/verify/stimulus.h"

bool stimulus_open(stimulus *source, const stimulus_setup *setup, pfi_error *error) {
    const pfi_design *design = &setup->design;
    *source = (stimulus){.setup = setup,
                         .model = pfi_soft_model_create(&setup->soft, design, setup->code, error),
                         .frame = pfi_frame_create(design, error)};
    if (source->model == NULL || source->frame == NULL) return false;
    pfi_model_set_threshold(source->model, stimulus_threshold(setup));
    pfi_sender_init(&source->sender, &setup->soft, setup->code, setup->p);
    if (!setup->rare) return true;
    pfi_point point;
    if (!pfi_point_init(&point, design->length, setup->p, setup->delta, design->protect,
                        design->scheme, error))
        return false;
    source->sampler = pfi_rare_create(&setup->soft, setup->code, &point, error);
    return source->sampler != NULL;
}

void stimulus_close(stimulus *source) {
    pfi_model_destroy(source->model);
    pfi_rare_destroy(source->sampler);
    pfi_frame_destroy(source->frame);
}

pfi_result stimulus_make(stimulus *source, uint64_t index) {
    const stimulus_setup *setup = source->setup;
    if (setup->rare)
        source->chosen_bit =
            pfi_rare_draw_frame(source->sampler, setup->delta, setup->seed, index, source->frame);
    else pfi_sender_draw(&source->sender, source->frame, setup->seed, index);
    pfi_model_load_seeds(source->model, source->frame);
    return pfi_model_decode(source->model, source->frame);
}

bool stimulus_fails(const stimulus *source, const pfi_result *result) {
    return result->erased || pfi_frame_wrong_bits(source->frame, result->bits, result->decoded) > 0;
}
