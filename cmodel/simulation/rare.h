/* The Karp-Luby sampler of docs/theory.md: the channel and the faults, drawn given that a chosen
 * information bit fails, by being erased or wrong. */
#ifndef POLARFI_SIMULATION_RARE_H
#define POLARFI_SIMULATION_RARE_H

#include "model/frame.h"

typedef struct pfi_rare pfi_rare;

/* Fails if no information bit can ever fail. One sampler serves one thread. */
pfi_rare *pfi_rare_create(const pfi_system *system, pfi_error *error);
void pfi_rare_destroy(pfi_rare *rare);

/* Draws frame `index` of the run `seed`. */
void pfi_rare_draw(pfi_rare *rare, uint64_t seed, uint64_t index);

/* The same, into a frame for the model or the RTL: a random codeword, with the faults as forced
 * ones. */
void pfi_rare_draw_frame(pfi_rare *rare, uint64_t seed, uint64_t index, pfi_input *frame);

/* The reciprocal of the last frame's weight: how many information bits fail, in a decoder that knew
 * the bits before each. A soft node counts once, and the count is multiplied by the leaves that
 * failed in the chosen one. */
uint32_t pfi_rare_count_failed(pfi_rare *rare);

/* Whether the last frame counts, if a decoder's first wrong or missing bit is `first_failed`. That
 * must lie in the node of the chosen bit, and the chosen bit must have been the first to fail
 * there. */
bool pfi_rare_is_hit(pfi_rare *rare, uint32_t first_failed);

#endif
