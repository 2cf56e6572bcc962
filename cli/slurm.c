/* Runs a regression's shards as a job array. The job script is fixed; the plan's and the folder's
 * names reach it as arguments. */
#include "cli/output/console.h"
#include "cli/regression.h"
#include "host/locate.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool is_complete(const regression *own, uint32_t shard) {
    for (size_t run = 0; run < own->count; run++) {
        for (size_t point = 0; point < own->runs[run].sweep.point_count; point++) {
            measurement one;
            path state_file;
            const bool complete =
                regression_resume(own, run, point, shard, &one, &state_file, NULL) &&
                row_flag(one.record, "complete");
            measurement_close(&one);
            if (!complete) return false;
        }
    }
    return true;
}

/* Here and once, so that no task has to. A model that does not build is reported with its run. */
static void build_models(const regression *own) {
    for (const regression_run *run = own->runs; run < own->runs + own->count; run++) {
        for (size_t point = 0;
             run->sweep.engine == ENGINE_RTL && point < run->sweep.point_count && !is_interrupted();
             point++) {
            pfi_error error;
            if (rtl_load(&run->points.rtl, &run->sweep.points[point].design, false, &error) == NULL)
                console_warning("%s", error.message);
        }
    }
}

/* Such as "0-2,5", for the caller to free. */
static char *list_tasks(const bool *missing, uint32_t shards) {
    char *text = NULL;
    size_t size = 0;
    FILE *list = open_memstream(&text, &size);
    for (uint32_t shard = 0; shard < shards; shard++) {
        if (!missing[shard]) continue;
        if (shard == 0 || !missing[shard - 1])
            fprintf(list, "%s%u", ftell(list) > 0 ? "," : "", shard);
        else if (shard + 1 == shards || !missing[shard + 1]) fprintf(list, "-%u", shard);
    }
    fclose(list);
    return text;
}

/* Slurm expands % in the name of a log. */
static path log_pattern(const char *folder) {
    path pattern = {""};
    for (const char *at = folder; *at != '\0'; at++)
        pattern = path_format("%s%c%s", pattern.text, *at, *at == '%' ? "%" : "");
    return path_format("%s/slurm/task-%%a.log", pattern.text);
}

static bool submit(const regression *own, const char *tasks, pfi_error *error) {
    const path folder = path_absolute(own->folder),
               log = path_format("%s/slurm/sbatch.log", folder.text);
    path script, program;
    if (!locate_data("scripts/slurm-task.sh", &script, error) || !locate_program(&program, error))
        return false;
    string_list arguments = {0};
    list_add(&arguments, "--job-name=polarfi");
    list_add(&arguments, "--output=%s", log_pattern(folder.text).text);
    list_add_all(&arguments, "", &own->command->given->repeated[OPT_SBATCH_OPTION]);
    list_add(&arguments, "--wait");
    list_add(&arguments, "--array=%s", tasks);
    list_add(&arguments, "%s", script.text);
    list_add(&arguments, "%s", program.text);
    list_add(&arguments, "%s", path_absolute(own->plan_file).text);
    list_add(&arguments, "%s", folder.text);
    list_add(&arguments, "%u", own->shards);

    console_note("submitting tasks %s of %u to Slurm, and waiting", tasks, own->shards);
    unlink(log.text);
    bool ok = tool_run(&tool_sbatch, (const char *const *)arguments.items,
                       &(tool_setting){.log = log.text}, error);
    list_free(&arguments);
    /* sbatch also fails when a task does. The state files tell about those. */
    char *output = read_file(log.text, NULL, NULL);
    const char *submitted = output != NULL ? strstr(output, "Submitted batch job") : NULL;
    if (submitted != NULL && is_interrupted())
        console_warning("the tasks run on; scancel stops them. %.*s", (int)strcspn(submitted, "\n"),
                        submitted);
    ok = (ok || submitted != NULL) && !is_interrupted();
    free(output);
    return ok;
}

bool slurm_run(const regression *own, pfi_error *error) {
    bool *missing = must_allocate(own->shards, sizeof *missing);
    for (uint32_t shard = 0; shard < own->shards; shard++)
        missing[shard] = !is_complete(own, shard);
    char *tasks = list_tasks(missing, own->shards);
    bool ok = true;
    if (tasks[0] == '\0') {
        console_note("every shard is complete; nothing to submit");
    } else {
        path program;
        ok = tool_find(&tool_sbatch, &program, error) &&
             make_folders(path_format("%s/slurm", own->folder).text, error);
        if (ok) build_models(own);
        ok = ok && !is_interrupted() && submit(own, tasks, error);
    }
    for (uint32_t shard = 0; ok && shard < own->shards; shard++) {
        if (!missing[shard] || is_complete(own, shard)) continue;
        console_failure("Slurm task %u failed or was cancelled; its log is %s/slurm/task-%u.log. "
                        "The same command submits "
                        "only what is missing",
                        shard, own->folder, shard);
    }
    free(tasks);
    free(missing);
    return ok;
}
