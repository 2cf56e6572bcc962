#include "cli/diagnose.h"

#include "cli/options/replay_command.h"
#include "cli/output/console.h"
#include "host/cache.h"
#include "tb/directed.h"
#include "tb/verify.h"

#include <inttypes.h>
#include <string.h>

/* The debug build, or `api` where that is not wanted or cannot be had. A mismatch must be reported
 * even then. */
static const shim_api *debug_build(const measurement *own, const shim_api *api) {
    if (is_given(own->within->sweep, OPT_NO_LOCKSTEP) || is_interrupted()) return api;
    pfi_error error;
    const shim_api *debug = rtl_load(&own->within->rtl, &own->point->design, true, &error);
    if (debug == NULL) console_warning("no lockstep replay and no waveform: %s", error.message);
    return debug != NULL ? debug : api;
}

/* Where --trace says; else in the current folder, or failing that in the cache. */
static path waveform_name(const measurement *own, const char *what) {
    const settings *sweep = own->within->sweep;
    const size_t point = (size_t)(own->point - sweep->points) + 1;
    const path suffix =
        sweep->point_count > 1 ? path_format("-point%zu", point) : path_format("%s", "");
    const char *wanted = sweep->given->text[OPT_TRACE];
    if (wanted != NULL && sweep->point_count == 1) return path_format("%s", wanted);
    if (wanted != NULL)
        return path_format("%.*s%s.fst",
                           (int)strlen(wanted) - (path_has_suffix(wanted, ".fst") ? 4 : 0), wanted,
                           suffix.text);
    const path name = path_format("%s%s-%s.fst", own->within->trace_stem, suffix.text, what);
    if (output_check(name.text, NULL)) return name;
    cache_section cache;
    cache_open(&cache, "waveforms");
    const path other = cache.writable == NULL ? name
                                              : path_format("%s/polarfi-mismatch%s-%s.fst",
                                                            cache.writable, suffix.text, what);
    cache_close(&cache);
    return other;
}

static void set_failure(const measurement *own, const char *what, const char *account,
                        const char *waveform) {
    row_set_text(own->record, "failure",
                 path_format("%s%s%s", account, waveform != NULL ? "\n  waveform: " : "",
                             waveform != NULL ? waveform : "")
                     .text);
    set_replay_command(own, what);
}

static const char only_timing[] = "\n  only the timing differs here. If that is intended, "
                                  "--untimed checks everything but cycle counts";

static stimulus_setup untimed(const measurement *own) {
    stimulus_setup setup = own->stimulus;
    setup.timing.untimed = true;
    return setup;
}

/* What can be said of a frame beyond its ports. */
static path cause_in_frame(const measurement *own, const shim_api *api, uint64_t frame,
                           const replay_report *report) {
    const lockstep_report *steps = &report->steps;
    const stimulus_setup relaxed = untimed(own);
    replay_report again;
    if (report->at_ports.text[0] != '\0' &&
        verify_replay(api, &relaxed, frame, NULL, &again, NULL) && again.tally.mismatches == 0)
        return path_format("%s", only_timing);
    if (steps->first_difference[0] != '\0')
        return path_format("\n  first %s that differs: %s", steps->is_read ? "read" : "write",
                           steps->first_difference);
    if (steps->available)
        return (path){
            "\n  every write agrees with the model, so look at the streams and the counters"};
    /* Without probes, a wrong read can still be found from the ports. */
    difference found;
    if (report->tally.faults > 0 &&
        directed_run(directed_number("reads"), api, &relaxed, NULL, &found, NULL) &&
        found.names_a_read)
        return path_format("\n  in the directed test reads, %s", found.text);
    return (path){""};
}

/* The debug build has other random power-up values, so the ports are judged on the plain one. */
static bool explain_frame(const measurement *own, const shim_api *api, uint64_t frame,
                          bool always_trace, pfi_tally *tally, pfi_error *error) {
    replay_report report, debugged;
    if (!verify_replay(api, &own->stimulus, frame, NULL, &report, error)) return false;
    const bool known_to_fail = tally->mismatches > 0;
    *tally = report.tally;
    const bool failed = known_to_fail || tally->mismatches > 0;
    if (!failed && !always_trace) return true;

    const path number = path_format("%" PRIu64, frame),
               waveform = waveform_name(own, path_format("frame%s", number.text).text);
    const shim_api *debug = failed ? debug_build(own, api)
                                   : rtl_load(&own->within->rtl, &own->point->design, true, error);
    if (debug == NULL || (debug != api && !verify_replay(debug, &own->stimulus, frame,
                                                         waveform.text, &debugged, error)))
        return false;
    if (debug != api) report.steps = debugged.steps;
    if (failed) {
        const char *at_ports = report.at_ports.text[0] != '\0'
                                   ? report.at_ports.text
                                   : "the ports agree when it is replayed";
        const path account = path_format("mismatch in frame %" PRIu64 ": %s%s", frame, at_ports,
                                         cause_in_frame(own, api, frame, &report).text);
        set_failure(own, number.text, account.text, debug != api ? waveform.text : NULL);
        return true;
    }
    if (report.steps.first_difference[0] != '\0')
        console_warning("the ports agree, but a step differs: %s", report.steps.first_difference);
    console_note("%" PRIu64 " steps agree with the model; the waveform is %s",
                 report.steps.steps_compared, waveform.text);
    return true;
}

static bool run_directed_test(const measurement *own, const shim_api *api, size_t test,
                              directed_outcome *outcome, pfi_error *error) {
    difference found;
    if (!directed_run(test, api, &own->stimulus, NULL, &found, error)) return false;
    /* A read that differs is the cause of whatever else has failed. */
    if (found.text[0] != '\0' && (outcome->failures++ == 0 || found.names_a_read)) {
        outcome->reported = test;
        outcome->found = found;
    }
    if (found.text[0] == '\0' && found.unchecked != NULL) console_warning("%s", found.unchecked);
    return true;
}

