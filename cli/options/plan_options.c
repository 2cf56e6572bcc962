#include "cli/options/plan_options.h"

#include "cli/options/parse.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const char *keep(plan_options *self, const char *text) {
    list_add(&self->strings, "%s", text);
    return self->strings.items[self->strings.count - 1];
}

/* What concerns the whole regression belongs on its command line. */
static bool is_for_plans(option_id option) {
    return option != OPTION_COUNT &&
           (command_takes(VERIFY, option) || command_takes(SIMULATE, option) ||
            command_takes(UPSETS, option)) &&
           option < OPT_FORMAT && option != OPT_SHARD && option != OPT_REPLAY &&
           option != OPT_TRACE;
}

static path resolve_path(const char *plan_name, const char *text) {
    const char *slash = strrchr(plan_name, '/');
    return path_format("%.*s%s", text[0] != '/' && slash != NULL ? (int)(slash - plan_name) + 1 : 0,
                       plan_name, text);
}

/* A single letter keeps its case. */
static phrase plain_spelling(const char *text) {
    phrase word = phrase_of("%s", text);
    for (char *at = word.text; strlen(text) > 1 && *at != '\0'; at++)
        *at = (char)(*at == '_' ? '-' : tolower((unsigned char)*at));
    return word;
}

/* Python's configparser writes every key in lower case. So n stands for N and q for Q, but p stays
 * p. */
static option_id find_key(const char *key) {
    const option_id exact = find_option(key);
    if (is_for_plans(exact) || strlen(key) != 1) return exact;
    return find_option((const char[]){(char)toupper((unsigned char)*key), '\0'});
}

/* For an error in p or d, which may have been P or D. */
static void advise_on_case(const char *key, pfi_error *error) {
    if (error == NULL || (strcmp(key, "p") != 0 && strcmp(key, "d") != 0)) return;
    const pfi_error cause = *error;
    const char upper[] = {(char)toupper((unsigned char)*key), '\0'};
    pfi_set_error(error, cause.status,
                  "%s. In a plan, the key %s means %s; for %s in lower case, write %s",
                  cause.message, key, option_table[find_option(key)].name, upper,
                  option_table[find_option(upper)].name);
}

static bool set_command(run_options *run, const char *text, pfi_error *error) {
    if (run->given.command != COMMAND_COUNT) return PFI_REFUSE(error, "command is set twice");
    run->given.command = find_command(plain_spelling(text).text);
    return run->given.command == VERIFY || run->given.command == SIMULATE ||
           run->given.command == UPSETS ||
           PFI_REFUSE(error, "command must be verify, simulate or upsets, not '%.60s'", text);
}

static bool set_option(plan_options *self, const plan *listed, const plan_entry *entry,
                       run_options *run, pfi_error *error) {
    const phrase key = plain_spelling(entry->key + strspn(entry->key, "-"));
    const char *text = entry->value;
    if (strcmp(key.text, "command") == 0) return set_command(run, text, error);
    const option_id option = find_key(key.text);
    if (!is_for_plans(option))
        return PFI_REFUSE(error,
                          "unknown key '%.60s'; the keys are command, and the options of verify, "
                          "simulate and upsets that define a run",
                          key.text);
    if (run->lines[option] != 0 && !option_is(option, REPEATS))
        return PFI_REFUSE(error, "%s is already set on line %zu", key.text, run->lines[option]);
    if (text[0] == '\0') return PFI_REFUSE(error, "%s has no value", key.text);
    run->lines[option] = entry->line;
    run->keys[option] = entry->key;
    if (option_table[option].argument == NULL) {
        static const char *const answers[] = {"false", "true", "no", "yes", "0", "1", NULL};
        option_value answer;
        if (!parse_value(text, &(value_rule){NAME, 0, 0, answers}, &answer, error)) return false;
        run->given.text[option] = (unsigned)answer.number % 2 == 1 ? "true" : NULL;
    } else {
        run->given.text[option] =
            option_is(option, IS_PATH) ? keep(self, resolve_path(listed->name, text).text) : text;
        if (option_is(option, REPEATS)) list_add(&run->given.repeated[option], "%s", text);
    }
    return true;
}

