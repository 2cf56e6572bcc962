/* Runs the synthesis scripts for one design, through a cache, and reads their reports. */
#ifndef POLARFI_SYNTH_FLOW_H
#define POLARFI_SYNTH_FLOW_H

#include "host/cache.h"
#include "host/rtl_sources.h"
#include "polarfi/model.h"

typedef enum { TARGET_ASIC, TARGET_ICE40 } synth_target;

typedef enum {
    BLOCK_MEMORY,
    BLOCK_PES,
    BLOCK_SUMS,
    BLOCK_INFO_SET,
    BLOCK_CONTROL,
    BLOCK_PROTECTION,
    BLOCK_INJECTOR, /* with the fault port and the counters */
    BLOCK_COUNT
} synth_block;

/* As in area.txt and in result keys. */
const char *synth_block_name(synth_block block);

typedef struct {
    bool fits;       /* always, on an ASIC */
    double fmax_mhz; /* NaN if it does not fit */
    double flops;
    double area_um2, nand2_um2, block_um2[BLOCK_COUNT]; /* ASIC */
    double luts, brams;                                 /* iCE40 */
    path folder;                                        /* with the netlist and the logs */
} synth_result;

/* Everything that a run depends on but the design. */
typedef struct {
    synth_target target;
    bool injector;
    rtl_sources rtl;
    source_set sources; /* the scripts, the library and the top */
    path library;       /* the Liberty file */
    tool_version yosys, timer;
    cache_section cache;
    void (*announce)(const char *message); /* may be NULL; told when a run starts */
} synth_flow;

/* `liberty` may be NULL for the default. Call synth_flow_close whatever the
 * result. */
bool synth_flow_open(synth_flow *flow, synth_target target, bool injector, const rtl_request *rtl,
                     const char *liberty, pfi_error *error);
void synth_flow_close(synth_flow *flow);

/* `base` is the result for the same design without protection, whose blocks are reused, or NULL.
 * Several threads may call this at once. */
bool synth_run(const synth_flow *flow, const pfi_design *design, const synth_result *base,
               synth_result *result, pfi_error *error);

#endif
