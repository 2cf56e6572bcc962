#include "tb/waves/header.h"

#include "tb/gates/intern.h"

#include <stdlib.h>
#include <string.h>

enum { DEEPEST_SCOPE = 1000 };

static const char in_header[] = "in its header";

typedef struct {
    vcd_header *made;
    word_stream *words;
    intern_table known; /* each scope, as its parent and the letters of its name */
    number_list open;   /* the scopes that are entered */
    pfi_error *error;
} header_reader;

/* A simulator may enter a scope once for each call of $dumpvars. */
static void enter_scope(header_reader *self, const char *name) {
    string_list *scopes = &self->made->scopes;
    const uint32_t parent = self->open.count > 0 ? self->open.items[self->open.count - 1] : 0;
    number_list key = {0};
    numbers_add(&key, self->open.count > 0 ? parent : UINT32_MAX);
    for (const char *at = name; *at != '\0'; at++) numbers_add(&key, (unsigned char)*at);
    const uint32_t scope = intern(&self->known, key.items, key.count);
    const char *above = self->open.count > 0 ? scopes->items[parent] : "";
    if (scope == scopes->count)
        list_add(scopes, "%.4000s%s%s", above, *above != '\0' ? "." : "", name);
    numbers_add(&self->open, scope);
    free(key.items);
}

static bool read_scope(header_reader *self) {
    vcd_word kind;
    phrase name;
    if (!words_expect(self->words, &kind, in_header, self->error)) return false;
    if (strcmp(kind.text, "$end") == 0 || self->open.count > DEEPEST_SCOPE)
        return words_refuse(self->words, self->error,
                            "a $scope has no name, or is nested more than %d deep", DEEPEST_SCOPE);
    if (!words_to_end(self->words, &name, self->error)) return false;
    enter_scope(self, name.text + (name.text[0] == '\\'));
    return true;
}

/* Takes the last [7:0] or [3] off the name. */
static bool take_indices(char *name, int32_t *left, int32_t *right, bool *is_range) {
    char *open = path_has_suffix(name, "]") ? strrchr(name, '[') : NULL, *end = NULL;
    if (open == NULL || open == name) return false;
    const long first = strtol(open + 1, &end, 10);
    *is_range = *end == ':';
    const long last = *is_range ? strtol(end + 1, &end, 10) : first;
    if (*end != ']' || first != (int32_t)first || last != (int32_t)last) return false;
    *left = (int32_t)first;
    *right = (int32_t)last;
    *open = '\0';
    return true;
}

static void name_variable(vcd_variable *self, char *reference) {
    char *name = reference + (*reference == '\\');
    const phrase whole = phrase_of("%s", name);
    bool is_range = false;
    self->has_indices = take_indices(name, &self->left, &self->right, &is_range);
    if (self->has_indices && !is_range && self->width > 1) self->word = must_copy(whole.text);
    else if (self->has_indices && path_has_suffix(name, "]")) self->word = must_copy(name);
    for (int32_t index = 0; self->word != NULL && take_indices(name, &index, &index, &is_range);)
        continue;
    self->name = must_copy(name);
}

/* Such as: wire 8 # data [7:0] $end. Reals and strings can be no ports, and are passed over. */
static bool read_variable(header_reader *self) {
    vcd_word word;
    if (!words_expect(self->words, &word, in_header, self->error)) return false;
    const bool has_bits = strstr(word.text, "real") == NULL && strcmp(word.text, "string") != 0 &&
                          strcmp(word.text, "event") != 0,
               is_integer = has_prefix(word.text, "int");
    if (strcmp(word.text, "port") == 0)
        return words_refuse(self->words, self->error,
                            "this is an extended VCD. Use $dumpvars, and not $dumpports");
    if (!words_expect(self->words, &word, in_header, self->error)) return false;
    char *end = NULL;
    const unsigned long width = strtoul(word.text, &end, 10);
    if (*end != '\0' || width > INT32_MAX)
        return words_refuse(self->words, self->error,
                            "the size of a $var must be a number, not '%.40s'", word.text);
    if (!words_expect(self->words, &word, in_header, self->error)) return false;
    const phrase code = phrase_of("%s", word.text);
    phrase reference;
    if (!words_to_end(self->words, &reference, self->error)) return false;
    if (!has_bits || width == 0) return true;
    vcd_header *made = self->made;
    made->variables =
        must_reserve(made->variables, &made->capacity, made->count + 1, sizeof *made->variables);
    vcd_variable *added = &made->variables[made->count++];
    *added = (vcd_variable){.code = must_copy(code.text),
                            .scope = self->open.items[self->open.count - 1],
                            .width = (uint32_t)width,
                            .is_integer = is_integer};
    name_variable(added, reference.text);
    return true;
}

