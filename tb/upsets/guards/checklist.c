#include "tb/upsets/guards/checklist.h"

#include "tb/upsets/guards/list_checks.h"

#include <stdlib.h>

enum { ROOT_ROUNDS = 64, PILED_FRAMES = 16, PILED_TRIALS = 2048, MOST_SET_STAGES = 32 };

static const uint32_t stalls[] = {0, 1, 2, 3, 4, 6, STALL_CYCLES, MOST_STALL_CYCLES};

static bool has_nodes(const planner *self) { return pfi_widest_node(self->decoder) > 1; }

/* Under this set every message and every sum is read. */
static stage_set all_elements(const planner *self) {
    return has_nodes(self) ? (stage_set){.shape = THREE_OF_FOUR} : all_leaves(self);
}

/* Under this one every level is written, and no sum. */
static stage_set only_messages(const planner *self) {
    return has_nodes(self) ? (stage_set){.shape = LAST_BUT_ONE} : last_leaves(1, 0);
}

static stage_set every_word(const planner *self, double p) {
    return (stage_set){ONE_A_WORD, self->words, .p = p};
}

/* The rest has four equal parts. In the first, the decoder still fetches from its new set. A flip
 * falls in the second, at any place of the scrubber, and the others are the time for two repairs.
 */
static trial_script at_rest(const planner *self) {
    return (trial_script){DURING_IDLE, .lead = 4 * rest_cycles(self->decoder)};
}

/* The root is struck far more often, as it alone is read both as a message and as a partial sum,
 * and what that leads to depends on the frame. */
static void check_every_flop_in_every_cycle(planner *self) {
    const stage_set own = {.shape = OWN_SET}, stairs = {STAIRS, .p = 0.5};
    check_all_flops(self, all_elements(self), in_frames(0));
    check_data(self, &self->root, ROOT_ROUNDS);
    check_all_flops(self, stairs, one_by_one(0));
    check_data(self, &self->root, ROOT_ROUNDS);
    check_all_flops(self, all_leaves(self), one_by_one(MOST_STALL_CYCLES));
    check_all_flops(self, own, in_frames(0));
    check_all_flops(self, own, in_frames(STALL_CYCLES));
    check_all_flops(self, own, at_rest(self));
    check_all_flops(self, own, in_load(self));
    check_all_flops(self, (stage_set){.shape = FIRST_LEAF}, in_frames(0));
    check_all_flops(self, last_leaves(1, 1), in_frames(2));
    check_all_flops(self, every_word(self, 1), in_frames(0));
    check_all_flops(self, every_word(self, 0), at_rest(self));
    check_all_flops(self, every_word(self, 0), in_load(self));
    for (uint32_t stall = 0; stall <= 2; stall += 2) {
        check_all_flops(self, last_leaves(0, 0), in_frames(stall));
        check_all_flops(self, every_word(self, 0), (trial_script){.stall = stall, .dropped = 1});
    }
    check_all_flops(self, stairs, (trial_script){.dropped = 2});
    check_all_flops(self, every_word(self, 0), (trial_script){.gap = 1, .set_after = 1});
    check_all_flops(self, every_word(self, 0),
                    (trial_script){.set_after = input_beats(self->decoder)});
    /* A new set may begin at any place of the scrubber. */
    for (uint32_t place = 0; place < pfi_min(self->words, MOST_SET_STAGES); place++) {
        trial_script with_gaps = in_load(self);
        with_gaps.lead += place;
        with_gaps.gap = MOST_GAP_CYCLES;
        set_stage(self, every_word(self, 0), with_gaps);
        check_control(self);
        check_set(self);
    }
    set_stage(self, all_elements(self), one_by_one(0));
    add_check(self, &self->data, FLIP_AND_HOLD, OF_FLAGS, 1, 1);
}

/* A frame's ninth bit sends its first beat. So a stall begins some steps after that bit, or after
 * the tenth or eleventh, and these sets put it on each of the first steps of every descent. */
