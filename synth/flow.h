/* Runs the synthesis scripts for one design, through a cache, and reads their reports. */
#ifndef POLARFI_SYNTH_FLOW_H
#define POLARFI_SYNTH_FLOW_H

#include "host/cache.h"
#include "host/rtl_sources.h"
#include "polarfi/model.h"
#include "synth/reports.h"

typedef enum { TARGET_ASIC, TARGET_ICE40 } synth_target;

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
