#include "campaign/folder.h"
#include "campaign/regression.h"
#include "cli/commands/commands.h"
#include "cli/options/jobs.h"
#include "cli/options/parse.h"
#include "cli/options/plan_options.h"
#include "cli/options/slips.h"
#include "cli/options/sweep.h"
#include "cli/output/console.h"
#include "cli/output/results.h"
#include "cli/output/upset_tables.h"

#include <stdlib.h>

enum { DEFAULT_SLURM_SHARDS = 4 };

static void print_table(FILE *file, const json_t *rows) {
    const column columns[] = {{"run", "run", SHOW_TEXT},
                              {"engine", "engine", SHOW_SETTING},
                              POINT_COLUMNS,
                              {"waveform", "waveform", SHOW_TEXT},
                              {"frames", "frames", SHOW_PLAIN},
                              {"mismatches", "mismatches", SHOW_PLAIN},
                              {"fer", "FER", SHOW_FER},
                              BOUND_COLUMNS,
                              {"upsets", upsets_unit_of_all(rows), SHOW_PLAIN},
                              {"latent", "latent", SHOW_PLAIN},
                              {"silent", "silent", SHOW_PLAIN},
                              {"hang", "hang", SHOW_PLAIN},
                              {"lasting", "lasting", SHOW_PLAIN},
                              {"trials", "sign-off trials", SHOW_PLAIN},
                              {"broken", "broken", SHOW_PLAIN},
                              {"verdict", "verdict", SHOW_TEXT},
                              {0}};
    table_print(file, rows, columns);
    size_t passed = 0, reused = 0;
    for (size_t k = 0; k < json_array_size(rows); k++) {
        passed += json_is_true(json_object_get(json_array_get(rows, k), "pass"));
        reused += json_is_true(json_object_get(json_array_get(rows, k), "reused"));
    }
    fprintf(file, "\n%zu of %zu points passed; %zu reused\n", passed, json_array_size(rows),
            reused);
}

typedef struct {
    settings sweep;
    job_source source;
} run_source;

/* A plan with all of its jobs. */
typedef struct {
    plan listed;
    plan_options meant;
    run_source *sources;
    planned_run *runs;
    size_t count; /* that have been opened */
} checked_plan;

/* Returns false, with the plan's line before the error. */
static bool blame_run(const checked_plan *self, size_t k, pfi_error *error) {
    const plan_section *section = &self->listed.runs[k];
    const option_id blamed = self->sources[k].sweep.blamed;
    const size_t line = blamed != OPTION_COUNT ? self->meant.runs[k].lines[blamed] : 0;
    pfi_error_context(error, "%s:%zu: [%s]", self->listed.name, line != 0 ? line : section->line,
                      section->name);
    return false;
}

static bool open_run(checked_plan *self, const options *command_line, pfi_error *error) {
    const size_t k = self->count++;
    const plan_section *section = &self->listed.runs[k];
    run_options *meant = &self->meant.runs[k];
    settings *sweep = &self->sources[k].sweep;
    job_source *source = &self->sources[k].source;
    meant->given.program = command_line->program;
    if (command_line->text[OPT_THREADS] != NULL)
        meant->given.text[OPT_THREADS] = command_line->text[OPT_THREADS];
    const bool ok = settings_parse(sweep, &meant->given, error) && sweep_expand(sweep, error) &&
                    job_source_open(source, sweep, error);
    for (option_id option = 0; ok && option < OPTION_COUNT; option++) {
        warn_of_value(sweep, option,
                      phrase_of("%s:%zu: [%s]: %s", self->listed.name, meant->lines[option],
                                section->name, option_table[option].name)
                          .text);
    }
    return ok || blame_run(self, k, error);
}

/* This constructs each point's code, which may take long. */
static bool make_jobs(checked_plan *self, size_t k, pfi_error *error) {
    const size_t points = self->sources[k].sweep.point_count;
    planned_run *run = &self->runs[k];
    *run = (planned_run){self->listed.runs[k].name, must_allocate(points, sizeof *run->jobs), 0};
    bool ok = true;
    for (; ok && run->count < points; run->count++)
        ok = console_sweep_reaches(run->count, points, error) &&
             job_source_make(&self->sources[k].source, run->count, &run->jobs[run->count], error);
    console_name_point(points, points);
    return ok || blame_run(self, k, error);
}

