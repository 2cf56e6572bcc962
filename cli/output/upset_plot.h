/* Draws where the harm of upsets comes from: blocks, registers and cycles. */
#ifndef POLARFI_CLI_OUTPUT_UPSET_PLOT_H
#define POLARFI_CLI_OUTPUT_UPSET_PLOT_H

#include "campaign/json.h"

/* Each point has panels of its own, one under the other, so there cannot be many. */
bool upsets_can_plot(size_t points, pfi_error *error);
bool upsets_plot(const json_t *rows, const char *name, pfi_error *error);

#endif
