/* What the cells in a report of Yosys's `stat` take of an FPGA. */
#ifndef POLARFI_SYNTH_FPGA_CELLS_H
#define POLARFI_SYNTH_FPGA_CELLS_H

#include "host/files.h"

typedef enum { FAMILY_ICE40, FAMILY_XC7 } fpga_family;

/* A netlist of standard cells has only the flops. */
typedef struct {
    double luts;
    double memory_luts; /* those of `luts` that are distributed RAM or shift registers */
    double flops;
    double brams; /* of 4 Kbit on the iCE40, and of 18 Kbit on the 7 series */
    double dsps;
} cell_usage;

void cell_usage_add(cell_usage *self, const cell_usage *added, double times);

/* Of the first module in `report`. A type of cell whose size is not known is an error. */
bool count_fpga_cells(const char *report, fpga_family family, cell_usage *usage, pfi_error *error);

#endif
