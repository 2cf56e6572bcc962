/* The law of a soft message, relative to the bit that was sent. docs/soft.md has the recursion. */
#ifndef POLARFI_ANALYSIS_LAW_H
#define POLARFI_ANALYSIS_LAW_H

#include "base/system.h"

#include <float.h>

/* A mass is 0 or at least ten to this power, so that no product of two underflows. Raising one to
 * it keeps an upper bound true, but a result near it is no more than that. */
enum {
    PFI_LOG10_LEAST_MASS = LDBL_MIN_10_EXP / 2 + 65,
    PFI_LOG10_LEAST_EXACT = PFI_LOG10_LEAST_MASS + 30
};

typedef struct {
    int most;
    long double masses[PFI_LLR_VALUES];
} pfi_law;

/* To be indexed from -most to most. */
static inline const long double *pfi_masses(const pfi_law *law) { return law->masses + law->most; }

/* Of the channel's LLRs, for a code of this rate. */
void pfi_law_of_channel(pfi_law *law, const pfi_system *system, double rate);

/* What the f or the g element makes of two independent inputs, and what a faulty write adds. */
void pfi_law_polarize(pfi_law *child, const pfi_law *input, bool is_g);
void pfi_law_write(pfi_law *law, double delta);

/* The chance that a leaf's decision is wrong, or that it is right. A tie is half of each. */
long double pfi_law_decision(const pfi_law *law, bool wrong);

#endif
