/* The soft half of the Karp-Luby sampler: channel LLRs and faults, given that one leaf errs. */
#ifndef POLARFI_SIMULATION_RARE_LLRS_H
#define POLARFI_SIMULATION_RARE_LLRS_H

#include "base/random.h"
#include "base/system.h"

typedef struct pfi_llr_sampler pfi_llr_sampler;

pfi_llr_sampler *pfi_llr_sampler_create(const pfi_system *system, double rate, pfi_error *error);
void pfi_llr_sampler_destroy(pfi_llr_sampler *self);

/* Draws N LLRs, relative to the bits sent. `faults` has N flags in whole words for each level from
 * 0 on, of which those that `leaf` depends on are set or cleared. Returns whether the leaf's
 * message is a tie, so that it errs only if its bit is 1. */
bool pfi_llr_sampler_draw(pfi_llr_sampler *self, pfi_random *random, uint32_t leaf, int8_t *llrs,
                          uint64_t *faults);

#endif
