/* Runs the synthesis scripts for one design, through a cache, and reads their reports. */
#ifndef POLARFI_SYNTH_FLOW_H
#define POLARFI_SYNTH_FLOW_H

#include "host/cache.h"
#include "host/parameters.h"
#include "synth/library.h"
#include "synth/reports.h"

/* TARGET_GATES gives no figures, only GATES_FILE in the result's folder. */
typedef enum { TARGET_ASIC, TARGET_ICE40, TARGET_GATES } synth_target;

#define GATES_FILE "gates.json"

typedef struct {
    synth_target target;
    bool injector;
    rtl_request rtl;

    /* Of an ASIC */
    library_request library;
    const char *sdc;    /* NULL for the shipped one */
    double ram_bit_um2; /* 0 to build the RAMs from flops */
} synth_request;

/* Everything that a run depends on but the design. */
typedef struct {
    synth_request asked;
    rtl_sources rtl;
    const char *module; /* of the RTL, that is synthesized */
    bool is_vhdl;
    source_set sources; /* the scripts, the library and the top */
    cell_library library;
    tool_version yosys, timer, ghdl;
    cache_section cache;
} synth_flow;

/* The request's `tell` hears when a run starts. Call synth_flow_close whatever the result. */
bool synth_flow_open(synth_flow *flow, const synth_request *request, pfi_error *error);
void synth_flow_close(synth_flow *flow);

/* `decoder` is NULL if the request names a top. `base` is the result for the same design with less
 * protection or guard, whose blocks are reused where they fit, or NULL. Several threads may call
 * this at once. */
bool synth_run(const synth_flow *flow, const pfi_decoder *decoder, const synth_result *base,
               synth_result *result, pfi_error *error);

#endif
