#include "synth/cell_kinds.h"

#include "tests/support/support.h"

#define A "pin (A) { direction : input; } "
#define AB A "pin (\"B\") { direction : \"input\" } "
#define Y(function) "pin (Y) { direction : output; function : " function "; } "

Test(cell_kinds, a_cell_is_known_by_its_function) {
    static const struct {
        const char *body;
        cell_kind kind;
    } cells[] = {{A Y("A"), CELL_BUFFER},
                 {A Y("\"(!A)'\"") "pg_pin (VDD) { direction : input; }", CELL_BUFFER},
                 {A Y("!A /* unquoted */"), CELL_INVERTER},
                 {AB Y("\"!(A B)\""), CELL_NAND2},
                 {AB Y("\"(!A) | (!B)\""), CELL_NAND2},
                 {AB Y("\"A'+B'\""), CELL_NAND2},
                 {AB Y("\"!A*!B + !A&B + A !B\""), CELL_NAND2},
                 {AB Y("\"!(A+B)\""), CELL_GATE2},
                 {AB Y("\"!A B\""), CELL_GATE2},
                 {AB Y("\"A A^B\""), CELL_GATE2},
                 {AB Y("\"A^B\""), CELL_OTHER},
                 {AB Y("\"A\""), CELL_OTHER},
                 {AB Y("\"!(A C)\""), CELL_OTHER},
                 {AB Y("\"!(A B\""), CELL_OTHER},
                 {A Y("A") Y("A"), CELL_OTHER},
                 {A Y("A; three_state : A"), CELL_OTHER},
                 {A Y("A") "is_level_shifter : true;", CELL_OTHER},
                 {A Y("A") "is_level_shifter : false; always_on : \"FALSE\";", CELL_BUFFER},
                 {A Y("A") "is_clock_cell : TRUE;", CELL_OTHER},
                 {A Y("A") "switch_cell_type : coarse_grain;", CELL_OTHER},
                 {A Y("A") "is_macro_cell : true;", CELL_OTHER},
                 {A Y("A") "pg_pin (V) { pg_type : \"backup_power\"; }", CELL_OTHER},
                 {A Y("A") "pg_pin (V) { pg_type : primary_power; }", CELL_BUFFER},
                 {A Y("A; is_pad : true"), CELL_OTHER},
                 {A Y("A; always_on : true"), CELL_OTHER},
                 {A Y("A; antenna_diode_type : power"), CELL_BUFFER},
                 {AB Y("\"A B\"") "clock_gating_integrated_cell : none_posedge;", CELL_OTHER},
                 {AB Y("IQ") "ff (IQ, IQN) { next_state : B; } retention_cell : r;", CELL_OTHER},
                 {AB Y("IQ") "latch (IQ, IQN) { data_in : A; enable : B; }", CELL_OTHER},
                 {AB Y("IQ") "ff (IQ, IQN) { next_state : \"!B\"; clocked_on : A; }", CELL_FLOP},
                 {AB Y("IQ") "ff (IQ, IQN) { next_state : \"A B + IQ !B\"; }", CELL_OTHER}};
    for (size_t k = 0; k < PFI_COUNT(cells); k++) {
        liberty_file file;
        pfi_error error;
        char *text = must_copy(phrase_of("library (l) { cell (BUF) { %s } }", cells[k].body).text);
        cr_assert(liberty_parse(&file, "f", text, &error), "%s", error.message);
        cr_expect_eq(cell_kind_of(liberty_find(file.nodes, "cell")), cells[k].kind, "%s",
                     cells[k].body);
        liberty_free(&file);
    }
}
