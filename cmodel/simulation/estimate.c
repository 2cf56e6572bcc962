#include "simulation/estimate.h"

#include <math.h>

static double in_units(uint64_t weight) { return (double)weight / (double)PFI_WEIGHT_ONE; }

/* For the FER itself, or in a rare-event run for its ratio to ub_union. */
static pfi_interval interval_of(const pfi_counts *tally, pfi_estimator estimator, double alpha) {
    switch (estimator) {
    case PFI_MEAN_WEIGHT:
        return pfi_mean_interval(in_units(tally->weight), in_units(tally->weight_squares),
                                 tally->trials, alpha);
    case PFI_COUNT_HITS:
        return pfi_binomial_interval(tally->weight / PFI_WEIGHT_ONE, tally->trials, alpha);
    default: return pfi_binomial_interval(tally->failures, tally->trials, alpha);
    }
}

/* Compares logarithms, since a rare-event run reaches below the smallest double. */
static bool overlaps(pfi_interval interval, double log10_scale, const pfi_bounds *bounds) {
    const double rounding = isinf(bounds->log10_ub) ? 0 : 1e-13 * (1 + fabs(bounds->log10_ub));
    return log10(interval.low) + log10_scale <= bounds->log10_ub + rounding &&
           log10(interval.high) + log10_scale >= bounds->log10_lb - rounding;
}

pfi_estimate pfi_failure_rate(const pfi_counts *tally, pfi_estimator estimator,
                              const pfi_bounds *bounds, double alpha) {
    const bool plain = estimator == PFI_COUNT_ERASED;
    const double scale = plain ? 1 : bounds->ub_union,
                 log10_scale = plain ? 0 : bounds->log10_ub_union;
    const double events = plain ? (double)tally->failures : in_units(tally->weight);
    const double mean = tally->trials > 0 ? events / (double)tally->trials : 0;
    const pfi_interval interval = interval_of(tally, estimator, alpha);
    const pfi_counts no_events = {.trials = tally->trials};
    const bool never_erased = isinf(bounds->log10_ub);
    return (pfi_estimate){
        .fer = fmin(mean * scale, 1),
        .low = fmin(interval.low * scale, 1),
        .high = fmin(interval.high * scale, 1),
        .log10_fer = fmin(log10(mean) + log10_scale, 0),
        .log10_low = fmin(log10(interval.low) + log10_scale, 0),
        .log10_high = fmin(log10(interval.high) + log10_scale, 0),
        .within_bounds =
            overlaps(interval_of(tally, estimator, PFI_FALSE_ALARM), log10_scale, bounds),
        .resolved = never_erased || !overlaps(interval_of(&no_events, estimator, PFI_FALSE_ALARM),
                                              log10_scale, bounds),
    };
}

pfi_ber pfi_bit_error_rate(const pfi_counts *tally, pfi_estimator estimator,
                           const pfi_bounds *bounds, uint32_t info_bits) {
    if (tally->trials == 0 || info_bits == 0) return (pfi_ber){0, -HUGE_VAL};
    const bool plain = estimator == PFI_COUNT_ERASED;
    const double shares = estimator == PFI_MEAN_WEIGHT ? in_units(tally->bit_weight)
                                                       : (double)tally->bit_errors / info_bits;
    const double mean = shares / (double)tally->trials;
    return (pfi_ber){fmin(mean * (plain ? 1 : bounds->ub_union), 1),
                     fmin(log10(mean) + (plain ? 0 : bounds->log10_ub_union), 0)};
}
