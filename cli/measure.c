#include "cli/measure.h"

#include "base/bits.h"
#include "cli/diagnose.h"
#include "cli/options/replay_command.h"
#include "cli/options/sweep.h"
#include "cli/output/console.h"
#include "cli/output/plot.h"
#include "cli/output/table.h"
#include "tb/verify.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

static const double rare_precision = 0.01;

/* A mismatch is not kept for a report that is further off. */
static const double long_wait_seconds = 2;

static bool is_rare(const settings *sweep) {
    return sweep->engine == ENGINE_RARE || sweep->rare_stimulus;
}

bool campaign_open(campaign *own, settings *sweep, pfi_error *error) {
    *own = (campaign){.sweep = sweep, .trace_stem = "polarfi-mismatch"};
    if (is_rare(sweep) && pfi_max(sweep->frames, sweep->erasures) > PFI_MAX_RARE_FRAMES) {
        pfi_set_error(error, PFI_BAD_INPUT, "must be from 1 to 1e9 in a rare-event run");
        return blame_option(sweep, sweep->frames > PFI_MAX_RARE_FRAMES ? OPT_FRAMES : OPT_ERASURES,
                            error);
    }
    if (sweep->engine != ENGINE_RTL) return true;
    const rtl_request request = settings_rtl(sweep);
    if (!rtl_snapshot_take(&own->rtl, &request, error)) {
        return error->status == PFI_BAD_INPUT && blame_option(sweep, OPT_RTL_DIR, error);
    }
    return true;
}

void campaign_close(campaign *own) { rtl_snapshot_free(&own->rtl); }

/* The delta that the faults really have. */
static double effective_delta(const measurement *own) {
    const double delta = own->point->delta;
    return sweep_uses_threshold(own->within->sweep) ? pfi_threshold_delta(pfi_threshold(delta))
                                                    : delta;
}

static pfi_point channel_of(const measurement *own) {
    return point_channel(own->point, own->point->p, effective_delta(own));
}

static bool choose_frames(const measurement *own, const pfi_bounds *bounds, uint64_t *frames,
                          pfi_error *error) {
    static const uint64_t usual[] = {
        [ENGINE_FAST] = 10000000, [ENGINE_MODEL] = 100000, [ENGINE_RTL] = 10000};
    const settings *sweep = own->within->sweep;
    const pfi_point channel = channel_of(own);
    *frames = sweep->frames;
    if (is_rare(sweep) && isinf(bounds->log10_ub))
        *frames = 0; /* there is no erased frame to draw */
    else if (sweep->frames != 0) return true;
    else if (is_rare(sweep) && sweep->erasures != 0) *frames = sweep->erasures;
    else if (sweep->engine == ENGINE_RARE)
        return pfi_rare_frames(own->code, &channel, rare_precision, frames, error);
    else *frames = usual[sweep->engine] * (sweep->erasures != 0 ? 1000 : 1);
    return true;
}

/* The information mask as hex digits, the highest index first. */
static void set_code(json_t *record, const pfi_code *code) {
    const size_t digits = (pfi_code_length(code) + 3) / 4;
    char *text = must_allocate(digits + 3, 1);
    text[0] = '0';
    text[1] = 'x';
    for (size_t k = 0; k < digits; k++)
        text[2 + k] = "0123456789abcdef"[pfi_field(pfi_code_mask(code), 4 * (digits - 1 - k), 4)];
    row_set_text(record, "code", text);
    free(text);
}

static void describe_run(const measurement *own) {
    const settings *sweep = own->within->sweep;
    json_t *record = own->record;
    row_set_text(record, "command", command_name(sweep->given->command));
    row_set_point(record, sweep, own->point);
    row_set_text(record, "engine", engine_names[sweep->engine]);
    row_set_count(record, "seed", sweep->seed);
    if (sweep->engine == ENGINE_RTL || sweep->engine == ENGINE_MODEL) {
        row_set_count(record, "P", own->point->design.pes);
        row_set_text(record, "schedule", schedule_names[own->point->design.schedule]);
        row_set_real(record, "delta_effective", effective_delta(own));
    }
    if (sweep->engine == ENGINE_RTL) {
        row_set_text(record, "stimulus", sweep->rare_stimulus ? "rare" : "random");
        row_set_real(record, "stalls", sweep->stalls);
        row_set_flag(record, "directed", !is_given(sweep, OPT_NO_DIRECTED));
        row_set_count(record, "directed_failures", 0);
    }
}

