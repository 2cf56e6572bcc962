/* The keys that every row of `area` has, whatever was synthesized. */
#ifndef POLARFI_CLI_OUTPUT_SYNTH_ROWS_H
#define POLARFI_CLI_OUTPUT_SYNTH_ROWS_H

#include "campaign/json.h"
#include "synth/flow.h"

void row_set_size(json_t *row, const synth_flow *flow, double area_um2, const cell_usage *cells);

/* What a reader must know of those figures, or "". */
const char *size_remark(const synth_result *result);

/* Of an ASIC: how it was timed, its critical path and its macros. */
void row_set_method(json_t *row, const synth_flow *flow, const synth_result *result);

#endif
