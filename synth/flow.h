/* Gathers the sources, the scripts and the tools that synthesize a design. */
#ifndef POLARFI_SYNTH_FLOW_H
#define POLARFI_SYNTH_FLOW_H

#include "synth/run.h"

/* The request's `tell` hears when a run starts. Call synth_flow_close whatever the result. */
bool synth_flow_open(synth_flow *flow, const synth_request *request, pfi_error *error);
void synth_flow_close(synth_flow *flow);

/* `decoder` is NULL if the request names a top. `base` is the result for the same design with less
 * protection or guard, whose blocks are reused where they fit, or NULL. Several threads may call
 * this at once. */
bool synth_run(const synth_flow *flow, const pfi_decoder *decoder, const synth_result *base,
               synth_result *result, pfi_error *error);

#endif
