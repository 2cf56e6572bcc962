#include "campaign/merge.h"

#include "cli/commands/commands.h"
#include "cli/options/jobs.h"
#include "cli/output/results.h"

static int run(settings *own) {
    pfi_error error;
    result_list merged = {0};
    if (!results_merge_files(&merged, &own->given->arguments, run_kinds, &error)) {
        results_free(&merged);
        return conclude(&merged, false, &error);
    }
    const bool ok = report_results(own, &merged, results_print_table, true, &error);
    explain_results(&merged);
    const int status = conclude(&merged, ok, &error);
    results_free(&merged);
    return status;
}

const command merge_command = {
    .summary = "join the results of shards",
    .details = "Adds the counts of all shards of a run, and works out the interval and the verdict "
               "anew.\n",
    .examples = "  polarfi simulate -d 1e-6 --frames 1e6 --shard 0/2 -o shard0.json\n"
                "  polarfi simulate -d 1e-6 --frames 1e6 --shard 1/2 -o shard1.json\n"
                "  polarfi merge shard0.json shard1.json\n",
    .arguments = " FILE...",
    .least_arguments = 1,
    .most_arguments = SIZE_MAX,
    .run = run,
};
