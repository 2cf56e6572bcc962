#include "synth/liberty.h"

#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#define BETWEEN_NAMES " \t\n\\!'^*&+|()\""

enum { MAX_BYTES = 1 << 30, CHUNK = 1 << 16, MAX_DEPTH = 32 };

/* zlib passes on a file that is not compressed as it is. */
static char *read_unzipped(const char *name, size_t *size, pfi_error *error) {
    gzFile stream = gzopen(name, "rbe");
    if (stream == NULL) {
        cannot("read", name, error);
        return NULL;
    }
    char *bytes = NULL;
    size_t capacity = 0;
    int count = 1, status = Z_OK;
    for (*size = 0; count > 0 && *size <= MAX_BYTES; *size += count > 0 ? (size_t)count : 0) {
        bytes = must_reserve(bytes, &capacity, *size + CHUNK, 1);
        count = gzread(stream, bytes + *size, CHUNK);
    }
    gzerror(stream, &status);
    const bool ok =
        status == Z_ERRNO ? cannot("read", name, error)
        : status != Z_OK
            ? PFI_REFUSE(error, "%s is a gzip file that is truncated or damaged", name)
            : *size <= MAX_BYTES ||
                  PFI_REFUSE(error, "%s is larger than the limit of %d MiB", name, MAX_BYTES >> 20);
    gzclose(stream);
    if (ok) return bytes;
    free(bytes);
    return NULL;
}

bool liberty_load(liberty_file *file, const char *name, pfi_error *error) {
    *file = (liberty_file){0};
    size_t size = 0;
    char *bytes = read_unzipped(name, &size, error);
    if (bytes == NULL) return false;
    char *text = pfi_text_decode(bytes, size, name, NULL);
    free(bytes);
    return text != NULL ? liberty_parse(file, name, text, error)
                        : PFI_REFUSE(error,
                                     "%s is not text. Give a Liberty file (.lib or .lib.gz), not a "
                                     "compiled .db file",
                                     name);
}

typedef struct {
    liberty_file *file;
    const char *at;
    size_t line;
} parser;

static void advance(parser *self, size_t count) {
    for (; count > 0 && *self->at != '\0'; count--) self->line += *self->at++ == '\n';
}

static bool starts_comment(const char *at) {
    return at[0] == '/' && (at[1] == '*' || at[1] == '/');
}

static void skip_space(parser *self) {
    for (;;) {
        advance(self, strspn(self->at, " \t\n\f\v\\"));
        if (!starts_comment(self->at)) return;
        const char *end = strstr(self->at + 2, self->at[1] == '*' ? "*/" : "\n");
        advance(self, end != NULL ? (size_t)(end - self->at) + 1 + (*end == '*') : SIZE_MAX);
    }
}

/* Up to one of `ends` or a comment, but not within quotes or brackets, or on a continued line. */
static liberty_span read_until(parser *self, const char *ends) {
    const char *start = self->at, *last = start;
    bool quoted = false;
    for (size_t depth = 0; *self->at != '\0'; advance(self, 1)) {
        const char next = *self->at;
        if (!quoted && starts_comment(self->at) && *ends == ')') {
            skip_space(self);
            self->at--;
            self->line -= *self->at == '\n';
            continue;
        }
        if (!quoted && depth == 0 && (strchr(ends, next) != NULL || starts_comment(self->at)))
            break;
        quoted = quoted != (next == '"');
        if (!quoted) depth = depth + (next == '(') - (next == ')' && depth > 0);
        if (next == '\\') advance(self, 1 + strspn(self->at + 1, " \t"));
        else if (!isspace((unsigned char)next)) last = self->at + 1;
    }
    return (liberty_span){start, (int)(last - start)};
}

static bool is_bulk(liberty_span name) {
    static const char *const beginnings[] = {
        "internal_power",  "leakage_power",  "power_lut_template",
        "dynamic_current", "output_current", "receiver_capacitance",
        "ccsn_",           "input_ccb",      "output_ccb",
        "ecsm_",           "ocv_",           "compact_",
        "noise_"};
    for (size_t k = 0; k < PFI_COUNT(beginnings); k++) {
        if (has_prefix(name.text, beginnings[k])) return true;
    }
    return false;
}

static bool refuse(const parser *self, size_t line, const char *what, pfi_error *error) {
    return PFI_REFUSE(error, "%s:%zu: %s", self->file->name, line,
                      *self->at == '\0'
                          ? "the file ends within the statement or group that begins here. It is "
                            "truncated, or a closing bracket or quote is missing"
                          : what);
}

