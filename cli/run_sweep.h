/* All points of `verify`, `simulate` or `upsets`, with their report. */
#ifndef POLARFI_CLI_RUN_SWEEP_H
#define POLARFI_CLI_RUN_SWEEP_H

#include "cli/options/settings.h"

/* After an error or an interruption, `results` has what was counted. */
bool measure_sweep(settings *sweep, result_list *results, pfi_error *error);

/* Measures and reports. Returns the exit code. */
int run_sweep(settings *sweep);

#endif
