#include "campaign/regression.h"

#include "campaign/claim.h"
#include "campaign/folder.h"
#include "campaign/junit.h"
#include "campaign/merge.h"
#include "campaign/slurm.h"
#include "campaign/state.h"
#include "campaign/store.h"
#include "host/interrupt.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
    const regression *asked;
    string_list file_names; /* of the runs */
    size_t points;
    bool *was_done;          /* for each point, before anything was submitted */
    pfi_error not_submitted; /* why, if sbatch failed */
    size_t told_stale;       /* the last run of which that was said, from 1 */
} session;

typedef struct {
    size_t run, index;
    const job *task;
    point_state state;
} open_point;

static bool open_point_at(const session *own, size_t run, size_t index, open_point *point,
                          pfi_error *error) {
    *point = (open_point){.run = run, .index = index, .task = &own->asked->runs[run].jobs[index]};
    return state_open(&point->state, own->asked->folder, own->file_names.items[run], point->task,
                      error);
}

static slurm_request slurm_of(const regression *asked) {
    return (slurm_request){asked->plan_file, asked->folder, asked->shards, asked->sbatch_options,
                           asked->listener};
}

/* What processes must agree on to share the folder. */
static void describe_work(const regression *asked, string_list *work) {
    source_set points = {0};
    string_list origins = {0};
    for (const planned_run *run = asked->runs; run < asked->runs + asked->count; run++) {
        for (const job *task = run->jobs; task < run->jobs + run->count; task++)
            sources_add_text(&points, run->name, point_key(task).text);
        const run_result *first = run->jobs[0].described;
        for (const field *which = first->kind->fields; which->key != NULL; which++) {
            if (which->role == ROLE_ORIGIN && (which->applies == NULL || which->applies(first)))
                list_add_once(
                    &origins,
                    path_format("%s: %s", which->key, field_text(which, first).text).text);
        }
    }
    list_add(work, "plan: %.16s", sources_digest(&points).text);
    list_add_all(work, "", &origins);
    list_free(&origins);
    sources_free(&points);
}

static run_result *load_shard(session *own, const open_point *point, uint32_t shard) {
    path why_not;
    run_result *saved = state_load(&point->state, shard, own->asked->shards, &why_not);
    if (why_not.text[0] != '\0' && own->told_stale <= point->run) {
        own->told_stale = point->run + 1;
        own->asked->listener->note("[%s] runs anew: %s", own->asked->runs[point->run].name,
                                   why_not.text);
    }
    return saved;
}

