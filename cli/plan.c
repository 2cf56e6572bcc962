#include "cli/plan.h"

#include "base/text.h"
#include "cli/options/settings.h"

#include <ctype.h>
#include <ini.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_LINE = 8192, MAX_NAME = 64 };

typedef struct {
    plan *result;
    pfi_text text;
    size_t bytes;
    plan_run defaults;
    plan_run *section;
    bool failed;
    pfi_error *error;
} plan_reader;

static const char *keep(plan *own, const char *text) {
    list_add(&own->strings, "%s", text);
    return own->strings.items[own->strings.count - 1];
}

static bool start_section(plan_reader *reader, char *line, pfi_error *error) {
    plan *own = reader->result;
    if (line[strlen(line) - 1] != ']') return PFI_REFUSE(error, "a section's name must end with ]");
    const char *name = trim(line + 1, strlen(line) - 2);
    if (name[0] == '\0' || strlen(name) > MAX_NAME)
        return PFI_REFUSE(error, "a run's name must have 1 to %d bytes", MAX_NAME);
    reader->section = &reader->defaults;
    if (strcasecmp(name, "defaults") == 0 || strcasecmp(name, "default") == 0) return true;
    for (size_t k = 0; k < own->count; k++) {
        if (strcmp(own->runs[k].name, name) == 0)
            return PFI_REFUSE(error, "the run [%s] is already on line %zu", name,
                              own->runs[k].line);
    }
    if (own->count == MAX_PLAN_RUNS)
        return PFI_REFUSE(error, "a plan has at most %d runs", MAX_PLAN_RUNS);
    own->runs = must_reserve(own->runs, &own->capacity, own->count + 1, sizeof *own->runs);
    reader->section = &own->runs[own->count++];
    *reader->section = (plan_run){
        .name = keep(own, name), .line = reader->text.number, .given.command = COMMAND_COUNT};
    return true;
}

/* What concerns the whole regression belongs on its command line. */
static bool is_for_plans(option_id option) {
    return option != OPTION_COUNT &&
           (command_takes(VERIFY, option) || command_takes(SIMULATE, option)) &&
           option < OPT_FORMAT && option != OPT_SHARD && option != OPT_REPLAY &&
           option != OPT_TRACE;
}

static const char *resolve_path(const plan_reader *reader, const char *text) {
    const char *name = reader->text.name, *slash = strrchr(name, '/');
    return keep(reader->result,
                path_format("%.*s%s", text[0] != '/' && slash != NULL ? (int)(slash - name) + 1 : 0,
                            name, text)
                    .text);
}

static bool set_option(plan_reader *reader, char *key, char *text, pfi_error *error) {
    plan_run *run = reader->section;
    const size_t length = strlen(text);
    if (length >= 2 && strchr("\"'", text[0]) != NULL && text[length - 1] == text[0])
        text = trim(text + 1, length - 2);
    key += strspn(key, "-");
    for (char *at = key; strlen(key) > 1 && *at != '\0'; at++)
        *at = (char)(*at == '_' ? '-' : tolower((unsigned char)*at));
    if (strcmp(key, "command") == 0) {
        if (run->given.command != COMMAND_COUNT) return PFI_REFUSE(error, "command is set twice");
        for (char *at = text; *at != '\0'; at++) *at = (char)tolower((unsigned char)*at);
        run->given.command = find_command(text);
        return run->given.command == VERIFY || run->given.command == SIMULATE ||
               PFI_REFUSE(error, "command must be verify or simulate, not '%.60s'", text);
    }
    const option_id option = find_option(key);
    if (!is_for_plans(option))
        return PFI_REFUSE(error,
                          "unknown key '%.60s'; the keys are command, and the options of verify "
                          "and simulate that define a run",
                          key);
    if (run->lines[option] != 0 && !may_be_repeated(option))
        return PFI_REFUSE(error, "%s is already set on line %zu", key, run->lines[option]);
    if (text[0] == '\0') return PFI_REFUSE(error, "%s has no value", key);
    run->lines[option] = reader->text.number;
    if (option_table[option].argument == NULL) {
        static const char *const answers[] = {"false", "true", "no", "yes", "0", "1", NULL};
        option_value answer;
        if (!parse_value(text, &(value_rule){NAME, 0, 0, answers}, &answer, error)) return false;
        run->given.text[option] = (unsigned)answer.number % 2 == 1 ? "true" : NULL;
    } else {
        run->given.text[option] = option == OPT_CODE || option == OPT_RTL_DIR
                                      ? resolve_path(reader, text)
                                      : keep(reader->result, text);
        if (may_be_repeated(option)) list_add(&run->given.repeated[option], "%s", text);
    }
    return true;
}

static void fail_here(plan_reader *reader) {
    pfi_error_context(reader->error, "%s:%zu", reader->text.name, reader->text.number);
    reader->failed = true;
}

