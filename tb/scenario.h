/* What a directed test works with: a bench, and a model that is kept in step with it. */
#ifndef POLARFI_TB_SCENARIO_H
#define POLARFI_TB_SCENARIO_H

#include "tb/scoreboard.h"
#include "tb/stimulus.h"

enum { SCENARIO_FRAMES = 4 };

typedef struct {
    const stimulus_setup *setup;
    bench rtl;
    const pfi_code *code;
    pfi_model *model;
    pfi_frame *frames[SCENARIO_FRAMES];
    bool is_codeword[SCENARIO_FRAMES];
    uint64_t threshold, frames_drawn;
    pfi_random random;
    const char *step; /* what is being tried, for the report */
    difference found; /* the first; nothing more is run after it */
    pfi_error error;
} scenario;

/* Starts after a reset, with the run's code loaded. Call scenario_close whatever the result. */
bool scenario_open(scenario *own, const shim_api *api, const stimulus_setup *setup, uint64_t index,
                   const char *trace);
void scenario_close(scenario *own);

static inline bool scenario_is_over(const scenario *own) {
    return own->found.text[0] != '\0' || own->error.status != PFI_OK;
}

/* A new model for `code`, as after a reset. The RTL is left alone. */
void scenario_expect_code(scenario *own, const pfi_code *code);

/* Sets the fault rate, and loads the lane seeds of frame `slot` into both sides. */
void scenario_seed(scenario *own, double delta, size_t slot);

/* Makes a new random frame in `slot`, and a transfer for it. */
transfer scenario_draw(scenario *own, size_t slot, double p);

/* Runs the transfers, whose frames are those of slots 0, 1, ..., and checks each. */
void scenario_run(scenario *own, transfer *transfers, size_t count, const traffic *how);

#endif