static void describe_origin(const measurement *own) {
    json_t *record = own->record;
    row_set_count(record, "format_version", RECORD_FORMAT_VERSION);
    row_set_text(record, "polarfi_version", pfi_version());
    if (own->within->sweep->engine == ENGINE_RTL) {
        row_set_text(record, "verilator_version", own->within->rtl.verilator.text);
        row_set_text(record, "rtl_hash", own->within->rtl.sources.hash.text);
        row_set_text(record, "failure", NULL);
    }
    set_replay_command(own, NULL);
    set_code(record, own->code);
    const settings *sweep = own->within->sweep;
    if (sweep->engine == ENGINE_RTL) {
        row_set_flag(record, "untimed", own->stimulus.timing.untimed);
        if (sweep->watchdog != 0) row_set_count(record, "watchdog", sweep->watchdog);
        row_set_flag(record, "fault_port", true); /* until the model shows otherwise */
    }
}

/* Without `api`, the engine of `verify` is good only for asking its block size. */
static bool make_engine(const measurement *own, const shim_api *api, pfi_engine *engine,
                        pfi_error *error) {
    const settings *sweep = own->within->sweep;
    const pfi_point channel = channel_of(own);
    switch ((engine_id)sweep->engine) {
    case ENGINE_FAST:
        return pfi_engine_fast(engine, own->code, &channel, sweep->seed, (pfi_kernel)sweep->kernel,
                               error);
    case ENGINE_RARE: return pfi_engine_rare(engine, own->code, &channel, sweep->seed, error);
    case ENGINE_MODEL:
        return pfi_engine_model(engine, own->code, &own->point->design, channel.p,
                                pfi_threshold(own->point->delta), sweep->seed, error);
    default: verify_engine(engine, api, &own->stimulus); return true;
    }
}

bool measurement_open(measurement *own, const campaign *within, size_t point, uint32_t shard,
                      uint32_t shards, pfi_error *error) {
    const settings *sweep = within->sweep;
    const sweep_point *at = &sweep->points[point];
    *own = (measurement){
        .within = within, .point = at, .code = point_code(at, error), .record = json_object()};
    own->stimulus = settings_stimulus(sweep, at, own->code);
    const pfi_point channel = channel_of(own);
    pfi_bounds bounds;
    uint64_t frames = 0;
    pfi_engine engine;
    if (own->code == NULL || !pfi_bounds_compute(own->code, &channel, &bounds, error) ||
        !choose_frames(own, &bounds, &frames, error) || !make_engine(own, NULL, &engine, error)) {
        return false;
    }
    note_missing_pairs(&bounds);
    describe_run(own);
    row_set_bounds(own->record, &bounds);
    record_set_progress(own->record, &(pfi_progress){0});
    row_set_count(own->record, "max_frames", frames);
    row_set_count(own->record, "max_erasures", sweep->erasures);
    row_set_count(own->record, "shard", shard);
    row_set_count(own->record, "shards", shards);
    row_set_count(own->record, "block_frames", engine.block_frames);
    describe_origin(own);
    pfi_engine_destroy(&engine);
    return true;
}

void measurement_close(measurement *own) {
    pfi_code_destroy(own->code);
    json_decref(own->record);
}

void measurement_resume(measurement *own, const char *state_file) {
    json_t *stored = records_load(state_file, NULL), *record = json_array_get(stored, 0);
    if (record != NULL && record_difference(own->record, record) == NULL &&
        row_count(record, "shard") == row_count(own->record, "shard")) {
        /* The replay command of a run that passed is the new one, as the files may have moved. */
        if (row_text(record, "failure")[0] == '\0') json_object_del(record, "replay");
        json_object_update_existing(own->record, record);
    }
    json_decref(stored);
}

typedef struct {
    measurement *own;
    const shim_api *api; /* for `verify` */
    directed_outcome directed;
    const char *state_file;
    double started, saved, done_at_start;
    bool announced, failed;
    pfi_error *error;
} watcher;

static bool save_state(const measurement *own, const char *state_file, pfi_error *error) {
    if (state_file == NULL) return true;
    json_t *records = json_pack("[O]", own->record);
    const bool ok = records_save(state_file, records, error);
    json_decref(records);
    return ok;
}

static double share_done(const measurement *own, const pfi_progress *progress) {
    const uint64_t erasures = own->within->sweep->erasures;
    return fmax((double)progress->next_frame / (double)row_count(own->record, "max_frames"),
                erasures != 0 ? (double)progress->erased_seen / (double)erasures : 0);
}

static void announce_once(watcher *watch, const pfi_tally *tally) {
    if (watch->announced || tally->mismatches + watch->directed.failures == 0) return;
    watch->announced = true;
    announce_mismatch(watch->own, watch->api, tally, &watch->directed);
}

