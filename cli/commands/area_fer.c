#include "cli/commands/area_fer.h"

#include "cli/options/sweep.h"
#include "cli/output/console.h"
#include "simulation/engines.h"

#include <math.h>

enum { MOST_ERRORS = 200, USUAL_FRAMES = 100000, MOST_FRAMES = 10000000 };

/* A design at this FER has ten errors in the longest run. */
static const double least_target = 10.0 / MOST_FRAMES;

bool check_target_fer(settings *area, pfi_error *error) {
    return !is_given(area, OPT_TARGET_FER) || !pfi_is_list(&area->points[0].decoder) ||
           area->target_fer >= least_target ||
           REFUSE_OPTION(
               area, OPT_TARGET_FER, error,
               "must be from %g to 1 for a list decoder, which has no bounds, so that its "
               "FER is measured in at most %g frames. For a lower FER, run `polarfi "
               "simulate` on the designs",
               least_target, (double)MOST_FRAMES);
}

static uint64_t frames_for(const settings *area) {
    if (!is_given(area, OPT_TARGET_FER)) return USUAL_FRAMES;
    return (uint64_t)fmin(fmax(round(MOST_ERRORS / area->target_fer), USUAL_FRAMES), MOST_FRAMES);
}

static bool report(void *context, const pfi_run_state *progress) {
    const pfi_run_plan *plan = context;
    return pfi_watch_tell(&console_watch, "measuring the FER",
                          fmax((double)progress->tally.trials / (double)plan->max_trials,
                               (double)progress->tally.failures / MOST_ERRORS),
                          NULL);
}

static bool count_errors(const settings *area, const pfi_system *system, pfi_counts *tally,
                         pfi_error *error) {
    pfi_run_plan plan = {frames_for(area),         MOST_ERRORS,      .shards = 1,
                         .threads = area->threads, .report = report, .context = &plan};
    pfi_run_state progress = {0};
    pfi_trial_engine engine = {0};
    const bool ok = pfi_fast_engine(&engine, system, area->seed, PFI_KERNEL_BEST, error) &&
                    pfi_run_trials(&engine, &plan, &progress, error) &&
                    (progress.complete || PFI_FAIL(error, "interrupted"));
    pfi_engine_close(&engine);
    *tally = progress.tally;
    return ok;
}

static bool measure(const settings *area, const pfi_system *system, json_t *row,
                    double *log10_limit, pfi_error *error) {
    pfi_counts tally;
    if (!count_errors(area, system, &tally, error)) return false;
    const pfi_bounds none = {.lb = (double)NAN, .log10_lb = -HUGE_VAL};
    const pfi_estimate estimate = pfi_failure_rate(&tally, PFI_COUNT_ERASED, &none, 0.05);
    row_set_count(row, "seed", area->seed);
    row_set_count(row, "frames", tally.trials);
    row_set_count(row, "errors", tally.failures);
    row_set_count(row, "undetected", tally.undetected);
    row_set_estimate(row, &estimate);
    *log10_limit = estimate.log10_high;
    return true;
}

bool add_fer(const settings *area, const run_point *point, json_t *row, pfi_code **code,
             double *log10_limit, pfi_error *error) {
    if (pfi_is_list(&point->decoder)) {
        *code = point_code(point, error);
        const pfi_system system = watched_system(point, *code);
        return *code != NULL && measure(area, &system, row, log10_limit, error);
    }
    pfi_bounds bounds;
    if (!point_bounds(point, &bounds, code, error)) return false;
    row_set_bounds(row, &bounds);
    *log10_limit = bounds.log10_ub;
    return true;
}
