/* For the suites that upset a synthesized design. */
#ifndef POLARFI_TESTS_SUPPORT_NETLISTS_H
#define POLARFI_TESTS_SUPPORT_NETLISTS_H

#include "synth/flow.h"
#include "tests/support/support.h"

/* The netlist's file. `decoder` is NULL if the request has a top. */
static inline path synthesize_rtl(rtl_request rtl, const pfi_decoder *decoder) {
    synth_flow flow;
    synth_result made;
    pfi_error error;
    cr_assert(
        synth_flow_open(&flow, &(synth_request){.target = TARGET_GATES, .rtl = rtl}, &error) &&
            synth_run(&flow, decoder, NULL, &made, &error),
        "%s", error.message);
    synth_flow_close(&flow);
    return path_format("%s/" GATES_FILE, made.folder.text);
}

static inline path synthesize(const pfi_decoder *decoder) {
    return synthesize_rtl((rtl_request){0}, decoder);
}

/* What it prints, for the caller to free. */
static inline char *run_tool(const char *name, const char *folder, const char *const *arguments) {
    pfi_error error;
    char *output =
        tool_output(&(tool){.program = name, .package = name}, arguments, folder, &error);
    cr_assert(output != NULL, "%s", error.message);
    return output;
}

#endif
