#include "tb/verify/directed.h"

#include "tb/verify/directed/tests.h"

#include <string.h>

#define ON_BOTH(test) test, test

static const struct {
    const char *name;
    directed_test *on_erasures, *on_llrs; /* NULL where it does not apply */
    port_group needs;
} tests[] = {
    {"back-to-back", ON_BOTH(test_back_to_back), STREAMS},
    {"sink-waits", ON_BOTH(test_sink_waits), STREAMS},
    {"last-beat-stall", ON_BOTH(test_last_beat_stall), STREAMS},
    {"stalled-output", ON_BOTH(test_stalled_output), STREAMS},
    {"good-after-erased", ON_BOTH(test_good_after_erased), STREAMS},
    {"early-tlast", ON_BOTH(test_early_tlast), STREAMS},
    {"late-tlast", ON_BOTH(test_late_tlast), STREAMS},
    {"frame-ends", ON_BOTH(test_frame_ends), STREAMS},
    {"stall-anywhere", ON_BOTH(test_stall_anywhere), STREAMS},
    {"new-set", ON_BOTH(test_new_set), STREAMS},
    {"set-and-frame", ON_BOTH(test_set_and_frame), STREAMS},
    {"unusual-sets", ON_BOTH(test_unusual_sets), STREAMS},
    {"reset", ON_BOTH(test_reset), STREAMS},
    {"reads", test_reads, test_soft_reads, STREAMS},
    {"elements", test_elements, test_soft_elements, STREAMS},
    {"no-codeword", test_no_codeword, test_soft_no_codeword, STREAMS},
    {"long-pauses", ON_BOTH(test_long_pauses), STREAMS},
    {"many-frames", ON_BOTH(test_many_frames), STREAMS},
    {"mixed-traffic", ON_BOTH(test_mixed_traffic), STREAMS},
    {"heavy-faults", ON_BOTH(test_heavy_faults), FAULT_PORT},
    {"edge-seeds", ON_BOTH(test_edge_seeds), FAULT_PORT},
    {"forced-faults", ON_BOTH(test_forced_faults), FAULT_PORT},
    {"waiting-entry", ON_BOTH(test_waiting_entry), FAULT_PORT},
    {"clear", ON_BOTH(test_clear), FAULT_PORT},
    {"wrapper-reset", ON_BOTH(test_wrapper_reset), FAULT_PORT},
    {"wide-counters", ON_BOTH(test_wide_counters), FAULT_PORT},
    {"extremes", NULL, test_extremes, STREAMS},
    {"operand-pairs", NULL, test_operand_pairs, STREAMS},
    {"input-bytes", NULL, test_input_bytes, STREAMS},
    {"voters", NULL, test_voters, STREAMS},
};

size_t directed_count(void) { return PFI_COUNT(tests); }

const char *directed_name(size_t test) { return test < PFI_COUNT(tests) ? tests[test].name : NULL; }

size_t directed_number(const char *name) {
    size_t test = 0;
    while (test < PFI_COUNT(tests) && strcmp(tests[test].name, name) != 0) test++;
    return test;
}

static directed_test *version_for(size_t test, const stimulus_setup *setup) {
    return pfi_is_soft(&setup->system.decoder) ? tests[test].on_llrs : tests[test].on_erasures;
}

const char *directed_lacks(size_t test, const shim_api *api, const stimulus_setup *setup) {
    if (version_for(test, setup) == NULL) return "soft messages";
    return tests[test].needs == FAULT_PORT && !api->has_fault_port ? "the fault port" : NULL;
}

bool directed_run(size_t test, const shim_api *api, const stimulus_setup *setup, const char *trace,
                  difference *found, lockstep_report *steps, pfi_error *error) {
    scenario self;
    if (scenario_open(&self, api, setup, test, trace)) {
        if (steps != NULL) self.steps = lockstep_attach(&self.rtl);
        version_for(test, setup)(&self);
        scenario_step(&self, "after the last frame");
        bench_finish(&self.rtl);
        scenario_step(&self, "the end");
    }
    *found = self.found;
    if (steps != NULL && self.steps != NULL) *steps = self.steps->report;
    if (self.error.status != PFI_OK && error != NULL) *error = self.error;
    scenario_close(&self);
    return self.error.status == PFI_OK;
}
