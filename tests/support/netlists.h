/* For the suites that upset the synthesized core. */
#ifndef POLARFI_TESTS_SUPPORT_NETLISTS_H
#define POLARFI_TESTS_SUPPORT_NETLISTS_H

#include "synth/flow.h"
#include "tests/support/support.h"

/* The netlist's file. */
static inline path synthesize(const pfi_decoder *decoder) {
    synth_flow flow;
    synth_result made;
    pfi_error error;
    cr_assert(synth_flow_open(&flow, &(synth_request){.target = TARGET_GATES}, &error) &&
                  synth_run(&flow, decoder, NULL, &made, &error),
              "%s", error.message);
    synth_flow_close(&flow);
    return path_format("%s/" GATES_FILE, made.folder.text);
}

#endif
