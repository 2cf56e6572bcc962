#include "synth/liberty_join.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Such as "10ps" or "1, ff". */
static double read_unit(liberty_span text, const char *thousandth, const char *whole,
                        const char *thousand) {
    char *rest = NULL;
    const double number = strtod(text.text, &rest);
    rest += strspn(rest, " ,\"");
    const double size = strncasecmp(rest, whole, 2) == 0        ? 1
                        : strncasecmp(rest, thousand, 2) == 0   ? 1e3
                        : strncasecmp(rest, thousandth, 2) == 0 ? 1e-3
                                                                : (double)NAN;
    return number > 0 && isfinite(number) ? number * size : (double)NAN;
}

/* Without a statement, OpenSTA and ABC both assume ns and pF. */
liberty_units liberty_units_of(const liberty_file *file) {
    const liberty_span time = liberty_text(file->nodes, "time_unit"),
                       load = liberty_text(file->nodes, "capacitive_load_unit");
    return (liberty_units){time.length == 0 ? 1 : read_unit(time, "ps", "ns", "us"),
                           load.length == 0 ? 1e3 : read_unit(load, "af", "ff", "pf")};
}

typedef struct {
    FILE *stream;
    const liberty_node *library;
    size_t file;
    double time, capacitance; /* factors to the first file's units */
} writer;

static bool span_has(liberty_span span, const char *part) {
    return memmem(span.text, (size_t)span.length, part, strlen(part)) != NULL;
}

/* The template that a group is, or that it uses as a table; or NULL. */
static const liberty_node *template_of(const writer *self, const liberty_node *group) {
    if (span_is(group->name, "lu_table_template")) return group;
    if (group->kind != LIBERTY_GROUP || liberty_find(group, "values") == NULL) return NULL;
    liberty_foreach (other, self->library) {
        if (span_is(other->name, "lu_table_template") &&
            spans_equal(liberty_value(other), liberty_value(group)))
            return other;
    }
    return NULL;
}

/* The tables that are left all hold times. */
static double factor_of(const writer *self, const liberty_node *node,
                        const liberty_node *template) {
    if (template != NULL && has_prefix(node->name.text, "index_")) {
        const liberty_span variable = liberty_text(
            template, phrase_of("variable_%c", node->name.text[strlen("index_")]).text);
        return span_has(variable, "capacitance") ? self->capacitance : self->time;
    }
    if (span_has(node->name, "capacitance") || span_has(node->name, "_pin_cap"))
        return self->capacitance;
    return span_is(node->name, "values") || span_has(node->name, "_transition") ||
                   has_prefix(node->name.text, "min_pulse_width")
               ? self->time
               : 1;
}

static void write_scaled(FILE *stream, liberty_span value, double factor) {
    for (const char *at = value.text; at < value.text + value.length;) {
        char *end = NULL;
        const double number =
            factor != 1 && (isdigit((unsigned char)*at) || *at == '.') ? strtod(at, &end) : 0;
        const bool is_number = end != NULL && end != at;
        if (is_number) fprintf(stream, "%.10g", number * factor);
        else putc(*at, stream);
        at = is_number ? end : at + 1;
    }
}

/* Yosys's parser takes an expression only in quotes. */
static bool needs_quotes(const liberty_node *node) {
    static const char *const expressions[] = {"function", "next_state",  "clocked_on",
                                              "clear",    "preset",      "enable",
                                              "data_in",  "three_state", "when"};
    for (size_t k = 0;
         node->kind == LIBERTY_SIMPLE && node->value.text[0] != '"' && k < PFI_COUNT(expressions);
         k++) {
        if (span_is(node->name, expressions[k])) return true;
    }
    return false;
}

static void write_node(const writer *self, const liberty_node *node, const liberty_node *template,
                       bool barred) {
    FILE *stream = self->stream;
    const liberty_node *inner = self->file > 0 ? template_of(self, node) : NULL;
    const liberty_span plain = liberty_value(node);
    fprintf(stream, "%.*s %s", node->name.length, node->name.text,
            node->kind == LIBERTY_SIMPLE ? ": " : "(");
    /* Files of one library use the same names for different templates. */
    if (inner != NULL)
        fprintf(stream, "\"file%zu_%.*s\"", self->file + 1, plain.length, plain.text);
    else if (needs_quotes(node)) fprintf(stream, "\"%.*s\"", plain.length, plain.text);
    else
        write_scaled(stream, node->value,
                     node->kind == LIBERTY_GROUP ? 1 : factor_of(self, node, template));
    fputs(node->kind == LIBERTY_SIMPLE    ? ";\n"
          : node->kind == LIBERTY_COMPLEX ? ");\n"
                                          : ") {\n",
          stream);
    if (barred) fputs("dont_use : true;\n", stream);
    liberty_foreach (child, node) {
        if (!span_is(child->name, "dont_use")) write_node(self, child, inner, false);
    }
    if (node->kind == LIBERTY_GROUP) fputs("}\n", stream);
}

/* Whether an earlier file has settled this. */
static bool is_repeated(const liberty_set *set, size_t file, const liberty_node *node) {
    if (span_is(node->name, "lu_table_template")) return false;
    if (span_has(node->name, "_unit")) return file > 0;
    for (size_t earlier = 0; earlier < file; earlier++) {
        liberty_foreach (other, set->files[earlier].nodes) {
            if (spans_equal(other->name, node->name) &&
                (node->kind == LIBERTY_SIMPLE ||
                 spans_equal(liberty_value(other), liberty_value(node))))
                return true;
        }
    }
    return false;
}

static bool is_default_wire_load(const liberty_node *node) {
    return span_is(node->name, "default_wire_load") ||
           span_is(node->name, "default_wire_load_selection");
}

void liberty_join(FILE *stream, const liberty_set *set) {
    const liberty_units first = liberty_units_of(&set->files[0]);
    fprintf(stream, "library (%.*s) {\n", set->files[0].nodes->value.length,
            set->files[0].nodes->value.text);
    for (int cells = 0; cells < 2; cells++) {
        for (size_t k = 0; k < set->count; k++) {
            const liberty_units units = liberty_units_of(&set->files[k]);
            const writer self = {stream, set->files[k].nodes, k, units.ns / first.ns,
                                 units.ff / first.ff};
            liberty_foreach (node, self.library) {
                if (span_is(node->name, "cell") != cells || (!cells && is_repeated(set, k, node)) ||
                    (is_default_wire_load(node) && !set->wire_load))
                    continue;
                const liberty_span name = liberty_value(node);
                write_node(
                    &self, node, NULL,
                    cells && list_has(set->barred, phrase_of("%.*s", name.length, name.text).text));
            }
        }
    }
    fputs("}\n", stream);
}
