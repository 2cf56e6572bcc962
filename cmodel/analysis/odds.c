#include "analysis/odds.h"

#include "analysis/law.h"
#include "analysis/sites.h"
#include "base/bits.h"
#include "base/error.h"
#include "base/point.h"
#include "code/crc.h"

#include <math.h>
#include <stdlib.h>

/* Exponents that stand for odds of 0 and infinity. Real ones stay below 2^35. */
#define EXTREME (INT64_C(1) << 60)
static const pfi_odds never = {0.5, -EXTREME};
static const pfi_odds always = {0.5, EXTREME};
static const pfi_odds one = {0.5, 1};
static const pfi_odds two = {0.5, 2};

static const char task[] = "analysing channels";

static pfi_odds scaled(double value, int64_t exponent) {
    if (value == 0 || exponent < -EXTREME / 2) return never;
    if (exponent > EXTREME / 2) return always;
    int shift = 0;
    const double mantissa = frexp(value, &shift);
    return (pfi_odds){mantissa, exponent + shift};
}

static double to_double(pfi_odds x) {
    if (x.exponent < -2000) return 0;
    return x.exponent > 2000 ? HUGE_VAL : ldexp(x.mantissa, (int)x.exponent);
}

static pfi_odds multiply(pfi_odds a, pfi_odds b) {
    return scaled(a.mantissa * b.mantissa, a.exponent + b.exponent);
}

static pfi_odds divide(pfi_odds a, pfi_odds b) {
    return scaled(a.mantissa / b.mantissa, a.exponent - b.exponent);
}

static pfi_odds add(pfi_odds a, pfi_odds b) {
    const pfi_odds larger = a.exponent < b.exponent ? b : a;
    const pfi_odds smaller = a.exponent < b.exponent ? a : b;
    const int64_t gap = larger.exponent - smaller.exponent;
    if (gap > 62) return larger;
    return scaled(larger.mantissa + smaller.mantissa / (double)(INT64_C(1) << gap),
                  larger.exponent);
}

pfi_odds pfi_odds_of(double probability) { return pfi_odds_write(never, probability); }

/* g is f with the roles of Z and 1 - Z exchanged. Written so, rounding never reverses an order. */
pfi_odds pfi_odds_polarize(pfi_odds input, bool is_g) {
    const pfi_odds odds = is_g ? divide(one, input) : input;
    const pfi_odds either = multiply(odds, add(odds, two));
    return is_g ? divide(one, either) : either;
}

pfi_odds pfi_odds_write(pfi_odds value, double delta) {
    if (delta <= 0) return value;
    if (delta >= 1) return always;
    return divide(add(value, scaled(delta, 0)), scaled(1 - delta, 0));
}

static pfi_odds wide_z(pfi_odds odds) {
    return odds.exponent == EXTREME ? one : divide(odds, add(odds, one));
}

double pfi_odds_z(pfi_odds odds) { return to_double(wide_z(odds)); }
double pfi_odds_complement(pfi_odds odds) { return pfi_odds_z(divide(one, odds)); }
double pfi_odds_log_z(pfi_odds odds) { return pfi_odds_log_complement(divide(one, odds)); }

double pfi_odds_log_complement(pfi_odds odds) {
    if (odds.exponent == EXTREME) return -HUGE_VAL;
    if (odds.exponent < 64) return -log1p(to_double(odds));
    return -(log(odds.mantissa) + (double)odds.exponent * M_LN2);
}

double pfi_odds_z_ratio(pfi_odds a, pfi_odds b) {
    return b.exponent == -EXTREME ? 0 : to_double(divide(wide_z(a), wide_z(b)));
}

