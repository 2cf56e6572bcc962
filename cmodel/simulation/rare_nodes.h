/* What the Karp-Luby sampler needs of a soft node. Messages are relative to the bits sent, and
 * `bits` has a bit for each of the node's leaves. */
#ifndef POLARFI_SIMULATION_RARE_NODES_H
#define POLARFI_SIMULATION_RARE_NODES_H

#include "base/random.h"
#include "code/nodes.h"
#include "model/elements.h"

/* Replaces the messages of a subtree with those of its two children. Every partial sum is 0. */
static inline void pfi_split_llrs(int8_t *llrs, size_t half, int most) {
    for (size_t k = 0; k < half; k++) {
        const int8_t a = llrs[k], b = llrs[half + k];
        llrs[k] = pfi_soft_f(a, b);
        llrs[half + k] = pfi_soft_g(a, b, false, most);
    }
}

/* The leaves that SC would get wrong, if it knew the bits before each. */
uint64_t pfi_node_failed_leaves(pfi_node node, const int8_t *llrs, uint64_t bits, int most);

/* Whether the node, decided whole, is wrong. */
bool pfi_node_errs(pfi_node node, const int8_t *llrs, uint64_t bits, int most);

/* Turns messages and bits at which SC errs into ones at which the node does. Returns the bits. */
uint64_t pfi_node_redraw(pfi_node node, int8_t *llrs, uint64_t bits, int most, pfi_random *random);

#endif