static void check_frame_ends_and_descents(planner *self) {
    const uint32_t length = self->decoder->length;
    for (size_t k = 0; k < PFI_COUNT(stalls); k++) {
        for (uint32_t bits = 1; bits <= pfi_min(length, LONGEST_SHORT_FRAME); bits++)
            check_under_stall(self, last_leaves(bits, 0), stalls[k]);
    }
    /* A list decoder puts out nothing before its last step. */
    for (uint32_t width = 2; width < length && !pfi_is_list(self->decoder); width *= 2) {
        for (uint32_t bits = 9; bits <= pfi_min(length - width, 11); bits++)
            check_under_stall(self, (stage_set){DESCENT, bits, .width = width}, 3);
    }
}

/* Usual codes end each subtree on its last leaf, and so use only some ways to their partial sums.
 */
static void check_unusual_sets(planner *self) {
    for (uint32_t width = 1; width < self->decoder->length / 2; width *= 2)
        check_under_stall(self, (stage_set){TWO_LEAVES, .width = width}, 0);
    for (uint32_t one_in = 2; one_in <= 9; one_in++)
        check_under_stall(self, (stage_set){IRREGULAR, .count = one_in}, one_in);
}

/* Each kind and width of node, as it is decided, put out and used for partial sums. */
static void check_nodes(planner *self) {
    for (uint32_t width = 2; width <= pfi_widest_node(self->decoder); width *= 2) {
        for (pfi_node_kind kind = PFI_RATE_1; kind <= pfi_last_node_kind(width); kind++) {
            const stage_set set = {NODES, .width = width, .kind = kind};
            check_all_flops(self, set, one_by_one(0));
            check_under_stall(self, set, 3);
        }
    }
}

static void check_pairs(planner *self, flip_pattern pattern, promise which, uint64_t cycles,
                        uint64_t rounds) {
    add_check(self, with_role(self, HOLDS_SET), pattern, PROMISE(which), cycles, rounds);
}

static void check_two_flips_in_a_word(planner *self) {
    const flop_roles *roles = &self->list->roles;
    const number_list *set = with_role(self, HOLDS_SET);
    uint64_t every_partner = 0; /* in so many rounds, from one side of each pair */
    for (size_t k = 0; k < set->count; k++)
        every_partner =
            pfi_max(every_partner, roles->words[roles->word_of[set->items[k]]].count / 2);
    set_stage(self, every_word(self, 0), at_rest(self));
    check_pairs(self, FLIP_PAIR, DOUBLE_IS_FLAGGED, 1, every_partner);
    check_pairs(self, FLIP_PAIR_AND_MEND, DOUBLE_IS_FLAGGED, ALL_CYCLES, 1);
    check_pairs(self, FLIP_PARTNER_LATER, NO_PILE_UP, ALL_CYCLES, 1);

    /* Frames that end before they have read the word, or read none. */
    trial_script short_frames = at_rest(self);
    short_frames.dropped = 1;
    short_frames.stall = 2;
    set_stage(self, every_word(self, 1), short_frames);
    check_pairs(self, FLIP_PAIR, DOUBLE_IS_FLAGGED, ALL_CYCLES, 1);

    for (uint32_t stall = 0; stall <= STALL_CYCLES; stall += STALL_CYCLES) {
        set_stage(self, all_leaves(self), in_frames(stall));
        check_pairs(self, FLIP_PAIR, DOUBLE_IS_FLAGGED, ALL_CYCLES, 1);
        set_stage(self, every_word(self, 0), in_frames(stall));
        check_pairs(self, FLIP_PAIR, DOUBLE_IS_FLAGGED, ALL_CYCLES, 1);
    }
    /* With each number of words in use. */
    const uint32_t stride = (uint32_t)pfi_max(self->words / MOST_SET_STAGES, 1) | 1;
    for (uint32_t count = 1; count < self->words; count += stride) {
        set_stage(self, (stage_set){ONE_A_WORD, .count = count}, at_rest(self));
        check_pairs(self, FLIP_PAIR, DOUBLE_IS_FLAGGED, 2, 1);
        check_pairs(self, FLIP_PARTNER_LATER, NO_PILE_UP, 2, 1);
    }
}

