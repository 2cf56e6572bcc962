#include "cli/commands/commands.h"
#include "cli/junit.h"
#include "cli/output/console.h"
#include "cli/output/table.h"
#include "cli/regression.h"
#include "host/lock.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

static void print_table(FILE *file, const json_t *rows) {
    static const column columns[] = {{"run", "run", SHOW_TEXT},
                                     {"engine", "engine", SHOW_SETTING},
                                     POINT_COLUMNS,
                                     {"frames", "frames", SHOW_PLAIN},
                                     {"mismatches", "mismatches", SHOW_PLAIN},
                                     {"fer", "FER", SHOW_FER},
                                     BOUND_COLUMNS,
                                     {"verdict", "verdict", SHOW_TEXT},
                                     {0}};
    table_print(file, rows, columns);
    size_t passed = 0;
    for (size_t k = 0; k < json_array_size(rows); k++)
        passed += row_flag(json_array_get(rows, k), "pass");
    fprintf(file, "\n%zu of %zu points passed\n", passed, json_array_size(rows));
}

/* A lock on the shard makes a second process, such as a task that was submitted twice, wait for the
 * first and then find the work done. */
static bool measure_shard(const regression *own, size_t run, size_t point, uint32_t shard,
                          json_t *records, pfi_error *error) {
    file_lock lock;
    if (!lock_take(&lock,
                   path_format("%s/state/%u-of-%u.lock", own->folder, shard, own->shards).text,
                   error))
        return false;
    measurement one;
    path state_file;
    bool ok = regression_resume(own, run, point, shard, &one, &state_file, error);
    if (ok) json_array_append(records, one.record);
    if (ok && !row_flag(one.record, "complete")) {
        if (row_count(one.record, "next_frame") > 0)
            console_note("[%s] resumes at frame %.0f", own->listed.runs[run].name,
                         row_real(one.record, "next_frame"));
        ok = is_given(own->command, OPT_SLURM)
                 ? PFI_FAIL(error, "shard %u/%u is missing: its Slurm task failed or was cancelled",
                            shard, own->shards)
                 : measurement_run(&one, state_file.text, error);
    }
    measurement_close(&one);
    lock_release(&lock);
    return ok;
}

/* The point's record; after Ctrl-C, that of the shard under way; after an error, a row that tells
 * it. */
static json_t *measure_point(const regression *own, size_t run, size_t point) {
    const bool one_shard = is_given(own->command, OPT_SHARD);
    const uint32_t first = one_shard ? own->command->shard : 0,
                   end = one_shard ? first + 1 : own->shards;
    const char **names = must_allocate(own->shards, sizeof *names);
    json_t *records = json_array(), *row = NULL;
    pfi_error error = {0};
    bool ok = true, complete = true;
    for (uint32_t shard = first; ok && complete && shard < end; shard++) {
        names[shard] = "a state file";
        ok = measure_shard(own, run, point, shard, records, &error);
        complete = row_flag(json_array_get(records, shard - first), "complete");
    }
    json_t *last = json_array_get(records, json_array_size(records) - 1);
    if (ok)
        row = one_shard || !complete ? json_incref(last) : records_merge(records, names, &error);
    if (row == NULL) {
        row = json_object();
        row_set_point(row, &own->runs[run].sweep, &own->runs[run].sweep.points[point]);
        row_set_flag(row, "pass", false);
        row_set_text(row, "verdict", "ERROR");
        row_set_text(row, "error", error.message);
        row_set_text(row, "replay", row_text(last, "replay"));
    }
    json_decref(records);
    free(names);
    return row;
}

static path run_file(const regression *own, size_t run) {
    return path_format("%s/runs/%s.json", own->folder, own->runs[run].file_name);
}

static bool measure_run(const regression *own, size_t run, json_t *rows, pfi_error *error) {
    json_t *records = json_array();
    bool whole = !is_given(own->command, OPT_SHARD);
    for (size_t point = 0; point < own->runs[run].sweep.point_count && !is_interrupted(); point++) {
        const double start = seconds_now();
        json_t *record = measure_point(own, run, point), *row = json_object();
        whole = whole && !is_error(record);
        row_set_text(row, "run", own->listed.runs[run].name);
        json_object_update(row, record);
        row_set_real(row, "seconds", round(1000 * (seconds_now() - start)) / 1000);
        record_put_newer_keys_last(row);
        json_array_append_new(records, record);
        json_array_append_new(rows, row);
    }
    const bool ok =
        !whole || is_interrupted() || records_save(run_file(own, run).text, records, error);
    json_decref(records);
    return ok;
}

/* The reports of an earlier run go first, so that a run that is killed cannot leave an old pass. */
static bool prepare_folder(const regression *own, pfi_error *error) {
    if (!make_folders(path_format("%s/state", own->folder).text, error) ||
        !make_folders(path_format("%s/runs", own->folder).text, error))
        return false;
    if (is_given(own->command, OPT_SHARD)) return true;
    unlink(path_format("%s/junit.xml", own->folder).text);
    unlink(path_format("%s/summary.json", own->folder).text);
    for (size_t run = 0; run < own->count; run++) unlink(run_file(own, run).text);
    return true;
}

static int conclude(const json_t *rows) {
    bool failed = false, errors = false;
    for (size_t k = 0; k < json_array_size(rows); k++) {
        const json_t *row = json_array_get(rows, k);
        if (is_error(row))
            console_failure("error: [%s] %s: %s", row_text(row, "run"), record_title(row).text,
                            row_text(row, "error"));
        else if (!record_explain(row)) failed = true;
        errors = errors || is_error(row);
    }
    return failed ? PFI_CHECK_FAILED : errors ? PFI_SYSTEM_FAILED : PFI_OK;
}

static int run(settings *command_line) {
    pfi_error error = {0}, late;
    regression own;
    json_t *rows = json_array();
    bool ok = regression_open(&own, command_line, &error) && prepare_folder(&own, &error);
    interrupts_catch();
    ok = ok && (!is_given(command_line, OPT_SLURM) || slurm_run(&own, &error));
    for (size_t k = 0; ok && k < own.count && !is_interrupted(); k++)
        ok = measure_run(&own, k, rows, &error);
    if (json_array_size(rows) > 0)
        ok = report_rows(command_line, rows, print_table, ok ? &error : &late) && ok;
    const int outcome = conclude(rows);
    ok = ok && !is_interrupted();
    if (ok && !is_given(command_line, OPT_SHARD)) {
        ok = records_save(path_format("%s/summary.json", own.folder).text, rows, &error) &&
             junit_write(path_format("%s/junit.xml", own.folder).text, rows, &error);
    }
    regression_close(&own);
    json_decref(rows);
    return ok ? outcome : console_error(&error);
}

const command regress_command = {
    .summary = "run a plan of verify and simulate runs, here or on Slurm",
    .details = "Checks the whole plan, runs it, and writes junit.xml, summary.json and "
               "runs/NAME.json into --out.\n"
               "After an interruption, the same command goes on where it stopped.\n",
    .examples = "  printf '[small]\\ncommand = simulate\\nN = 64\\ndelta = 1e-3\\nprotect = "
                "0:2\\n' > plan.ini\n"
                "  polarfi regress plan.ini --out results\n",
    .arguments = " PLAN",
    .least_arguments = 1,
    .most_arguments = 1,
    .run = run,
};
