#include "campaign/kinds/diagnose.h"

#include "host/cache.h"
#include "host/interrupt.h"
#include "host/output.h"
#include "tb/verify/directed.h"
#include "tb/verify/verify.h"
#include "tb/verify/waveform.h"

#include <inttypes.h>
#include <string.h>

static phrase name_of(test_or_frame which) {
    return which.is_test ? phrase_of("%s", directed_name(which.number))
                         : phrase_of("%" PRIu64, which.number);
}

/* A directed test has no tally. `trace` may be NULL. */
static bool repeat(const shim_api *api, const stimulus_setup *setup, test_or_frame which,
                   const char *trace, replay_report *report) {
    *report = (replay_report){0};
    if (!which.is_test) return verify_replay(api, setup, which.number, trace, report, NULL);
    return directed_run(which.number, api, setup, trace, &report->at_ports, &report->steps, NULL) &&
           !is_interrupted();
}

/* What a test found is known, and an interruption must not lose it. */
static replay_report recall(const inquiry *self, test_or_frame which) {
    replay_report report = {.at_ports = self->in_test};
    if (!which.is_test) repeat(self->api, &self->setup, which, NULL, &report);
    return report;
}

static phrase describe(test_or_frame which, const replay_report *report) {
    const char *found = report->at_ports.text;
    return phrase_of(
        "mismatch in %s %s: %s", which.is_test ? "the directed test" : "frame", name_of(which).text,
        found[0] != '\0' ? found : "the mismatch did not occur again when it was replayed");
}

phrase diagnose_at_ports(const inquiry *self, test_or_frame which) {
    const replay_report report = recall(self, which);
    return describe(which, &report);
}

void diagnose_set_replay(const inquiry *self, test_or_frame which) {
    string_list command = {0};
    list_add(&command, "%s%s", self->run->task->replay_stem, name_of(which).text);
    result_set_text(&self->outcome->common.replay, command.items[0]);
    list_free(&command);
}

/* The name that was asked for; else one that begins with the stem, or failing that in the cache. */
static path waveform_name(const measurement *run, test_or_frame which) {
    if (run->waveform != NULL) return path_format("%s", run->waveform);
    path name = path_format("%s-%s%s.fst", run->waveform_stem, which.is_test ? "" : "frame",
                            name_of(which).text);
    if (output_check(name.text, NULL)) return name;
    cache_section cache;
    cache_open(&cache, "waveforms");
    if (cache.writable != NULL) name = path_format("%s/%s", cache.writable, basename(name.text));
    cache_close(&cache);
    return name;
}

typedef struct {
    const shim_api *debug;
    const stimulus_setup *setup;
    test_or_frame which;
} tracing;

static bool trace_into(const void *context, const char *file) {
    const tracing *self = context;
    replay_report report;
    return repeat(self->debug, self->setup, self->which, file, &report);
}

static const char only_timing[] = "\n  only the timing differs here. If that is intended, "
                                  "--untimed checks everything but cycle counts";

/* What can be said beyond the ports. `report` has the steps, where a debug build gave them. */
static phrase find_cause(const inquiry *self, test_or_frame which, const replay_report *report) {
    if (report->at_ports.names_its_cause) return (phrase){""};
    const lockstep_report *steps = &report->steps;
    stimulus_setup relaxed = self->setup;
    relaxed.timing.untimed = true;
    replay_report again;
    if (report->at_ports.text[0] != '\0' && repeat(self->api, &relaxed, which, NULL, &again) &&
        again.at_ports.text[0] == '\0')
        return phrase_of("%s", only_timing);
    if (steps->first_difference[0] != '\0') return phrase_of("\n  %s", steps->first_difference);
    if (steps->available && pfi_is_list(&self->setup.system.decoder))
        return phrase_of("\n  %s, so look for the bug in %sthe readout, the AXI4-Stream interfaces "
                         "and the counters",
                         steps->has_sorts
                             ? "every write, every fork and the choice agree with the model"
                             : "every write agrees with the model",
                         steps->has_sorts ? "" : "the metrics, the CRC, ");
    if (steps->available)
        return (phrase){"\n  every write agrees with the model, so look for the bug in the "
                        "AXI4-Stream interfaces and the counters"};
    /* Without probes, a wrong read can still be found from the ports. */
    if (report->tally.faults > 0 &&
        repeat(self->api, &relaxed, (test_or_frame){true, directed_number("reads")}, NULL,
               &again) &&
        again.at_ports.names_its_cause)
        return phrase_of("\n  the directed test `reads` also fails: %s", again.at_ports.text);
    return (phrase){""};
}

/* Adds the steps to the report, and returns the line that names the waveform, or "". */
static phrase debug_mismatch(const inquiry *self, test_or_frame which, replay_report *report) {
    pfi_error error;
    const shim_api *debug = rtl_load(self->rtl, &self->setup.system.decoder, true, &error);
    if (debug == NULL) {
        self->run->listener->warning(
            "the debug build failed, so there is no lockstep replay and no waveform: %s",
            error.message);
        return (phrase){""};
    }
    /* The debug build has other random power-up values, so the ports are judged on the plain one.
     * So are the steps, where its own probes have shown a difference. */
    replay_report debugged;
    if (!report->at_ports.names_its_cause && report->steps.first_difference[0] == '\0' &&
        repeat(debug, &self->setup, which, NULL, &debugged) &&
        (!which.is_test || debugged.at_ports.text[0] != '\0'))
        report->steps = debugged.steps;
    const path name = waveform_name(self->run, which);
    if (waveform_write(name.text, trace_into, &(tracing){debug, &self->setup, which}, &error))
        return phrase_of("\n  waveform: %s", name.text);
    self->run->listener->warning("no waveform was written: %s", error.message);
    return (phrase){""};
}

void diagnose_mismatch(const inquiry *self, test_or_frame which) {
    char **failure = &self->outcome->common.failure;
    replay_report report = recall(self, which);
    const phrase at_ports = describe(which, &report);
    result_set_text(failure, at_ports.text);
    diagnose_set_replay(self, which);
    phrase waveform = {""};
    if (self->lockstep && !is_interrupted()) {
        /* What follows takes time and disk space, and the run may not live through it. */
        measurement_save(self->run, NULL);
        measurement_announce(self->run, at_ports.text, "Looking for its cause");
        waveform = debug_mismatch(self, which, &report);
    }
    result_set_text(failure, phrase_of("%s%s%s", at_ports.text,
                                       find_cause(self, which, &report).text, waveform.text)
                                 .text);
}

bool diagnose_pass(const inquiry *self, test_or_frame which, pfi_error *error) {
    const run_listener *listener = self->run->listener;
    const char *name = self->run->waveform;
    const shim_api *debug = rtl_load(self->rtl, &self->setup.system.decoder, true, error);
    if (debug == NULL ||
        !waveform_write(name, trace_into, &(tracing){debug, &self->setup, which}, error))
        return false;
    replay_report report;
    if (which.is_test || !repeat(debug, &self->setup, which, NULL, &report)) {
        listener->note("the waveform is %s", name);
        return true;
    }
    if (report.steps.first_difference[0] != '\0')
        listener->warning("the ports agree with the model, but %s does not; %s",
                          report.steps.is_in_a_sort ? "the list of paths" : "an internal message",
                          report.steps.first_difference);
    listener->note("%" PRIu64 " decoding steps agree with the model; the waveform is %s",
                   report.steps.steps_compared, name);
    return true;
}
