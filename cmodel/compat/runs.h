/* A run of one of the library's engines, within the limits of a released struct. */
#ifndef POLARFI_COMPAT_RUNS_H
#define POLARFI_COMPAT_RUNS_H

#include "simulation/run.h"

/* Goes on from `state`. `progress` follows it, as that is what the run's `report` is shown. */
bool pfi_run_as_released(const pfi_trial_engine *engine, const pfi_run *run, pfi_run_state *state,
                         pfi_progress *progress, pfi_error *error);

#endif
