/* The steps from which a checklist is made: a stage is set, and checks are added on it. */
#ifndef POLARFI_TB_UPSETS_GUARDS_PLANNER_H
#define POLARFI_TB_UPSETS_GUARDS_PLANNER_H

#include "tb/upsets/guards/stage.h"

/* The checks refer to the list, so it must stay put. */
typedef struct {
    flop_roles roles;
    guard_check **checks;
    size_t count, capacity;
} checklist;

typedef struct {
    checklist *list;
    stage_maker *stages;
    const pfi_decoder *decoder;
    uint32_t words; /* of the set */
    number_list data, root;
    pfi_configuration configuration; /* of the stages to come, for a list decoder */
    guard_check stage;               /* that checks are being added on */
    bool has_stage;
    size_t stages_made;
} planner;

#define OF_FLAGS (PROMISE(READS_ARE_FLAGGED) | PROMISE(SUMS_ARE_FLAGGED))

static inline const number_list *with_role(const planner *self, flop_role role) {
    return &self->list->roles.with_role[role];
}

#define ALL_CYCLES UINT64_MAX

enum { LONGEST_SHORT_FRAME = 17 }; /* bits: each length modulo 8, behind no, one and two beats */

static inline stage_set last_leaves(uint32_t count, double p) {
    return (stage_set){LAST_LEAVES, count, .p = p};
}

static inline stage_set all_leaves(const planner *self) {
    return last_leaves(self->decoder->length, 0);
}

static inline trial_script in_frames(uint32_t stall) { return (trial_script){.stall = stall}; }

static inline trial_script in_load(const planner *self) {
    return (trial_script){DURING_LOAD, .lead = rest_cycles(self->decoder)};
}

static inline trial_script one_by_one(uint32_t stall) {
    return (trial_script){.stall = stall, .holds_second = true};
}

void set_stage(planner *self, stage_set set, trial_script script);

/* Each of the flops that the user has chosen, in each of the stage's first `cycles`. NULL if there
 * is nothing to check. */
guard_check *add_check(planner *self, const number_list *flops, flip_pattern pattern,
                       promise_set promises, uint64_t cycles, uint64_t rounds);

/* Single flips, with the promises that hold for each role. */
void check_control(planner *self);
void check_set(planner *self);
void check_data(planner *self, const number_list *flops, uint64_t rounds);

/* These set their own stage. */
void check_all_flops(planner *self, stage_set set, trial_script script);
void check_under_stall(planner *self, stage_set set, uint32_t stall);

#endif
