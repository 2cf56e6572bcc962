#include "cli/run_sweep.h"

#include "campaign/store.h"
#include "cli/options/jobs.h"
#include "cli/output/console.h"
#include "cli/output/plot_sweep.h"
#include "cli/output/results.h"

#include <string.h>

static path waveform_for(const char *wanted, const char *suffix) {
    if (suffix[0] == '\0') return path_format("%s", wanted);
    return path_format("%.*s%s.fst",
                       (int)strlen(wanted) - (path_has_suffix(wanted, ".fst") ? 4 : 0), wanted,
                       suffix);
}

static bool measure_point(const job_source *source, size_t point, result_list *results,
                          pfi_error *error) {
    const settings *sweep = source->sweep;
    const char *label = console_name_point(point, sweep->point_count);
    job task;
    run_result *outcome = job_source_make(source, point, &task, error)
                              ? job_prepare(&task, &console_watch, error)
                              : NULL;
    bool ok = outcome != NULL;
    if (ok) {
        const char *wanted = sweep->given->text[OPT_TRACE];
        const phrase suffix =
            sweep->point_count > 1 ? phrase_of("-point%zu", point + 1) : (phrase){""};
        const path waveform = waveform_for(wanted != NULL ? wanted : "", suffix.text),
                   stem = path_format("polarfi-mismatch%s", suffix.text);
        outcome->shard = sweep->shard;
        outcome->shards = sweep->shards;
        ok = measure(&(measurement){.task = &task,
                                    .outcome = outcome,
                                    .listener = &console_listener,
                                    .label = label,
                                    .waveform = wanted != NULL ? waveform.text : NULL,
                                    .waveform_stem = stem.text,
                                    .more_follow = point + 1 < sweep->point_count},
                     error);
        if (ok || outcome->progress.tally.trials > 0 || outcome->stands == FAILED)
            results_add(results, outcome);
        else result_destroy(outcome);
    }
    job_free(&task);
    return ok;
}

static void note_short_runs(const settings *sweep, const result_list *results) {
    size_t unresolved[2] = {0, 0}; /* of the SC core, and of lists */
    for (size_t k = 0; k < results->count && !is_given(sweep, OPT_REPLAY); k++) {
        const fer_result *each = (const fer_result *)results->items[k];
        unresolved[pfi_is_list(&each->point.decoder)] +=
            each->common.pass && fer_is_too_short(each);
    }
    if (unresolved[0] > 0) {
        console_note("%zu of %zu runs were too short to check the FER against its lower bound. "
                     "Raise --frames, or use %s",
                     unresolved[0], results->count,
                     sweep->engine == ENGINE_RTL ? "--stimulus rare" : "--engine rare");
    }
    if (unresolved[1] > 0) {
        console_note(
            "%zu of %zu runs had too few frames, or too low a FER, to check that it is not "
            "below the reference. Raise --frames, or add noise or faults",
            unresolved[1], results->count);
    }
}

bool measure_sweep(settings *sweep, result_list *results, pfi_error *error) {
    job_source source;
    bool ok = job_source_open(&source, sweep, error);
    interrupts_catch();
    for (size_t k = 0; ok && k < sweep->point_count && !is_interrupted(); k++)
        ok = measure_point(&source, k, results, error);
    job_source_close(&source);
    return ok;
}

int run_sweep(settings *sweep) {
    pfi_error error = {0};
    result_list results = {0};
    bool ok = measure_sweep(sweep, &results, &error);
    ok = report_results(sweep, &results, results_print_table, ok, &error);
    explain_results(&results);
    if (sweep->given->command != UPSETS) note_short_runs(sweep, &results);
    json_t *rows = is_given(sweep, OPT_PLOT) ? results_to_rows(&results) : NULL;
    ok = ok && !is_interrupted() && plot_sweep(sweep, rows, &error);
    const int status = conclude(&results, ok, &error);
    json_decref(rows);
    results_free(&results);
    return status;
}
