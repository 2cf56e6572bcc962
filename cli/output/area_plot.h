/* The plot of `area`: what each design costs, and what it buys. */
#ifndef POLARFI_CLI_OUTPUT_AREA_PLOT_H
#define POLARFI_CLI_OUTPUT_AREA_PLOT_H

#include "cli/output/rows.h"
#include "synth/cost.h"

/* There is a design and a row for each point. Does nothing without --plot. */
bool area_plot(const settings *self, const design_cost *designs, const json_t *rows,
               pfi_error *error);

#endif