/* Returns whether any shard is missing. A point that cannot be opened is reported with its run. */
static bool find_missing(session *own, bool *missing) {
    const regression *asked = own->asked;
    bool any = false, *done = own->was_done;
    for (uint32_t shard = 0; shard < asked->shards; shard++) missing[shard] = false;
    for (size_t run = 0; run < asked->count; run++) {
        for (size_t index = 0; index < asked->runs[run].count && !is_interrupted();
             index++, done++) {
            open_point point;
            const bool opened = open_point_at(own, run, index, &point, NULL);
            for (uint32_t shard = 0; opened && shard < asked->shards; shard++) {
                run_result *saved = load_shard(own, &point, shard);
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

static void submit_missing(session *own, bool *missing) {
    const regression *asked = own->asked;
    const slurm_request slurm = slurm_of(asked);
    path program;
    if (find_missing(own, missing)) slurm_wait_for_earlier(&slurm);
    if (!find_missing(own, missing)) {
        if (!is_interrupted()) asked->listener->note("every shard is complete; nothing to submit");
        return;
    }
    if (!tool_find(&tool_sbatch, &program, &own->not_submitted)) return;
    build_ahead(asked);
    for (uint32_t shard = 0; shard < asked->shards; shard++)
        folder_set_shard_error(asked->folder, shard, asked->shards, NULL);
    pfi_error error;
    if (!is_interrupted() && !slurm_submit(&slurm, missing, &error)) own->not_submitted = error;
}

/* A second submitter waits for the first, and then finds the work done. */
static bool run_on_slurm(session *own, pfi_error *error) {
    const regression *asked = own->asked;
    file_lock lock;
    const path name = path_format("%s/slurm/submit.lock", asked->folder);
    if (lock_is_held(name.text))
        asked->listener->note("waiting for %s, which submits the same plan",
                              lock_holder(name.text).text);
    if (!make_folders(path_folder(name.text).text, error) || !lock_take(&lock, name.text, error))
        return false;
    bool *missing = must_allocate(asked->shards, sizeof *missing);
    submit_missing(own, missing);
    free(missing);
    lock_release(&lock);
    return true;
}

static bool explain_missing(const session *own, const open_point *point, uint32_t shard,
                            pfi_error *error) {
    const regression *asked = own->asked;
    const slurm_request slurm = slurm_of(asked);
    if (own->not_submitted.status != PFI_OK)
        return PFI_FAIL(error, "%s", own->not_submitted.message);
    path cause = folder_shard_error(asked->folder, shard, asked->shards);
    if (cause.text[0] == '\0')
        result_destroy(state_load(&point->state, shard, asked->shards, &cause));
    return PFI_FAIL(error,
                    "Slurm task %u failed or was cancelled%s%s\n  Its log is %s. The same command "
                    "submits only what is missing",
                    shard, cause.text[0] != '\0' ? ": " : "", cause.text,
                    slurm_task_log(&slurm, shard).text);
}

static bool run_shard(const session *own, const open_point *point, run_result *outcome,
                      pfi_error *error) {
    const regression *asked = own->asked;
    const planned_run *run = &asked->runs[point->run];
    const path label = path_format("%.12s %zu/%zu", run->name, point->index + 1, run->count),
               file = state_file(&point->state, outcome->shard, outcome->shards),
               stem = path_format("%s/runs/%s-%s", asked->folder, own->file_names.items[point->run],
                                  point_key(point->task).text);
    if (outcome->progress.next_frame > 0)
        asked->listener->note("[%s] resumes at frame %" PRIu64, run->name,
                              outcome->progress.next_frame);
    folder_clear_summaries(asked->folder); /* they cannot know of this work */
    return measure(&(measurement){.task = point->task,
                                  .outcome = outcome,
                                  .listener = asked->listener,
                                  .label = label.text,
                                  .state_file = file.text,
                                  .waveform_stem = stem.text,
                                  .more_follow = point->index + 1 < run->count ||
                                                 point->run + 1 < asked->count},
                   error);
}

/* Adds the shard to `shards` even after an error. A lock makes a second process, such as a task
 * that was submitted twice, wait for the first and then find the work done. */
static bool complete_shard(session *own, const open_point *point, uint32_t shard,
                           result_list *shards, bool *reused, pfi_error *error) {
    const regression *asked = own->asked;
    results_add(shards, load_shard(own, point, shard));
    run_result **outcome = &shards->items[shards->count - 1];
    if ((*outcome)->progress.complete) return true;
    *reused = false;
    if (asked->sbatch_options != NULL) return explain_missing(own, point, shard, error);
    file_lock lock;
    if (!lock_take(&lock,
                   path_format("%s/state/%u-of-%u.lock", asked->folder, shard, asked->shards).text,
                   error))
        return is_interrupted();
    result_destroy(*outcome);
    *outcome = load_shard(own, point, shard);
    const bool ok =
        (*outcome)->progress.complete || run_shard(own, point, *outcome, error) || is_interrupted();
    lock_release(&lock);
    return ok;
}

/* For a point that has no whole result. A mismatch that was found counts for more than the rest. */
static run_result *best_account(const result_list *shards) {
    for (size_t k = 0; k < shards->count; k++) {
        if (shards->items[k]->progress.tally.mismatches > 0 || shards->items[k]->failure != NULL)
            return shards->items[k];
    }
    return NULL;
}

static run_result *measure_point(session *own, size_t run, size_t index, bool *reused) {
    const regression *asked = own->asked;
    const uint32_t first = asked->only_one ? asked->shard : 0,
                   end = asked->only_one ? first + 1 : asked->shards;
    const char **names = must_allocate(asked->shards, sizeof *names);
    result_list shards = {0};
    pfi_error error = {0};
    open_point point;
    const bool opened = open_point_at(own, run, index, &point, &error);
    bool ok = opened, complete = opened;
    /* After Slurm, a shard that is missing must not hide a later one's mismatch. */
    for (uint32_t shard = first;
         opened && (complete || asked->sbatch_options != NULL) && shard < end; shard++) {
        names[shard] = "a state file";
        ok = complete_shard(own, &point, shard, &shards, reused, ok ? &error : NULL) && ok;
        complete = complete && ok && shards.items[shard - first]->progress.complete;
    }
    run_result *whole = complete && !asked->only_one ? results_merge(&shards, names, &error) : NULL;
    ok = ok && (whole != NULL || !complete || asked->only_one);
    if (whole == NULL) {
        const run_result *found = best_account(&shards);
        if (!ok && found != NULL)
            asked->listener->warning("[%s] %s", asked->runs[run].name, error.message);
        whole = result_copy(found != NULL ? found
                            : ok          ? shards.items[shards.count - 1]
                                          : point.task->described);
        if (!ok && found == NULL) result_set_text(&whole->error, error.message);
        if (!ok && asked->only_one)
            folder_set_shard_error(asked->folder, first, asked->shards, error.message);
        result_judge(whole);
    }
    *reused = *reused && ok;
    state_close(&point.state);
    results_free(&shards);
    free(names);
    return whole;
}

static bool measure_run(session *own, size_t run, result_list *results, pfi_error *error) {
    const regression *asked = own->asked;
    const size_t first = results->count;
    bool whole = !asked->only_one;
    for (size_t index = 0; index < asked->runs[run].count && !is_interrupted(); index++) {
        const double start = seconds_now();
        bool reused = own->was_done[results->count];
        run_result *point = measure_point(own, run, index, &reused);
        point->seconds = round(1000 * (seconds_now() - start)) / 1000;
        point->reused = reused;
        whole = whole && point->stands != NOT_RUN && point->shards == 1;
        results_add(results, point);
    }
    const size_t count = results->count - first;
    const bool ok =
        !whole || is_interrupted() ||
        results_save(path_format("%s/runs/%s.json", asked->folder, own->file_names.items[run]).text,
                     &(result_list){results->items + first, count, count}, error);
    for (size_t k = first; k < results->count; k++)
        result_set_text(&results->items[k]->run, asked->runs[run].name);
    return ok;
}

/* A report that cannot be written stops neither the runs nor the other reports. */
static bool measure_and_report(session *own, result_list *results, pfi_error *error) {
    const regression *asked = own->asked;
    if (!asked->only_one)
        folder_adopt_runs(asked->folder, asked->plan_file, &own->file_names, asked->listener);
    if (asked->sbatch_options != NULL && !run_on_slurm(own, error)) return false;
    bool ok = true;
    own->told_stale = asked->sbatch_options != NULL ? asked->count : 0;
    for (size_t run = 0; run < asked->count; run++)
        ok = measure_run(own, run, results, error) && ok;
    if (asked->only_one || is_interrupted()) return ok;
    folder_drop_waveforms(asked->folder, &own->file_names, results);
    ok = junit_write(path_format("%s/junit.xml", asked->folder).text, results, error) && ok;
    return results_save(path_format("%s/summary.json", asked->folder).text, results, error) && ok;
}

bool regression_run(const regression *own, result_list *results, pfi_error *error) {
    session work = {.asked = own};
    for (size_t run = 0; run < own->count; run++) {
        list_add(&work.file_names, "%s", run_file_name(own->runs[run].name).text);
        work.points += own->runs[run].count;
    }
    work.was_done = must_allocate(work.points, sizeof *work.was_done);
    for (size_t k = 0; k < work.points; k++) work.was_done[k] = true;
    string_list description = {0};
    describe_work(own, &description);
    folder_claim claim;
    bool ok = make_folders(path_format("%s/runs", own->folder).text, error) &&
              claim_take(&claim, own->folder, &description, error);
    if (ok) {
        ok = measure_and_report(&work, results, error);
        claim_release(&claim);
    }
    list_free(&description);
    list_free(&work.file_names);
    free(work.was_done);
    return ok;
}
