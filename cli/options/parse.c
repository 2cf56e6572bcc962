#include "cli/options/parse.h"

#include "base/bits.h"
#include "campaign/kinds/upset_result.h"
#include "cli/options/combinations.h"
#include "files/llr_format.h"
#include "synth/run.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static const value_rule probability = {REAL, 0, 1, NULL};
static const value_rule positive_probability = {POSITIVE_REAL, 0, 1, NULL};

static value_rule axis_rule(const settings *self, option_id axis) {
    const double longest = longest_length(self);
    value_rule rule = axis_table[axis].rule;
    rule.names = point_field(axis_table[axis].key).names;
    if (axis == OPT_LENGTH && self->engine == ENGINE_RTL) rule.least = LEAST_RTL_LENGTH;
    if (axis == OPT_LENGTH || axis == OPT_INFO_BITS) rule.most = longest;
    if (axis == OPT_PES) rule.most = longest / 2;
    return rule;
}

static bool parse_real(const char *text, value_rule rule, double *number, pfi_error *error) {
    option_value parsed;
    if (!parse_value(text, &rule, &parsed, error)) return false;
    *number = parsed.number;
    return true;
}

static bool parse_small(const char *text, value_rule rule, unsigned *number, pfi_error *error) {
    double parsed = 0;
    if (!parse_real(text, rule, &parsed, error)) return false;
    *number = (unsigned)parsed;
    return true;
}

static bool parse_name(const char *text, const char *const *names, unsigned *index,
                       pfi_error *error) {
    return parse_small(text, (value_rule){NAME, 0, 0, names}, index, error);
}

/* For names that no result has. */
#define PARSE_NAME(field, ...) \
    parse_name(text, (const char *const[]){__VA_ARGS__, NULL}, field, error)

static bool parse_form(const char *text, unsigned *form, pfi_error *error) {
    const char *names[PFI_FORM_SCORES + 2];
    for (unsigned k = 0; k < PFI_COUNT(names); k++) names[k] = pfi_code_form_name((pfi_code_form)k);
    return parse_name(text, names, form, error);
}

/* `decode` has the engines that run a decoder cycle by cycle, and `simulate` all but the RTL. */
static bool parse_engine(settings *self, const char *text, pfi_error *error) {
    static const engine_id of_decode[] = {ENGINE_MODEL, ENGINE_RTL},
                           of_simulate[] = {ENGINE_FAST, ENGINE_MODEL, ENGINE_RARE};
    const bool decodes = self->given->command == DECODE;
    const engine_id *engines = decodes ? of_decode : of_simulate;
    const char *names[PFI_COUNT(of_simulate) + 1] = {0};
    for (size_t k = 0; k < (decodes ? PFI_COUNT(of_decode) : PFI_COUNT(of_simulate)); k++)
        names[k] = engine_names[engines[k]];
    unsigned choice = 0;
    if (!parse_name(text, names, &choice, error)) return false;
    self->engine = engines[choice];
    return true;
}

static bool parse_shard(settings *self, const char *text, pfi_error *error) {
    phrase copy = phrase_of("%s", text);
    char *rest = copy.text;
    const char *first = strsep(&rest, "/");
    if (rest != NULL &&
        parse_small(rest, (value_rule){WHOLE, 1, MAX_SHARDS, NULL}, &self->shards, NULL) &&
        parse_small(first, (value_rule){WHOLE, 0, self->shards - 1, NULL}, &self->shard, NULL)) {
        return true;
    }
    return PFI_REFUSE(error, "must be I/M, with M from 1 to %d and I from 0 to M-1, not '%.60s'",
                      MAX_SHARDS, text);
}

static bool parse_plot_x(settings *self, const char *text, pfi_error *error) {
    self->plot_x = find_option(text + strspn(text, "-"));
    return (int)self->plot_x < AXIS_COUNT ||
           PFI_REFUSE(error,
                      "must name an option that can be swept, such as rate or protect, not '%.60s'",
                      text);
}