bool run_directed_tests(const measurement *own, const shim_api *api, directed_outcome *outcome,
                        pfi_error *error) {
    *outcome = (directed_outcome){0};
    if (!row_flag(own->record, "directed") || row_count(own->record, "shard") != 0) return true;
    for (size_t test = 0; directed_name(test) != NULL && !is_interrupted(); test++) {
        if (directed_applies(test, api) && !run_directed_test(own, api, test, outcome, error))
            return false;
    }
    return true;
}

static bool explain_directed(const measurement *own, const shim_api *api, size_t test,
                             const directed_outcome *outcome, pfi_error *error) {
    const char *name = directed_name(test);
    const path waveform = waveform_name(own, name);
    difference again;
    const shim_api *debug = outcome->failures > 0
                                ? debug_build(own, api)
                                : rtl_load(&own->within->rtl, &own->point->design, true, error);
    if (debug == NULL ||
        (debug != api && !directed_run(test, debug, &own->stimulus, waveform.text, &again, error)))
        return false;
    if (outcome->failures == 0) {
        console_note("the waveform is %s", waveform.text);
        return true;
    }
    const stimulus_setup relaxed = untimed(own);
    if (!directed_run(test, api, &relaxed, NULL, &again, error)) return false;
    row_set_count(own->record, "directed_failures", outcome->failures);
    const path account = path_format("mismatch in the directed test %s: %s%s", name,
                                     outcome->found.text, again.text[0] == '\0' ? only_timing : "");
    set_failure(own, name, account.text, debug != api ? waveform.text : NULL);
    return true;
}

/* A frame's mismatch takes the place of the directed tests', as it does when shards are merged. */
bool diagnose(const measurement *own, const shim_api *api, const pfi_progress *progress,
              const directed_outcome *directed, pfi_error *error) {
    pfi_tally tally = progress->tally;
    row_set_count(own->record, "directed_failures", 0);
    if (tally.mismatches > 0)
        return explain_frame(own, api, tally.first_mismatch, false, &tally, error);
    return directed->failures == 0 ||
           explain_directed(own, api, directed->reported, directed, error);
}

void announce_mismatch(const measurement *own, const shim_api *api, const pfi_tally *tally,
                       const directed_outcome *directed) {
    replay_report report = {.at_ports = directed->found};
    path where = path_format("the directed test %s", directed_name(directed->reported));
    if (tally->mismatches > 0) {
        where = path_format("frame %" PRIu64, tally->first_mismatch);
        verify_replay(api, &own->stimulus, tally->first_mismatch, NULL, &report, NULL);
    }
    /* The rest, with the RTL's own message, is left to the report. */
    const int length = (int)strcspn(report.at_ports.text, "\n");
    console_failure(
        "%s:\n  first mismatch in %s: %.*s\n  The run goes on. Ctrl-C ends it, with a report",
        record_title(own->record).text, where.text, length, report.at_ports.text);
}

const shim_api *load_model(const measurement *own, pfi_error *error) {
    const stimulus_setup *setup = &own->stimulus;
    const shim_api *api = rtl_load(&own->within->rtl, &setup->design, false, error);
    if (api == NULL || api->has_fault_port) return api;
    row_set_flag(own->record, "fault_port", false);
    if (setup->delta > 0 || setup->rare || setup->design.protect > 0) {
        pfi_set_error(error, PFI_BAD_INPUT,
                      RTL_TOP
                      " has no fault port (threshold_i and the ports after it), so it can only "
                      "be checked with -d 0, --protect 0 and --stimulus random");
        return NULL;
    }
    console_note(RTL_TOP " has no fault port, so faults, protection and counters are not checked");
    return api;
}

static bool refuse_replay(const char *what, pfi_error *error) {
    path names = path_format("%s", directed_name(0));
    for (size_t test = 1; directed_name(test) != NULL; test++)
        names = path_format("%s, %s", names.text, directed_name(test));
    return PFI_REFUSE(error,
                      "--replay: must be a frame number from 0 to 1e15 or one of the directed "
                      "tests (%s), not '%.60s'",
                      names.text, what);
}

static bool replay_directed(const measurement *own, const shim_api *api, size_t test, bool trace,
                            pfi_error *error) {
    if (!directed_applies(test, api))
        return PFI_REFUSE(error, "--replay: the test %s needs the fault port", directed_name(test));
    directed_outcome outcome = {0};
    return run_directed_test(own, api, test, &outcome, error) &&
           ((outcome.failures == 0 && !trace) || explain_directed(own, api, test, &outcome, error));
}

bool replay(const measurement *own, pfi_error *error) {
    const settings *sweep = own->within->sweep;
    const char *what = sweep->given->text[OPT_REPLAY];
    const size_t test = directed_number(what);
    uint64_t frame = 0;
    if (directed_name(test) == NULL && !parse_count(what, 0, PFI_MAX_FRAMES, &frame, NULL))
        return refuse_replay(what, error);

    const shim_api *api = load_model(own, error);
    pfi_progress progress = {.complete = true};
    const bool trace = is_given(sweep, OPT_TRACE);
    if (api == NULL || !(directed_name(test) != NULL
                             ? replay_directed(own, api, test, trace, error)
                             : explain_frame(own, api, frame, trace, &progress.tally, error))) {
        return false;
    }
    row_set_text(own->record, "replayed", what);
    record_put_newer_keys_last(own->record);
    row_set_count(own->record, "max_erasures", 0);
    set_replay_command(own, what);
    record_set_progress(own->record, &progress);
    return true;
}
