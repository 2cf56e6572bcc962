/* The wrapper's counters. */
#include "base/bits.h"
#include "tb/verify/directed/tests.h"
#include "tb/verify/preload.h"

void test_clear(scenario *self) {
    scenario_load_set(self, scenario_short_set(self));
    scenario_seed(self, 0.25);
    scenario_step(
        self, "clear_i between frames must not change the information set or the injector's LFSRs");
    scenario_run_one(self, 1, &smooth);
    scenario_clear(self);
    for (unsigned round = 0; round < 4; round++) scenario_run_one(self, 0, &smooth);
    scenario_step(self, "clear_i held high must stop only the counters");
    scenario_run_one(self, 1, &(traffic){.clearing = true});
    scenario_run_one(self, 0, &smooth);
    scenario_run_train(self, &(traffic){.clearing = true, .gaps = 0.3, .back_pressure = 0.3});
    scenario_run_one(self, 0, &smooth);
}

/* A frame that moves all three counters. A list flags only a CRC that fails: here the CRC holds for
 * the zero word alone, and each of the other 15 is likelier. */
static void count_in_all(scenario *self) {
    if (!pfi_is_list(self->decoder)) {
        scenario_run_one(self, 1, &smooth);
        return;
    }
    transfer one = scenario_blank_llrs(self, 0, -PFI_MAX_LLR);
    scenario_force(self, 0, 1, self->decoder->length / 2, 0);
    scenario_run(self, &one, 1, &smooth);
}

/* Simulation cannot count to 2^48, so each counter is set just below each power of two. */
void test_wide_counters(scenario *self) {
    preloader *flops = preloader_create(&self->rtl);
    const bool is_list = pfi_is_list(self->decoder);
    const pfi_code *set =
        is_list ? scenario_set_of(self, self->decoder->length - 4, 4) : scenario_first_leaves(self);
    scenario_load_set(self, scenario_configure(self, set, (pfi_configuration){.crc = PFI_CRC_6}));
    scenario_seed(self, is_list ? 0 : 1);
    if (!preloader_works(flops, &self->rtl))
        self->found.unchecked =
            "the flip-flops of the counters were not found, so their upper bits are not checked";
    for (unsigned bit = 2; bit < COUNTER_BITS && self->found.unchecked == NULL; bit++) {
        const uint64_t start = (UINT64_C(1) << bit) - 3;
        scenario_step(self, "the counters are set to 2^%u - 3", bit);
        self->counted = (counters){start, start, start};
        preloader_set(flops, &self->rtl, self->counted);
        for (unsigned frame = 0; frame < 4; frame++) count_in_all(self);
    }
    for (unsigned round = 0; round < 2 && self->found.unchecked == NULL; round++) {
        scenario_step(self, "every bit of the counters is set");
        const uint64_t full = pfi_ones(COUNTER_BITS);
        preloader_set(flops, &self->rtl, (counters){full, full, full});
        if (round == 0) scenario_clear(self);
        else scenario_reset(self, 1, false);
    }
    preloader_destroy(flops);
}
