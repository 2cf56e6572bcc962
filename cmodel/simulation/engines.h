/* The library's sources of frames. In each, the code must outlive the engine. */
#ifndef CMODEL_SIMULATION_ENGINES_H
#define CMODEL_SIMULATION_ENGINES_H

#include "base/soft.h"
#include "simulation/estimate.h"

bool pfi_fast_engine(const pfi_soft *soft, pfi_trial_engine *engine, const pfi_code *code,
                     const pfi_point *point, uint64_t seed, pfi_kernel kernel, pfi_error *error);
bool pfi_rare_engine(const pfi_soft *soft, pfi_trial_engine *engine, const pfi_code *code,
                     const pfi_point *point, uint64_t seed, pfi_error *error);
bool pfi_model_engine(const pfi_soft *soft, pfi_trial_engine *engine, const pfi_code *code,
                      const pfi_design *design, double p, uint64_t threshold, uint64_t seed,
                      pfi_error *error);

#endif
