#include "cli/options/jobs.h"

#include "base/bits.h"
#include "campaign/kinds/recorded.h"
#include "campaign/kinds/sign_off.h"
#include "campaign/kinds/simulate.h"
#include "cli/options/replay_command.h"
#include "cli/options/sweep.h"
#include "cli/output/console.h"
#include "cli/output/upset_plot.h"
#include "tb/verify/directed.h"

const run_kind *const run_kinds[] = {&simulate_kind, &verify_kind, &sign_off_kind,
                                     &recorded_kind, &upsets_kind, NULL};

static bool parse_replay(const char *text, test_or_frame *only, pfi_error *error) {
    *only = (test_or_frame){true, directed_number(text)};
    if (directed_name(only->number) != NULL) return true;
    only->is_test = false;
    if (parse_count(text, 0, PFI_MAX_FRAMES, &only->number, NULL)) return true;
    phrase names = {""};
    for (size_t test = 0; directed_name(test) != NULL; test++)
        phrase_list(&names, "%s", directed_name(test));
    return PFI_REFUSE(
        error,
        "must be a frame number from 0 to 1e15 or one of the directed tests (%s), not '%.60s'",
        names.text, text);
}

static bool check_trace(settings *sweep, pfi_error *error) {
    const char *name = sweep->given->text[OPT_TRACE];
    if (name == NULL) return true;
    if (!is_given(sweep, OPT_REPLAY)) pfi_set_error(error, PFI_BAD_INPUT, "needs --replay");
    else if (path_has_suffix(name, ".fst"))
        pfi_set_error(error, PFI_BAD_INPUT,
                      "upsets writes VCD, so give a name that ends in .vcd, not '%s'", name);
    else return true;
    return blame_option(sweep, OPT_TRACE, error);
}

static bool check_pile_up(settings *sweep, pfi_error *error) {
    for (size_t k = 0; sweep->pile_up > 0 && k < sweep->point_count; k++) {
        const run_point *point = &sweep->points[k];
        const uint32_t most = MOST_PILED_SYMBOLS / point->decoder.length;
        if (strikes_early(&(trial_script){.during = (upset_phase)point->during}))
            pfi_set_error(error, PFI_BAD_INPUT,
                          "puts its upsets into frames, so --during must be frame or stall, not %s",
                          phase_names[point->during]);
        else if (sweep->pile_up > most)
            pfi_set_error(error, PFI_BAD_INPUT, "must be from 2 to %u at N = %u, not %u", most,
                          point->decoder.length, sweep->pile_up);
        else continue;
        return blame_option(sweep, OPT_PILE_UP, error);
    }
    return true;
}

static bool check_sign_off(settings *sweep, pfi_error *error) {
    for (size_t k = 0; is_given(sweep, OPT_SIGN_OFF) && k < sweep->point_count; k++) {
        if (sweep->points[k].decoder.guard == PFI_GUARD_NONE)
            return REFUSE_OPTION(sweep, OPT_SIGN_OFF, error,
                                 "checks what a guard promises, so --guard must be %s, not none",
                                 pfi_is_list(&sweep->points[k].decoder) ? "control"
                                                                        : "control or full");
    }
    return true;
}

static void note_ideal_protection(const settings *sweep) {
    bool has_ideal = false;
    for (const run_point *point = sweep->points; point < sweep->points + sweep->point_count;
         point++)
        has_ideal = has_ideal || (point->decoder.protect > 0 && point->decoder.scheme == PFI_IDEAL);
    if (has_ideal)
        console_note("the scheme `ideal` adds nothing to the netlist, so its flip-flops are upset "
                     "like any others");
}

