/* What protection costs, for a set of designs, and which of them are worth it. */
#ifndef POLARFI_SYNTH_COST_H
#define POLARFI_SYNTH_COST_H

#include "synth/flow.h"

typedef struct {
    pfi_decoder decoder;
    double log10_fer_limit; /* the upper bound, or the upper end of a measurement */
    size_t group;           /* designs compete only within a group */

    /* BLOCK_GUARD is what the guard adds, and the other blocks are as they are without it. */
    synth_result result;
    double cost;     /* um^2, or LUTs plus flops */
    double overhead; /* against the same design without protection and guard */
    bool assumed;    /* the overhead comes from `harden_factor`, not from a netlist */
    /* No other design beats it in cost or FER without losing in the other. An assumed one does not
     * count against one that can be built. */
    bool pareto;
} design_cost;

/* Synthesizes what is needed, up to `threads` designs at once, and fills in the rest of each entry.
 * An `ideal` element is taken to be `harden_factor` times as large as a plain one. */
bool price_designs(const synth_flow *flow, double harden_factor, unsigned threads,
                   design_cost *designs, size_t count, pfi_error *error);

/* Of the elements of the message memory, those of all paths together. */
double protected_share(const pfi_decoder *decoder);

/* The cheapest design of a group whose limit on the FER meets the target, or NULL. */
const design_cost *cheapest_design(const design_cost *designs, size_t count, size_t group,
                                   double target_fer, bool only_real);

#endif
