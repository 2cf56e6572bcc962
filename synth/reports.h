/* Reads the figures out of a finished run's folder. A figure that is missing is an error. */
#ifndef POLARFI_SYNTH_REPORTS_H
#define POLARFI_SYNTH_REPORTS_H

#include "synth/fpga_cells.h"

typedef enum {
    BLOCK_MEMORY,
    BLOCK_PES,
    BLOCK_SUMS,
    BLOCK_INFO_SET,
    BLOCK_CONTROL,
    BLOCK_PROTECTION,
    BLOCK_LIST,     /* what only a list decoder has */
    BLOCK_INJECTOR, /* with the fault port and the counters */
    BLOCK_GUARD,    /* in no report, as it is spread over the others; see design_cost */
    BLOCK_COUNT
} synth_block;

/* As in area.txt and in result keys. */
const char *synth_block_name(synth_block block);

enum { MAX_RAM_SHAPES = 64 };

typedef struct {
    double count, depth, width;
} ram_shape;

typedef struct {
    bool fits;       /* false only on an iCE40, as no other target is a part of a given size */
    bool untimed;    /* the target has no timing analysis */
    double fmax_mhz; /* NaN if it does not fit, or is untimed */
    cell_usage cells;
    double area_um2, block_um2[BLOCK_COUNT]; /* ASIC, with the macros */
    double ram_bits, block_ram_bits[BLOCK_COUNT];
    ram_shape rams[MAX_RAM_SHAPES]; /* largest first; a count of 0 ends them */
    char path_start[256], path_end[256];
    char sdc_warning[256]; /* OpenSTA's first */
    path folder;           /* with the netlist and the logs */
} synth_result;

bool read_asic_reports(synth_result *result, bool injector, double ram_bit_um2, pfi_error *error);
bool read_asic_module_reports(synth_result *result, pfi_error *error);

/* A user's top may have no flip-flop, and then has no clock rate. */
bool read_fpga_reports(synth_result *result, fpga_family family, bool is_decoder, pfi_error *error);

/* Replaces the error, if Yosys ran in that folder and stopped at a latch, a bus or a black box. */
void blame_unmapped_cell(const char *folder, pfi_error *error);

typedef struct {
    phrase name;
    double area_um2;
    cell_usage cells;
} module_block;

/* Its instances, and last its own logic. The caller frees them. An ASIC may name any family. */
module_block *read_module_blocks(const synth_result *result, const char *top, fpga_family family,
                                 size_t *count);

/* Whether nextpnr's log shows a resource that is used beyond what the part has. */
bool ice40_overflows(const char *folder);

#endif
