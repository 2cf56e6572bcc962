/* What a directed test works with: a bench, and a model that is kept in step with it. */
#ifndef POLARFI_TB_VERIFY_SCENARIO_H
#define POLARFI_TB_VERIFY_SCENARIO_H

#include "host/interrupt.h"
#include "tb/verify/lockstep.h"
#include "tb/verify/scoreboard.h"
#include "tb/verify/stimulus.h"

enum { SCENARIO_FRAMES = 4 };

extern const traffic smooth, rough;

typedef struct {
    pfi_code *code;
    pfi_configuration configuration;
} scenario_set;

typedef struct {
    const stimulus_setup *setup;
    const pfi_decoder *decoder;
    bench rtl;

    /* The RTL's state, as it should be */
    pfi_golden *model;
    const pfi_code *code;
    counters counted;

    pfi_input *frames[SCENARIO_FRAMES];
    const pfi_code *codeword_of[SCENARIO_FRAMES]; /* NULL if it is none */
    bool has_llrs[SCENARIO_FRAMES]; /* or else a soft decoder gets some that fit its symbols */
    bool forced_ahead;              /* the first frame's forced faults are in the RTL already */
    pfi_decoding result;            /* the model's, of the last frame */
    uint64_t frames_drawn;
    pfi_random random;

    uint64_t *leaves; /* of the set in the making */
    scenario_set *sets;
    size_t set_count, set_capacity;

    lockstep *steps;   /* NULL unless the steps of each run are compared with the model's */
    bool judges_steps; /* one that differs fails the test, even if the ports agree */

    char step[128];   /* what is being tried, for the report */
    difference found; /* the first; nothing more is run after it */
    pfi_error error;
} scenario;

/* Starts after a reset, with the run's code loaded. Call scenario_close whatever the result. */
bool scenario_open(scenario *self, const shim_api *api, const stimulus_setup *setup, uint64_t index,
                   const char *trace);
void scenario_close(scenario *self);

static inline bool scenario_is_over(const scenario *self) {
    return self->found.text[0] != '\0' || self->error.status != PFI_OK || is_interrupted();
}

/* Ends the step before, and names the next. */
PFI_PRINTF(2) void scenario_step(scenario *self, const char *format, ...);

/* Below `count`. */
uint32_t scenario_pick(scenario *self, uint64_t count);

/* A set is made of the leaves added since the last one, and lasts as long as the scenario. A list
 * decoder puts out all of its bits, and checks a CRC that changes from set to set. */
void scenario_add_leaves(scenario *self, uint32_t first, uint32_t count);
void scenario_add_node(scenario *self, pfi_node node);
const pfi_code *scenario_make_set(scenario *self);
const pfi_code *scenario_set_of(scenario *self, uint32_t first, uint32_t count);

/* The same for a block of this length, which for a list may be less than the core's. */
const pfi_code *scenario_make_block(scenario *self, uint32_t length,
                                    pfi_configuration configuration);
pfi_configuration scenario_configuration(const scenario *self, const pfi_code *code);

/* Gives such a set another configuration, before it is sent. Only a list decoder takes notice. */
const pfi_code *scenario_configure(scenario *self, const pfi_code *set,
                                   pfi_configuration configuration);

/* Adds the first log2(L) leaves. While as many of the first LLRs are 0, they fill a list with paths
 * that have the same metric and go on to compute the same messages. */
void scenario_fill_list(scenario *self);

/* The set that ends an erased frame soonest, and in a list makes every lane write. */
const pfi_code *scenario_first_leaves(scenario *self);

/* Quick to decode. It has leaves in both halves, and its last bit needs a beat of its own. */
const pfi_code *scenario_short_set(scenario *self);

/* Each acts on both sides. Without a fault port, there are no faults at any delta. */
void scenario_load_set(scenario *self, const pfi_code *code);
void scenario_reset(scenario *self, unsigned cycles, bool busy);
void scenario_clear(scenario *self);
void scenario_set_threshold(scenario *self, uint64_t threshold);
void scenario_seed_lane(scenario *self, uint32_t lane, uint64_t seed);
void scenario_seed(scenario *self, double delta); /* all lanes, at random */

/* About one fault in a frame and path, so that most frames get far. */
double scenario_mild_delta(const scenario *self);

/* Each makes a new frame in `slot`, and a transfer for it. A blank one is all zeros, for the caller
 * to fill. */
transfer scenario_draw_for(scenario *self, size_t slot, const pfi_code *code, double p);
transfer scenario_draw(scenario *self, size_t slot, double p);
transfer scenario_blank(scenario *self, size_t slot);

/* A frame with this LLR throughout, of which the erasure decoder gets the signs. For a soft one, an
 * LLR other than 0 that is often small, at the channel's limit or beyond it. */
transfer scenario_blank_llrs(scenario *self, size_t slot, int8_t llr);
int8_t scenario_pick_llr(scenario *self, bool negative);

/* For a set whose first leaf is reached by g steps down to the level of this width. Each element is
 * then the sum of some symbols, and these give it a value in frame 0, which must be all zeros. The
 * last does so for a level that is written by f behind such a level. */
int scenario_largest_sum(const scenario *self, uint32_t width);
void scenario_set_sum(const scenario *self, uint32_t width, uint32_t element, int value);
void scenario_set_f_result(const scenario *self, uint32_t width, uint32_t element, int value);

/* Forces a fault in frame 0. The SC core has only place 0. */
void scenario_force(scenario *self, unsigned place, unsigned level, uint32_t position,
                    unsigned copy);

/* Runs the transfers and checks each. */
void scenario_run(scenario *self, transfer *transfers, size_t count, const traffic *how);
void scenario_run_one(scenario *self, double p, const traffic *how);

/* Frames back to back under mild faults. The first has no erasures, to give every bit, and the
 * others come from the run's channel. */
void scenario_run_train(scenario *self, const traffic *how);

#endif
