#include "tb/directed.h"

#include "tb/directed/tests.h"

#include <string.h>

static const struct {
    const char *name;
    directed_test *run;
    port_group needs;
} tests[] = {
    {"back-to-back", test_back_to_back, STREAMS},
    {"sink-waits", test_sink_waits, STREAMS},
    {"last-beat-stall", test_last_beat_stall, STREAMS},
    {"stalled-output", test_stalled_output, STREAMS},
    {"good-after-erased", test_good_after_erased, STREAMS},
    {"early-tlast", test_early_tlast, STREAMS},
    {"late-tlast", test_late_tlast, STREAMS},
    {"frame-ends", test_frame_ends, STREAMS},
    {"stall-anywhere", test_stall_anywhere, STREAMS},
    {"new-set", test_new_set, STREAMS},
    {"set-and-frame", test_set_and_frame, STREAMS},
    {"unusual-sets", test_unusual_sets, STREAMS},
    {"reset", test_reset, STREAMS},
    {"reads", test_reads, STREAMS},
    {"elements", test_elements, STREAMS},
    {"no-codeword", test_no_codeword, STREAMS},
    {"long-pauses", test_long_pauses, STREAMS},
    {"many-frames", test_many_frames, STREAMS},
    {"mixed-traffic", test_mixed_traffic, STREAMS},
    {"heavy-faults", test_heavy_faults, FAULT_PORT},
    {"edge-seeds", test_edge_seeds, FAULT_PORT},
    {"forced-faults", test_forced_faults, FAULT_PORT},
    {"waiting-entry", test_waiting_entry, FAULT_PORT},
    {"clear", test_clear, FAULT_PORT},
    {"wrapper-reset", test_wrapper_reset, FAULT_PORT},
    {"wide-counters", test_wide_counters, FAULT_PORT},
};

const char *directed_name(size_t test) { return test < PFI_COUNT(tests) ? tests[test].name : NULL; }

size_t directed_number(const char *name) {
    size_t test = 0;
    while (test < PFI_COUNT(tests) && strcmp(tests[test].name, name) != 0) test++;
    return test;
}

bool directed_applies(size_t test, const shim_api *api) {
    return tests[test].needs != FAULT_PORT || api->has_fault_port;
}

bool directed_run(size_t test, const shim_api *api, const stimulus_setup *setup, const char *trace,
                  difference *found, pfi_error *error) {
    scenario own;
    if (scenario_open(&own, api, setup, test, trace)) {
        tests[test].run(&own);
        scenario_step(&own, "after the last frame");
        bench_finish(&own.rtl);
        scenario_step(&own, "the end");
    }
    *found = own.found;
    if (own.error.status != PFI_OK && error != NULL) *error = own.error;
    scenario_close(&own);
    return own.error.status == PFI_OK;
}
