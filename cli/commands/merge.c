#include "campaign/merge.h"

#include "campaign/store.h"
#include "cli/commands/commands.h"
#include "cli/options/jobs.h"
#include "cli/output/console.h"
#include "cli/output/results.h"
#include "cli/output/upset_plot.h"

/* Other plots need the sweep's options, which results do not keep. */
static bool check_plot(settings *self, const result_list *merged, pfi_error *error) {
    if (!is_given(self, OPT_PLOT)) return true;
    bool ok = upsets_can_plot(merged->count, error);
    for (size_t k = 0; k < merged->count; k++) {
        if (merged->items[k]->kind->judge != upset_judge)
            ok = PFI_REFUSE(error, "merge can plot only the results of `polarfi upsets`, and not "
                                   "those of a --sign-off");
    }
    return ok || blame_option(self, OPT_PLOT, error);
}

static bool draw(const settings *self, const result_list *merged, pfi_error *error) {
    if (!is_given(self, OPT_PLOT)) return true;
    json_t *rows = results_to_rows(merged);
    const bool ok = upsets_plot(rows, self->given->text[OPT_PLOT], error);
    json_decref(rows);
    return ok;
}

static int run(settings *self) {
    pfi_error error;
    result_list merged = {0};
    if (!results_merge_files(&merged, &self->given->arguments, run_kinds, &console_watch, &error) ||
        !check_plot(self, &merged, &error)) {
        results_free(&merged);
        return conclude(&merged, false, &error);
    }
    const bool ok = report_results(self, &merged, results_print_table, true, &error) &&
                    draw(self, &merged, &error);
    explain_results(&merged);
    const int status = conclude(&merged, ok, &error);
    results_free(&merged);
    return status;
}

const command merge_command = {
    .summary = "combine the results of a run that was split into shards",
    .details =
        "A run of verify, simulate or upsets can be split into parts with --shard, for example to\n"
        "use several machines. Give this command the JSON result of every shard. It adds up their\n"
        "counts, computes the confidence interval and the verdict again, and prints the same\n"
        "result as the unsplit run. It refuses shards that are missing, repeated, incomplete or\n"
        "from different configurations.\n",
    .examples = "  polarfi simulate -d 1e-6 --frames 1e6 --shard 0/2 -o shard0.json\n"
                "  polarfi simulate -d 1e-6 --frames 1e6 --shard 1/2 -o shard1.json\n"
                "  polarfi merge shard0.json shard1.json\n",
    .arguments = " FILE...",
    .least_arguments = 1,
    .most_arguments = SIZE_MAX,
    .run = run,
};
