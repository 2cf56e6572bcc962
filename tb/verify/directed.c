#include "tb/verify/directed.h"

#include "code/nodes.h"
#include "tb/verify/calibration.h"
#include "tb/verify/directed/tests.h"

#include <string.h>

/* What the test of a soft decoder compares. The probes take as long again as the simulation. */
typedef enum { PORTS, PROBES } compared;

/* Beyond the streams: the fault port, or a decoder that has nodes. */
typedef enum { NOTHING, FAULTS, NODES } need;

#define ON_BOTH(test) test, test

static const struct {
    const char *name;
    directed_test *on_erasures, *on_llrs; /* NULL where it does not apply */
    need needs;
    compared compares;
} tests[] = {
    {"back-to-back", ON_BOTH(test_back_to_back), NOTHING, PORTS},
    {"sink-waits", ON_BOTH(test_sink_waits), NOTHING, PORTS},
    {"last-beat-stall", ON_BOTH(test_last_beat_stall), NOTHING, PORTS},
    {"stalled-output", ON_BOTH(test_stalled_output), NOTHING, PORTS},
    {"good-after-erased", ON_BOTH(test_good_after_erased), NOTHING, PORTS},
    {"early-tlast", ON_BOTH(test_early_tlast), NOTHING, PORTS},
    {"late-tlast", ON_BOTH(test_late_tlast), NOTHING, PORTS},
    {"frame-ends", ON_BOTH(test_frame_ends), NOTHING, PORTS},
    {"stall-anywhere", ON_BOTH(test_stall_anywhere), NOTHING, PROBES},
    {"new-set", ON_BOTH(test_new_set), NOTHING, PORTS},
    {"set-and-frame", ON_BOTH(test_set_and_frame), NOTHING, PORTS},
    {"unusual-sets", ON_BOTH(test_unusual_sets), NOTHING, PORTS},
    {"reset", ON_BOTH(test_reset), NOTHING, PORTS},
    {"reads", test_reads, test_soft_reads, NOTHING, PORTS},
    {"elements", test_elements, test_soft_elements, NOTHING, PORTS},
    {"no-codeword", test_no_codeword, test_soft_no_codeword, NOTHING, PROBES},
    {"long-pauses", ON_BOTH(test_long_pauses), NOTHING, PORTS},
    {"many-frames", ON_BOTH(test_many_frames), NOTHING, PORTS},
    {"mixed-traffic", ON_BOTH(test_mixed_traffic), NOTHING, PROBES},
    {"heavy-faults", ON_BOTH(test_heavy_faults), FAULTS, PROBES},
    {"edge-seeds", ON_BOTH(test_edge_seeds), FAULTS, PORTS},
    {"forced-faults", ON_BOTH(test_forced_faults), FAULTS, PROBES},
    {"waiting-entry", ON_BOTH(test_waiting_entry), FAULTS, PORTS},
    {"clear", ON_BOTH(test_clear), FAULTS, PORTS},
    {"wrapper-reset", ON_BOTH(test_wrapper_reset), FAULTS, PORTS},
    {"wide-counters", ON_BOTH(test_wide_counters), FAULTS, PORTS},
    {"extremes", NULL, test_extremes, NOTHING, PROBES},
    {"operand-pairs", NULL, test_operand_pairs, NOTHING, PORTS},
    {"input-bytes", NULL, test_input_bytes, NOTHING, PROBES},
    {"voters", NULL, test_voters, NOTHING, PROBES},
    {"node-places", ON_BOTH(test_node_places), NODES, PROBES},
    {"node-stalls", ON_BOTH(test_node_stalls), NODES, PORTS},
    {"node-inputs", ON_BOTH(test_node_inputs), NODES, PORTS},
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
    if (version_for(test, setup) == NULL) return "soft messages (the awgn or bsc channel)";
    if (tests[test].needs == NODES && pfi_widest_node(&setup->system.decoder) == 1)
        return "nodes (--schedule fast, and P of 2 or more)";
    return tests[test].needs == FAULTS && !api->has_fault_port ? "the fault port" : NULL;
}

bool directed_run(size_t test, const shim_api *api, const stimulus_setup *setup, const char *trace,
                  difference *found, lockstep_report *steps, pfi_error *error) {
    scenario self;
    if (scenario_open(&self, api, setup, test, trace)) {
        if (steps != NULL) self.steps = lockstep_attach(&self.rtl);
        if (tests[test].compares == PROBES && pfi_is_soft(self.decoder)) calibrate_probes(&self);
        version_for(test, setup)(&self);
        scenario_step(&self, "after the last frame");
        bench_finish(&self.rtl);
        scenario_step(&self, "at the end of the simulation");
    }
    *found = self.found;
    if (steps != NULL && self.steps != NULL) *steps = self.steps->report;
    if (self.error.status != PFI_OK && error != NULL) *error = self.error;
    scenario_close(&self);
    return self.error.status == PFI_OK;
}
