/* The job script is fixed; the plan's and the folder's names reach it as arguments. */
#include "campaign/slurm.h"

#include "base/bits.h"
#include "host/interrupt.h"
#include "host/locate.h"
#include "host/process.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Slurm's default MaxArraySize allows no higher index than 1000. */
enum { ARRAY_SIZE = 1000 };

static path sbatch_log(const slurm_request *self) {
    return path_format("%s/slurm/sbatch.log", self->folder);
}

typedef struct {
    char number[24], cluster[64]; /* "" if there is none */
} job_id;

/* From "Submitted batch job 7 on cluster c", or with --parsable from "7;c". */
static job_id read_job_id(const slurm_request *self) {
    static const char words[] = "Submitted batch job ", on_cluster[] = " on cluster ";
    job_id id = {"", ""};
    char *log = read_file(sbatch_log(self).text, NULL, NULL), *rest = log;
    for (const char *line; rest != NULL && (line = strsep(&rest, "\n")) != NULL;) {
        const char *number = line + (has_prefix(line, words) ? strlen(words) : 0),
                   *end = number + strspn(number, "0123456789");
        const size_t gap = has_prefix(end, on_cluster) ? strlen(on_cluster) : *end == ';';
        if (end == number || (gap == 0 && *end != '\0')) continue;
        snprintf(id.number, sizeof id.number, "%.*s", (int)(end - number), number);
        snprintf(id.cluster, sizeof id.cluster, "%s", end + gap);
    }
    free(log);
    return id;
}

static bool is_queued(const slurm_request *self, const job_id *id) {
    const phrase jobs = phrase_of("--jobs=%s", id->number),
                 cluster = phrase_of("--clusters=%s", id->cluster);
    const char *const arguments[] = {"--noheader", "--format=%i", jobs.text,
                                     id->cluster[0] != '\0' ? cluster.text : NULL, NULL};
    char *output = NULL;
    pfi_error error;
    const bool ok = tool_run(&tool_squeue, arguments, &(tool_setting){.output = &output}, &error),
               queued = ok && (has_prefix(output, id->number) ||
                               strstr(output, phrase_of("\n%s", id->number).text) != NULL);
    /* Slurm forgets a job soon after its end. */
    if (!ok && !is_interrupted() && (output == NULL || strstr(output, "Invalid job id") == NULL))
        self->listener->warning(
            "cannot tell whether job %s is still queued, so a shard may be submitted twice. That "
            "is harmless, because a finished shard is not run again. The cause: %s",
            id->number, error.message);
    free(output);
    return queued;
}

static void warn_if_left(const slurm_request *self, const job_id *id) {
    if (is_interrupted() && id->number[0] != '\0')
        self->listener->warning("the Slurm tasks keep running. Run the same command again to wait "
                                "for them, or `scancel %s` to stop them",
                                id->number);
}

void slurm_wait_for_earlier(const slurm_request *self) {
    const job_id id = read_job_id(self);
    if (id.number[0] == '\0' || !is_queued(self, &id)) return;
    self->listener->note("job %s, which was submitted earlier, is still queued; waiting for it",
                         id.number);
    for (int asked = 1; pause_for(fmin(asked, 30)) && is_queued(self, &id);) asked++;
    warn_if_left(self, &id);
}

static bool is_long_option(const char *word, const char *name, size_t shortest) {
    const size_t length = strcspn(word, "=");
    return length >= shortest && strncmp(word, name, length) == 0;
}

/* The array's indices are polarfi's to choose, so only its throttle, such as "%4", is taken and
 * returned. --quiet would withhold the job's number, and the output goes to a log anyway. */
static phrase add_user_options(const slurm_request *self, string_list *arguments) {
    const char *array = environment_setting("SBATCH_ARRAY_INX");
    for (size_t k = 0; k < self->options->count; k++) {
        const char *word = self->options->items[k];
        if (has_prefix(word, "-a") || is_long_option(word, "--array", strlen("--ar"))) {
            const bool apart =
                strcmp(word, "-a") == 0 || (word[1] == '-' && strchr(word, '=') == NULL);
            array = apart && k + 1 < self->options->count ? self->options->items[++k] : word;
        } else if (strcmp(word, "-Q") != 0 && !is_long_option(word, "--quiet", strlen("--qu"))) {
            list_add(arguments, "%s", word);
        }
    }
    const char *throttle = array != NULL ? strchr(array, '%') : NULL;
    return phrase_of("%s", throttle != NULL ? throttle : "");
}

