/* The library's sources of frames. In each, what the system points to must outlive the engine. */
#ifndef POLARFI_SIMULATION_ENGINES_H
#define POLARFI_SIMULATION_ENGINES_H

#include "base/system.h"
#include "simulation/estimate.h"

bool pfi_fast_engine(pfi_trial_engine *engine, const pfi_system *system, uint64_t seed,
                     pfi_kernel kernel, pfi_error *error);
bool pfi_rare_engine(pfi_trial_engine *engine, const pfi_system *system, uint64_t seed,
                     pfi_error *error);
bool pfi_model_engine(pfi_trial_engine *engine, const pfi_system *system, uint64_t threshold,
                      uint64_t seed, pfi_error *error);

/* The frames that the rare engine needs for a 95% interval within `precision` of the estimate. */
bool pfi_rare_trials(const pfi_system *system, double precision, uint64_t *frames,
                     pfi_error *error);

/* A short rare-event run without a seed, with its interval at the level PFI_FALSE_ALARM. */
bool pfi_rare_reference(const pfi_system *system, const pfi_bounds *bounds, pfi_estimate *reference,
                        pfi_error *error);

/* The same for a list decoder, which has no bounds and no rare events: a run of the fast engine. */
bool pfi_fast_reference(const pfi_system *system, pfi_estimate *reference, pfi_error *error);

#endif