/* `law` is that of the node, and those after it are scratch for the levels below. */
static bool walk_laws(const pfi_system *system, pfi_law *law, unsigned level, size_t node,
                      pfi_odds *odds, pfi_error *error) {
    if (level == pfi_log2(system->decoder.length)) {
        const long double wrong = pfi_law_decision(law, true), right = pfi_law_decision(law, false);
        int exponent = 0;
        const double mantissa = right > 0 ? (double)frexpl(wrong / right, &exponent) : 0;
        odds[node] = right > 0 ? scaled(mantissa, exponent) : always;
        const uint64_t values = 2 * (uint64_t)law->most + 1;
        return pfi_watch_step(system->watch, task, node, system->decoder.length, values * values,
                              error);
    }
    const uint32_t half = system->decoder.length >> (level + 1);
    for (size_t child = 0; child < 2; child++) {
        pfi_law_polarize(law + 1, law, child == 1);
        pfi_law_write(law + 1,
                      pfi_subtree_delta(system, level + 1, (uint32_t)(2 * node + child) * half));
        if (!walk_laws(system, law + 1, level + 1, 2 * node + child, odds, error)) return false;
    }
    return true;
}

static bool fill_soft_odds(const pfi_system *system, uint32_t info_bits, pfi_odds *odds,
                           pfi_error *error) {
    pfi_law *laws = pfi_allocate(pfi_log2(system->decoder.length) + 1, sizeof *laws, error);
    if (laws == NULL) return false;
    pfi_law_of_channel(laws, system, pfi_payload_rate(system, info_bits));
    const bool ok = walk_laws(system, laws, 0, 0, odds, error);
    free(laws);
    return ok;
}

static bool fill_erasure_odds(const pfi_system *system, pfi_odds *odds, pfi_error *error) {
    const uint32_t length = system->decoder.length;
    odds[0] = pfi_odds_of(system->link.p);
    for (unsigned level = 1, done = 0; level <= pfi_log2(length); level++) {
        const double level_delta = pfi_level_delta(system, level);
        for (size_t node = (size_t)1 << (level - 1); node-- > 0; done++) {
            if (!pfi_watch_step(system->watch, task, done, length, 1, error)) return false;
            const pfi_odds parent = odds[node];
            const uint32_t leaf = (uint32_t)node * (length >> (level - 1));
            const double delta = pfi_is_stored(system, level, leaf) ? level_delta : 0;
            odds[2 * node] = pfi_odds_write(pfi_odds_polarize(parent, false), delta);
            odds[2 * node + 1] = pfi_odds_write(pfi_odds_polarize(parent, true), delta);
        }
    }
    return true;
}

pfi_odds *pfi_channel_odds(const pfi_system *system, uint32_t info_bits, pfi_error *error) {
    const bool is_soft = pfi_is_soft(&system->decoder);
    if (is_soft && !pfi_check_length(system->decoder.length, 1, PFI_MAX_SOFT_LENGTH, error))
        return NULL;
    pfi_odds *odds = pfi_allocate(system->decoder.length, sizeof *odds, error);
    if (odds == NULL) return NULL;
    if (is_soft ? fill_soft_odds(system, info_bits, odds, error)
                : fill_erasure_odds(system, odds, error))
        return odds;
    free(odds);
    return NULL;
}

pfi_odds pfi_worst_odds(const pfi_odds *channels, const pfi_code *code) {
    const uint32_t *info = pfi_code_info_set(code);
    pfi_odds worst = never;
    for (uint32_t k = 0; k < pfi_code_info_bits(code); k++) {
        if (pfi_odds_less(worst, channels[info[k]])) worst = channels[info[k]];
    }
    return worst;
}

bool pfi_system_channels(const pfi_system *system, uint32_t info_bits, double *e, double *log10_e,
                         pfi_error *error) {
    if (!pfi_system_check(system, error) ||
        !pfi_check_info_bits(system->decoder.length, info_bits, error))
        return false;
    pfi_odds *odds = pfi_channel_odds(system, info_bits, error);
    if (odds == NULL) return false;
    const uint32_t length = system->decoder.length;
    bool ok = true;
    for (uint32_t channel = 0; ok && channel < length; channel++) {
        ok = pfi_watch_step(system->watch, "listing channels", channel, length, 1, error);
        if (e != NULL) e[channel] = pfi_odds_z(odds[channel]);
        if (log10_e != NULL) log10_e[channel] = pfi_odds_log_z(odds[channel]) / M_LN10;
    }
    free(odds);
    return ok;
}
