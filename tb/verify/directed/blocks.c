#include "tb/verify/directed/blocks.h"

#include <stdio.h>

uint32_t block_length_for(uint32_t leaves) {
    uint32_t length = PFI_LEAST_SHORT_LENGTH;
    while (length < leaves) length *= 2;
    return length;
}

pfi_configuration block_check(unsigned check, bool keeps_crc) {
    pfi_configuration told = pfi_configuration_of(check);
    told.keeps_crc = keeps_crc;
    return told;
}

const pfi_code *block_make(scenario *self, uint32_t length, pfi_configuration told) {
    told.log_length = (uint8_t)pfi_log2(length);
    return scenario_make_block(self, length, told);
}

static pfi_configuration add_parity(scenario *self, pfi_configuration told,
                                    const uint32_t leaves[PFI_PARITY_LEAVES]) {
    for (size_t k = 0; k < PFI_PARITY_LEAVES; k++) {
        told.parity_leaves[k] = (uint8_t)leaves[k];
        scenario_add_leaves(self, leaves[k], 1);
    }
    return told;
}

const pfi_code *block_with_parity(scenario *self, uint32_t length,
                                  const uint32_t leaves[PFI_PARITY_LEAVES]) {
    return block_make(self, length, add_parity(self, block_check(CHECK_PARITY, true), leaves));
}

const pfi_code *block_small(scenario *self, uint32_t length, unsigned check, bool keeps_crc) {
    pfi_configuration told = block_check(check, keeps_crc);
    const uint32_t turn = (uint32_t)(self->set_count % 3), bits = pfi_crc_bits(told.crc) + 2 + turn,
                   half = (uint32_t)pfi_min(length, PARITY_LEAF_LIMIT) / 2;
    scenario_add_leaves(self, 0, 1);
    scenario_add_leaves(self, length - (bits - 1), bits - 1);
    if (check == CHECK_PARITY)
        told = add_parity(self, told, (uint32_t[]){5 + turn, half - 1 - turn, half + turn});
    if (pfi_is_interleaved(told)) {
        told.interleaved_bits = (uint8_t)bits;
        told.rnti = (uint16_t)pfi_random_word(&self->random);
    }
    return block_make(self, length, told);
}

void block_draw_message(scenario *self, size_t slot, const pfi_code *set) {
    scenario_draw_for(self, slot, set, 0);
}

transfer block_send(scenario *self, size_t slot, const pfi_code *set) {
    transfer job = scenario_blank_llrs(self, slot, PFI_MAX_LLR);
    job.length = pfi_code_length(set);
    pfi_input_modulate(self->frames[slot], scenario_configuration(self, set), set);
    return job;
}

transfer block_mislead(scenario *self, size_t slot, const pfi_code *set) {
    const transfer job = block_send(self, slot, set);
    job.frame->llrs[0] = job.frame->llrs[0] < 0 ? 1 : -1;
    return job;
}

void block_expect_rescue(scenario *self) {
    const pfi_decoding *last = &self->result;
    if (self->decoder->list == 1 || scenario_is_over(self) ||
        (!last->crc_failed && last->choice->chosen != 0))
        return;
    snprintf(self->found.unreached, sizeof self->found.unreached,
             "each choice of a path that is not the best, as the channel's LLRs are too small");
}

void block_forget_seed(scenario *self) {
    self->random = pfi_random_start(0, 0, PFI_STREAM_DIRECTED);
}
