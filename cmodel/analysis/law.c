#include "analysis/law.h"

#include <math.h>

static long double *clear(pfi_law *law, int most) {
    law->most = most;
    for (int k = 0; k <= 2 * most; k++) law->masses[k] = 0;
    return law->masses + most;
}

static long double least_mass(void) { return powl(10, PFI_LOG10_LEAST_MASS); }

/* Between two edges in units of sqrt(2) sigma, from the nearer tail, which keeps it accurate. */
static long double normal_mass(long double low, long double high) {
    return low + high > 0 ? (erfcl(low) - erfcl(high)) / 2 : (erfcl(-high) - erfcl(-low)) / 2;
}

void pfi_law_of_channel(pfi_law *law, const pfi_system *system, double rate) {
    const pfi_link *link = &system->link;
    long double *mass = clear(law, pfi_most_llr(system->decoder.q));
    if (link->channel == PFI_BSC) {
        mass[pfi_quantize(system, 1)] += 1 - (long double)link->p;
        mass[pfi_quantize(system, -1)] += (long double)link->p;
        return;
    }
    const int most = pfi_most_llr(system->decoder.channel_bits);
    const long double gain = (long double)link->gain, least = least_mass(),
                      scale = sqrtl((long double)rate * powl(10, (long double)link->ebn0 / 10));
    for (int llr = -most; llr <= most; llr++) {
        const long double low = llr > -most ? ((llr - 0.5L) / gain - 1) * scale : -HUGE_VALL,
                          high = llr < most ? ((llr + 0.5L) / gain - 1) * scale : HUGE_VALL;
        mass[llr] = fmaxl(normal_mass(low, high), least);
    }
}

static void polarize_f(long double *out, const long double *in, int most) {
    long double above = 0, below = 0; /* the mass of larger magnitudes, on each side */
    for (int size = most; size > 0; size--) {
        const long double plus = in[size], minus = in[-size];
        out[size] = plus * (plus + 2 * above) + minus * (minus + 2 * below);
        out[-size] = 2 * (plus * (minus + below) + minus * above);
        above += plus;
        below += minus;
    }
    out[0] = in[0] * (in[0] + 2 * (above + below));
}

static void polarize_g(long double *out, const long double *in, int most) {
    for (int sum = 1 - most; sum < most; sum++) {
        long double unequal = 0;
        int a = sum < 0 ? -most : sum - most;
        for (; 2 * a < sum; a++) unequal += in[a] * in[sum - a];
        out[sum] = 2 * unequal + (2 * a == sum ? in[a] * in[a] : 0);
    }
    long double above = 0, below = 0; /* the mass of the b that take this a to a limit */
    for (int a = 0; a <= most; a++) {
        above += in[most - a];
        below += in[a - most];
        out[most] += in[a] * above;
        out[-most] += in[-a] * below;
    }
}

void pfi_law_polarize(pfi_law *child, const pfi_law *input, bool is_g) {
    const int most = input->most;
    long double *mass = clear(child, most);
    (is_g ? polarize_g : polarize_f)(mass, pfi_masses(input), most);
    const long double least = least_mass();
    for (int value = -most; value <= most; value++) {
        if (mass[value] > 0 && mass[value] < least) mass[value] = least;
    }
}

void pfi_law_write(pfi_law *law, double delta) {
    if (delta <= 0) return;
    for (int k = 0; k <= 2 * law->most; k++) law->masses[k] *= 1 - (long double)delta;
    law->masses[law->most] += (long double)delta;
}

long double pfi_law_decision(const pfi_law *law, bool wrong) {
    const long double *mass = pfi_masses(law);
    long double sum = mass[0] / 2;
    for (int size = 1; size <= law->most; size++) sum += mass[wrong ? -size : size];
    return sum;
}
