#include "analysis/bounds.h"

#include "analysis/law.h"
#include "analysis/odds.h"
#include "analysis/pairs.h"
#include "analysis/sites.h"
#include "base/bits.h"
#include "base/error.h"
#include "base/point.h"
#include "code/code.h"

#include <math.h>
#include <stdlib.h>

/* What the information channels give one at a time. */
typedef struct {
    pfi_odds worst;
    double sum;         /* of Z, in units of the worst channel's */
    double log_correct; /* of the product of 1 - Z */
} single_sums;

static bool sum_singles(const pfi_system *system, single_sums *singles, pfi_error *error) {
    const pfi_code *code = system->link.code;
    pfi_odds *odds = pfi_channel_odds(system, code->info_bits, error);
    if (odds == NULL) return false;
    const uint32_t *info = pfi_code_info_set(code);
    const pfi_odds worst = pfi_worst_odds(odds, code);
    long double sum = 0, log_correct = 0;
    bool ok = true;
    for (uint32_t k = 0; ok && k < code->info_bits; k++) {
        ok = pfi_watch_step(system->watch, "computing the bounds", k, code->info_bits, 1, error);
        sum += (long double)pfi_odds_z_ratio(odds[info[k]], worst);
        log_correct += (long double)pfi_odds_log_complement(odds[info[k]]);
    }
    free(odds);
    *singles = (single_sums){worst, (double)sum, (double)log_correct};
    return ok;
}

bool pfi_system_bounds(const pfi_system *system, pfi_bounds *bounds, pfi_error *error) {
    const pfi_code *code = system->link.code;
    single_sums singles;
    if (!pfi_system_check(system, error) || !sum_singles(system, &singles, error)) {
        return false;
    }
    const bool is_soft = pfi_is_soft(&system->decoder);
    const bool has_pairs = !is_soft && pfi_code_info_bits(code) <= PFI_MAX_PAIR_BITS;
    pfi_pair_sums pairs = {0};
    if (has_pairs && singles.sum > 0 && !pfi_sum_pairs(system, singles.worst, &pairs, error)) {
        return false;
    }

    /* Everything from here on is in units of the largest Z, which is itself a lower bound. */
    const double unit = pfi_odds_z(singles.worst);
    const double log10_unit = pfi_odds_log_z(singles.worst) / M_LN10;
    const double lb_pairs = has_pairs ? singles.sum - pairs.all_pairs : (double)NAN;
    const double hunter = singles.sum - pairs.spanning_tree;
    /* Harris needs increasing events, which erasures are and errors are not. */
    const double harris =
        !is_soft && unit > 1e-290 ? -expm1(singles.log_correct) / unit : singles.sum;
    const double ub = fmin(hunter, harris);
    /* Where the bounds meet, rounding must not cross them. */
    const double lb = is_soft && log10_unit < PFI_LOG10_LEAST_EXACT
                          ? 0
                          : fmin(fmax(1, fmax(lb_pairs, pairs.kat)), ub);

    *bounds = (pfi_bounds){
        .ub_union = singles.sum * unit,
        .lb_pairs = lb_pairs * unit,
        .lb = fmin(lb * unit, 1),
        .ub = fmin(ub * unit, 1),
        .log10_ub_union = log10(singles.sum) + log10_unit,
        .log10_lb_pairs = log10(lb_pairs) + log10_unit,
        .log10_lb = fmin(log10(lb) + log10_unit, 0),
        .log10_ub = fmin(log10(ub) + log10_unit, 0),
        .has_pairs = has_pairs,
    };
    return true;
}

/* Levels 1 to this one are stored for every leaf. */
static unsigned whole_levels(const pfi_system *system) {
    return pfi_log2(system->decoder.length / pfi_widest_node(&system->decoder));
}

/* Adds up the capacity that is written at each level beyond this subtree's, over all its leaves. */
static void add_written(const pfi_system *system, unsigned level, uint32_t first, double capacity,
                        double *written) {
    const uint32_t half = system->decoder.length >> ++level;
    if (half == 0 || !pfi_is_stored(system, level, first)) return;
    const double kept = 1 - pfi_level_delta(system, level);
    written[level] += 2 * half * capacity;
    add_written(system, level, first, kept * capacity * capacity, written);
    add_written(system, level, first + half, kept * capacity * (2 - capacity), written);
}

/* The loss at the other levels, which depends on how good the subtrees outside the nodes are. */
static long double loss_beside_nodes(const pfi_system *system) {
    const unsigned levels = pfi_log2(system->decoder.length);
    double written[PFI_MAX_LEVELS + 1] = {0};
    if (whole_levels(system) < levels) add_written(system, 0, 0, 1 - system->link.p, written);
    long double loss = 0;
    for (unsigned level = whole_levels(system) + 1; level <= levels; level++)
        loss += (long double)written[level] *
                powl(10, (long double)pfi_log10_level_delta(system, level));
    return loss / system->decoder.length;
}

double pfi_system_rate_loss(const pfi_system *system) {
    if (!pfi_check_length(system->decoder.length, 1, PFI_MAX_LENGTH, NULL)) return (double)NAN;
    double log_intact = 0;
    for (unsigned level = 1; level <= whole_levels(system); level++) {
        log_intact += log1p(-pfi_level_delta(system, level));
    }
    return (1 - system->link.p) * fabs(expm1(log_intact)) + (double)loss_beside_nodes(system);
}

double pfi_system_log10_rate_loss(const pfi_system *system) {
    const double loss = pfi_system_rate_loss(system);
    if (!(loss < 1e-290)) return log10(loss);
    /* Rates this small simply add up, and a long double has the range for them. */
    long double sum = 0;
    for (unsigned level = 1; level <= whole_levels(system); level++)
        sum += powl(10, (long double)pfi_log10_level_delta(system, level));
    return (double)log10l((1 - (long double)system->link.p) * sum + loss_beside_nodes(system));
}

double pfi_protected_fraction(uint32_t length, unsigned protect) {
    return (ldexp(1, (int)protect) - 1) / (2.0 * length - 1);
}
