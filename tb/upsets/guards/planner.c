#include "tb/upsets/guards/planner.h"

#include "tb/upsets/guards/referee.h"

#include <stdlib.h>

enum { USUAL_STAGES = 240 }; /* for the progress bar */

static const promise_set of_any_upset =
    PROMISE(NO_HANG) | PROMISE(NO_LATER_DAMAGE) | PROMISE(NOTHING_SILENT) | PROMISE(CRC_HOLDS);

void set_stage(planner *self, stage_set set, trial_script script) {
    set.configuration = self->configuration;
    const double done = (double)self->stages_made++ / USUAL_STAGES;
    self->has_stage = pfi_watch_tell(self->stages->guarded.target.setup.watch,
                                     "running without upsets", done, NULL) &&
                      stage_make(self->stages, set, script, &self->stage);
    upset_target *target = &self->stage.frames.target;
    if (script.during == DURING_IDLE)
        target->first_cycle = target->cycles = rest_cycles(self->decoder);
}

guard_check *add_check(planner *self, const number_list *flops, flip_pattern pattern,
                       promise_set promises, uint64_t cycles, uint64_t rounds) {
    const upset_target *staged = &self->stage.frames.target;
    const pfi_configuration told = self->stage.frames.source.configuration;
    promises &= promises_of(self->decoder);
    if (!told.keeps_crc || told.crc == PFI_NO_CRC) promises &= ~PROMISE(CRC_HOLDS);
    number_list chosen = {0};
    for (size_t k = 0; self->has_stage && promises != 0 && k < flops->count; k++) {
        if (pfi_bit(staged->is_chosen, flops->items[k])) numbers_add(&chosen, flops->items[k]);
    }
    if (chosen.count == 0) return NULL;
    checklist *list = self->list;
    guard_check *check = must_allocate(1, sizeof *check);
    *check = self->stage;
    upset_target *target = &check->frames.target;
    target->flops = chosen;
    target->cycles = pfi_min(target->cycles, cycles);
    target->setup.exhaustive = true;
    target->work = &guard_workload;
    check->roles = &list->roles;
    check->pattern = pattern;
    check->promises = promises | PROMISE(CHANGES_NOTHING);
    check->strikes_data = is_data(list->roles.role_of[chosen.items[0]]);
    check->trials = chosen.count * target->cycles * rounds;
    list->checks =
        must_reserve(list->checks, &list->capacity, list->count + 1, sizeof(guard_check *));
    return list->checks[list->count++] = check;
}

void check_control(planner *self) {
    guard_check *check = add_check(self, with_role(self, HOLDS_CONTROL), FLIP_IN_EVERY_CYCLE,
                                   of_any_upset | PROMISE(ONLY_DATA_SHOWS) |
                                       PROMISE(CONTROL_HEALS) | PROMISE(STATE_ENDS_CLEAN),
                                   1, 1);
    if (check != NULL) check->frames.target.first_cycle = 0;
}

/* A word that is not in use need not be repaired. While a set loads, which are is not yet known. */
void check_set(planner *self) {
    const bool loads = loads_a_set(&self->stage.frames.script);
    const promise_set of_words_in_use =
        PROMISE(STATE_ENDS_CLEAN) | (loads ? 0 : PROMISE(SET_IS_REPAIRED));
    add_check(self, with_role(self, HOLDS_SET), FLIP_ONCE,
              of_any_upset | PROMISE(ONLY_DATA_SHOWS) |
                  (self->stage.fills_store ? of_words_in_use : 0),
              ALL_CYCLES, 1);
}

void check_data(planner *self, const number_list *flops, uint64_t rounds) {
    add_check(self, flops, FLIP_ONCE,
              of_any_upset | OF_FLAGS | PROMISE(READS_AS_ERASURE) | PROMISE(STATE_ENDS_CLEAN),
              ALL_CYCLES, rounds);
}

void check_all_flops(planner *self, stage_set set, trial_script script) {
    set_stage(self, set, script);
    check_control(self);
    check_set(self);
    check_data(self, &self->data, 1);
}

/* The way of a flag to TUSER is the same for all flops of a word. So one of each stands for the
 * others, except in the root, whose sign is the last to be read. A set that is there for its way
 * through the partial sums has all of those. */
void check_under_stall(planner *self, stage_set set, uint32_t stall) {
    const flop_roles *roles = &self->list->roles;
    number_list flops = {0};
    for (const number_list *word = roles->words; word < roles->words + roles->word_count; word++) {
        const uint32_t which = word->items[self->stages_made % word->count];
        if (is_data(roles->role_of[which])) numbers_add(&flops, which);
    }
    for (size_t k = 0; k < self->root.count; k++) numbers_add(&flops, self->root.items[k]);
    const number_list *sums = with_role(self, HOLDS_SUM);
    for (size_t k = 0; set.shape != LAST_LEAVES && k < sums->count; k++)
        numbers_add(&flops, sums->items[k]);
    numbers_sort(&flops);
    set_stage(self, set, one_by_one(stall));
    check_control(self);
    check_data(self, &flops, 1);
    free(flops.items);
}
