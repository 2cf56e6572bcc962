#include "synth/delay_table.h"

#include "base/bits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* ABC takes a slope between the first load and the last but one, and so divides by 0 if there are
 * two. It reads past the end of an axis with one point. */
static const size_t fewest_points[TABLE_AXES] = {[BY_SLEW] = 2, [BY_LOAD] = 3};

bool is_delay_table(const liberty_node *node) {
    return span_is(node->name, "cell_rise") || span_is(node->name, "cell_fall") ||
           span_is(node->name, "rise_transition") || span_is(node->name, "fall_transition");
}

/* Takes the first number off the list. NaN at its end, or at anything else. */
static double take_number(liberty_span *list) {
    const char *start = list->text + strspn(list->text, " \t\n\\\","),
               *last = list->text + list->length;
    char *end = NULL;
    const double number = strtod(start, &end);
    if (start >= last || end == start || !isfinite(number)) return (double)NAN;
    *list = (liberty_span){end, (int)(last - end)};
    return number;
}

static size_t count_numbers(liberty_span list) {
    size_t count = 0;
    while (!isnan(take_number(&list))) count++;
    return count;
}

static double number_at(liberty_span list, size_t place) {
    for (; place > 0; place--) take_number(&list);
    return take_number(&list);
}

static bool rises(liberty_span list) {
    double before = take_number(&list), next = take_number(&list);
    while (next > before) {
        before = next;
        next = take_number(&list);
    }
    return isnan(next);
}

static const char *read_axes(delay_table *table, const liberty_node *template,
                             const liberty_node *node) {
    static const char *const variables[] = {"variable_3", "variable_2", "variable_1"},
                             *const indices[] = {"index_3", "index_2", "index_1"};
    size_t stride = 1;
    for (size_t k = 0; k < PFI_COUNT(variables); k++) {
        const liberty_span variable = liberty_text(template, variables[k]);
        if (variable.length == 0) continue;
        const table_axis axis = span_is(variable, "input_net_transition") ? BY_SLEW : BY_LOAD;
        if (table->points[axis] > 0 ||
            (axis == BY_LOAD && !span_is(variable, "total_output_net_capacitance")))
            return "depends on more than input_net_transition and total_output_net_capacitance";
        const liberty_span own = liberty_text(node, indices[k]),
                           common = liberty_text(template, indices[k]);
        table->index[axis] = own.length > 0 ? own : common;
        table->points[axis] = count_numbers(table->index[axis]);
        if (table->points[axis] == 0) return "lacks an index";
        if (!rises(table->index[axis])) return "has an index that is not in rising order";
        table->suits_abc = table->suits_abc && table->points[axis] == count_numbers(common);
        table->stride[axis] = stride;
        stride *= table->points[axis];
    }
    for (table_axis axis = 0; axis < TABLE_AXES; axis++)
        table->suits_abc = table->suits_abc && table->points[axis] >= fewest_points[axis];
    return NULL;
}

const char *delay_table_read(delay_table *table, const liberty_node *library,
                             const liberty_node *node) {
    *table = (delay_table){.values = liberty_text(node, "values"), .suits_abc = true};
    if (!span_is(liberty_value(node), "scalar")) {
        const liberty_node *template = liberty_template(library, node);
        const char *problem = template != NULL ? read_axes(table, template, node)
                                               : "names a template that the file does not define";
        if (problem != NULL) return problem;
    }
    return count_numbers(table->values) ==
                   pfi_max(table->points[BY_SLEW], 1) * pfi_max(table->points[BY_LOAD], 1)
               ? NULL
               : "does not have one number for each point of its indices";
}

/* Linear between the points and beyond them, as timing tools read a table. */
static double value_in_row(const delay_table *table, size_t row, double load) {
    const size_t first = row * table->stride[BY_SLEW], step = table->stride[BY_LOAD];
    const liberty_span loads = table->index[BY_LOAD];
    if (table->points[BY_LOAD] < 2) return number_at(table->values, first);
    size_t k = 0;
    while (k + 2 < table->points[BY_LOAD] && number_at(loads, k + 1) <= load) k++;
    const double share =
        (load - number_at(loads, k)) / (number_at(loads, k + 1) - number_at(loads, k));
    return (1 - share) * number_at(table->values, first + k * step) +
           share * number_at(table->values, first + (k + 1) * step);
}

double delay_at_load(const delay_table *table, double load) { return value_in_row(table, 0, load); }

size_t padded_points(const delay_table *table, table_axis axis) {
    return pfi_max(table->points[axis], fewest_points[axis]);
}

/* Two loads get a third between them. The value does not change along a shorter axis, so any
 * points will do for that. */
static double padded_point(const delay_table *table, table_axis axis, size_t k) {
    const liberty_span index = table->index[axis];
    if (table->points[axis] >= fewest_points[axis]) return number_at(index, k);
    if (table->points[axis] < 2) return 0.01 * (double)(k + 1);
    return (number_at(index, k / 2) + number_at(index, (k + 1) / 2)) / 2;
}

void delay_table_write_indices(FILE *stream, const delay_table *table, double time,
                               double capacitance) {
    for (table_axis axis = 0; axis < TABLE_AXES; axis++) {
        fprintf(stream, "index_%d (\"", axis == BY_SLEW ? 1 : 2);
        for (size_t k = 0; k < padded_points(table, axis); k++)
            fprintf(stream, "%s%.10g", k > 0 ? ", " : "",
                    padded_point(table, axis, k) * (axis == BY_SLEW ? time : capacitance));
        fputs("\");\n", stream);
    }
}

void delay_table_write_values(FILE *stream, const delay_table *table, double time) {
    for (size_t row = 0; row < padded_points(table, BY_SLEW); row++) {
        fputs(row == 0 ? "values (\"" : "\", \"", stream);
        for (size_t k = 0; k < padded_points(table, BY_LOAD); k++)
            fprintf(stream, "%s%.10g", k > 0 ? ", " : "",
                    time * value_in_row(table, table->points[BY_SLEW] > 1 ? row : 0,
                                        padded_point(table, BY_LOAD, k)));
    }
    fputs("\");\n", stream);
}
