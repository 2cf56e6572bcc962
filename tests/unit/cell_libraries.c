#include "synth/cell_flaws.h"
#include "synth/delay_table.h"
#include "synth/driving_cell.h"

#include "tests/support/support.h"

#include <string.h>

#define TEMPLATES \
    "lu_table_template (load) { variable_1 : total_output_net_capacitance; index_1 (\"0, 1\"); } " \
    "lu_table_template (both) { variable_1 : total_output_net_capacitance; " \
    "  variable_2 : input_net_transition; index_1 (\"1, 3\"); index_2 (\"5, 6\"); } "

static liberty_file library_of(const char *cells) {
    liberty_file file;
    pfi_error error;
    char *text = must_copy(phrase_of("library (l) { " TEMPLATES "%s }", cells).text);
    cr_assert(liberty_parse(&file, "f", text, &error), "%s", error.message);
    return file;
}

typedef struct {
    const char *name;
    double area, unloaded_ns, ns_per_pf;
} buffer;

/* Each has an input of 1 fF. */
static phrase driver_among(const buffer *buffers, size_t count) {
    liberty_file files[3];
    buffer_cell cells[3] = {0};
    for (size_t k = 0; k < count; k++) {
        files[k] = library_of(
            phrase_of(
                "cell (%s) { pin (Y) { timing () { cell_rise (load) { values (\"%g, %g\"); } } } }",
                buffers[k].name, buffers[k].unloaded_ns,
                buffers[k].unloaded_ns + buffers[k].ns_per_pf)
                .text);
        cells[k] =
            (buffer_cell){&files[k], liberty_find(files[k].nodes, "cell"), buffers[k].area, 1};
    }
    const phrase name = liberty_name(choose_driving_cell(cells, count)->cell);
    for (size_t k = 0; k < count; k++) liberty_free(&files[k]);
    return name;
}

Test(cell_libraries, the_driver_is_the_smallest_ordinary_buffer) {
    static const buffer rivals[] = {{"a_slow", 1, 0.2, 3},  {"a_weak", 3, 0.04, 10},
                                    {"CLKBUF", 4, 0.05, 3}, {"CKBD1", 3, 0.05, 3},
                                    {"HB1x1", 3, 0.05, 3},  {"a_larger", 6, 0.05, 1.5}};
    for (size_t k = 0; k < PFI_COUNT(rivals); k++) {
        /* Any small buffer is much weaker than the largest. */
        const buffer all[] = {rivals[k], {"plain", 4, 0.05, 3}, {"largest", 40, 0.05, 0.1}};
        cr_expect_str_eq(driver_among(all, 3).text, "plain");
        cr_expect_str_eq(driver_among(all, 1).text, rivals[k].name);
    }
}

Test(cell_libraries, a_padded_table_has_the_same_delays_in_other_units) {
    liberty_file file = library_of("cell_rise (both) { values (\"10, 11\", \"20, 23\"); }");
    delay_table table;
    cr_assert_null(delay_table_read(&table, file.nodes, liberty_find(file.nodes, "cell_rise")));
    cr_expect(!table.suits_abc);
    char text[200];
    FILE *stream = fmemopen(text, sizeof text, "w");
    delay_table_write_indices(stream, &table, 10, 1000);
    delay_table_write_values(stream, &table, 10);
    fclose(stream);
    cr_expect_str_eq(text, "index_1 (\"50, 60\");\nindex_2 (\"1000, 2000, 3000\");\n"
                           "values (\"100, 150, 200\", \"110, 170, 230\");\n");
    liberty_free(&file);
}

#define SLEW "rise_transition (scalar) { values (\"1\"); } "
#define DELAY "cell_rise (load) { values (\"1, 2\"); } "
#define GATE(function, tables) \
    "pin (A) { direction : input; } pin (AB) { direction : input; } pin (Y) { direction : " \
    "output; " \
    "function : \"" function "\"; timing () { related_pin : AB; " tables "} } "
#define FLOP(timing) "area : 1; ff (S, SN) { } pin (D) { timing () { " timing "} } "

Test(cell_libraries, a_flaw_is_named) {
    static const struct {
        const char *body, *flaw;
    } cells[] = {
        {"area : 1; " GATE("!AB", DELAY SLEW), NULL},
        {GATE("AB", DELAY SLEW), "has no area."},
        {"area : -1; " GATE("AB", DELAY SLEW), "given as -1"},
        {"area : 1; " GATE("A&AB", DELAY SLEW), "from pin A to pin Y"},
        {"area : 1; " GATE("AB", DELAY), "from pin AB to pin Y"},
        {"area : 1; " GATE("AB", SLEW "cell_fall (load) { values (\"1\"); }"),
         "one number for each"},
        {"area : 1; " GATE("AB", SLEW "cell_fall (gone) { values (\"1\"); }"), "names a template"},
        {"area : 1; " GATE("AB",
                           SLEW "cell_fall (load) { index_1 (\"1, 1\"); values (\"1, 2\"); }"),
         "rising order"},
        {FLOP("timing_type : setup_rising; " DELAY), NULL},
        {FLOP("timing_type : hold_rising; " DELAY), "no setup time"},
        {FLOP("timing_type : setup_rising; "), "no delay from its clock"}};
    for (size_t k = 0; k < PFI_COUNT(cells); k++) {
        liberty_file file = library_of(phrase_of("cell (X) { %s }", cells[k].body).text);
        cell_flaws flaws = {0};
        cell_flaws_check(&flaws, &file, liberty_find(file.nodes, "cell"));
        cr_assert_eq(flaws.cells.count, cells[k].flaw != NULL, "%s", cells[k].body);
        if (cells[k].flaw != NULL)
            cr_expect(strstr(flaws.messages.items[0], cells[k].flaw) != NULL, "%s",
                      flaws.messages.items[0]);
        cell_flaws_free(&flaws);
        liberty_free(&file);
    }
}
