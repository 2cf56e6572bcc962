#include "polarfi/analysis.h"

#include <math.h>

/* k log(k / mean) + mean - k, without the cancellation of that form near k = mean. */
static double deviance(double k, double mean) {
    if (k <= 0) return mean;
    const double excess = (k - mean) / mean;
    if (fabs(excess) > 1e-2) return k * log(k / mean) + mean - k;
    double sum = 0, power = excess * excess;
    for (int order = 2; order < 11; order++) {
        sum += power / (order * (order - 1));
        power *= -excess;
    }
    return mean * sum;
}

/* n times the Kullback-Leibler divergence of k/n from p. */
static double divergence(double k, double n, double p) {
    return deviance(k, n * p) + deviance(n - k, n * (1 - p));
}

/* log(n!) less n log(n) - n. */
static double stirling_rest(double n) {
    if (n <= 0) return 0;
    if (n > 30) {
        const double square = 1 / (n * n);
        return log(2 * M_PI * n) / 2 + (1.0 / 12 - square * (1.0 / 360 - square / 1260)) / n;
    }
    double rest = n;
    for (int k = 1; k <= (int)n; k++) rest += log(k / n);
    return rest;
}

/* The chance of k or further from the mean, on k's side of it. */
static double binomial_tail(double k, double n, double p) {
    const bool above = k > n * p;
    if (n * p * (1 - p) > 1e8) {
        /* Too many terms to add. At this variance the signed root of the divergence is normal to
         * within a fraction of one count. */
        return erfc(sqrt(divergence(above ? k - 0.5 : k + 0.5, n, p))) / 2;
    }
    double term =
        exp(stirling_rest(n) - stirling_rest(k) - stirling_rest(n - k) - divergence(k, n, p));
    double sum = 0;
    while (term > sum * 1e-17) {
        sum += term;
        term *= above ? (n - k) / (k + 1) * p / (1 - p) : k / (n - k + 1) * (1 - p) / p;
        k += above ? 1 : -1;
    }
    return sum;
}

static double chernoff_tail(double k, double n, double p) { return exp(-divergence(k, n, p)); }

typedef double tail_function(double k, double n, double p);

/* The p between k/n and `edge` (0 or 1) at which the tail falls to `level`, rounded outwards. */
static double solve(tail_function *tail, double k, double n, double edge, double level) {
    double inside = k / n, outside = edge;
    for (;;) {
        const double middle = (inside + outside) / 2;
        if (middle <= fmin(inside, outside) || middle >= fmax(inside, outside)) return outside;
        *(tail(k, n, middle) > level ? &inside : &outside) = middle;
    }
}

static const pfi_interval undefined = {(double)NAN, (double)NAN};

/* False for NaN. The caller's sum may have been rounded up. */
static bool is_within(double value, double most) {
    return value >= 0 && value <= most * (1 + 1e-9);
}

pfi_interval pfi_binomial_interval(uint64_t events, uint64_t trials, double alpha) {
    if (events > trials || !is_within(alpha, 1)) return undefined;
    if (trials == 0) return (pfi_interval){0, 1};
    const double k = (double)events, n = (double)trials;
    return (pfi_interval){solve(binomial_tail, k, n, 0, alpha / 2),
                          solve(binomial_tail, k, n, 1, alpha / 2)};
}

/* Hoeffding's divergence bound is tight for a mean near 1, and the empirical Bernstein bound of
 * Maurer and Pontil for a small variance. Each side of each takes a quarter of alpha. */
pfi_interval pfi_mean_interval(double sum, double sum_of_squares, uint64_t samples, double alpha) {
    if (!is_within(sum, (double)samples) || !is_within(sum_of_squares, (double)samples) ||
        !is_within(alpha, 1))
        return undefined;
    if (samples < 2) return (pfi_interval){0, 1};
    const double n = (double)samples, level = alpha / 4, mean = sum / n;
    const double variance = fmax(sum_of_squares - sum * mean, 0) / (n - 1);
    const double log_term = log(2 / level);
    const double reach = sqrt(2 * variance * log_term / n) + 7 * log_term / (3 * (n - 1));
    return (pfi_interval){fmax(solve(chernoff_tail, sum, n, 0, level), mean - reach),
                          fmin(solve(chernoff_tail, sum, n, 1, level), mean + reach)};
}
