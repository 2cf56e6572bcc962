#include "campaign/farm.h"

#include "campaign/folder.h"
#include "campaign/slurm.h"
#include "host/interrupt.h"
#include "host/lock.h"

#include <stdlib.h>

static slurm_request slurm_of(const regression *asked) {
    return (slurm_request){asked->plan_file, asked->folder, asked->shards, asked->sbatch_options,
                           asked->listener};
}

/* Returns whether any shard is missing. A point that cannot be opened is reported with its run. */
static bool find_missing(session *self, bool *missing) {
    const regression *asked = self->asked;
    bool any = false, *done = self->was_done;
    for (uint32_t shard = 0; shard < asked->shards; shard++) missing[shard] = false;
    for (size_t run = 0; run < asked->count; run++) {
        for (size_t index = 0; index < asked->runs[run].count && !is_interrupted();
             index++, done++) {
            open_point point;
            const bool opened = open_point_at(self, run, index, &point, NULL);
            for (uint32_t shard = 0; opened && shard < asked->shards; shard++) {
                run_result *saved = load_shard(self, &point, shard);
                if (!saved->progress.complete) any = missing[shard] = true;
                *done = *done && saved->progress.complete;
                result_destroy(saved);
            }
            state_close(&point.state);
        }
    }
    return any;
}

/* Here and once, so that no task has to. */
static void build_ahead(const regression *asked) {
    for (const planned_run *run = asked->runs; run < asked->runs + asked->count; run++) {
        for (const job *task = run->jobs; task < run->jobs + run->count && !is_interrupted();
             task++) {
            pfi_error error;
            const run_kind *kind = task->described->kind;
            if (kind->build != NULL && !kind->build(task, &error))
                asked->listener->warning("%s", error.message);
        }
    }
}

static void submit_missing(session *self, bool *missing) {
    const regression *asked = self->asked;
    const slurm_request slurm = slurm_of(asked);
    path program;
    if (find_missing(self, missing)) slurm_wait_for_earlier(&slurm);
    if (!find_missing(self, missing)) {
        if (!is_interrupted())
            asked->listener->note("every shard is already complete, so there is nothing to submit");
        return;
    }
    if (!tool_find(&tool_sbatch, &program, &self->not_submitted)) return;
    build_ahead(asked);
    for (uint32_t shard = 0; shard < asked->shards; shard++)
        folder_set_shard_error(asked->folder, shard, asked->shards, NULL);
    pfi_error error;
    if (!is_interrupted() && !slurm_submit(&slurm, missing, &error)) self->not_submitted = error;
}

/* A second submitter waits for the first, and then finds the work done. */
bool farm_run(session *self, pfi_error *error) {
    const regression *asked = self->asked;
    file_lock lock;
    const path name = path_format("%s/slurm/submit.lock", asked->folder);
    if (lock_is_held(name.text))
        asked->listener->note("waiting for %s, which submits the same plan",
                              lock_holder(name.text).text);
    if (!make_folders(path_folder(name.text).text, error) || !lock_take(&lock, name.text, error))
        return false;
    bool *missing = must_allocate(asked->shards, sizeof *missing);
    submit_missing(self, missing);
    free(missing);
    lock_release(&lock);
    return true;
}

bool farm_explain_missing(const session *self, const open_point *point, uint32_t shard,
                          pfi_error *error) {
    const regression *asked = self->asked;
    const slurm_request slurm = slurm_of(asked);
    if (self->not_submitted.status != PFI_OK)
        return PFI_FAIL(error, "%s", self->not_submitted.message);
    phrase cause = folder_shard_error(asked->folder, shard, asked->shards);
    if (cause.text[0] == '\0')
        result_destroy(state_load(&point->state, shard, asked->shards, &cause));
    return PFI_FAIL(error,
                    "Slurm task %u failed or was cancelled%s%s\n  Its log is %s. Run the same "
                    "command again to submit only the missing tasks",
                    shard, cause.text[0] != '\0' ? ": " : "", cause.text,
                    slurm_task_log(&slurm, shard).text);
}
