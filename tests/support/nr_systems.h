/* NR links for the tests and the benchmarks. */
#ifndef POLARFI_TESTS_SUPPORT_NR_SYSTEMS_H
#define POLARFI_TESTS_SUPPORT_NR_SYSTEMS_H

#include "model/defaults.h"
#include "nr/plan.h"

/* With the default widths and gain. It has no code if the block is not legal. */
static inline pfi_system nr_system(pfi_nr_block block, uint32_t core_length, unsigned list,
                                   double ebn0) {
    pfi_system self = {.decoder = {core_length, 16, .list = list},
                       .link = {.channel = PFI_AWGN, .ebn0 = ebn0, .nr = block}};
    pfi_nr_plan plan;
    if (!pfi_nr_plan_make(&plan, &block, NULL)) return self;
    self.link.code = pfi_code_from_mask(plan.length, plan.mask, NULL);
    self.link.crc = plan.configuration.crc;
    self.decoder.q = self.decoder.channel_bits = pfi_default_bits(&self, 0);
    self.link.gain = pfi_default_link_gain(&self, 0);
    return self;
}

static inline void close_nr_system(pfi_system *self) {
    pfi_code_destroy((pfi_code *)self->link.code);
}

#endif
