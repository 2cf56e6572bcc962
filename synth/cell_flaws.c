#include "synth/cell_flaws.h"

#include "synth/cell_kinds.h"
#include "synth/delay_table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const liberty_node *place; /* NULL if there is no flaw */
    phrase what;
} flaw;

static bool has_table(const liberty_node *arc, const char *rise, const char *fall) {
    return liberty_find(arc, rise) != NULL || liberty_find(arc, fall) != NULL;
}

static bool is_timed(const liberty_node *output, liberty_span input) {
    liberty_foreach (arc, output) {
        if (span_is(arc->name, "timing") &&
            span_mentions(liberty_text(arc, "related_pin"), input) &&
            has_table(arc, "cell_rise", "cell_fall") &&
            has_table(arc, "rise_transition", "fall_transition"))
            return true;
    }
    return false;
}

/* OpenSTA would pass over every path through such a pin, and the clock rate would be too high. */
static flaw find_untimed_input(const liberty_node *cell) {
    liberty_foreach (output, cell) {
        liberty_foreach (input, cell) {
            if (span_is(input->name, "pin") &&
                span_mentions(liberty_text(output, "function"), liberty_value(input)) &&
                !is_timed(output, liberty_value(input)))
                return (flaw){
                    output,
                    phrase_of("lacks a table of the delay (cell_rise, cell_fall) or the slew "
                              "(rise_transition, fall_transition) from pin %.100s to pin %.100s",
                              liberty_name(input).text, liberty_name(output).text)};
        }
    }
    return (flaw){0};
}

static flaw find_bad_table(const liberty_node *library, const liberty_node *cell) {
    liberty_foreach_within(node, cell) {
        delay_table table;
        const char *problem = is_delay_table(node) ? delay_table_read(&table, library, node) : NULL;
        if (problem != NULL)
            return (flaw){node, phrase_of("has a %.*s table that %s", node->name.length,
                                          node->name.text, problem)};
    }
    return (flaw){0};
}

/* As above, for the paths that start or end at it. */
static flaw find_untimed_flop(const liberty_node *cell) {
    bool has_delay = false, has_setup = false;
    liberty_foreach_within(node, cell) {
        has_delay = has_delay || is_delay_table(node);
        has_setup = has_setup || (span_is(node->name, "timing_type") &&
                                  has_prefix(liberty_value(node).text, "setup_"));
    }
    if (has_delay && has_setup) return (flaw){0};
    return (flaw){cell, phrase_of("has no %s", has_delay ? "setup time" : "delay from its clock")};
}

static flaw find_bad_area(const liberty_node *cell) {
    const double area = liberty_number(cell, "area");
    if (area > 0 && isfinite(area)) return (flaw){0};
    return (flaw){cell, isnan(area) ? phrase_of("has no area")
                                    : phrase_of("has no area: it is given as %g", area)};
}

static bool has_pin(const liberty_node *cell, liberty_span name) {
    liberty_foreach (pin, cell) {
        if (span_is(pin->name, "pin") && spans_equal(liberty_value(pin), name)) return true;
    }
    return false;
}

/* Some releases of ABC read some of these, and the figures are then right. */
static flaw find_pin_that_abc_refuses(const liberty_node *cell) {
    liberty_foreach (pin, cell) {
        if (!span_is(pin->name, "pin")) continue;
        liberty_span rest = liberty_text(pin, "function");
        if (!span_is(liberty_text(pin, "direction"), rest.length > 0 ? "output" : "input"))
            return (flaw){
                pin,
                phrase_of("has a pin %.100s that is neither an input nor an output with a function",
                          liberty_name(pin).text)};
        for (liberty_span name; span_take_name(&rest, &name);) {
            if (!has_pin(cell, name) && !span_is(name, "0") && !span_is(name, "1"))
                return (flaw){
                    pin, phrase_of("has a function of %.*s, but no pin group of that name alone",
                                   name.length, name.text)};
        }
    }
    return (flaw){0};
}

static phrase describe(const liberty_file *file, const liberty_node *cell, const flaw *found) {
    const phrase name = liberty_name(cell);
    return phrase_of("%s:%zu: the cell %.100s %s. Correct the library, or leave the cell out with "
                     "--dont-use %.100s",
                     file->name, found->place->line, name.text, found->what.text, name.text);
}

void cell_flaws_check(cell_flaws *self, const liberty_file *file, const liberty_node *cell) {
    flaw found = {0};
    if (cell_is_logic(cell)) {
        found = find_bad_table(file->nodes, cell);
        if (found.place == NULL) found = find_untimed_input(cell);
        const flaw suspect = found.place != NULL ? found : find_pin_that_abc_refuses(cell);
        if (suspect.place != NULL && self->suspect.text[0] == '\0')
            self->suspect = describe(file, cell, &suspect);
    } else if (liberty_find(cell, "ff") != NULL) found = find_untimed_flop(cell);
    if (found.place == NULL) found = find_bad_area(cell);
    if (found.place == NULL) return;
    list_add(&self->cells, "%s", liberty_name(cell).text);
    list_add(&self->messages, "%s", describe(file, cell, &found).text);
}

void cell_flaws_free(cell_flaws *self) {
    list_free(&self->cells);
    list_free(&self->messages);
}

bool cell_flaws_spare_netlist(const cell_flaws *self, const char *folder, pfi_error *error) {
    char *netlist = self->cells.count > 0
                        ? read_file(path_format("%s/netlist.v", folder).text, NULL, NULL)
                        : NULL;
    bool ok = true;
    for (size_t k = 0; ok && netlist != NULL && k < self->cells.count; k++) {
        const char *name = self->cells.items[k];
        if (strstr(netlist, phrase_of("\n  %s ", name).text) != NULL ||
            strstr(netlist, phrase_of("\n  \\%s ", name).text) != NULL)
            ok = PFI_REFUSE(error, "%s", self->messages.items[k]);
    }
    free(netlist);
    return ok;
}

void cell_flaws_explain_abc(const cell_flaws *self, pfi_error *error) {
    if (strstr(error->message, "ERROR: ABC") == NULL &&
        strstr(error->message, "ABC output file") == NULL)
        return;
    const pfi_error cause = *error;
    if (self->suspect.text[0] != '\0')
        pfi_set_error(error, PFI_BAD_INPUT,
                      "%.600s\n  ABC, which maps the logic, failed on this library, and this is "
                      "the likely cause.\n  %.400s",
                      self->suspect.text, cause.message);
    else
        pfi_set_error(
            error, cause.status,
            "ABC, which maps the logic onto the library's cells, failed. Unless it ran out of "
            "memory, the likely cause is a cell that it cannot read. To find that "
            "cell, leave out groups of cells with --dont-use.\n  %.600s",
            cause.message);
}
