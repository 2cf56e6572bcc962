/* Parity-check bits: the leaves that have them, their values, and what they cost a path. */
#include "tb/verify/directed/blocks.h"
#include "tb/verify/directed/tests.h"

#include <string.h>

enum { PERIOD = 5 };

/* Gives the message's bit on that leaf a value, if it has one there. */
static void set_leaf(scenario *self, uint32_t leaf, bool value) {
    const pfi_configuration told = scenario_configuration(self, self->code);
    const uint32_t *leaves = pfi_code_info_set(self->code);
    for (uint32_t k = 0, bit = 0; k < pfi_code_info_bits(self->code); k++) {
        if (pfi_is_parity_leaf(told, leaves[k])) continue;
        if (leaves[k] == leaf) pfi_set_bit(self->frames[0]->message, bit, value);
        bit++;
    }
}

/* The five leaves before `leaf` give its own sum one value, and the other sums the opposite. */
static void try_sums(scenario *self, uint32_t leaf) {
    for (unsigned own = 0; own < 2; own++) {
        self->frames[0]->message[0] = 0;
        for (uint32_t back = 1; back <= pfi_min(leaf, PERIOD); back++)
            set_leaf(self, leaf - back, (back == PERIOD) == own);
        transfer one = block_send(self, 0, self->code);
        scenario_run(self, &one, 1, &smooth);
    }
}

static void add_five_before(scenario *self, uint32_t leaf) {
    const uint32_t count = (uint32_t)pfi_min(leaf, PERIOD);
    scenario_add_leaves(self, leaf - count, count);
}

/* The three bytes name neighbours, so each byte has each leaf in turn. The last leaf of the block
 * shows the bits that the paths have taken, by way of its partial sums. */
static void try_leaves(scenario *self) {
    const uint32_t limit = (uint32_t)pfi_min(self->decoder->length, PARITY_LEAF_LIMIT);
    for (uint32_t leaf = 0; leaf < limit && !scenario_is_over(self); leaf++) {
        const uint32_t leaves[] = {leaf, (leaf + 1) % limit, (leaf + 2) % limit},
                       length = block_length_for((uint32_t)pfi_min(leaf + 3, limit));
        scenario_step(self, "parity-check bits at the leaves %u, %u and %u", leaves[0], leaves[1],
                      leaves[2]);
        add_five_before(self, leaf);
        scenario_add_leaves(self, length - 1, 1);
        scenario_load_set(self, block_with_parity(self, length, leaves));
        try_sums(self, leaf);
    }
}

/* Each leaf that differs from a parity-check leaf in one bit is an information bit. From bit 8 up,
 * the word has no such bit. */
static void try_near_misses(scenario *self, uint32_t length, uint32_t inverted) {
    static const uint32_t patterns[PFI_PARITY_LEAVES] = {0x00, 0x67, 0x9C};
    uint32_t leaves[PFI_PARITY_LEAVES];
    for (size_t k = 0; k < PFI_PARITY_LEAVES; k++) {
        leaves[k] = (patterns[k] ^ inverted) % (uint32_t)pfi_min(length, PARITY_LEAF_LIMIT);
        for (uint32_t bit = 1; bit < length; bit *= 2)
            scenario_add_leaves(self, leaves[k] ^ bit, 1);
    }
    scenario_step(self, "a block of %u with the leaves that differ from %u, %u and %u in one bit",
                  length, leaves[0], leaves[1], leaves[2]);
    scenario_load_set(self, block_with_parity(self, length, leaves));
    block_draw_message(self, 0, self->code);
    transfer one = block_send(self, 0, self->code);
    scenario_run(self, &one, 1, &smooth);
}

/* The arguments of the other checks must name no leaf. An RNTI and K lie in the same bytes. */
static void try_other_checks(scenario *self) {
    enum { BITS = LEAST_INTERLEAVED + 1, RNTI = 0x1E1F };
    for (unsigned check = 0; check < CHECKS; check++) {
        if (check == CHECK_PARITY) continue;
        pfi_configuration told = block_check(check, true);
        told.interleaved_bits = BITS;
        told.rnti = RNTI;
        scenario_step(self, "check %u, whose argument would name leaves of its set", check);
        scenario_add_leaves(self, 0, 1);
        scenario_add_leaves(self, PFI_LEAST_SHORT_LENGTH - (BITS - 1), BITS - 1);
        scenario_load_set(self, block_make(self, PFI_LEAST_SHORT_LENGTH, told));
        block_draw_message(self, 0, self->code);
        transfer one = block_send(self, 0, self->code);
        scenario_run(self, &one, 1, &smooth);
    }
}

