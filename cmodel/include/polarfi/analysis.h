/* Erasure probabilities, bounds on the frame erasure rate (FER), and confidence intervals. */
#ifndef POLARFI_ANALYSIS_H
#define POLARFI_ANALYSIS_H

#include "polarfi/code.h"

/* Z of each channel, and its base-10 logarithm, which never underflows. Each array has N entries;
 * either may be NULL. */
PFI_API bool pfi_channel_erasures(const pfi_point *point, double *z, double *log10_z,
                                  pfi_error *error);

/* Sums over pairs take time K^2, and are left out above this K. */
#define PFI_MAX_PAIR_BITS 16384

typedef struct {
    double ub_union; /* sum of Z; may exceed 1 */
    double lb_pairs; /* less the sum over pairs; may be negative; NaN without pair sums */
    double lb, ub;   /* the best of all bounds, within 0..1 */
    /* The same four as logarithms, for values under the smallest double. */
    double log10_ub_union, log10_lb_pairs, log10_lb, log10_ub;
    bool has_pairs;
} pfi_bounds;

PFI_API bool pfi_bounds_compute(const pfi_code *code, const pfi_point *point, pfi_bounds *bounds,
                                pfi_error *error);

/* The capacity that the decoder's faults take from the channel. */
PFI_API double pfi_rate_loss(const pfi_point *point);

/* The share of the 2N-1 memory elements that lie in the `protect` levels nearest the root. */
PFI_API double pfi_protected_fraction(uint32_t length, unsigned protect);

typedef struct {
    double low, high;
} pfi_interval;

/* The Clopper-Pearson interval, which misses the probability with a chance of at most `alpha`. Both
 * ends are NaN for counts that no run can give, or an `alpha` outside 0..1. */
PFI_API pfi_interval pfi_binomial_interval(uint64_t events, uint64_t trials, double alpha);

/* The same promise for the mean of independent samples in 0..1, whatever their distribution. */
PFI_API pfi_interval pfi_mean_interval(double sum, double sum_of_squares, uint64_t samples,
                                       double alpha);

#endif
