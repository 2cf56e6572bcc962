#include "cli/commands/needed_ebn0.h"

#include "cli/options/sweep.h"

/* The search is over whole steps, so that its answer prints exactly. */
enum {
    STEPS_PER_DB = 10000,
    LOWEST = PFI_MIN_EBN0 * STEPS_PER_DB,
    HIGHEST = PFI_MAX_EBN0 * STEPS_PER_DB
};

typedef struct {
    int step;
    pfi_bounds bounds;
} probe;

static double in_db(int step) { return (double)step / STEPS_PER_DB; }

/* Each Eb/N0 has its own code, as in a sweep, unless the options hold the code fixed. */
static bool probe_at(run_point point, int step, probe *found, pfi_error *error) {
    point.link.ebn0 = in_db(step);
    found->step = step;
    return point_bounds(&point, &found->bounds, NULL, error);
}

/* Less noise can also raise the FER, as with a gain that rounds a clean symbol to 0. So a miss at
 * the top of the range does not settle it. */
static bool scan(const run_point *point, double target_fer, probe *best, pfi_error *error) {
    if (!probe_at(*point, HIGHEST, best, error)) return false;
    for (int step = HIGHEST - STEPS_PER_DB; step >= LOWEST && !meets_fer(&best->bounds, target_fer);
         step -= STEPS_PER_DB) {
        probe next;
        if (!probe_at(*point, step, &next, error)) return false;
        if (next.bounds.log10_ub < best->bounds.log10_ub) *best = next;
    }
    return true;
}

bool find_needed_ebn0(run_point *point, double target_fer, pfi_bounds *bounds, pfi_error *error) {
    probe best;
    if (!scan(point, target_fer, &best, error)) return false;
    for (int misses = LOWEST - 1; meets_fer(&best.bounds, target_fer) && best.step - misses > 1;) {
        probe middle;
        if (!probe_at(*point, misses + (best.step - misses) / 2, &middle, error)) return false;
        if (meets_fer(&middle.bounds, target_fer)) best = middle;
        else misses = middle.step;
    }
    point->link.ebn0 = in_db(best.step);
    *bounds = best.bounds;
    return true;
}
