#include "cli/commands/commands.h"
#include "cli/output/console.h"
#include "cli/output/table.h"
#include "cli/record.h"

static bool merge_files(const string_list *names, json_t *merged, pfi_error *error) {
    json_t *files = json_array();
    bool ok = true;
    for (size_t k = 0; ok && k < names->count; k++) {
        ok = json_array_append_new(files, records_load(names->items[k], error)) == 0 &&
             (json_array_size(json_array_get(files, k)) ==
                  json_array_size(json_array_get(files, 0)) ||
              PFI_REFUSE(error,
                         "%s and %s come from different configurations: they hold different "
                         "numbers of points",
                         names->items[0], names->items[k]));
    }
    for (size_t point = 0; ok && point < json_array_size(json_array_get(files, 0)); point++) {
        json_t *shards = json_array();
        for (size_t k = 0; k < names->count; k++)
            json_array_append(shards, json_array_get(json_array_get(files, k), point));
        ok = json_array_append_new(
                 merged, records_merge(shards, (const char *const *)names->items, error)) == 0;
        json_decref(shards);
    }
    json_decref(files);
    return ok;
}

static int run(settings *own) {
    pfi_error error;
    json_t *merged = json_array();
    const bool ok = merge_files(&own->given->arguments, merged, &error) &&
                    report_rows(own, merged, records_print_table, &error);
    bool passed = true;
    for (size_t k = 0; ok && k < json_array_size(merged); k++)
        passed = record_explain(json_array_get(merged, k)) && passed;
    json_decref(merged);
    if (!ok) return console_error(&error);
    return passed ? PFI_OK : PFI_CHECK_FAILED;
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