/* Writes nothing. Call close_plan whatever the result. */
static bool open_plan(checked_plan *self, const options *command_line, pfi_error *error) {
    const char *name = command_line->arguments.items[0];
    *self = (checked_plan){0};
    FILE *file = fopen(name, "rbe");
    if (file == NULL) return cannot("read", name, error);
    bool ok = plan_read(&self->listed, file, name, error) &&
              plan_options_make(&self->meant, &self->listed, error);
    fclose(file);
    self->sources = must_allocate(self->listed.count, sizeof *self->sources);
    self->runs = must_allocate(self->listed.count, sizeof *self->runs);
    while (ok && self->count < self->listed.count) ok = open_run(self, command_line, error);
    return ok;
}

static void close_plan(checked_plan *self) {
    for (size_t k = 0; k < self->count; k++) {
        for (size_t point = 0; point < self->runs[k].count; point++)
            job_free(&self->runs[k].jobs[point]);
        free(self->runs[k].jobs);
        job_source_close(&self->sources[k].source);
        settings_free(&self->sources[k].sweep);
    }
    free(self->runs);
    free(self->sources);
    plan_options_free(&self->meant);
    plan_free(&self->listed);
}

static const char *folder_of(const options *given) {
    return given->text[OPT_OUT] != NULL ? given->text[OPT_OUT] : "results";
}

/* A bare `polarfi regress` only asks for its usage. */
static void clear_reports(const options *given) {
    if (given->text[OPT_SHARD] == NULL &&
        (given->arguments.count > 0 || given->text[OPT_OUT] != NULL))
        folder_clear_reports(folder_of(given));
}

/* The table says it too, where that is what the user sees. */
static void note_reused(const settings *self, const result_list *results) {
    size_t reused = 0;
    for (size_t k = 0; k < results->count; k++) reused += results->items[k]->reused;
    if (reused > 0 && !shows_tables(self))
        console_note("%zu of %zu points were reused from %s/state", reused, results->count,
                     folder_of(self->given));
}

static int run(settings *self) {
    pfi_error error = {0};
    checked_plan checked;
    result_list results = {0};
    const bool on_slurm = is_given(self, OPT_SLURM);
    bool ok = open_plan(&checked, self->given, &error);
    interrupts_catch();
    for (size_t k = 0; ok && k < checked.count; k++) ok = make_jobs(&checked, k, &error);
    const regression asked = {
        .plan_file = checked.listed.name,
        .folder = folder_of(self->given),
        .runs = checked.runs,
        .count = checked.count,
        .shards = on_slurm && !is_given(self, OPT_SHARDS) ? DEFAULT_SLURM_SHARDS : self->shards,
        .only_one = is_given(self, OPT_SHARD),
        .shard = self->shard,
        .sbatch_options = on_slurm ? &self->given->repeated[OPT_SBATCH_OPTION] : NULL,
        .listener = &console_listener};
    ok = ok && regression_run(&asked, &results, &error);
    if (!ok && asked.only_one)
        folder_set_shard_error(asked.folder, asked.shard, asked.shards, error.message);
    ok = report_results(self, &results, print_table, ok, &error);
    note_reused(self, &results);
    explain_results(&results);
    const int status = conclude(&results, ok && !is_interrupted(), &error);
    results_free(&results);
    close_plan(&checked);
    return status;
}

const command regress_command = {
    .summary = "run a plan of verify, simulate and upsets runs, locally or on Slurm",
    .details =
        "Runs a regression. PLAN is an INI file with a [NAME] section for each run. In a section,\n"
        "the key `command` is verify, simulate or upsets, and the other keys are that command's\n"
        "options. The whole plan is checked before anything runs.\n"
        "\n"
        "The output has a row with a verdict for each point, which is one combination of a run's\n"
        "options. The reports junit.xml, summary.json and runs/NAME.json are written to the\n"
        "folder --out. Progress is saved there too, so after an interruption the same command\n"
        "continues where it stopped.\n",
    .examples = "  printf '[small]\\ncommand = simulate\\nN = 64\\n' > plan.ini\n"
                "  polarfi regress plan.ini --out results\n",
    .arguments = " PLAN",
    .least_arguments = 1,
    .most_arguments = 1,
    .first = clear_reports,
    .run = run,
};