static bool check_plot_name(const char *name, pfi_error *error) {
    return path_has_suffix(name, ".svg") || path_has_suffix(name, ".png") ||
           path_has_suffix(name, ".pdf") ||
           PFI_REFUSE(error, "must end in .svg, .png or .pdf, not '%s'", name);
}

/* `prefix` makes each value a word that a file list could hold. */
static bool parse_rtl_extras(settings *self, option_id id, const char *prefix, pfi_error *error) {
    const options *given = self->given;
    string_list words = {0};
    list_add_all(&words, prefix, &given->repeated[id]);
    const bool ok = file_list_add_words(&self->rtl_extras, &words,
                                        given->folder != NULL ? given->folder : ".", error);
    list_free(&words);
    return ok;
}

/* A plan's line is checked alone, when the kind of its run is not yet known. */
static bool check_outcomes(const options *given, const char *last, pfi_error *error) {
    const string_list *lists = &given->repeated[OPT_FAIL_ON];
    unsigned outcomes = 0;
    for (size_t k = 0; k < lists->count; k++) {
        if (!parse_outcomes(lists->items[k],
                            given->text[OPT_TOP] != NULL ? FAILURES_OF_RECORDINGS
                                                         : FAILURES_OF_DECODERS,
                            &outcomes, error))
            return false;
    }
    return parse_outcomes(last, FAILURES_OF_DECODERS | FAILURES_OF_RECORDINGS, &outcomes, error);
}

/* It goes into the tools' scripts. */
static bool check_top_name(const char *name, pfi_error *error) {
    size_t length = 0;
    while (isalnum((unsigned char)name[length]) || name[length] == '_') length++;
    return (name[length] == '\0' && length <= 200 && !isdigit((unsigned char)*name)) ||
           PFI_REFUSE(error,
                      "must be the name of a module, of up to 200 letters, digits and underscores, "
                      "not '%.60s'",
                      name);
}

/* Either end may be left out, and one number stands for both. */
static bool parse_cycles(settings *self, const char *text, pfi_error *error) {
    phrase copy = phrase_of("%s", text);
    char *last = copy.text;
    const char *first = strsep(&last, ":");
    if (last == NULL) last = copy.text;
    self->last_cycle = NO_INDEX;
    return ((*first == '\0' || parse_count(first, 0, UINT32_MAX, &self->first_cycle, NULL)) &&
            (*last == '\0' ||
             parse_count(last, self->first_cycle, UINT32_MAX, &self->last_cycle, NULL))) ||
           PFI_REFUSE(
               error,
               "must be FIRST:LAST, with whole numbers from 0 and FIRST at most LAST, not '%.60s'",
               text);
}

static bool check_valid(const options *given, const char *last, pfi_error *error) {
    string_list rules = {0};
    for (size_t k = 0; k < given->repeated[OPT_VALID].count; k++)
        list_add_split(&rules, given->repeated[OPT_VALID].items[k]);
    list_add_split(&rules, last);
    bool ok = true;
    for (size_t k = 0; ok && k < rules.count; k++) {
        const char *rule = rules.items[k], *equals = strchr(rule, '=');
        ok = (equals != NULL && equals > rule && equals[1] != '\0') ||
             PFI_REFUSE(error, "must be PORT=VALID, such as data_o=valid_o, not '%.60s'", rule);
    }
    list_free(&rules);
    return ok;
}

static bool parse_axis(settings *self, option_id axis, const char *text, pfi_error *error) {
    const value_rule rule = axis_rule(self, axis);
    value_list *list = &self->axes[axis];
    if (parse_list(text, &rule, list, error)) return true;
    /* The range of A and E depends on the block, so a whole number is refused with its point. */
    if (axis == OPT_PAYLOAD_BITS || axis == OPT_SENT_BITS) {
        list->count = 0;
        return parse_list(text, &(value_rule){WHOLE, 0, UINT32_MAX, NULL}, list, NULL);
    }
    /* That is how the RTL's LIST selects the SC core. */
    if (axis != OPT_LIST || text[0] != '0') return false;
    return PFI_REFUSE(error, "must be 1, 2, 4 or 8, not '%.60s'. Leave it out for the SC decoder",
                      text);
}

