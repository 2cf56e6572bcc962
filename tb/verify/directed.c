#include "tb/verify/directed.h"

#include "code/nodes.h"
#include "tb/verify/calibration.h"
#include "tb/verify/directed/tests.h"

#include <string.h>

/* What the test of a soft decoder compares. The probes take as long again as the simulation. */
typedef enum { PORTS, PROBES } compared;

/* Beyond the streams: the fault port, a decoder that has nodes, or a list that is long enough for
 * short blocks and the checks of 5G NR. */
typedef enum { NOTHING = 0, FAULTS = 1, NODES = 2, BLOCKS = 4 } need;

#define ON_ALL(test) test, test, test
#define ON_LLRS(test) NULL, test, test
#define ON_LISTS(test) NULL, NULL, test

static const struct {
    const char *name;
    directed_test *on_erasures, *on_llrs, *on_lists; /* NULL where it does not apply */
    unsigned needs;
    compared compares;
} tests[] = {
    {"back-to-back", ON_ALL(test_back_to_back), NOTHING, PORTS},
    {"sink-waits", ON_ALL(test_sink_waits), NOTHING, PORTS},
    {"last-beat-stall", ON_ALL(test_last_beat_stall), NOTHING, PORTS},
    {"stalled-output", ON_ALL(test_stalled_output), NOTHING, PORTS},
    {"good-after-erased", ON_ALL(test_good_after_erased), NOTHING, PORTS},
    {"early-tlast", ON_ALL(test_early_tlast), NOTHING, PORTS},
    {"late-tlast", ON_ALL(test_late_tlast), NOTHING, PORTS},
    {"frame-ends", ON_ALL(test_frame_ends), NOTHING, PORTS},
    {"stall-anywhere", test_stall_anywhere, test_stall_anywhere, test_stall_readout, NOTHING,
     PROBES},
    {"new-set", ON_ALL(test_new_set), NOTHING, PORTS},
    {"set-and-frame", ON_ALL(test_set_and_frame), NOTHING, PORTS},
    {"unusual-sets", ON_ALL(test_unusual_sets), NOTHING, PORTS},
    {"reset", ON_ALL(test_reset), NOTHING, PORTS},
    {"reads", test_reads, test_soft_reads, test_soft_reads, NOTHING, PORTS},
    {"elements", test_elements, test_soft_elements, test_soft_elements, NOTHING, PORTS},
    {"no-codeword", test_no_codeword, test_soft_no_codeword, test_soft_no_codeword, NOTHING,
     PROBES},
    {"long-pauses", ON_ALL(test_long_pauses), NOTHING, PORTS},
    {"many-frames", ON_ALL(test_many_frames), NOTHING, PORTS},
    {"mixed-traffic", ON_ALL(test_mixed_traffic), NOTHING, PROBES},
    {"heavy-faults", ON_ALL(test_heavy_faults), FAULTS, PROBES},
    {"edge-seeds", ON_ALL(test_edge_seeds), FAULTS, PORTS},
    {"forced-faults", ON_ALL(test_forced_faults), FAULTS, PROBES},
    {"waiting-entry", ON_ALL(test_waiting_entry), FAULTS, PORTS},
    {"clear", ON_ALL(test_clear), FAULTS, PORTS},
    {"wrapper-reset", ON_ALL(test_wrapper_reset), FAULTS, PORTS},
    {"wide-counters", ON_ALL(test_wide_counters), FAULTS, PORTS},
    {"extremes", ON_LLRS(test_extremes), NOTHING, PROBES},
    {"operand-pairs", ON_LLRS(test_operand_pairs), NOTHING, PORTS},
    {"input-bytes", ON_LLRS(test_input_bytes), NOTHING, PROBES},
    {"voters", ON_LLRS(test_voters), NOTHING, PROBES},
    {"node-places", ON_ALL(test_node_places), NODES, PROBES},
    {"node-stalls", ON_ALL(test_node_stalls), NODES, PORTS},
    {"node-inputs", ON_ALL(test_node_inputs), NODES, PORTS},
    {"list-crcs", ON_LISTS(test_list_crcs), NOTHING, PORTS},
    {"list-penalties", ON_LISTS(test_list_penalties), NOTHING, PROBES},
    {"list-metrics", ON_LISTS(test_list_metrics), NOTHING, PROBES},
    {"list-forks", ON_LISTS(test_list_forks), NOTHING, PROBES},
    {"list-pointers", ON_LISTS(test_list_pointers), NOTHING, PROBES},
    {"list-choice", ON_LISTS(test_list_choice), NOTHING, PROBES},
    {"list-trace", ON_LISTS(test_list_trace), NOTHING, PORTS},
    {"block-lengths", ON_LISTS(test_block_lengths), BLOCKS, PROBES},
    {"block-beats", ON_LISTS(test_block_beats), BLOCKS, PORTS},
    {"block-faults", ON_LISTS(test_block_faults), BLOCKS | FAULTS, PROBES},
    {"block-changes", ON_LISTS(test_block_changes), BLOCKS, PORTS},
    {"block-resets", ON_LISTS(test_block_resets), BLOCKS, PORTS},
    {"block-stalls", ON_LISTS(test_block_stalls), BLOCKS, PORTS},
    {"block-interleaver", ON_LISTS(test_block_interleaver), BLOCKS, PORTS},
    {"block-downlink", ON_LISTS(test_block_downlink), BLOCKS, PROBES},
    {"block-parity", ON_LISTS(test_block_parity), BLOCKS, PROBES},
    {"block-parity-paths", ON_LISTS(test_block_parity_paths), BLOCKS, PROBES},
    {"block-metrics", ON_LISTS(test_block_metrics), BLOCKS, PROBES},
};

size_t directed_count(void) { return PFI_COUNT(tests); }

const char *directed_name(size_t test) { return test < PFI_COUNT(tests) ? tests[test].name : NULL; }

size_t directed_number(const char *name) {
    size_t test = 0;
    while (test < PFI_COUNT(tests) && strcmp(tests[test].name, name) != 0) test++;
    return test;
}

static directed_test *version_for(size_t test, const stimulus_setup *setup) {
    if (pfi_is_list(&setup->system.decoder)) return tests[test].on_lists;
    return pfi_is_soft(&setup->system.decoder) ? tests[test].on_llrs : tests[test].on_erasures;
}

const char *directed_lacks(size_t test, const shim_api *api, const stimulus_setup *setup) {
    if (version_for(test, setup) == NULL)
        return tests[test].on_llrs == NULL ? "a list decoder (--list)"
                                           : "soft messages (the awgn or bsc channel)";
    if ((tests[test].needs & BLOCKS) != 0 && setup->system.decoder.length < PFI_LEAST_SHORT_LENGTH)
        return "a list decoder with N of 32 or more";
    if ((tests[test].needs & NODES) != 0 && pfi_widest_node(&setup->system.decoder) == 1)
        return "nodes (--schedule fast, and P of 2 or more)";
    return (tests[test].needs & FAULTS) != 0 && !api->has_fault_port ? "the fault port" : NULL;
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
