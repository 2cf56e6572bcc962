/* The checks of the downlink: the input interleaver, the RNTI and the leading ones. */
#include "tb/verify/directed/blocks.h"
#include "tb/verify/directed/tests.h"

#include <stdio.h>
#include <string.h>

enum { RNTI_BITS = 16 };

/* Its first `early` bits are on the first leaves, and the others on the last. */
static const pfi_code *interleaved_block(scenario *self, uint32_t bits, uint32_t early,
                                         pfi_configuration told, uint16_t rnti) {
    const uint32_t length = block_length_for(bits);
    scenario_add_leaves(self, 0, early);
    scenario_add_leaves(self, length - (bits - early), bits - early);
    told.interleaved_bits = (uint8_t)bits;
    told.rnti = rnti;
    return block_make(self, length, told);
}

/* Each bit's number, counted from 1, is spelt by its values in these frames. So a bit that comes
 * out in any other place makes one of them differ. Their CRC fails, which is of no concern. */
static void try_places(scenario *self, uint32_t bits) {
    scenario_step(self, "the place of each of %u interleaved bits", bits);
    scenario_load_set(self,
                      interleaved_block(self, bits, 0, block_check(CHECK_INTERLEAVED, true), 0));
    for (uint32_t digit = 1; digit <= bits; digit *= 2) {
        for (uint32_t k = 0; k < bits; k++)
            pfi_set_bit(self->frames[0]->message, k, ((k + 1) & digit) != 0);
        transfer one = block_send(self, 0, self->code);
        scenario_run(self, &one, 1, &smooth);
    }
}

/* If any term of its remainder is wrong, the right path is not chosen. */
static void rescue(scenario *self, const pfi_code *set) {
    transfer one = block_mislead(self, 0, set);
    one.new_set = set;
    scenario_run(self, &one, 1, &smooth);
    block_expect_rescue(self);
}

/* A payload of ones adds all of its terms. Those of the CRC's bits are the same for every K. */
static void try_terms(scenario *self, uint32_t bits) {
    scenario_step(self, "%u interleaved bits, of which the best path has one wrong", bits);
    const pfi_code *set =
        interleaved_block(self, bits, 1, block_check(CHECK_INTERLEAVED, false), 0);
    memset(self->frames[0]->message, 0xFF, pfi_words(bits) * sizeof(uint64_t));
    pfi_attach_crc(scenario_configuration(self, set), set, self->frames[0]->message);
    rescue(self, set);

    scenario_step(self, "%u interleaved bits after 24 ones, of which the best path has one wrong",
                  bits);
    set = interleaved_block(self, bits, 1, block_check(CHECK_AFTER_ONES, bits % 2 == 0),
                            (uint16_t)pfi_random_word(&self->random));
    block_draw_message(self, 0, set);
    rescue(self, set);
}

void test_block_interleaver(scenario *self) {
    const uint32_t most = (uint32_t)pfi_min(self->decoder->length, PFI_MOST_INTERLEAVED);
    block_forget_seed(self);
    for (uint32_t bits = LEAST_INTERLEAVED; bits <= most && !scenario_is_over(self); bits++) {
        try_places(self, bits);
        try_terms(self, bits);
    }
}

/* Sends a good frame of one configuration to a decoder that has the other. */
static void mismatch(scenario *self, const pfi_code *sent, const pfi_code *told) {
    block_draw_message(self, 0, sent);
    transfer one = block_mislead(self, 0, sent);
    one.new_set = told;
    scenario_run(self, &one, 1, &smooth);
}

static void try_rnti_bit(scenario *self, unsigned bit) {
    const uint32_t bits = LEAST_INTERLEAVED + bit % 8;
    const pfi_configuration told = block_check(CHECK_INTERLEAVED + bit % 2, true);
    const pfi_code *only = interleaved_block(self, bits, 1, told, (uint16_t)(1U << bit)),
                   *all_but = interleaved_block(self, bits, 1, told, (uint16_t) ~(1U << bit));
    scenario_step(self, "an RNTI that has only bit %u, and one that has all others", bit);
    block_draw_message(self, 0, only);
    rescue(self, only);
    rescue(self, all_but);
    scenario_step(self, "a frame whose RNTI is wrong in bit %u", bit);
    mismatch(self, interleaved_block(self, bits, 1, told, 0), only);
}

static void try_leading_ones(scenario *self) {
    const uint32_t bits = PFI_LEAST_SHORT_LENGTH;
    const pfi_code *plain =
                       interleaved_block(self, bits, 1, block_check(CHECK_INTERLEAVED, false), 0),
                   *ones =
                       interleaved_block(self, bits, 1, block_check(CHECK_AFTER_ONES, false), 0);
    scenario_step(self, "a frame with leading ones where none are expected, and the reverse");
    mismatch(self, ones, plain);
    mismatch(self, plain, ones);
}

/* The paths tie in their first bits, so the message decides which place holds the right one. */
static transfer send_with_ties(scenario *self) {
    const transfer job = block_send(self, 0, self->code);
    memset(job.frame->llrs, 0, pfi_log2(self->decoder->list));
    return job;
}

/* One wrong bit of the CRC leaves that one bit in the remainder. */
static void try_remainders(scenario *self, unsigned place) {
    uint64_t *sent = self->frames[0]->message;
    const uint32_t bits = pfi_code_info_bits(self->code);
    for (uint32_t k = 0; k < PFI_CRC_REGISTER_BITS; k++) {
        scenario_step(self,
                      "an interleaved block that leaves only bit %u in the remainder of place %u",
                      k, place);
        *sent ^= UINT64_C(1) << (bits - 1 - k);
        transfer one = send_with_ties(self);
        scenario_run(self, &one, 1, &smooth);
        *sent ^= UINT64_C(1) << (bits - 1 - k);
    }
}

/* The first bits on the leaves are those of the payload that the interleaver takes first. */
static void try_each_place(scenario *self) {
    const uint32_t bits = PFI_LEAST_SHORT_LENGTH, early = pfi_log2(self->decoder->list);
    uint8_t order[PFI_MOST_INTERLEAVED] = {0};
    pfi_interleaver_order(bits, order);
    scenario_load_set(self,
                      interleaved_block(self, bits, early, block_check(CHECK_AFTER_ONES, true), 0));
    uint64_t chosen = 0;
    for (unsigned turn = 0; turn < self->decoder->list && !scenario_is_over(self); turn++) {
        scenario_step(self, "an interleaved block whose paths tie, with first bits of %u", turn);
        block_draw_message(self, 0, self->code);
        for (uint32_t k = 0; k < early; k++)
            pfi_set_bit(self->frames[0]->message, order[k], (turn >> k & 1) != 0);
        pfi_attach_crc(scenario_configuration(self, self->code), self->code,
                       self->frames[0]->message);
        transfer one = send_with_ties(self);
        scenario_run(self, &one, 1, &smooth);
        if (scenario_is_over(self)) return;
        chosen |= (uint64_t)!self->result.crc_failed << self->result.choice->chosen;
        try_remainders(self, self->result.choice->chosen);
    }
    if (!scenario_is_over(self) && chosen != pfi_ones(self->decoder->list))
        snprintf(self->found.unreached, sizeof self->found.unreached,
                 "the choice of each place by an interleaved CRC");
}

void test_block_downlink(scenario *self) {
    block_forget_seed(self);
    for (unsigned bit = 0; bit < RNTI_BITS; bit++) try_rnti_bit(self, bit);
    try_leading_ones(self);
    try_each_place(self);
}