/* Of a group, this reads only the head. */
static bool read_statement(parser *self, liberty_node *node, pfi_error *error) {
    *node = (liberty_node){
        .line = self->line, .name = {self->at, (int)strcspn(self->at, " \t\n:(){};\"")}, .size = 1};
    advance(self, (size_t)node->name.length);
    skip_space(self);
    const char mark = *self->at;
    if (node->name.length == 0 || (mark != ':' && mark != '('))
        return refuse(
            self, node->line,
            "this is not Liberty. A statement must have the form NAME : VALUE or NAME (...)",
            error);
    advance(self, 1);
    skip_space(self);
    node->kind = mark == ':' ? LIBERTY_SIMPLE : LIBERTY_COMPLEX;
    node->value = read_until(self, mark == ':' ? ";\n}" : ")");
    if (*self->at == '\0') return refuse(self, node->line, "", error);
    advance(self, mark == '(');
    skip_space(self);
    if (mark == '(' && *self->at == '{') node->kind = LIBERTY_GROUP;
    advance(self, node->kind == LIBERTY_GROUP);
    return true;
}

bool liberty_parse(liberty_file *file, const char *name, char *text, pfi_error *error) {
    *file = (liberty_file){.name = name, .text = text};
    parser self = {file, text, 1};
    size_t open[MAX_DEPTH] = {0}, depth = 0;
    skip_space(&self);
    if (!has_prefix(self.at, "library"))
        return PFI_REFUSE(
            error, "%s:%zu: this is not Liberty. A Liberty file begins with library (NAME) {", name,
            self.line);
    do {
        if (depth > 0 && *self.at == '\0')
            return refuse(&self, file->nodes[open[depth - 1]].line, "", error);
        if (depth > 0 && *self.at == '}') {
            liberty_node *group = &file->nodes[open[--depth]];
            group->size = file->count - open[depth];
            if (is_bulk(group->name)) file->count = open[depth];
            advance(&self, 1);
        } else {
            file->nodes =
                must_reserve(file->nodes, &file->capacity, file->count + 1, sizeof *file->nodes);
            liberty_node *node = &file->nodes[file->count];
            if (!read_statement(&self, node, error)) return false;
            if (node->kind == LIBERTY_GROUP ? depth == MAX_DEPTH : depth == 0)
                return refuse(&self, node->line,
                              "this is not Liberty: the groups do not nest as they should", error);
            if (node->kind == LIBERTY_GROUP) open[depth++] = file->count;
            file->count++;
        }
        for (skip_space(&self); *self.at == ';'; skip_space(&self)) advance(&self, 1);
    } while (depth > 0);
    return *self.at == '\0' ||
           refuse(&self, self.line,
                  "there is more text after the } that closes the library. Put each library in a "
                  "file of its own, and give --liberty once for each file",
                  error);
}

void liberty_free(liberty_file *file) {
    free(file->text);
    free(file->nodes);
}

liberty_span liberty_value(const liberty_node *node) {
    const liberty_span value = node->value;
    const bool quoted =
        value.length >= 2 && value.text[0] == '"' && value.text[value.length - 1] == '"';
    return quoted ? (liberty_span){value.text + 1, value.length - 2} : value;
}

phrase liberty_name(const liberty_node *group) {
    return phrase_of("%.*s", liberty_value(group).length, liberty_value(group).text);
}

bool span_take_name(liberty_span *rest, liberty_span *name) {
    const char *start = rest->text + strspn(rest->text, BETWEEN_NAMES),
               *end = rest->text + rest->length;
    if (start >= end) return false;
    *name = (liberty_span){start, 0};
    while (start < end && strchr(BETWEEN_NAMES, *start) == NULL) start++;
    name->length = (int)(start - name->text);
    *rest = (liberty_span){start, (int)(end - start)};
    return true;
}

bool span_mentions(liberty_span span, liberty_span name) {
    for (liberty_span each; span_take_name(&span, &each);) {
        if (spans_equal(each, name)) return true;
    }
    return false;
}

bool spans_equal(liberty_span a, liberty_span b) {
    return a.length == b.length && memcmp(a.text, b.text, (size_t)a.length) == 0;
}

bool span_is(liberty_span span, const char *text) {
    return spans_equal(span, (liberty_span){text, (int)strlen(text)});
}

const liberty_node *liberty_find(const liberty_node *group, const char *name) {
    liberty_foreach (child, group) {
        if (span_is(child->name, name)) return child;
    }
    return NULL;
}

liberty_span liberty_text(const liberty_node *group, const char *name) {
    const liberty_node *node = liberty_find(group, name);
    return node != NULL ? liberty_value(node) : (liberty_span){"", 0};
}

double liberty_number(const liberty_node *group, const char *name) {
    const char *text = liberty_text(group, name).text;
    char *end = NULL;
    const double number = strtod(text, &end);
    return end != text ? number : (double)NAN;
}

const liberty_node *liberty_template(const liberty_node *library, const liberty_node *table) {
    liberty_foreach (other, library) {
        if (span_is(other->name, "lu_table_template") &&
            spans_equal(liberty_value(other), liberty_value(table)))
            return other;
    }
    return NULL;
}