static bool parse_option(settings *self, option_id id, const char *text, pfi_error *error) {
    if ((int)id < AXIS_COUNT) return parse_axis(self, id, text, error);
    switch (id) {
    case OPT_CHANNEL: return parse_name(text, channel_names, &self->channel, error);
    case OPT_CODE_FORMAT: return parse_form(text, &self->code_form, error);
    case OPT_CODE_BASE: return PARSE_NAME(&self->code_base, "detect", "0", "1");
    case OPT_TO: return parse_form(text, &self->to_form, error);
    case OPT_MAX_LENGTH:
        return parse_small(text, (value_rule){POWER_OF_TWO, 1, PFI_MAX_LENGTH, NULL},
                           &self->max_length, error);
    case OPT_ENGINE: return parse_engine(self, text, error);
    case OPT_KERNEL:
        return PARSE_NAME(&self->kernel, "auto", "portable", "avx2", "avx512") &&
               (pfi_kernel_available((pfi_kernel)self->kernel) ||
                PFI_REFUSE(error, "this processor cannot run %s; use auto", text));
    case OPT_STUCK_AT: return PARSE_NAME(&self->stuck_at, "0", "1");
    case OPT_PILE_UP:
        return parse_small(text, (value_rule){WHOLE, 2, MOST_PILED_UPSETS, NULL}, &self->pile_up,
                           error);
    case OPT_BURST:
        return parse_small(text, (value_rule){WHOLE, 2, MOST_BURST, NULL}, &self->burst, error);
    case OPT_FAIL_ON: return check_outcomes(self->given, text, error);
    case OPT_FIT_PER_MBIT:
        return parse_real(text, (value_rule){POSITIVE_REAL, 0, 1e12, NULL}, &self->fit_per_mbit,
                          error);
    case OPT_UPSETS:
    case OPT_FRAMES: return parse_count(text, 1, PFI_MAX_FRAMES, &self->max_trials, error);
    case OPT_ERRORS:
    case OPT_ERASURES: return parse_count(text, 1, PFI_MAX_FRAMES, &self->max_failures, error);
    case OPT_WATCHDOG: return parse_count(text, 1, INT32_MAX - 1, &self->watchdog, error);
    case OPT_SEED: return parse_count(text, 0, INT64_MAX, &self->seed, error);
    case OPT_THREADS:
        return parse_small(text, (value_rule){WHOLE, 1, MAX_THREADS, NULL}, &self->threads, error);
    case OPT_SHARD: return parse_shard(self, text, error);
    case OPT_SHARDS:
        return parse_small(text, (value_rule){WHOLE, 1, MAX_SHARDS, NULL}, &self->shards, error);
    case OPT_INCLUDE_DIR: return parse_rtl_extras(self, id, "-I", error);
    case OPT_DEFINE: return parse_rtl_extras(self, id, "-D", error);
    case OPT_VERILATOR_OPTION: return parse_rtl_extras(self, id, "", error);
    case OPT_TOP: return check_top_name(text, error);
    case OPT_PARAMETER: return parse_rtl_extras(self, id, "-G", error);
    case OPT_CYCLES: return parse_cycles(self, text, error);
    case OPT_WINDOW: return parse_count(text, 1, UINT32_MAX, &self->window, error);
    case OPT_VALID: return check_valid(self->given, text, error);
    case OPT_ALARM_DELAY: return parse_count(text, 0, UINT32_MAX, &self->alarm_delay, error);
    case OPT_REFERENCE: return parse_name(text, reference_names, &self->reference, error);
    case OPT_STIMULUS: return parse_name(text, stimulus_names, &self->rare_stimulus, error);
    case OPT_STALLS: return parse_real(text, probability, &self->stalls, error);
    case OPT_BIT_ORDER: return PARSE_NAME(&self->reversed, "natural", "reversed");
    case OPT_LLR_FORMAT: return parse_name(text, pfi_llr_format_names, &self->llr_format, error);
    case OPT_LLR_BITS:
        return parse_small(text, (value_rule){WHOLE, 2, 32, NULL}, &self->llr_bits, error);
    case OPT_TARGET: return parse_name(text, target_names, &self->target, error);
    case OPT_TARGET_FER: return parse_real(text, positive_probability, &self->target_fer, error);
    case OPT_HARDEN_FACTOR:
        return parse_real(text, (value_rule){REAL, 1, 100, NULL}, &self->harden_factor, error);
    case OPT_RAM_BIT_AREA:
        return parse_real(text, (value_rule){POSITIVE_REAL, 0, 1e4, NULL}, &self->ram_bit_um2,
                          error);
    case OPT_PRUNE:
        return parse_real(text, (value_rule){REAL, 0, 100000, NULL}, &self->prune_days, error);
    case OPT_FORMAT: return PARSE_NAME(&self->format, "table", "csv", "json");
    case OPT_PLOT: return check_plot_name(text, error);
    case OPT_PLOT_X: return parse_plot_x(self, text, error);
    case OPT_PLOT_MIN:
        return parse_real(text, (value_rule){REAL, 1e-300, 0.1, NULL}, &self->plot_min, error);
    default: return true;
    }
}

