/* All points of `verify` or `simulate`, with their report. */
#ifndef POLARFI_CLI_RUN_SWEEP_H
#define POLARFI_CLI_RUN_SWEEP_H

#include "cli/options/settings.h"

/* Returns the exit code. */
int run_sweep(settings *sweep);

#endif
