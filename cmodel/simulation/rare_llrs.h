/* The soft half of the Karp-Luby sampler: channel LLRs and faults, given that one leaf errs. */
#ifndef POLARFI_SIMULATION_RARE_LLRS_H
#define POLARFI_SIMULATION_RARE_LLRS_H

#include "base/random.h"
#include "base/system.h"

typedef struct pfi_llr_sampler pfi_llr_sampler;

pfi_llr_sampler *pfi_llr_sampler_create(const pfi_system *system, double rate, pfi_error *error);
void pfi_llr_sampler_destroy(pfi_llr_sampler *self);

/* Draws the message of `leaf`, relative to the bit sent. A 0 errs only if that bit is 1. */
int8_t pfi_llr_sampler_start(pfi_llr_sampler *self, pfi_random *random, uint32_t leaf);

/* Replaces the messages so far with the `count` that they were computed from; N are the channel's.
 * `faults` has N flags in whole words for each level from 0 on, of which those on the way are set
 * or cleared. */
void pfi_llr_sampler_widen(pfi_llr_sampler *self, pfi_random *random, uint32_t count, int8_t *llrs,
                           uint64_t *faults);

#endif