static engine_id default_engine(command_id command) {
    if (command == DECODE) return ENGINE_MODEL;
    return command_takes(command, OPT_RTL_DIR) ? ENGINE_RTL : ENGINE_FAST;
}

bool settings_check_option(command_id command, option_id option, const char *text,
                           pfi_error *error) {
    const options given = {.command = command};
    settings alone = {.given = &given, .engine = default_engine(command)};
    const bool ok = parse_option(&alone, option, text, error);
    settings_free(&alone);
    return ok;
}

/* Only synthesis reads memory files ahead. A waveform lies where its simulation ran. */
static void list_run_folders(settings *self) {
    const options *given = self->given;
    if (given->command != UPSETS && given->command != AREA) return;
    if (given->folder != NULL)
        list_add(&self->run_folders, "%s", path_absolute(given->folder).text);
    list_add(&self->run_folders, "%s", path_absolute(".").text);
    if (is_given(self, OPT_WAVEFORM))
        list_add(&self->run_folders, "%s",
                 path_folder(path_absolute(given->text[OPT_WAVEFORM]).text).text);
}

static unsigned default_format(const settings *self) {
    const char *output = self->given->text[OPT_OUTPUT];
    if (output != NULL && path_has_suffix(output, ".json")) return FORMAT_JSON;
    if (output != NULL && path_has_suffix(output, ".csv")) return FORMAT_CSV;
    /* A shard's result is meant for `merge`. */
    return is_given(self, OPT_SHARD) && self->given->command != REGRESS ? FORMAT_JSON
                                                                        : FORMAT_TABLE;
}

bool settings_parse(settings *self, const options *given, pfi_error *error) {
    *self = (settings){.given = given,
                       .engine = default_engine(given->command),
                       .seed = 1,
                       .last_cycle = NO_INDEX,
                       .reference = REFERENCE_UNSAID,
                       .max_length = 4096,
                       .shards = 1,
                       .threads = (unsigned)pfi_min(available_cores(), MAX_THREADS),
                       .llr_bits = 8,
                       .stalls = 0.25,
                       .harden_factor = 2,
                       .fit_per_mbit = (double)NAN,
                       .plot_x = OPTION_COUNT,
                       .blamed = OPTION_COUNT};
    self->format = default_format(self);
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        if (is_given(self, id) && !parse_option(self, id, given->text[id], error))
            return blame_option(self, id, error);
    }
    list_run_folders(self);
    return check_combinations(self, error);
}
