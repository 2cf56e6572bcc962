/* An erasure probability Z held as its odds Z / (1 - Z), with a 64-bit exponent.
 *
 * Odds are accurate in both tails, never underflow, and order channels as Z does. Polarizing them
 * takes no subtraction and no libm rounding, so every machine builds the same code. */
#ifndef POLARFI_ANALYSIS_ODDS_H
#define POLARFI_ANALYSIS_ODDS_H

#include "base/system.h"

typedef struct {
    double mantissa; /* in [0.5, 1) */
    int64_t exponent;
} pfi_odds;

pfi_odds pfi_odds_of(double probability);

/* What the f or the g element makes of two independent inputs, and what a faulty write adds. */
pfi_odds pfi_odds_polarize(pfi_odds input, bool is_g);
pfi_odds pfi_odds_write(pfi_odds value, double delta);

double pfi_odds_z(pfi_odds odds);
double pfi_odds_complement(pfi_odds odds);     /* 1 - Z */
double pfi_odds_log_z(pfi_odds odds);          /* natural logarithm */
double pfi_odds_log_complement(pfi_odds odds); /* of 1 - Z */

/* Z(a) / Z(b), or 0 if Z(b) is. */
double pfi_odds_z_ratio(pfi_odds a, pfi_odds b);

static inline bool pfi_odds_less(pfi_odds a, pfi_odds b) {
    return a.exponent != b.exponent ? a.exponent < b.exponent : a.mantissa < b.mantissa;
}

/* All N channels of a checked system. For a soft decoder, Z is the chance of a wrong bit, and the
 * noise follows from `info_bits`. The caller frees the array. */
pfi_odds *pfi_channel_odds(const pfi_system *system, uint32_t info_bits, pfi_error *error);

/* The same as N probabilities and their logarithms. Either array may be NULL. */
bool pfi_system_channels(const pfi_system *system, uint32_t info_bits, double *e, double *log10_e,
                         pfi_error *error);

/* The largest among a code's information channels. */
pfi_odds pfi_worst_odds(const pfi_odds *channels, const pfi_code *code);

#endif