static bool read_declaration(header_reader *self, const char *keyword) {
    if (strcmp(keyword, "$scope") == 0) return read_scope(self);
    if (strcmp(keyword, "$var") == 0) return read_variable(self);
    const bool is_timescale = strcmp(keyword, "$timescale") == 0;
    if (strcmp(keyword, "$upscope") == 0 && self->open.count > 1) self->open.count--;
    phrase text;
    if (!words_to_end(self->words, &text, self->error)) return false;
    if (is_timescale)
        snprintf(self->made->timescale, sizeof self->made->timescale, "%.15s", text.text);
    return true;
}

static bool read_declarations(header_reader *self) {
    vcd_word word;
    for (bool is_first = true; words_expect(
             self->words, &word, is_first ? "before its first word" : in_header, self->error);
         is_first = false) {
        const char *keyword =
            word.text + (is_first && has_prefix(word.text, "\xEF\xBB\xBF") ? 3 : 0);
        if (strcmp(keyword, "$enddefinitions") == 0)
            return words_to_end(self->words, NULL, self->error);
        if (*keyword == '\0') continue;
        if (*keyword != '$')
            return words_refuse(
                self->words, self->error,
                "%s '%.40s' was found where a declaration such as $var was expected",
                is_first ? "this is neither a VCD nor an FST:" : "the header is damaged:", keyword);
        if (!read_declaration(self, keyword)) return false;
    }
    return false;
}

/* Keeps the order within each scope. */
static void group_by_scope(vcd_header *self) {
    size_t *next = must_allocate(self->scopes.count + 1, sizeof *next);
    vcd_variable *grouped = must_allocate(self->count, sizeof *grouped);
    for (size_t k = 0; k < self->count; k++) next[self->variables[k].scope + 1]++;
    for (size_t scope = 0; scope < self->scopes.count; scope++) next[scope + 1] += next[scope];
    for (size_t k = 0; k < self->count; k++)
        grouped[next[self->variables[k].scope]++] = self->variables[k];
    free(self->variables);
    free(next);
    self->variables = grouped;
    self->capacity = self->count;
}

bool vcd_header_read(vcd_header *self, word_stream *words, pfi_error *error) {
    *self = (vcd_header){0};
    header_reader reader = {self, words, .error = error};
    enter_scope(&reader, ""); /* for variables outside any other */
    const bool ok = read_declarations(&reader);
    group_by_scope(self);
    intern_free(&reader.known);
    free(reader.open.items);
    return ok;
}

void vcd_header_free(vcd_header *self) {
    for (size_t k = 0; k < self->count; k++) {
        free(self->variables[k].name);
        free(self->variables[k].code);
        free(self->variables[k].word);
    }
    free(self->variables);
    list_free(&self->scopes);
    *self = (vcd_header){0};
}

static const vcd_variable *first_from(const vcd_header *self, uint32_t scope) {
    size_t low = 0;
    for (size_t high = self->count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (self->variables[middle].scope < scope) low = middle + 1;
        else high = middle;
    }
    return self->variables + low;
}

const vcd_variable *vcd_variables_of(const vcd_header *self, uint32_t scope,
                                     const vcd_variable **end) {
    *end = first_from(self, scope + 1);
    return first_from(self, scope);
}
