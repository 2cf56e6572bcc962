/* Splits the channel's law into a coarse part, which byte shuffles can draw, and the exact rest. */
#include "analysis/law.h"
#include "simulation/fast.h"

#include <math.h>

enum { COIN_VALUES = 256 };

/* The time of one hit, in that of one group's lookups for an element. It decides how frames are
 * drawn, so changing it changes what a seed gives. */
static const double hit_cost = 2.5;

/* The likeliest values, one for each column. Spare columns have no mass. */
static void choose_values(const pfi_law *law, size_t columns, pfi_alias *table,
                          long double *masses) {
    pfi_law left = *law;
    for (size_t column = 0; column < columns; column++) {
        int best = 0;
        for (int k = 1; k <= 2 * law->most; k++) {
            if (left.masses[k] > left.masses[best]) best = k;
        }
        table->first[column] = (int8_t)(best - law->most);
        masses[column] = left.masses[best];
        left.masses[best] = 0;
    }
}

/* D'Hondt's rule, which leaves the largest part of the law to whole shares. Returns that part. */
static long double share_out(const long double *masses, size_t columns, uint64_t *shares) {
    const uint64_t all = columns * COIN_VALUES;
    long double total = 0, part = 1;
    for (size_t column = 0; column < columns; column++) total += masses[column];
    uint64_t given = 0;
    for (size_t column = 0; column < columns; column++)
        given += shares[column] = (uint64_t)(masses[column] / total * all);
    for (; given < all; given++) {
        size_t best = 0;
        for (size_t column = 1; column < columns; column++) {
            if (masses[column] * (shares[best] + 1) > masses[best] * (shares[column] + 1))
                best = column;
        }
        shares[best]++;
    }
    for (size_t column = 0; column < columns; column++) {
        if (shares[column] > 0) part = fminl(part, masses[column] * all / shares[column]);
    }
    return part;
}

static void set_entry(pfi_byte_table *table, size_t column, int entry) {
    const int before = column < PFI_GROUP_COLUMNS ? 0 : table->entries[column - PFI_GROUP_COLUMNS];
    table->entries[column] = (int8_t)entry;
    table->changes[column / PFI_GROUP_COLUMNS][column % PFI_GROUP_COLUMNS] =
        (int8_t)(entry ^ before);
}

/* Returns the chance that an LLR must come from the rest. */
static double split_law(pfi_llr_plan *plan, const pfi_law *law, unsigned groups) {
    const size_t columns = (size_t)groups * PFI_GROUP_COLUMNS;
    long double masses[PFI_MOST_GROUPS * PFI_GROUP_COLUMNS] = {0};
    pfi_alias coarse = {0};
    choose_values(law, columns, &coarse, masses);
    const long double part = share_out(masses, columns, coarse.threshold);
    pfi_law rest = *law;
    for (size_t column = 0; column < columns; column++) {
        long double *mass = &rest.masses[coarse.first[column] + law->most];
        *mass = fmaxl(*mass - part * coarse.threshold[column] / (columns * COIN_VALUES), 0);
    }
    long double chance = 0;
    for (int k = 0; k <= 2 * law->most; k++) chance += rest.masses[k];

    *plan = (pfi_llr_plan){.most = (int8_t)law->most, .groups = groups};
    if (chance > 0) pfi_alias_make(&plan->rest, pfi_masses(&rest), law->most);
    pfi_alias_balance(&coarse, columns, COIN_VALUES);
    for (size_t column = 0; column < columns; column++) {
        set_entry(&plan->thresholds, column, (int)coarse.threshold[column] + INT8_MIN);
        set_entry(&plan->seconds, column, coarse.second[column]);
        set_entry(&plan->swaps, column, coarse.first[column] ^ coarse.second[column]);
    }
    return (double)chance;
}

double pfi_plan_llrs(pfi_llr_plan *plan, const pfi_system *system, double rate) {
    pfi_law law;
    pfi_law_of_channel(&law, system, rate);
    double best_cost = HUGE_VAL, best_rate = 0;
    for (unsigned groups = 1; groups <= PFI_MOST_GROUPS; groups *= 2) {
        pfi_llr_plan tried;
        /* An LLR escapes hits at this rate with probability exp(-rate). */
        const double hit_rate = -log1p(-split_law(&tried, &law, groups)),
                     cost = groups + hit_cost * PFI_SOFT_BATCH_FRAMES * hit_rate;
        if (cost >= best_cost) continue;
        best_cost = cost;
        best_rate = hit_rate;
        *plan = tried;
    }
    return best_rate;
}