static bool read_section(plan_options *self, const plan *listed, const plan_section *section,
                         run_options *run, pfi_error *error) {
    *run = (run_options){
        .given = {.command = COMMAND_COUNT, .folder = keep(self, path_folder(listed->name).text)}};
    for (size_t k = 0; k < section->count; k++) {
        const plan_entry *entry = &section->entries[k];
        if (set_option(self, listed, entry, run, error)) continue;
        advise_on_case(entry->key, error);
        pfi_error_context(error, "%s:%zu", listed->name, entry->line);
        return false;
    }
    return true;
}

/* A run that sets one of a pair does not take the other from the defaults. */
static bool is_overridden(option_id option, const bool is_set[OPTION_COUNT]) {
    static const option_id pairs[][2] = {
        {OPT_INFO_BITS, OPT_RATE},  {OPT_UPSETS, OPT_EXHAUSTIVE},
        {OPT_ERASURE, OPT_EBN0},    {OPT_ERASURE, OPT_ESN0},
        {OPT_EBN0, OPT_ESN0},       {OPT_DESIGN_P, OPT_DESIGN_EBN0},
        {OPT_ERASURES, OPT_ERRORS}, {OPT_NR, OPT_LENGTH},
        {OPT_NR, OPT_INFO_BITS},    {OPT_NR, OPT_RATE},
        {OPT_NR, OPT_CODE}};
    for (size_t k = 0; k < PFI_COUNT(pairs); k++) {
        if ((option == pairs[k][0] && is_set[pairs[k][1]]) ||
            (option == pairs[k][1] && is_set[pairs[k][0]]))
            return true;
    }
    return is_set[option];
}

static bool finish_run(const char *name, const plan_section *section, const run_options *defaults,
                       run_options *run, pfi_error *error) {
    bool is_set[OPTION_COUNT];
    for (option_id option = 0; option < OPTION_COUNT; option++)
        is_set[option] = run->lines[option] != 0;
    if (run->given.command == COMMAND_COUNT) run->given.command = defaults->given.command;
    const command_id command = run->given.command;
    if (command == COMMAND_COUNT)
        return PFI_REFUSE(error,
                          "%s:%zu: the run [%s] needs a line command = verify, simulate or upsets",
                          name, section->line, section->name);
    const bool has_top = command == UPSETS && (is_set[OPT_TOP] || defaults->lines[OPT_TOP] != 0);
    const bool has_nr =
        is_set[OPT_NR] || (defaults->lines[OPT_NR] != 0 && !is_overridden(OPT_NR, is_set));
    for (option_id option = 0; option < OPTION_COUNT; option++) {
        if (!is_overridden(option, is_set) && command_takes(command, option) &&
            option_suits(option, has_top) && option_suits_code(option, has_nr)) {
            run->given.text[option] = defaults->given.text[option];
            run->lines[option] = defaults->lines[option];
            run->keys[option] = defaults->keys[option];
            list_add_all(&run->given.repeated[option], "", &defaults->given.repeated[option]);
        }
        const char *text = run->given.text[option];
        if (text == NULL || ((command_takes(command, option) ||
                              PFI_REFUSE(error, "is not an option of %s", command_name(command))) &&
                             settings_check_option(command, option, text, error))) {
            continue;
        }
        advise_on_case(run->keys[option], error);
        pfi_error_context(error, "%s:%zu: %s", name, run->lines[option], option_table[option].name);
        return false;
    }
    return true;
}

bool plan_options_make(plan_options *self, const plan *listed, pfi_error *error) {
    *self = (plan_options){.runs = must_allocate(listed->count, sizeof *self->runs),
                           .count = listed->count};
    run_options defaults;
    bool ok = read_section(self, listed, &listed->defaults, &defaults, error);
    for (size_t k = 0; ok && k < listed->count; k++) {
        ok = read_section(self, listed, &listed->runs[k], &self->runs[k], error) &&
             finish_run(listed->name, &listed->runs[k], &defaults, &self->runs[k], error);
    }
    options_free(&defaults.given);
    return ok;
}

void plan_options_free(plan_options *self) {
    for (size_t k = 0; k < self->count; k++) options_free(&self->runs[k].given);
    free(self->runs);
    list_free(&self->strings);
}