static bool watch_run(void *context, const pfi_progress *progress) {
    watcher *watch = context;
    const measurement *own = watch->own;
    const settings *sweep = own->within->sweep;
    const double now = seconds_now(), done = share_done(own, progress),
                 seconds_left = (now - watch->started) * (1 - done) / (done - watch->done_at_start);
    if (seconds_left > long_wait_seconds) announce_once(watch, &progress->tally);
    const path label =
        path_format("%.12s %zu/%zu", own->within->name != NULL ? own->within->name : "point",
                    (size_t)(own->point - sweep->points) + 1, sweep->point_count);
    console_progress(&(progress_line){label.text, done, seconds_left, progress->tally.frames,
                                      progress->tally.erased, watch->api != NULL,
                                      progress->tally.mismatches + watch->directed.failures});

    /* Often at first, and never more than half a minute apart. A complete run is saved later,
     * with its diagnosis. */
    if (watch->state_file != NULL && !progress->complete &&
        now - watch->saved > fmin(fmax((now - watch->started) / 8, 0.5), 30)) {
        watch->saved = now;
        record_set_progress(own->record, progress);
        watch->failed = !save_state(own, watch->state_file, watch->error);
    }
    return !watch->failed && !is_interrupted();
}

bool measurement_run(measurement *own, const char *state_file, pfi_error *error) {
    const settings *sweep = own->within->sweep;
    pfi_progress progress = record_progress(own->record);
    if (progress.complete) return true;
    watcher watch = {.own = own,
                     .state_file = state_file,
                     .done_at_start = share_done(own, &progress),
                     .error = error};
    if (sweep->engine == ENGINE_RTL) {
        /* They are short and find most, so they do not wait behind a long run. */
        watch.api = load_model(own, error);
        if (watch.api == NULL || !run_directed_tests(own, watch.api, &watch.directed, error))
            return false;
        if (is_interrupted()) return true;
    }
    pfi_engine engine;
    if (!make_engine(own, watch.api, &engine, error)) return false;
    watch.started = watch.saved = seconds_now();
    const pfi_run run = {row_count(own->record, "max_frames"),
                         sweep->erasures,
                         (uint32_t)row_count(own->record, "shard"),
                         (uint32_t)row_count(own->record, "shards"),
                         sweep->threads,
                         watch_run,
                         &watch};
    const bool ran = pfi_run_engine(&engine, &run, &progress, error) && !watch.failed;
    pfi_engine_destroy(&engine);
    if (!ran) return false;
    if (progress.complete &&
        (own->within->more_follow || own->point + 1 < sweep->points + sweep->point_count))
        announce_once(&watch, &progress.tally);
    if (watch.api != NULL && !diagnose(own, watch.api, &progress, &watch.directed, error))
        return false;
    record_set_progress(own->record, &progress);
    return save_state(own, state_file, error);
}

static bool measure_point(const campaign *all, size_t point, json_t *records, pfi_error *error) {
    const settings *sweep = all->sweep;
    measurement one;
    const bool ok =
        measurement_open(&one, all, point, sweep->shard, sweep->shards, error) &&
        (is_given(sweep, OPT_REPLAY) ? replay(&one, error) : measurement_run(&one, NULL, error));
    if (ok) json_array_append(records, one.record);
    measurement_close(&one);
    return ok;
}

int measure_sweep(settings *sweep) {
    pfi_error error = {0};
    campaign all;
    json_t *records = json_array();
    bool ok = campaign_open(&all, sweep, &error), passed = true;
    interrupts_catch();
    for (size_t k = 0; ok && k < sweep->point_count && !is_interrupted(); k++)
        ok = measure_point(&all, k, records, &error);
    campaign_close(&all);

    /* What was counted before an error is still reported. */
    pfi_error late;
    if (json_array_size(records) > 0)
        ok = report_rows(sweep, records, records_print_table, ok ? &error : &late) && ok;
    size_t unresolved = 0;
    for (size_t k = 0; k < json_array_size(records); k++) {
        const json_t *record = json_array_get(records, k);
        passed = record_explain(record) && passed;
        unresolved += row_flag(record, "pass") && !row_flag(record, "fer_resolved");
    }
    if (unresolved > 0 && !is_given(sweep, OPT_REPLAY)) {
        console_note("%zu of %zu runs were too short to check the FER against its lower bound. "
                     "Give more --frames, or use %s",
                     unresolved, json_array_size(records),
                     sweep->engine == ENGINE_RTL ? "--stimulus rare" : "--engine rare");
    }
    ok = ok && !is_interrupted() && plot_sweep(sweep, records, &error);
    json_decref(records);
    if (!ok) return console_error(&error);
    return passed ? PFI_OK : PFI_CHECK_FAILED;
}
