#include "cli/commands/area_upsets.h"

#include "campaign/store.h"
#include "cli/options/sweep.h"
#include "cli/output/rows.h"
#include "cli/run_sweep.h"
#include "host/interrupt.h"

#include <stdlib.h>

static bool asks_for_upsets(const settings *area) {
    return is_given(area, OPT_UPSETS) || is_given(area, OPT_FIT_PER_MBIT);
}

bool check_upset_options(settings *area, pfi_error *error) {
    static const option_id of_upsets[] = {OPT_UPSETS, OPT_FIT_PER_MBIT, OPT_SEED, OPT_REFERENCE};
    for (size_t k = 0; k < PFI_COUNT(of_upsets); k++) {
        if (!is_given(area, of_upsets[k])) continue;
        if (is_given(area, OPT_TOP))
            return REFUSE_OPTION(area, of_upsets[k], error,
                                 "cannot be given together with --top. For upsets in your own "
                                 "design, use `polarfi upsets --top` with a waveform");
        const bool seeds_fer = of_upsets[k] == OPT_SEED && pfi_is_list(&area->points[0].decoder);
        if (!asks_for_upsets(area) && !seeds_fer)
            return REFUSE_OPTION(area, of_upsets[k], error, "needs --upsets");
    }
    return true;
}

/* The outcomes with their shares and FIT, and what it takes to check them. */
static void copy_rates(json_t *row, json_t *campaign) {
    static const char wanted[] = "^(seed|reference|fit_per_mbit|netlist_flops|upsets|pass|verdict|"
                                 "replay|(masked|flagged|silent|hang|lasting|harmful)(_.*)?)$";
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (campaign, key, value) {
        if (text_matches(key, wanted)) json_object_set(row, key, value);
    }
    if (!json_is_true(json_object_get(campaign, "pass")))
        row_add_remark(row, phrase_of("upsets: %s", row_text(campaign, "verdict")).text);
}

/* A campaign has no faults besides its upset, but it runs the code that was built for them. */
static run_point without_faults(const run_point *point, bool is_built_for_faults) {
    run_point struck = *point;
    if (is_built_for_faults) struck.design_delta = point_spelled_out(point).design_delta;
    struck.delta = 0;
    return struck;
}

bool add_upsets(const settings *area, json_t *rows, result_list *results, pfi_error *error) {
    if (!asks_for_upsets(area)) return true;
    const bool is_built_for_faults =
        is_given(area, OPT_DELTA) && !is_given(area, OPT_CODE) && !is_given(area, OPT_NR);

    /* These are the options of the `upsets` command that gives the same counts. */
    options given = *area->given;
    given.command = UPSETS;
    given.text[OPT_PLOT] = NULL;
    if (is_built_for_faults) given.text[OPT_DESIGN_DELTA] = given.text[OPT_DELTA];
    settings sweep = *area;
    sweep.given = &given;
    sweep.points = must_allocate(sweep.point_count, sizeof *sweep.points);
    for (size_t k = 0; k < sweep.point_count; k++)
        sweep.points[k] = without_faults(&area->points[k], is_built_for_faults);

    const bool ok = measure_sweep(&sweep, results, error) &&
                    (!is_interrupted() || PFI_FAIL(error, "interrupted"));
    json_t *campaigns = results_to_rows(results);
    for (size_t k = 0; k < json_array_size(campaigns); k++)
        copy_rates(json_array_get(rows, k), json_array_get(campaigns, k));
    json_decref(campaigns);
    free(sweep.points);
    return ok;
}
