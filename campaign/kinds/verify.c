#include "campaign/kinds/verify.h"

#include "host/interrupt.h"
#include "tb/ports.h"
#include "tb/verify/directed.h"
#include "tb/verify/verify.h"

static bool prepare(run_result *self, const pfi_watch *watch, pfi_error *error) {
    pfi_code *code = point_stored_code(&((fer_result *)self)->point, error);
    const bool ok = code != NULL && fer_prepare((fer_result *)self, code, watch, error);
    self->block_trials = VERIFY_BLOCK_FRAMES;
    pfi_code_destroy(code);
    return ok;
}

static bool build(const job *task, pfi_error *error) {
    const verify_means *means = task->means;
    const run_point *point = &((const fer_result *)task->described)->point;
    return rtl_load(&means->rtl, &point->decoder, false, error) != NULL;
}

/* Refuses a point that the RTL lacks the ports for. */
static bool load_model(inquiry *self, pfi_error *error) {
    const stimulus_setup *setup = &self->setup;
    self->api = rtl_load(self->rtl, &setup->system.decoder, false, error);
    if (self->api == NULL || self->api->has_fault_port) return self->api != NULL;
    self->outcome->fault_port = false;
    if (setup->system.delta > 0 || setup->rare || setup->system.decoder.protect > 0) {
        return PFI_REFUSE(error, RTL_TOP
                          " has no fault port (threshold_i and the ports after it), so it can only "
                          "be checked with -d 0, --protect 0 and --stimulus random");
    }
    self->run->listener->note(
        RTL_TOP " has no fault port, so faults, protection and counters are not checked");
    return true;
}

typedef struct {
    inquiry *asking;
    size_t failures, reported; /* the directed test that tells most */
    phrase left_out;
} findings;

static bool run_directed_test(findings *found, size_t test, pfi_error *error) {
    inquiry *asking = found->asking;
    difference seen;
    if (!directed_run(test, asking->api, &asking->setup, NULL, &seen, NULL, error)) return false;
    /* A read or a write that differs is the cause of whatever else has failed. */
    if (seen.text[0] != '\0' &&
        (found->failures++ == 0 || (seen.names_its_cause && !asking->in_test.names_its_cause))) {
        found->reported = test;
        asking->in_test = seen;
    }
    if (seen.text[0] != '\0' || is_interrupted()) return true;
    if (seen.unchecked != NULL) asking->run->listener->warning("%s", seen.unchecked);
    if (seen.unreached[0] != '\0')
        asking->run->listener->note("at these parameters, the directed test %s does not reach %s",
                                    directed_name(test), seen.unreached);
    if (seen.left_out == NULL) return true;
    asking->run->listener->note(
        "the directed test %s is left out, so %s is only sampled, and not checked exhaustively. "
        "The test needs the probes, which are the internal signals listed in probes.vlt. In this "
        "RTL they are missing, or do not carry the golden model's messages",
        directed_name(test), seen.left_out);
    phrase_list(&found->left_out, "%s", directed_name(test));
    result_set_text(&asking->outcome->left_out, found->left_out.text);
    return true;
}

/* A frame's mismatch takes the place of the directed tests', as it does when shards are merged. */
static test_or_frame first_failure(const findings *found) {
    const pfi_counts *tally = &found->asking->outcome->common.progress.tally;
    return tally->mismatches > 0 ? (test_or_frame){false, tally->first_mismatch}
                                 : (test_or_frame){true, found->reported};
}

static phrase first_mismatch(const void *context) {
    const findings *found = context;
    return diagnose_at_ports(found->asking, first_failure(found));
}

static bool run_all(inquiry *self, pfi_error *error) {
    fer_result *outcome = self->outcome;
    findings found = {.asking = self};
    /* They are short and find most, so they do not wait behind a long run. */
    for (size_t test = 0; outcome->directed && outcome->common.shard == 0 &&
                          directed_name(test) != NULL && !is_interrupted();
         test++) {
        pfi_watch_tell(self->run->listener->watch, "directed tests",
                       (double)test / (double)directed_count(), NULL);
        if (directed_lacks(test, self->api, &self->setup) == NULL &&
            !run_directed_test(&found, test, error))
            return false;
    }
    bool ok = true;
    if (!is_interrupted()) {
        pfi_trial_engine engine;
        /* The diagnosis goes without the watch, as it must also work after an interruption. */
        stimulus_setup watched = self->setup;
        watched.system.watch = self->run->listener->watch;
        verify_engine(&engine, self->api, &watched);
        ok = measure_trials(self->run, &engine,
                            &(mismatch_watch){found.failures, first_mismatch, &found}, error);
        pfi_engine_close(&engine);
    }
    const bool in_frame = outcome->common.progress.tally.mismatches > 0;
    outcome->directed_failures = in_frame ? 0 : found.failures;
    if (in_frame || found.failures > 0) diagnose_mismatch(self, first_failure(&found));
    return ok;
}

static bool run_only(inquiry *self, const verify_means *means, pfi_error *error) {
    run_result *outcome = &self->outcome->common;
    findings found = {.asking = self};
    replay_report report = {0};
    const test_or_frame only = means->only;
    const char *lacking =
        only.is_test ? directed_lacks(only.number, self->api, &self->setup) : NULL;
    if (lacking != NULL)
        return PFI_REFUSE(error, "the directed test %s needs %s", means->replay, lacking);
    if (!(only.is_test ? run_directed_test(&found, only.number, error)
                       : verify_replay(self->api, &self->setup, only.number, NULL, &report, error)))
        return false;
    outcome->progress = (pfi_run_state){.tally = report.tally, .complete = !is_interrupted()};
    outcome->max_failures = 0;
    self->outcome->directed_failures = found.failures;
    result_set_text(&self->outcome->replayed, means->replay);
    diagnose_set_replay(self, only);
    if (report.tally.mismatches + found.failures == 0)
        return self->run->waveform == NULL || diagnose_pass(self, only, error);
    diagnose_mismatch(self, only);
    return true;
}

static bool run(measurement *running, pfi_error *error) {
    const verify_means *means = running->task->means;
    fer_result *outcome = (fer_result *)running->outcome;
    pfi_code *code = point_stored_code(&outcome->point, error);
    inquiry self = {.run = running,
                    .outcome = outcome,
                    .rtl = &means->rtl,
                    .lockstep = means->lockstep,
                    .setup = {.system = point_system(&outcome->point, code),
                              .rare = outcome->stimulus == STIMULUS_RARE,
                              .stalls = outcome->stalls,
                              .seed = outcome->common.seed,
                              .timing = {outcome->untimed, outcome->watchdog}}};
    const bool ok = code != NULL && load_model(&self, error) &&
                    (means->replay != NULL ? run_only(&self, means, error) : run_all(&self, error));
    pfi_code_destroy(code);
    return ok;
}

const run_kind verify_kind = {
    .command = "verify", .prepare = prepare, .build = build, .run = run, FER_KIND};