/* Also one that is offered within a frame, or has to wait for two. */
static void check_new_set_after_two_flips(planner *self) {
    const uint32_t places[] = {1, 2 * input_beats(self->decoder)};
    for (size_t k = 0; k < PFI_COUNT(places); k++) {
        trial_script script = at_rest(self);
        script.set_after = places[k];
        set_stage(self, all_leaves(self), script);
        add_check(self, with_role(self, HOLDS_SET), FLIP_PAIR,
                  PROMISE(DOUBLE_IS_FLAGGED) | PROMISE(NEW_SET_CLEARS), ALL_CYCLES, 1);
    }
    const stage_set new_sets[] = {every_word(self, 0), last_leaves(1, 0), last_leaves(0, 0)};
    for (size_t k = 0; k < PFI_COUNT(new_sets); k++) {
        set_stage(self, new_sets[k], in_load(self));
        check_pairs(self, FLIP_PAIR, NEW_SET_CLEARS, in_load(self).lead, 1);
    }
}

/* These alone are drawn at random. */
static void check_long_runs(planner *self) {
    const number_list *flops[] = {&self->data, with_role(self, HOLDS_SET)};
    set_stage(self, (stage_set){.shape = OWN_SET},
              (trial_script){.pile_up = PILED_FRAMES, .stall = 2, .holds_second = true});
    for (size_t k = 0; k < PFI_COUNT(flops); k++) {
        guard_check *check = add_check(
            self, flops[k], FLIP_ONCE,
            PROMISE(NO_PILE_UP) | PROMISE(NOTHING_SILENT) | PROMISE(CRC_HOLDS), ALL_CYCLES, 1);
        if (check == NULL) continue;
        check->frames.target.setup.exhaustive = false;
        check->trials = PILED_TRIALS;
    }
}

/* The root is the smallest stored word of messages. */
static void list_data(planner *self) {
    const flop_roles *roles = &self->list->roles;
    const netlist *circuit = &self->stages->guarded.target.circuit;
    for (uint32_t k = 0; k < circuit->flop_count; k++) {
        const number_list *word = &roles->words[roles->word_of[k]];
        if (is_data(roles->role_of[k])) numbers_add(&self->data, k);
        if (roles->role_of[k] == HOLDS_MESSAGE && is_storage(&circuit->flops[k]) &&
            (self->root.count == 0 || word->count < self->root.count))
            self->root = *word;
    }
}

static bool find_roles(planner *self) {
    guard_check all, messages;
    if (!stage_make(self->stages, all_elements(self), in_frames(0), &all) ||
        !stage_make(self->stages, only_messages(self), in_frames(0), &messages))
        return false;
    roles_find(&self->list->roles, &all.frames, &messages.frames);
    return true;
}

void checklist_make(checklist *self, stage_maker *stages) {
    const pfi_decoder *decoder = &stages->guarded.source.system.decoder;
    planner plan = {self, stages, decoder, .words = info_beats(decoder->length)};
    if (pfi_is_list(decoder))
        plan.configuration = (pfi_configuration){PFI_CRC_6, .keeps_crc = true};
    *self = (checklist){0};
    if (!(pfi_is_list(decoder) ? find_roles_in_list(&plan) : find_roles(&plan))) return;
    list_data(&plan);
    check_two_flips_in_a_word(&plan);
    check_new_set_after_two_flips(&plan);
    check_every_flop_in_every_cycle(&plan);
    check_unusual_sets(&plan);
    check_nodes(&plan);
    check_frame_ends_and_descents(&plan);
    check_long_runs(&plan);
    if (pfi_is_list(decoder)) check_list_configurations(&plan);
    free(plan.data.items);
    pfi_watch_tell(stages->guarded.target.setup.watch, "running without upsets", 1, NULL);
    if (!plan.has_stage) checklist_free(self);
}

void checklist_free(checklist *self) {
    for (size_t k = 0; k < self->count; k++) {
        free(self->checks[k]->frames.target.flops.items);
        free(self->checks[k]);
    }
    free(self->checks);
    roles_free(&self->roles);
    *self = (checklist){0};
}
