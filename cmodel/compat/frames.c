/* The released functions of designs, frames and the model. */
#include "base/error.h"
#include "compat/convert.h"
#include "model/model.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Temporaries that last to the end of their block. */
#define DECODER(soft, design) ((pfi_decoder[]){pfi_system_of_design(soft, design, NULL, 0).decoder})
#define INPUT(frame) ((pfi_input[]){pfi_input_of(frame)})

bool pfi_design_check(const pfi_design *design, pfi_error *error) {
    return pfi_decoder_check(DECODER(NULL, design), error);
}

unsigned pfi_design_copies(const pfi_design *design, unsigned level) {
    return pfi_decoder_copies(DECODER(NULL, design), level);
}

uint32_t pfi_design_lanes(const pfi_design *design) {
    return pfi_decoder_lanes(DECODER(NULL, design));
}

uint32_t pfi_design_first_lane(const pfi_design *design, unsigned copy) {
    return pfi_decoder_first_lane(DECODER(NULL, design), copy);
}

pfi_frame *pfi_frame_create(const pfi_design *design, pfi_error *error) {
    pfi_input *made = pfi_input_create(DECODER(NULL, design), error);
    pfi_frame *frame = made != NULL ? pfi_allocate(1, sizeof *frame, error) : NULL;
    if (frame != NULL) {
        *frame = (pfi_frame){*design,     made->message, made->values, made->erased,
                             made->seeds, made->forced,  false};
        made->message = NULL; /* so that the arrays stay */
    }
    pfi_input_destroy(made);
    return frame;
}

void pfi_frame_destroy(pfi_frame *frame) {
    if (frame != NULL) free(frame->message);
    free(frame);
}

int8_t *pfi_frame_llrs(const pfi_frame *frame) { return pfi_input_of(frame).llrs; }

void pfi_soft_frame_draw(const pfi_soft *soft, pfi_frame *frame, const pfi_code *code, double p,
                         uint64_t seed, uint64_t index) {
    const uint32_t length = frame->design.length;
    const pfi_system system = pfi_system_of_design(soft, NULL, code, fmin(fmax(p, 0), 1));
    if (pfi_code_length(code) != length) {
        for (size_t word = 0; word < pfi_words(length); word++)
            frame->erased[word] = pfi_ones(length);
        if (pfi_is_soft(&system.decoder)) memset(pfi_frame_llrs(frame), 0, length);
    } else if (pfi_is_soft(&system.decoder)) {
        pfi_sender_draw((pfi_sender[]){pfi_sender_of(&system)}, INPUT(frame), seed, index);
    } else {
        pfi_input_draw(INPUT(frame), code, p, seed, index);
    }
}

void pfi_frame_draw(pfi_frame *frame, const pfi_code *code, double p, uint64_t seed,
                    uint64_t index) {
    pfi_soft_frame_draw(NULL, frame, code, p, seed, index);
}

bool pfi_frame_force(pfi_frame *frame, unsigned level, uint32_t position, unsigned copy,
                     pfi_error *error) {
    const bool ok = pfi_input_force(INPUT(frame), level, position, copy, error);
    frame->has_forced = frame->has_forced || ok;
    return ok;
}

void pfi_frame_clear_forced(pfi_frame *frame) {
    pfi_input_clear_forced(INPUT(frame));
    frame->has_forced = false;
}

const uint64_t *pfi_frame_forced(const pfi_frame *frame, unsigned level, unsigned copy) {
    if (level < 1 || level > pfi_log2(frame->design.length) || copy >= PFI_MAX_COPIES) return NULL;
    return pfi_input_forced(INPUT(frame), level, copy);
}

struct pfi_model {
    pfi_golden *golden;
    uint32_t length;
    pfi_write_observer *observer;
    void *context;
    const int8_t *written;
};

pfi_model *pfi_soft_model_create(const pfi_soft *soft, const pfi_design *design,
                                 const pfi_code *code, pfi_error *error) {
    pfi_golden *golden = pfi_golden_create(DECODER(soft, design), code, error);
    pfi_model *model = golden != NULL ? pfi_allocate(1, sizeof *model, error) : NULL;
    if (model != NULL) *model = (pfi_model){.golden = golden, .length = design->length};
    else pfi_golden_destroy(golden);
    return model;
}

pfi_model *pfi_model_create(const pfi_design *design, const pfi_code *code, pfi_error *error) {
    return pfi_soft_model_create(NULL, design, code, error);
}

void pfi_model_destroy(pfi_model *model) {
    if (model != NULL) pfi_golden_destroy(model->golden);
    free(model);
}

void pfi_model_set_threshold(pfi_model *model, uint64_t threshold) {
    pfi_golden_set_threshold(model->golden, threshold);
}

void pfi_model_seed(pfi_model *model, uint32_t lane, uint64_t seed) {
    pfi_golden_seed(model->golden, lane, seed);
}

void pfi_model_load_seeds(pfi_model *model, const pfi_frame *frame) {
    pfi_golden_load_seeds(model->golden, INPUT(frame));
}

static void pass_on(void *context, const pfi_stored *at) {
    pfi_model *model = context;
    model->written = at->llrs;
    model->observer(model->context,
                    &(pfi_write){at->cycle, at->level, at->copy, at->position, at->lane, at->count,
                                 at->plus, at->minus, at->struck});
}

void pfi_model_observe(pfi_model *model, pfi_write_observer *observer, void *context) {
    model->observer = observer;
    model->context = context;
    pfi_golden_observe(model->golden, observer != NULL ? pass_on : NULL, model);
}

const int8_t *pfi_model_written(const pfi_model *model) { return model->written; }

pfi_result pfi_model_decode(pfi_model *model, const pfi_frame *frame) {
    static const uint64_t no_bits[1];
    if (frame->design.length != model->length) return (pfi_result){.bits = no_bits, .erased = true};
    const pfi_decoding got = pfi_golden_decode(model->golden, INPUT(frame));
    return (pfi_result){got.bits, got.decoded, got.erased, got.faults, got.cycles, got.period};
}