static bool open_upsets(job_source *self, settings *sweep, pfi_error *error) {
    uint64_t replay = NO_INDEX;
    if (is_given(sweep, OPT_REPLAY) &&
        !parse_count(sweep->given->text[OPT_REPLAY], 0, PFI_MAX_FRAMES, &replay, error))
        return blame_option(sweep, OPT_REPLAY, error);
    if (is_given(sweep, OPT_PLOT) && !upsets_can_plot(sweep->point_count, error))
        return blame_option(sweep, OPT_PLOT, error);
    if (!check_trace(sweep, error) || !check_pile_up(sweep, error) || !check_sign_off(sweep, error))
        return false;
    const rtl_request request = settings_rtl(sweep);
    self->upsetting = upset_means_open(&request, pfi_is_list(&sweep->points[0].decoder), error);
    if (self->upsetting == NULL)
        return error->status == PFI_BAD_INPUT && blame_option(sweep, OPT_RTL_DIR, error);
    self->upsetting->kernel = self->kernel;
    self->upsetting->without_shortcuts = is_given(sweep, OPT_NO_SHORTCUTS);
    self->upsetting->replay = replay;
    note_ideal_protection(sweep);
    return !is_given(sweep, OPT_WAVEFORM) ||
           hashed_file_take(&self->upsetting->waveform, sweep->given->text[OPT_WAVEFORM], error) ||
           blame_option(sweep, OPT_WAVEFORM, error);
}

bool job_source_open(job_source *self, settings *sweep, pfi_error *error) {
    *self = (job_source){.sweep = sweep,
                         .kernel = (pfi_kernel)sweep->kernel,
                         .verifying = {.lockstep = !is_given(sweep, OPT_NO_LOCKSTEP),
                                       .replay = sweep->given->text[OPT_REPLAY]}};
    if ((sweep->engine == ENGINE_RARE || sweep->rare_stimulus) &&
        pfi_max(sweep->max_trials, sweep->max_failures) > PFI_MAX_RARE_FRAMES)
        return REFUSE_OPTION(sweep,
                             sweep->max_trials > PFI_MAX_RARE_FRAMES ? OPT_FRAMES
                             : is_given(sweep, OPT_ERRORS)           ? OPT_ERRORS
                                                                     : OPT_ERASURES,
                             error, "must be from 1 to 1e9 in a rare-event run");
    if (sweep->given->command == UPSETS) return open_upsets(self, sweep, error);
    if (sweep->engine != ENGINE_RTL) return true;
    if (is_given(sweep, OPT_REPLAY) &&
        !parse_replay(self->verifying.replay, &self->verifying.only, error))
        return blame_option(sweep, OPT_REPLAY, error);
    const rtl_request request = settings_rtl(sweep);
    return rtl_snapshot_take(&self->verifying.rtl, &request, error) ||
           (error->status == PFI_BAD_INPUT && blame_option(sweep, OPT_RTL_DIR, error));
}

void job_source_close(job_source *self) {
    rtl_snapshot_free(&self->verifying.rtl);
    upset_means_close(self->upsetting);
}

/* As one list with commas, for the caller to free; NULL if there are none. */
static char *join(const string_list *values) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = values->count > 0 ? open_memstream(&text, &size) : NULL;
    for (size_t k = 0; k < values->count; k++)
        fprintf(stream, "%s%s", k > 0 ? "," : "", values->items[k]);
    if (stream != NULL) fclose(stream);
    return text;
}

static char *join_values(const settings *sweep, option_id option) {
    return join(&sweep->given->repeated[option]);
}

static void describe_upsets(const job_source *self, upset_result *result) {
    const settings *sweep = self->sweep;
    result->type = !is_given(sweep, OPT_STUCK_AT) ? UPSET_FLIP
                   : sweep->stuck_at == 0         ? UPSET_STUCK_0
                                                  : UPSET_STUCK_1;
    result->exhaustive = is_given(sweep, OPT_EXHAUSTIVE);
    result->only = join_values(sweep, OPT_ONLY);
    result->fail_on = join_values(sweep, OPT_FAIL_ON);
    result->fit_per_mbit = sweep->fit_per_mbit;
    result->watchdog = sweep->watchdog;
    result->pile_up = sweep->pile_up;
    result->burst = sweep->burst;
    result->reference = (reference_id)sweep->reference;
    upsets_describe(result, self->upsetting);
}

