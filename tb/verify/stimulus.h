/* The frames of a run, each with the golden model's prediction. */
#ifndef POLARFI_TB_VERIFY_STIMULUS_H
#define POLARFI_TB_VERIFY_STIMULUS_H

#include "model/model.h"
#include "simulation/rare.h"
#include "simulation/segments.h"
#include "tb/verify/bench.h"

typedef struct {
    pfi_system system;
    bool rare;     /* frames drawn given a failure, with forced faults and the lanes off */
    double stalls; /* the share of frames with gaps, garbage and back-pressure */
    uint64_t seed;
    timing_rules timing;
} stimulus_setup;

static inline uint64_t stimulus_threshold(const stimulus_setup *setup) {
    return setup->rare ? 0 : pfi_threshold(setup->system.delta);
}

typedef struct {
    const stimulus_setup *setup;
    pfi_golden *model;
    pfi_sender sender;
    pfi_rare *sampler;
    pfi_input *frame;
    uint64_t index; /* of that frame */
} stimulus;

/* Call stimulus_close whatever the result. */
bool stimulus_open(stimulus *source, const stimulus_setup *setup, pfi_error *error);
void stimulus_close(stimulus *source);

/* Makes frame `index` and decodes it on the model. */
pfi_decoding stimulus_make(stimulus *source, uint64_t index);

/* Among the bits that a decoder gave for that frame. */
uint32_t stimulus_wrong_bits(const stimulus *source, const uint64_t *bits, uint32_t count);

/* Whether that frame was erased, or has a wrong bit. */
bool stimulus_fails(const stimulus *source, const pfi_decoding *result);

#endif
