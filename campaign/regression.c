#include "campaign/regression.h"

#include "campaign/claim.h"
#include "campaign/farm.h"
#include "campaign/folder.h"
#include "campaign/junit.h"
#include "campaign/merge.h"
#include "campaign/store.h"
#include "host/interrupt.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* What processes must agree on to share the folder. */
static void describe_work(const regression *asked, string_list *work) {
    source_set points = {0};
    string_list origins = {0};
    for (const planned_run *run = asked->runs; run < asked->runs + asked->count; run++) {
        for (const job *task = run->jobs; task < run->jobs + run->count; task++)
            sources_add_text(&points, run->name, point_key(task).text);
        const run_result *first = run->jobs[0].described;
        for (const field *which = first->kind->fields; which->key != NULL; which++) {
            if (which->role == ROLE_ORIGIN && field_applies(which, first))
                list_add_once(&origins,
                              phrase_of("%s: %s", which->key, field_text(which, first).text).text);
        }
    }
    list_add(work, "plan: %.16s", sources_digest(&points).text);
    list_add_all(work, "", &origins);
    list_free(&origins);
    sources_free(&points);
}

static bool run_shard(const session *self, const open_point *point, run_result *outcome,
                      pfi_error *error) {
    const regression *asked = self->asked;
    const planned_run *run = &asked->runs[point->run];
    const phrase label = phrase_of("%.12s %zu/%zu", run->name, point->index + 1, run->count);
    const path file = state_file(&point->state, outcome->shard, outcome->shards),
               stem = path_format("%s/runs/%s-%s", asked->folder,
                                  self->file_names.items[point->run], point_key(point->task).text);
    if (outcome->progress.next_trial > 0)
        asked->listener->note("[%s] resumes at %s %" PRIu64, run->name, outcome->kind->unit,
                              outcome->progress.next_trial);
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

/* A lock makes a second process, such as a task that was submitted twice, wait for the first and
 * then find the work done. */
static bool complete_shard(session *self, const open_point *point, run_result **outcome,
                           pfi_error *error) {
    const regression *asked = self->asked;
    const uint32_t shard = (*outcome)->shard;
    if (asked->sbatch_options != NULL) return farm_explain_missing(self, point, shard, error);
    file_lock lock;
    if (!lock_take(&lock,
                   path_format("%s/state/%u-of-%u.lock", asked->folder, shard, asked->shards).text,
                   error))
        return is_interrupted();
    result_destroy(*outcome);
    *outcome = load_shard(self, point, shard);
    const bool ok = (*outcome)->progress.complete || run_shard(self, point, *outcome, error) ||
                    is_interrupted();
    lock_release(&lock);
    return ok;
}

/* For a point that has no whole result. A mismatch that was found counts for more than an error,
 * which may be NULL, and that for more than the shard that was under way. */
static run_result *best_account(const session *self, const open_point *point,
                                const result_list *shards, const pfi_error *error) {
    const regression *asked = self->asked;
    if (error != NULL && asked->only_one)
        folder_set_shard_error(asked->folder, asked->shard, asked->shards, error->message);
    const run_result *latest = point->task->described;
    for (size_t k = 0; k < shards->count; k++) {
        latest = shards->items[k];
        if (latest->progress.tally.mismatches == 0 && latest->failure == NULL) continue;
        if (error != NULL)
            asked->listener->warning("[%s] %s", asked->runs[point->run].name, error->message);
        return result_copy(latest);
    }
    run_result *account = result_copy(latest);
    if (error != NULL) result_set_text(&account->error, error->message);
    result_judge(account);
    return account;
}

/* NULL if its setup was interrupted, which leaves nothing to judge. */
static run_result *measure_point(session *self, size_t run, size_t index, bool *reused) {
    const regression *asked = self->asked;
    const uint32_t first = asked->only_one ? asked->shard : 0,
                   end = asked->only_one ? first + 1 : asked->shards;
    const char **names = must_allocate(asked->shards, sizeof *names);
    result_list shards = {0};
    pfi_error error = {0};
    open_point point;
    const bool opened = open_point_at(self, run, index, &point, &error);
    bool ok = opened, complete = opened;
    /* After Slurm, a shard that is missing must not hide a later one's mismatch. */
    for (uint32_t shard = first;
         opened && (complete || asked->sbatch_options != NULL) && shard < end; shard++) {
        run_result *outcome = load_shard(self, &point, shard);
        *reused = *reused && outcome->progress.complete;
        ok = (outcome->progress.complete ||
              complete_shard(self, &point, &outcome, ok ? &error : NULL)) &&
             ok;
        complete = complete && ok && outcome->progress.complete;
        names[shard] = "a state file";
        results_add(&shards, outcome);
    }
    const bool merges = complete && !asked->only_one;
    run_result *whole = merges ? results_merge(&shards, names, &error) : NULL;
    if (merges) ok = whole != NULL;
    if (whole == NULL && (opened || !is_interrupted()))
        whole = best_account(self, &point, &shards, ok ? NULL : &error);
    *reused = *reused && ok;
    state_close(&point.state);
    results_free(&shards);
    free(names);
    return whole;
}

static bool measure_run(session *self, size_t run, result_list *results, pfi_error *error) {
    const regression *asked = self->asked;
    const size_t first = results->count;
    bool whole = !asked->only_one;
    for (size_t index = 0; index < asked->runs[run].count && !is_interrupted(); index++) {
        const double start = seconds_now();
        bool reused = self->was_done[results->count];
        run_result *point = measure_point(self, run, index, &reused);
        if (point == NULL) break;
        point->seconds = round(1000 * (seconds_now() - start)) / 1000;
        point->reused = reused;
        whole = whole && point->stands != NOT_RUN && point->shards == 1;
        results_add(results, point);
    }
    const size_t count = results->count - first;
    const bool ok =
        !whole || is_interrupted() ||
        results_save(
            path_format("%s/runs/%s.json", asked->folder, self->file_names.items[run]).text,
            &(result_list){results->items + first, count, count}, error);
    for (size_t k = first; k < results->count; k++)
        result_set_text(&results->items[k]->run, asked->runs[run].name);
    return ok;
}

/* A report that cannot be written stops neither the runs nor the other reports. */
static bool measure_and_report(session *self, result_list *results, pfi_error *error) {
    const regression *asked = self->asked;
    if (!asked->only_one)
        folder_adopt_runs(asked->folder, asked->plan_file, &self->file_names, asked->listener);
    if (asked->sbatch_options != NULL && !farm_run(self, error)) return false;
    bool ok = true;
    self->told_stale = asked->sbatch_options != NULL ? asked->count : 0;
    for (size_t run = 0; run < asked->count; run++)
        ok = measure_run(self, run, results, error) && ok;
    if (asked->only_one || is_interrupted()) return ok;
    folder_drop_waveforms(asked->folder, &self->file_names, results);
    ok = junit_write(path_format("%s/junit.xml", asked->folder).text, results, error) && ok;
    return results_save(path_format("%s/summary.json", asked->folder).text, results, error) && ok;
}

bool regression_run(const regression *self, result_list *results, pfi_error *error) {
    session work;
    session_open(&work, self);
    string_list description = {0};
    describe_work(self, &description);
    folder_claim claim;
    bool ok = make_folders(path_format("%s/runs", self->folder).text, error) &&
              claim_take(&claim, self->folder, &description, error);
    if (ok) {
        ok = measure_and_report(&work, results, error);
        claim_release(&claim);
    }
    list_free(&description);
    session_close(&work);
    return ok;
}
