/* From counts to a FER, its interval and the check against the bounds. */
#ifndef POLARFI_SIMULATION_ESTIMATE_H
#define POLARFI_SIMULATION_ESTIMATE_H

#include "simulation/run.h"

pfi_estimate pfi_failure_rate(const pfi_counts *tally, pfi_estimator estimator,
                              const pfi_bounds *bounds, double alpha);

typedef struct {
    double ber, log10_ber; /* the latter also where the former is below the smallest double */
} pfi_ber;

pfi_ber pfi_bit_error_rate(const pfi_counts *tally, pfi_estimator estimator,
                           const pfi_bounds *bounds, uint32_t info_bits);

#endif
