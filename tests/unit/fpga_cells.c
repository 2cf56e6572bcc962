#include "synth/fpga_cells.h"

#include "tests/support/support.h"

#include <string.h>

/* A LUT holds 64 bits with one port, or 32 stages. A second port needs a second copy. */
Test(fpga_cells, memories_take_luts) {
    static const struct {
        const char *type;
        double luts;
    } cells[] = {{"RAM64X1S", 1},  {"RAM64X1D", 2}, {"RAM128X1S", 2}, {"RAM128X1D", 4},
                 {"RAM256X1S", 4}, {"RAM64M", 4},   {"SRL16E", 1},    {"SRLC32E", 1}};
    for (size_t k = 0; k < PFI_COUNT(cells); k++) {
        cell_usage used;
        const phrase report = phrase_of("Number of cells: 4\n  LUT3 1\n  %s 3\n\n", cells[k].type);
        cr_assert(count_fpga_cells(report.text, FAMILY_XC7, &used, NULL));
        cr_expect(used.memory_luts == 3 * cells[k].luts && used.luts == used.memory_luts + 1, "%s",
                  cells[k].type);
    }
}

Test(fpga_cells, newer_reports_have_the_count_first) {
    static const char *const reports[] = {
        " 9 wires\n 2 cells\n 2   SB_LUT4\n 5 submodules\n 5   SB_DFFE\n\n 7   SB_LUT4\n",
        " 9 wires\n 7 submodules\n 2   SB_LUT4\n 5   SB_DFFE"};
    for (size_t k = 0; k < PFI_COUNT(reports); k++) {
        cell_usage used;
        cr_assert(count_fpga_cells(reports[k], FAMILY_ICE40, &used, NULL));
        cr_expect(used.luts == 2 && used.flops == 5);
    }
}

Test(fpga_cells, an_unknown_cell_is_an_error) {
    cell_usage used;
    pfi_error error;
    cr_assert_not(
        count_fpga_cells("Number of cells: 2\n FDRE 1\n RAM32M16 1\n", FAMILY_XC7, &used, &error));
    cr_expect(strstr(error.message, "RAM32M16") != NULL);
}
