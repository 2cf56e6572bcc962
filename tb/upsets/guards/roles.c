#include "tb/upsets/guards/roles.h"

#include "host/interrupt.h"
#include "tb/upsets/frames/survey.h"

#include <stdlib.h>
#include <string.h>

static void group_words(flop_roles *self, const netlist *circuit) {
    intern_table keys = {0};
    string_list blocks = {0};
    uint32_t *block_of = must_allocate(circuit->register_count, sizeof *block_of);
    for (uint32_t k = 0; k < circuit->register_count; k++) {
        list_add_once(&blocks, circuit->registers[k].block);
        while (strcmp(blocks.items[block_of[k]], circuit->registers[k].block) != 0) block_of[k]++;
    }
    for (uint32_t k = 0; k < circuit->flop_count; k++) {
        const flop *each = &circuit->flops[k];
        const uint32_t key[] = {each->enable, is_storage(each) ? block_of[each->reg] : each->reg};
        self->word_of[k] = intern(&keys, key, PFI_COUNT(key));
    }
    self->word_count = interned_count(&keys);
    self->words = must_allocate(self->word_count, sizeof *self->words);
    for (uint32_t k = 0; k < circuit->flop_count; k++)
        numbers_add(&self->words[self->word_of[k]], k);
    free(block_of);
    list_free(&blocks);
    intern_free(&keys);
}

static bool varies(lanes values) {
    return any_lane(values) && any_lane(lanes_without(first_lanes(LANE_COUNT), values));
}

/* What a flop does in some cycle of the first frame. */
typedef struct {
    bool changes, varies; /* the latter from lane to lane */
} flop_conduct;

/* The caller frees them. */
static flop_conduct *watch_first_frame(const frame_target *target) {
    const uint32_t count = target->target.circuit.flop_count;
    flop_conduct *seen = must_allocate(count, sizeof *seen);
    frame_batch *batch = frame_target_begin_clean(target);
    rig *clean = batch->driven;
    const lanes *flops = machine_flops(&clean->chip);
    while (clean->now.cycle <= target->first_end && !is_interrupted()) {
        rig_run(clean, 1);
        for (uint32_t k = 0; k < count; k++) {
            if (seen[k].varies) continue;
            seen[k].varies = varies(flops[k]);
            seen[k].changes |=
                seen[k].varies || lane_is_set(&flops[k], 0) != machine_flop(&batch->ready, k, 0);
        }
    }
    frame_workload.close(batch);
    return seen;
}

/* Gives `role` to the flops that vary, and notes those that change at all. */
static void mark_varying(flop_roles *self, const frame_target *target, flop_role role,
                         bool *changes) {
    flop_conduct *seen = watch_first_frame(target);
    for (uint32_t k = 0; k < target->target.circuit.flop_count; k++) {
        changes[k] |= seen[k].changes;
        if (seen[k].varies) self->role_of[k] = role;
    }
    free(seen);
}

/* An interleaved block has too many bits to leave a list no choice, so the pointers vary with it.
 * But only the register that puts its bits in order is still without the interleaver. */
static void mark_ordered_bits(flop_roles *self, const frame_target *in_order,
                              const frame_target *interleaved) {
    const netlist *circuit = &in_order->target.circuit;
    flop_conduct *without = watch_first_frame(in_order), *with = watch_first_frame(interleaved);
    bool *is_used_anyway = must_allocate(circuit->register_count, sizeof *is_used_anyway);
    for (uint32_t k = 0; k < circuit->flop_count; k++)
        is_used_anyway[circuit->flops[k].reg] |= without[k].changes;
    for (uint32_t k = 0; k < circuit->flop_count; k++) {
        if (with[k].varies && !is_used_anyway[circuit->flops[k].reg])
            self->role_of[k] = HOLDS_LIST_DATA;
    }
    free(is_used_anyway);
    free(without);
    free(with);
}

/* The same frames under two CRCs. The configuration differs alike in all lanes, and a path's
 * remainder differs only where the path has decided a 1. Only the first cycle with such a
 * difference counts, as a list of one hands its 1 on to the readout, whose remainder is control. */
static void mark_remainders(flop_roles *self, const frame_target *one, const frame_target *other) {
    frame_batch *first = frame_target_begin_clean(one), *second = frame_target_begin_clean(other);
    const lanes *of_first = machine_flops(&first->driven->chip),
                *of_second = machine_flops(&second->driven->chip);
    bool has_found = false;
    while (!has_found && first->driven->now.cycle <= one->first_end && !is_interrupted()) {
        rig_run(first->driven, 1);
        rig_run(second->driven, 1);
        for (uint32_t k = 0; k < one->target.circuit.flop_count; k++) {
            if (!varies(lanes_differing(of_first[k], of_second[k]))) continue;
            self->role_of[k] = HOLDS_LIST_DATA;
            has_found = true;
        }
    }
    frame_workload.close(first);
    frame_workload.close(second);
}