static void describe_recorded(const job_source *self, upset_result *result) {
    const settings *sweep = self->sweep;
    const char *const *text = sweep->given->text;
    recorded_run *run = &result->recorded;
    *run = (recorded_run){.parameters = join(&self->upsetting->flow.rtl.parameters),
                          .valid = join_values(sweep, OPT_VALID),
                          .ignore = join_values(sweep, OPT_IGNORE),
                          .alarm = join_values(sweep, OPT_ALARM),
                          .window = sweep->window,
                          .alarm_delay = sweep->alarm_delay,
                          .first_cycle = sweep->first_cycle,
                          .last_cycle = sweep->last_cycle};
    result_set_text(&result->top, text[OPT_TOP]);
    result_set_text(&run->waveform, text[OPT_WAVEFORM]);
    result_set_text(&run->waveform_hash, self->upsetting->waveform.hash.text);
    result_set_text(&run->scope, text[OPT_SCOPE]);
    result_set_text(&run->clock, text[OPT_CLOCK]);
    describe_upsets(self, result);
}

static void describe_sign_off(const job_source *self, sign_off_result *result) {
    result->only = join_values(self->sweep, OPT_ONLY);
    result->watchdog = self->sweep->watchdog;
    sign_off_describe(result, self->upsetting);
}

static const run_kind *kind_of(const settings *sweep) {
    if (is_given(sweep, OPT_TOP)) return &recorded_kind;
    if (sweep->given->command == UPSETS)
        return is_given(sweep, OPT_SIGN_OFF) ? &sign_off_kind : &upsets_kind;
    return sweep->given->command == VERIFY ? &verify_kind : &simulate_kind;
}

static void describe_verify(const job_source *self, fer_result *result) {
    const settings *sweep = self->sweep;
    result->stimulus = sweep->rare_stimulus;
    result->stalls = sweep->stalls;
    result->untimed = is_given(sweep, OPT_UNTIMED);
    result->watchdog = sweep->watchdog;
    result->directed = !is_given(sweep, OPT_NO_DIRECTED);
    result_set_text(&result->verilator_version, self->verifying.rtl.verilator.text);
    result_set_text(&result->rtl_hash, self->verifying.rtl.sources.hash.text);
}

bool job_source_make(const job_source *self, size_t point, job *task, pfi_error *error) {
    const settings *sweep = self->sweep;
    const run_point *at = &sweep->points[point];
    const bool has_code = kind_of(sweep) != &recorded_kind;
    pfi_code *code = has_code ? point_code(at, error) : NULL;
    *task = (job){.threads = sweep->threads, .means = &self->kernel};
    if (has_code && code == NULL) return false;
    run_result *result = task->described = result_create(kind_of(sweep));
    result->seed = sweep->seed;
    result->max_trials = sweep->max_trials;
    result->max_failures = sweep->max_failures;
    result->replay = replay_command(sweep, at, true);
    if (result->kind == &verify_kind) {
        task->means = &self->verifying;
        task->replay_stem = replay_command(sweep, at, false);
        describe_verify(self, (fer_result *)result);
    }
    if (self->upsetting != NULL) task->means = &self->upsetting;
    if (!has_code) {
        describe_recorded(self, (upset_result *)result);
    } else if (result->kind == &sign_off_kind) {
        point_store(&((sign_off_result *)result)->point, result, at, code);
        describe_sign_off(self, (sign_off_result *)result);
    } else if (result->kind == &upsets_kind) {
        point_store(&((upset_result *)result)->point, result, at, code);
        describe_upsets(self, (upset_result *)result);
    } else {
        note_missing_pairs(at);
        point_store(&((fer_result *)result)->point, result, at, code);
        fer_describe((fer_result *)result);
    }
    pfi_code_destroy(code);
    return true;
}