/* Slurm expands % in the name of a log, unless that has a backslash. The tasks then share one. */
static bool shares_log(const slurm_request *self) {
    return strchr(path_absolute(self->folder).text, '\\') != NULL;
}

path slurm_task_log(const slurm_request *self, uint32_t shard) {
    return shares_log(self) ? path_format("%s/slurm/tasks.log", self->folder)
                            : path_format("%s/slurm/task-%u.log", self->folder, shard);
}

static void add_log_options(const slurm_request *self, uint32_t first, string_list *arguments) {
    const path folder = path_absolute(self->folder);
    const char doubled = shares_log(self) ? '\\' : '%';
    phrase escaped = {""};
    for (const char *at = folder.text; *at != '\0'; at++)
        phrase_add(&escaped, "%c%.*s", *at, *at == doubled, at);
    if (shares_log(self)) {
        list_add(arguments, "--output=%s/slurm/tasks.log", escaped.text);
        list_add(arguments, "--open-mode=append");
    } else if (first == 0) {
        list_add(arguments, "--output=%s/slurm/task-%%a.log", escaped.text);
    } else {
        list_add(arguments, "--output=%s/slurm/task-%u%%3a.log", escaped.text, first / ARRAY_SIZE);
    }
}

/* Such as "0-2,5". */
static phrase list_tasks(const bool *missing, uint32_t count, uint32_t added) {
    phrase list = {""};
    for (uint32_t k = 0; k < count; k++) {
        if (!missing[k]) continue;
        if (k == 0 || !missing[k - 1])
            phrase_add(&list, "%s%u", list.text[0] != '\0' ? "," : "", k + added);
        else if (k + 1 == count || !missing[k + 1]) phrase_add(&list, "-%u", k + added);
    }
    return list;
}

static bool submit_array(const slurm_request *self, const bool *missing, uint32_t first,
                         pfi_error *error) {
    const uint32_t count = (uint32_t)pfi_min(ARRAY_SIZE, self->shards - first);
    const phrase tasks = list_tasks(missing + first, count, 0);
    const path log = sbatch_log(self);
    path script, program;
    if (tasks.text[0] == '\0') return true;
    if (!locate_data("scripts/slurm-task.sh", &script, error) || !locate_program(&program, error))
        return false;
    string_list arguments = {0};
    list_add(&arguments, "--job-name=polarfi");
    add_log_options(self, first, &arguments);
    const phrase throttle = add_user_options(self, &arguments);
    list_add(&arguments, "--wait");
    list_add(&arguments, "--array=%s%s", tasks.text, throttle.text);
    list_add(&arguments, "%s", script.text);
    list_add(&arguments, "%s", program.text);
    list_add(&arguments, "%s", path_absolute(self->plan_file).text);
    list_add(&arguments, "%s", path_absolute(self->folder).text);
    list_add(&arguments, "%u", self->shards);
    list_add(&arguments, "%u", first);

    self->listener->note("submitting tasks %s of %u to Slurm, and waiting",
                         list_tasks(missing + first, count, first).text, self->shards);
    unlink(log.text);
    const bool ok = tool_run(&tool_sbatch, (const char *const *)arguments.items,
                             &(tool_setting){.log = log.text}, error);
    list_free(&arguments);
    /* The log stays for as long as it may tell of a job in the queue. */
    const job_id id = read_job_id(self);
    if (ok) unlink(log.text);
    else warn_if_left(self, &id);
    /* sbatch also fails when a task does. The state files tell about those. */
    return ok || (id.number[0] != '\0' && !is_interrupted());
}

/* One array after the other, so that a throttle holds for them all. */
bool slurm_submit(const slurm_request *self, const bool *missing, pfi_error *error) {
    for (uint32_t first = 0; first < self->shards; first += ARRAY_SIZE) {
        if (!submit_array(self, missing, first, error)) return false;
    }
    return true;
}
