/* The wrapper's counters. */
#include "base/bits.h"
#include "tb/verify/directed/tests.h"
#include "tb/verify/preload.h"

void test_clear(scenario *own) {
    scenario_load_set(own, scenario_short_set(own));
    scenario_seed(own, 0.25);
    scenario_step(own, "clear_i between frames leaves the set and the lanes alone");
    scenario_run_one(own, 1, &smooth);
    scenario_clear(own);
    for (unsigned round = 0; round < 4; round++) scenario_run_one(own, 0, &smooth);
    scenario_step(own, "clear_i throughout stops nothing but the counters");
    scenario_run_one(own, 1, &(traffic){.clearing = true});
    scenario_run_one(own, 0, &smooth);
    scenario_run_train(own, &(traffic){.clearing = true, .gaps = 0.3, .back_pressure = 0.3});
    scenario_run_one(own, 0, &smooth);
}

/* Simulation cannot count to 2^48, so each counter is set just below each power of two. */
void test_wide_counters(scenario *own) {
    preloader *flops = preloader_create(&own->rtl);
    scenario_load_set(own, scenario_set_of(own, 0, 1));
    scenario_seed(own, 1);
    if (!preloader_works(flops, &own->rtl))
        own->found.unchecked =
            "the flops of the counters were not found, so their upper bits are not checked";
    for (unsigned bit = 2; bit < COUNTER_BITS && own->found.unchecked == NULL; bit++) {
        const uint64_t start = (UINT64_C(1) << bit) - 3;
        scenario_step(own, "the counters are set to 2^%u - 3", bit);
        own->counted = (counters){start, start, start};
        preloader_set(flops, &own->rtl, own->counted);
        for (unsigned frame = 0; frame < 4; frame++) scenario_run_one(own, 1, &smooth);
    }
    for (unsigned round = 0; round < 2 && own->found.unchecked == NULL; round++) {
        scenario_step(own, "every bit of the counters is set");
        const uint64_t full = pfi_ones(COUNTER_BITS);
        preloader_set(flops, &own->rtl, (counters){full, full, full});
        if (round == 0) scenario_clear(own);
        else scenario_reset(own, 1, false);
    }
    preloader_destroy(flops);
}
