#include "synth/liberty_join.h"

#include "synth/cell_kinds.h"
#include "synth/delay_table.h"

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
    bool for_abc;             /* it is in a cell that ABC reads */
    liberty_span
        related_pin; /* of the timing group that is being written, if that has been split */
} writer;

static bool span_has(liberty_span span, const char *part) {
    return memmem(span.text, (size_t)span.length, part, strlen(part)) != NULL;
}

/* The template that a group is, or that it uses as a table; or NULL. */
static const liberty_node *template_of(const writer *self, const liberty_node *group) {
    if (span_is(group->name, "lu_table_template")) return group;
    if (group->kind != LIBERTY_GROUP || liberty_find(group, "values") == NULL) return NULL;
    return liberty_template(self->library, group);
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

static bool needs_padding(const writer *self, const liberty_node *node, delay_table *table) {
    return self->for_abc && is_delay_table(node) &&
           delay_table_read(table, self->library, node) == NULL && !table->suits_abc;
}

static phrase padded_template(const delay_table *table) {
    return phrase_of("polarfi_%zux%zu", padded_points(table, BY_SLEW),
                     padded_points(table, BY_LOAD));
}

/* ABC needs a template of each table's size. `written` has those that there are already. */
static void write_padded_templates(const writer *self, const liberty_node *cell,
                                   string_list *written) {
    liberty_foreach_within(node, cell) {
        delay_table table;
        if (!needs_padding(self, node, &table) || list_has(written, padded_template(&table).text))
            continue;
        list_add(written, "%s", padded_template(&table).text);
        fprintf(self->stream,
                "lu_table_template (%s) {\nvariable_1 : input_net_transition;\n"
                "variable_2 : total_output_net_capacitance;\n",
                padded_template(&table).text);
        delay_table_write_indices(self->stream, &table, self->time, self->capacitance);
        fputs("}\n", self->stream);
    }
}

static void write_node(const writer *self, const liberty_node *node, const liberty_node *template,
                       bool barred);

/* ABC knows only of timing groups with one related pin. False if this is no group with several. */
static bool write_for_each_pin(const writer *self, const liberty_node *node) {
    if (!self->for_abc || self->related_pin.length > 0 || !span_is(node->name, "timing"))
        return false;
    liberty_span pins = liberty_text(node, "related_pin");
    if (!span_has(pins, " ")) return false;
    for (writer one = *self; span_take_name(&pins, &one.related_pin);)
        write_node(&one, node, NULL, false);
    return true;
}

static void write_node(const writer *self, const liberty_node *node, const liberty_node *template,
                       bool barred) {
    FILE *stream = self->stream;
    if (write_for_each_pin(self, node)) return;
    delay_table table;
    if (needs_padding(self, node, &table)) {
        fprintf(stream, "%.*s (%s) {\n", node->name.length, node->name.text,
                padded_template(&table).text);
        delay_table_write_indices(stream, &table, self->time, self->capacitance);
        delay_table_write_values(stream, &table, self->time);
        fputs("}\n", stream);
        return;
    }
    const liberty_node *inner = self->file > 0 ? template_of(self, node) : NULL;
    const liberty_span plain = liberty_value(node);
    fprintf(stream, "%.*s %s", node->name.length, node->name.text,
            node->kind == LIBERTY_SIMPLE ? ": " : "(");
    /* Files of one library use the same names for different templates. */
    if (inner != NULL)
        fprintf(stream, "\"file%zu_%.*s\"", self->file + 1, plain.length, plain.text);
    else if (self->related_pin.length > 0 && span_is(node->name, "related_pin"))
        fprintf(stream, "\"%.*s\"", self->related_pin.length, self->related_pin.text);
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

/* Templates come before the cells that use them. */
typedef enum { WRITE_HEADER, WRITE_TEMPLATES, WRITE_CELLS, PART_COUNT } library_part;

static void write_part(FILE *stream, const liberty_set *set, size_t file, library_part part,
                       string_list *templates) {
    const liberty_units first = liberty_units_of(&set->files[0]),
                        units = liberty_units_of(&set->files[file]);
    writer self = {
        stream,          set->files[file].nodes, file, units.ns / first.ns, units.ff / first.ff,
        .for_abc = false};
    liberty_foreach (node, self.library) {
        if (span_is(node->name, "cell") == (part == WRITE_HEADER)) continue;
        if (part == WRITE_HEADER) {
            if (!is_repeated(set, file, node) && (set->wire_load || !is_default_wire_load(node)))
                write_node(&self, node, NULL, false);
            continue;
        }
        const bool barred = list_has(set->barred, liberty_name(node).text);
        self.for_abc = !barred && cell_is_logic(node);
        if (part == WRITE_TEMPLATES) write_padded_templates(&self, node, templates);
        else write_node(&self, node, NULL, barred);
    }
}

void liberty_join(FILE *stream, const liberty_set *set) {
    fprintf(stream, "library (%.*s) {\n", set->files[0].nodes->value.length,
            set->files[0].nodes->value.text);
    string_list templates = {0};
    for (library_part part = 0; part < PART_COUNT; part++) {
        for (size_t k = 0; k < set->count; k++) write_part(stream, set, k, part, &templates);
    }
    list_free(&templates);
    fputs("}\n", stream);
}
