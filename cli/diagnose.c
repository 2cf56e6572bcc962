#include "cli/diagnose.h"

#include "cli/console.h"
#include "host/locate.h"
#include "tb/directed.h"
#include "tb/verify.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Quoted so that a shell takes it as one word, to the letter. */
static void print_word(FILE *line, const char *word) {
    const bool quoted = !is_plain_word(word);
    if (quoted) fputc('\'', line);
    for (; *word != '\0'; word++) {
        if (*word == '\'') fputs("'\\'", line);
        fputc(*word, line);
    }
    if (quoted) fputc('\'', line);
}

static void print_option(FILE *line, option_id option, const char *text) {
    if (text == NULL) return;
    fprintf(line, " --%s ", option_table[option].name);
    print_word(line, option == OPT_CODE || option == OPT_RTL_DIR ? path_absolute(text).text : text);
}

void set_replay_command(const measurement *own, const char *what) {
    static const option_id as_given[] = {OPT_CODE,    OPT_CODE_FORMAT, OPT_CODE_BASE, OPT_ENGINE,
                                         OPT_RTL_DIR, OPT_STIMULUS,    OPT_STALLS};
    const settings *sweep = own->within->sweep;
    const sweep_point *point = own->point;
    char *text = NULL;
    size_t size = 0;
    FILE *line = open_memstream(&text, &size);
    print_word(line, sweep->given->program);
    fprintf(line, " %s -N %u -K %u -p %s -d %s --protect %u --scheme %s",
            command_name(sweep->given->command), point->design.length, point->info_bits,
            exact_number(point->p).text, exact_number(point->delta).text, point->design.protect,
            scheme_names[point->design.scheme]);
    if (json_object_get(own->record, "P") != NULL)
        fprintf(line, " -P %u --schedule %s", point->design.pes,
                schedule_names[point->design.schedule]);
    if (is_given(sweep, OPT_DESIGN_P))
        print_option(line, OPT_DESIGN_P, exact_number(point->design_p).text);
    if (is_given(sweep, OPT_DESIGN_DELTA))
        print_option(line, OPT_DESIGN_DELTA, exact_number(point->design_delta).text);
    for (size_t k = 0; k < PFI_COUNT(as_given); k++)
        print_option(line, as_given[k], sweep->given->text[as_given[k]]);
    string_list extras = {0};
    file_list_words(&sweep->rtl_extras, &extras);
    for (size_t k = 0; k < extras.count; k++)
        print_option(line, OPT_VERILATOR_OPTION, extras.items[k]);
    list_free(&extras);
    fprintf(line, " --seed %" PRIu64, sweep->seed);
    print_option(line, OPT_REPLAY, what);
    if (what == NULL) print_option(line, OPT_FRAMES, sweep->given->text[OPT_FRAMES]);
    if (what == NULL) print_option(line, OPT_ERASURES, sweep->given->text[OPT_ERASURES]);
    fclose(line);
    row_set_text(own->record, "replay", text);
    free(text);
}

/* The debug build, or `api` where that is not wanted or cannot be had. A mismatch must be reported
 * even then. */
static const shim_api *debug_build(const measurement *own, const shim_api *api) {
    if (is_given(own->within->sweep, OPT_NO_LOCKSTEP) || console_interrupted()) return api;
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
    path cache;
    if (output_check(name.text, NULL) || !locate_cache("waveforms", &cache, NULL)) return name;
    return path_format("%s/polarfi-mismatch%s-%s.fst", cache.text, suffix.text, what);
}

static void set_failure(const measurement *own, const char *what, const char *account,
                        const char *waveform) {
    row_set_text(own->record, "failure",
                 path_format("%s%s%s", account, waveform != NULL ? "\n  waveform: " : "",
                             waveform != NULL ? waveform : "")
                     .text);
    set_replay_command(own, what);
}

static path account_of(uint64_t frame, const replay_report *report) {
    const char *at_ports = report->at_ports.text[0] != '\0' ? report->at_ports.text
                                                            : "the ports agree when it is replayed";
    const path account = path_format("mismatch in frame %" PRIu64 ": %s", frame, at_ports);
    if (report->steps.first_difference[0] != '\0')
        return path_format("%s\n  first write that differs: %s", account.text,
                           report->steps.first_difference);
    return report->steps.available ? path_format("%s\n  every write agrees with the model, so "
                                                  "look at the streams and the counters",
                                                  account.text)
                                    : account;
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
    if (failed)
        set_failure(own, number.text, account_of(frame, &report).text,
                    debug != api ? waveform.text : NULL);
    else if (report.steps.first_difference[0] != '\0')
        console_warning("the ports agree, but a write differs: %s", report.steps.first_difference);
    if (!failed)
        console_note("%" PRIu64 " steps agree with the model; the waveform is %s",
                     report.steps.steps_compared, waveform.text);
    return true;
}

static bool run_directed(const measurement *own, const shim_api *api, size_t test,
                         bool always_trace, pfi_error *error) {
    difference found, again;
    if (!directed_run(test, api, &own->stimulus, NULL, &found, error)) return false;
    const bool failed = found.text[0] != '\0';
    const uint64_t earlier_failures = row_count(own->record, "directed_failures");
    row_set_count(own->record, "directed_failures", earlier_failures + failed);
    if (earlier_failures > 0 || (!failed && !always_trace)) return true;

    const char *name = directed_name(test);
    const path waveform = waveform_name(own, name);
    const shim_api *debug = failed ? debug_build(own, api)
                                   : rtl_load(&own->within->rtl, &own->point->design, true, error);
    if (debug == NULL ||
        (debug != api && !directed_run(test, debug, &own->stimulus, waveform.text, &again, error)))
        return false;
    if (failed)
        set_failure(own, name,
                    path_format("mismatch in the directed test %s: %s", name, found.text).text,
                    debug != api ? waveform.text : NULL);
    else console_note("the waveform is %s", waveform.text);
    return true;
}

bool diagnose(const measurement *own, const shim_api *api, const pfi_progress *progress,
              pfi_error *error) {
    pfi_tally tally = progress->tally;
    if (tally.mismatches > 0)
        return explain_frame(own, api, tally.first_mismatch, false, &tally, error);
    if (!progress->complete || !row_flag(own->record, "directed") ||
        row_count(own->record, "shard") != 0)
        return true;
    for (size_t test = 0; directed_name(test) != NULL; test++) {
        if (!run_directed(own, api, test, false, error)) return false;
    }
    return true;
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

bool replay(const measurement *own, pfi_error *error) {
    const settings *sweep = own->within->sweep;
    const char *what = sweep->given->text[OPT_REPLAY];
    size_t test = 0;
    uint64_t frame = 0;
    while (directed_name(test) != NULL && strcmp(directed_name(test), what) != 0) test++;
    if (directed_name(test) == NULL && !parse_count(what, 0, PFI_MAX_FRAMES, &frame, NULL))
        return refuse_replay(what, error);

    const shim_api *api = rtl_load(&own->within->rtl, &own->point->design, false, error);
    pfi_progress progress = {.complete = true};
    const bool trace = is_given(sweep, OPT_TRACE);
    if (api == NULL || !(directed_name(test) != NULL
                             ? run_directed(own, api, test, trace, error)
                             : explain_frame(own, api, frame, trace, &progress.tally, error))) {
        return false;
    }
    row_set_text(own->record, "replayed", what);
    row_set_count(own->record, "max_erasures", 0);
    set_replay_command(own, what);
    record_set_progress(own->record, &progress);
    return true;
}