void test_block_parity(scenario *self) {
    block_forget_seed(self);
    try_leaves(self);
    FOR_EACH_LENGTH (length, self) {
        try_near_misses(self, length, 0);
        try_near_misses(self, length, UINT32_MAX);
    }
    try_other_checks(self);
}

/* Leaf 23 adds up the LLRs 0..7 and 16..23. The first are 0 and fill the list, so every place has
 * the message that the others give it. Its sum is the bit of leaf 13. */
enum { SUMMED_LEAF = 13, PAYING_LEAF = 23, FIRST_PAYING = 16, PAYING_LLRS = 8 };

static void pay(scenario *self, bool sum, bool sent, int size) {
    scenario_step(self, "a parity-check bit of %d, whose message is %d", sum, sent ? -size : size);
    transfer one = scenario_blank_llrs(self, 0, PFI_MAX_LLR);
    int8_t *llrs = one.frame->llrs;
    memset(llrs, 0, PAYING_LLRS);
    for (uint32_t k = FIRST_PAYING + PAYING_LLRS; k-- > FIRST_PAYING; size -= llrs[k])
        llrs[k] = pfi_clip(size, pfi_most_llr(self->decoder->channel_bits));
    /* Without a check, every leaf of the set takes a bit of the message. Those are the last three.
     */
    const uint32_t last = pfi_code_info_bits(self->code) - 1;
    one.frame->message[0] = (uint64_t)sum << (last - 2) | (uint64_t)sent << (last - 1);
    pfi_input_modulate(self->frames[0], (pfi_configuration){0}, self->code);
    scenario_run(self, &one, 1, &smooth);
}

static void try_penalties(scenario *self) {
    const int most = pfi_most_llr(self->decoder->q);
    scenario_fill_list(self);
    scenario_add_leaves(self, SUMMED_LEAF, 1);
    scenario_add_leaves(self, PFI_LEAST_SHORT_LENGTH - 1, 1);
    scenario_load_set(
        self, block_with_parity(self, PFI_LEAST_SHORT_LENGTH, (uint32_t[]){3, PAYING_LEAF, 4}));
    for (unsigned kind = 0; kind < 4; kind++) {
        for (int size = 1; size < most; size *= 2) pay(self, kind & 1, kind >> 1, size);
        pay(self, kind & 1, kind >> 1, most);
    }
}

/* Small LLRs make the paths change places at most forks. Three leaves read three of the five sums,
 * and they move on by one with each set. */
static void try_forks(scenario *self) {
    enum { SETS = 2 * PERIOD, FRAMES_OF_A_PLACE = 2, FIRST_LEAF = 7 };
    const uint32_t length = PFI_LEAST_SHORT_LENGTH;
    for (uint32_t turn = 0; turn < SETS; turn++) {
        const uint32_t first = length - 1 - turn % PERIOD;
        scenario_step(self, "random LLRs, and parity-check bits up to leaf %u", first);
        scenario_add_leaves(self, FIRST_LEAF, length - FIRST_LEAF);
        scenario_load_set(
            self,
            block_with_parity(self, length, (uint32_t[]){first - 1, first - 7 - turn, first}));
        for (unsigned k = 0; k < FRAMES_OF_A_PLACE * self->decoder->list; k++) {
            transfer one = scenario_blank_llrs(self, 0, 0);
            for (uint32_t symbol = 0; symbol < length; symbol++)
                one.frame->llrs[symbol] = (int8_t)((int)scenario_pick(self, 5) - 2);
            scenario_run(self, &one, 1, &smooth);
        }
    }
}

void test_block_parity_paths(scenario *self) {
    block_forget_seed(self);
    try_penalties(self);
    try_forks(self);
}