/* Adds 1 to the count of each flop that has any way to the net, in any number of cycles. */
static void count_sources(const netlist *circuit, literal net, uint8_t *counts) {
    bool *is_seen = must_allocate(node_count(circuit), sizeof *is_seen);
    number_list waiting = {0};
    numbers_add(&waiting, net);
    while (waiting.count > 0) {
        const uint32_t node = node_of(waiting.items[--waiting.count]);
        if (node < first_flop(circuit) || is_seen[node]) continue;
        is_seen[node] = true;
        if (node < first_gate(circuit)) {
            const uint32_t which = node - first_flop(circuit);
            counts[which]++;
            numbers_add(&waiting, circuit->flops[which].data);
            numbers_add(&waiting, circuit->flops[which].enable);
        } else {
            const gate *driver = &circuit->gates[node - first_gate(circuit)];
            numbers_add(&waiting, driver->select);
            numbers_add(&waiting, driver->high);
            numbers_add(&waiting, driver->low);
        }
    }
    free(waiting.items);
    free(is_seen);
}

/* Decided bits vary with the frame too, but each is on its way to one bit of TDATA. */
static void unmark_output(flop_roles *self, const frame_target *target) {
    const netlist *circuit = &target->target.circuit;
    const uint32_t bits = (uint32_t)pfi_min(target->source.system.decoder.length, 8);
    uint8_t *counts = must_allocate(circuit->flop_count, sizeof *counts);
    for (uint32_t bit = 0; bit < bits; bit++)
        count_sources(circuit, target->ports.out_data->bits[bit], counts);
    for (uint32_t k = 0; k < circuit->flop_count; k++) {
        if (counts[k] > 0 && counts[k] < bits) self->role_of[k] = HOLDS_CONTROL;
    }
    free(counts);
}

/* A check bit may not have varied, nor the top bit of a magnitude. The set is storage that frames
 * leave as it is, in words that are no shorter than those in which it comes. */
static void give_word_one_role(flop_roles *self, const number_list *word,
                               const frame_target *target, const bool *changes) {
    bool could_be_set = is_storage(&target->target.circuit.flops[word->items[0]]) &&
                        word->count >= pfi_min(target->source.system.decoder.length, 32);
    for (size_t k = 0; k < word->count; k++) could_be_set &= !changes[word->items[k]];
    flop_role role = could_be_set ? HOLDS_SET : HOLDS_CONTROL;
    for (size_t k = 0; k < word->count && role != HOLDS_MESSAGE; k++) {
        if (is_data(self->role_of[word->items[k]])) role = self->role_of[word->items[k]];
    }
    for (size_t k = 0; k < word->count; k++) self->role_of[word->items[k]] = role;
}

/* A frame of one bit leaves most words of a RAM as they are, and most bits of a remainder. */
static void give_register_one_role(flop_roles *self, const netlist *circuit) {
    bool *holds_data = must_allocate(circuit->register_count, sizeof *holds_data);
    for (uint32_t k = 0; k < circuit->flop_count; k++)
        holds_data[circuit->flops[k].reg] |= is_data(self->role_of[k]);
    for (uint32_t k = 0; k < circuit->flop_count; k++) {
        if (holds_data[circuit->flops[k].reg]) self->role_of[k] = HOLDS_LIST_DATA;
    }
    free(holds_data);
}

/* Gives a flag for each flop, which end_search frees. */
static bool *begin_search(flop_roles *self, const netlist *circuit) {
    *self = (flop_roles){.role_of = must_allocate(circuit->flop_count, sizeof *self->role_of),
                         .word_of = must_allocate(circuit->flop_count, sizeof *self->word_of)};
    group_words(self, circuit);
    return must_allocate(circuit->flop_count, sizeof(bool));
}

static void end_search(flop_roles *self, const frame_target *target, bool *changes) {
    for (size_t word = 0; word < self->word_count; word++)
        give_word_one_role(self, &self->words[word], target, changes);
    free(changes);
    for (uint32_t k = 0; k < target->target.circuit.flop_count; k++)
        numbers_add(&self->with_role[self->role_of[k]], k);
}

void roles_find(flop_roles *self, const frame_target *all_elements,
                const frame_target *only_messages) {
    bool *changes = begin_search(self, &all_elements->target.circuit);
    mark_varying(self, all_elements, HOLDS_SUM, changes);
    mark_varying(self, only_messages, HOLDS_MESSAGE, changes);
    unmark_output(self, all_elements);
    end_search(self, all_elements, changes);
}

void roles_find_in_list(flop_roles *self, const list_probes *probes) {
    const frame_target *without_crc = probes->without_crc;
    bool *changes = begin_search(self, &without_crc->target.circuit);
    mark_varying(self, without_crc, HOLDS_LIST_DATA, changes);
    mark_remainders(self, probes->with_crc, probes->with_other_crc);
    if (probes->interleaved != NULL) mark_ordered_bits(self, probes->in_order, probes->interleaved);
    unmark_output(self, without_crc);
    give_register_one_role(self, &without_crc->target.circuit);
    end_search(self, without_crc, changes);
}

void roles_free(flop_roles *self) {
    for (size_t word = 0; word < self->word_count; word++) free(self->words[word].items);
    for (flop_role role = 0; role < ROLE_COUNT; role++) free(self->with_role[role].items);
    free(self->words);
    free(self->word_of);
    free(self->role_of);
}
