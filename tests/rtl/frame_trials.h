/* What the suites that upset the synthesized core share. */
#ifndef POLARFI_TESTS_RTL_FRAME_TRIALS_H
#define POLARFI_TESTS_RTL_FRAME_TRIALS_H

#include "tb/beats.h"
#include "tb/upsets/frames/survey.h"
#include "tb/upsets/trials.h"
#include "tests/support/netlists.h"

#include <stdlib.h>

enum { TRIAL_FRAMES = 3 };

static inline frame_source source_of(pfi_decoder decoder, pfi_guard guard, const pfi_code *code,
                                     double p, uint64_t seed) {
    decoder.guard = guard;
    return (frame_source){{decoder, .link = {code, .p = p}}, .seed = seed};
}

typedef struct {
    frame_target of;
    frame_setup setup;
    trial_runner *runner;
    const trial *trials;
    size_t count;
} campaign;

/* A count of 0 is that of the exhaustive run. */
static inline campaign *run_campaign(const frame_setup *setup, size_t count) {
    campaign *self = must_allocate(1, sizeof *self);
    self->setup = *setup;
    pfi_error error;
    cr_assert(
        frame_target_open(&self->of, synthesize(&setup->frames.system.decoder).text, setup, &error),
        "%s", error.message);
    cr_assert_str_empty(self->of.target.disagreement.text);
    self->count = count > 0 ? count : self->of.target.flops.count * self->of.target.cycles;
    self->runner = runner_create(&self->of.target);
    self->trials = runner_run(self->runner, 0, self->count);
    for (size_t k = 0; k < self->count; k++) {
        if (self->trials[k].effect.clean_run_errs)
            cr_assert_fail("trial %zu is said to go wrong without its upset", k);
    }
    return self;
}

static inline void end_campaign(campaign *self) {
    runner_destroy(self->runner);
    target_close(&self->of.target);
    free(self);
}

static inline void draw_frame(pfi_input *frame, const frame_source *source, uint64_t number) {
    pfi_input_draw(frame, source->system.link.code,
                   number == NOISELESS_FRAME ? 0 : source->system.link.p, source->seed, number);
}

static inline bool same_effect(upset_effect a, upset_effect b) {
    return a.outcome == b.outcome && a.lasting == b.lasting;
}

#define TINY_DESIGN \
    { 8, 2, 2, PFI_DUP, .schedule = PFI_SKIP }
#define TINY_MASK "00010111"

#endif
