/* inih is not used, as its lines have at most 200 bytes unless a distribution builds it otherwise.
 */
#include "campaign/plan.h"

#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_LINE = 8192, MAX_NAME = 64 };

/* NULL after an error. */
static plan_section *start_section(plan *self, char *line, size_t number, pfi_error *error) {
    const bool closed = line[strlen(line) - 1] == ']';
    const char *name = closed ? trim(line + 1, strlen(line) - 2) : "";
    if (strcasecmp(name, "defaults") == 0 || strcasecmp(name, "default") == 0)
        return &self->defaults;
    bool ok = (closed || PFI_REFUSE(error, "a section's name must end with ]")) &&
              ((name[0] != '\0' && strlen(name) <= MAX_NAME) ||
               PFI_REFUSE(error, "a run's name must be 1 to %d bytes long", MAX_NAME));
    for (size_t k = 0; ok && k < self->count; k++) {
        ok = strcmp(self->runs[k].name, name) != 0 ||
             PFI_REFUSE(error, "the run [%s] is already on line %zu", name, self->runs[k].line);
    }
    if (!ok || (self->count == MAX_PLAN_RUNS &&
                !PFI_REFUSE(error, "a plan has at most %d runs", MAX_PLAN_RUNS)))
        return NULL;
    self->runs = must_reserve(self->runs, &self->capacity, self->count + 1, sizeof *self->runs);
    self->runs[self->count] = (plan_section){.name = must_copy(name), .line = number};
    return &self->runs[self->count++];
}

static bool add_entry(plan_section *section, char *line, size_t number, pfi_error *error) {
    const size_t key_length = strcspn(line, "=:");
    if (line[key_length] == '\0') return PFI_REFUSE(error, "expected [NAME] or KEY = VALUE");
    char *value = trim(line + key_length + 1, strlen(line + key_length + 1));
    const size_t length = strlen(value);
    if (length >= 2 && strchr("\"'", value[0]) != NULL && value[length - 1] == value[0])
        value = trim(value + 1, length - 2);
    section->entries = must_reserve(section->entries, &section->capacity, section->count + 1,
                                    sizeof *section->entries);
    section->entries[section->count++] =
        (plan_entry){must_copy(trim(line, key_length)), must_copy(value), number};
    return true;
}

/* A comment begins a line, or follows a space outside quotes and outside a section's name. */
static char *strip_comment(char *line) {
    char quote = '\0';
    const char *start = line + strspn(line, " \t"),
               *close = *start == '[' ? strchr(start, ']') : NULL;
    size_t end = close != NULL ? (size_t)(close - line) : 0;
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

bool plan_read(plan *self, FILE *file, const char *name, pfi_error *error) {
    *self = (plan){.name = name};
    if (!pfi_text_check_size(file, name, MAX_PLAN_BYTES, error)) return false;
    pfi_text text;
    pfi_text_open(&text, file, name, MAX_LINE);
    plan_section *section = &self->defaults;
    bool ok = true;
    for (size_t bytes = 0; ok && pfi_text_next(&text, error);) {
        char *line = strip_comment(text.line);
        bytes += text.length + 1;
        if (line[0] == '[') section = start_section(self, line, text.number, error);
        ok = section != NULL &&
             (bytes <= MAX_PLAN_BYTES ||
              PFI_REFUSE(error, "the plan is larger than the limit of 1 MiB")) &&
             (line[0] == '[' || line[0] == '\0' || add_entry(section, line, text.number, error));
        if (!ok) pfi_error_context(error, "%s:%zu", name, text.number);
    }
    pfi_text_close(&text);
    return ok && !text.failed &&
           (self->count > 0 ||
            PFI_REFUSE(error, "%s has no runs; each run begins with a line [NAME]", name));
}

static void free_section(plan_section *section) {
    for (size_t k = 0; k < section->count; k++) {
        free(section->entries[k].key);
        free(section->entries[k].value);
    }
    free(section->entries);
    free(section->name);
}

void plan_free(plan *self) {
    for (size_t k = 0; k < self->count; k++) free_section(&self->runs[k]);
    free_section(&self->defaults);
    free(self->runs);
}
