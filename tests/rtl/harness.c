#include "tests/rtl/harness.h"

const shim_api *load_rtl(const pfi_decoder *decoder) { return load_rtl_from(NULL, decoder); }

const shim_api *load_rtl_from(const char *place, const pfi_decoder *decoder) {
    rtl_snapshot rtl;
    pfi_error error;
    cr_assert(rtl_snapshot_take(&rtl, &(rtl_request){.place = place}, &error), "%s", error.message);
    const shim_api *api = rtl_load(&rtl, decoder, false, &error);
    rtl_snapshot_free(&rtl);
    cr_assert_not_null(api, "%s", error.message);
    return api;
}

pfi_counts verify_frames(const shim_api *api, const stimulus_setup *setup, uint64_t frames) {
    pfi_trial_engine engine;
    verify_engine(&engine, api, setup);
    pfi_run_state progress = {0};
    cr_assert(pfi_run_trials(&engine, &(pfi_run_plan){.max_trials = frames, .threads = 2},
                             &progress, NULL));
    pfi_engine_close(&engine);
    const pfi_counts tally = progress.tally;
    cr_assert_eq(tally.trials, frames);
    replay_report report = {0};
    if (tally.mismatches > 0) verify_replay(api, setup, tally.first_mismatch, NULL, &report, NULL);
    cr_assert_eq(tally.mismatches, 0, "N = %u, P = %u, p = %g, delta = %g: %s",
                 setup->system.decoder.length, setup->system.decoder.pes, setup->system.link.p,
                 setup->system.delta, report.at_ports.text);
    return tally;
}

pfi_decoding decode_on_both(bench *rtl, pfi_golden *model, const pfi_code *code,
                            const pfi_input *frame) {
    const expectation expected = {.model = pfi_golden_decode(model, frame), .timed = true};
    transfer seen = {.frame = frame};
    difference found;
    bench_clear(rtl);
    bench_run(rtl, &seen, 1, code, &(traffic){0});
    if (!scoreboard_check(rtl, &seen, &expected, &found)) cr_assert_fail("%s", found.text);
    return expected.model;
}