static int take_pair(void *context, const char *section, const char *key, const char *text) {
    (void)section;
    plan_reader *reader = context;
    char *key_copy = must_copy(key), *text_copy = must_copy(text);
    if (!set_option(reader, key_copy, text_copy, reader->error)) fail_here(reader);
    free(key_copy);
    free(text_copy);
    return 1;
}

/* A comment begins a line, or follows a space outside quotes. */
static char *strip_comment(char *line) {
    char quote = '\0';
    size_t end = 0;
    for (; line[end] != '\0'; end++) {
        const bool word_start = end == 0 || isspace((unsigned char)line[end - 1]);
        if (quote == '\0' && word_start && strchr("#;", line[end]) != NULL) break;
        if (line[end] == quote) quote = '\0';
        else if (quote == '\0' && (word_start || line[end - 1] == '=') &&
                 strchr("\"'", line[end]) != NULL)
            quote = line[end];
    }
    return trim(line, end);
}

/* Feeds inih decoded lines without indents, which it would take for continuations. Sections are
 * noted here, because it does not report an empty one and cuts long names short. */
static char *next_line(char *buffer, int size, void *context) {
    plan_reader *reader = context;
    if (reader->failed || !pfi_text_next(&reader->text, reader->error)) return NULL;
    char *line = strip_comment(reader->text.line);
    reader->bytes += reader->text.length + 1;
    const bool is_section = line[0] == '[';
    if ((reader->bytes > MAX_PLAN_BYTES &&
         !PFI_REFUSE(reader->error, "the plan is larger than the limit of 1 MiB")) ||
        (is_section && !start_section(reader, line, reader->error))) {
        fail_here(reader);
        return NULL;
    }
    snprintf(buffer, (size_t)size, "%s\n", is_section ? "" : line);
    return buffer;
}

static bool finish_run(const plan_reader *reader, plan_run *run, pfi_error *error) {
    const plan_run *defaults = &reader->defaults;
    const char *name = reader->text.name;
    if (run->given.command == COMMAND_COUNT) run->given.command = defaults->given.command;
    const command_id command = run->given.command;
    if (command == COMMAND_COUNT)
        return PFI_REFUSE(
            error, "%s:%zu: the run [%s] needs a line command = verify or command = simulate", name,
            run->line, run->name);
    run->given.folder = keep(reader->result, path_folder(name).text);
    const bool sets_size = run->lines[OPT_INFO_BITS] != 0 || run->lines[OPT_RATE] != 0;
    for (option_id option = 0; option < OPTION_COUNT; option++) {
        const bool overridden = run->lines[option] != 0 ||
                                (sets_size && (option == OPT_INFO_BITS || option == OPT_RATE));
        if (!overridden && command_takes(command, option)) {
            run->given.text[option] = defaults->given.text[option];
            run->lines[option] = defaults->lines[option];
            list_add_all(&run->given.repeated[option], "", &defaults->given.repeated[option]);
        }
        const char *text = run->given.text[option];
        if (text == NULL || ((command_takes(command, option) ||
                              PFI_REFUSE(error, "is not an option of %s", command_name(command))) &&
                             settings_check_option(command, option, text, error))) {
            continue;
        }
        pfi_error_context(error, "%s:%zu: %s", name, run->lines[option], option_table[option].name);
        return false;
    }
    return true;
}

bool plan_read(plan *own, FILE *file, const char *name, pfi_error *error) {
    *own = (plan){0};
    if (!pfi_text_check_size(file, name, MAX_PLAN_BYTES, error)) return false;
    plan_reader reader = {.result = own, .defaults.given.command = COMMAND_COUNT, .error = error};
    reader.section = &reader.defaults;
    pfi_text_open(&reader.text, file, name, MAX_LINE);
    /* Debian's inih takes these at run time. */
    ini_max_line = MAX_LINE + 3;
    ini_allow_inline_comments = false;
    ini_stop_on_first_error = true;
    const int bad_line = ini_parse_stream(next_line, &reader, take_pair, &reader);
    pfi_text_close(&reader.text);
    bool ok = !reader.failed && !reader.text.failed &&
              (bad_line == 0 ||
               PFI_REFUSE(error, "%s:%d: expected [NAME] or KEY = VALUE", name, bad_line));
    for (size_t k = 0; ok && k < own->count; k++) ok = finish_run(&reader, &own->runs[k], error);
    options_free(&reader.defaults.given);
    return ok && (own->count > 0 ||
                  PFI_REFUSE(error, "%s has no runs; each begins with a line [NAME]", name));
}

void plan_free(plan *own) {
    for (size_t k = 0; k < own->count; k++) options_free(&own->runs[k].given);
    free(own->runs);
    list_free(&own->strings);
}
