/* The Karp-Luby sampler of docs/theory.md: the channel and the faults, drawn given that a chosen
 * information bit fails, by being erased or wrong. */
#ifndef POLARFI_SIMULATION_RARE_H
#define POLARFI_SIMULATION_RARE_H

#include "model/frame.h"

typedef struct pfi_rare pfi_rare;

/* Fails if no information bit can ever fail. One sampler serves one thread. */
pfi_rare *pfi_rare_create(const pfi_system *system, pfi_error *error);
void pfi_rare_destroy(pfi_rare *rare);

/* Draws frame `index` of the run `seed`. Returns which of the K information bits was chosen. */
uint32_t pfi_rare_draw(pfi_rare *rare, uint64_t seed, uint64_t index);

/* How many information bits fail in the last frame, in a decoder that knew the bits before each. */
uint32_t pfi_rare_count_failed(pfi_rare *rare);

/* Draws as pfi_rare_draw does, into a frame for the model or the RTL: a random codeword, with the
 * faults as forced ones. */
uint32_t pfi_rare_draw_frame(pfi_rare *rare, uint64_t seed, uint64_t index, pfi_input *frame);

#endif
