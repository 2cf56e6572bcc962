#include "synth/fpga_cells.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *pattern;
    cell_usage takes;
} cell_size;

/* nextpnr refuses any other cell that the part does not have. */
static const cell_size ice40[] = {{"SB_LUT4", {.luts = 1}},
                                  {"SB_DFF*", {.flops = 1}},
                                  {"SB_RAM40_4K*", {.brams = 1}},
                                  {"*", {.luts = 0}},
                                  {0}};

/* An inverter takes a LUT, and a latch the place of a flip-flop. Each slice has a carry chain and
 * wide multiplexers beside its LUTs. */
static const cell_size xc7[] = {
    {"@(LUT[1-6]|INV)", {.luts = 1}},
    {"@(SRL16E|SRLC16E|SRLC32E|RAM32X1S|RAM64X1S)", {.luts = 1, .memory_luts = 1}},
    {"@(RAM32X1D|RAM64X1D|RAM128X1S)", {.luts = 2, .memory_luts = 2}},
    {"@(RAM32M|RAM64M|RAM128X1D|RAM256X1S)", {.luts = 4, .memory_luts = 4}},
    {"@(FD[RSCP]E?(_1)|LD[CP]E)", {.flops = 1}},
    {"RAMB18E1", {.brams = 1}},
    {"RAMB36E1", {.brams = 2}},
    {"DSP48E1", {.dsps = 1}},
    {"@(CARRY4|MUXF7|MUXF8)", {.luts = 0}},
    {0}};

void cell_usage_add(cell_usage *self, const cell_usage *added, double times) {
    self->luts += times * added->luts;
    self->memory_luts += times * added->memory_luts;
    self->flops += times * added->flops;
    self->brams += times * added->brams;
    self->dsps += times * added->dsps;
}

static bool add_cells(const cell_size *size, const char *type, double count, cell_usage *usage) {
    while (size->pattern != NULL && fnmatch(size->pattern, type, FNM_EXTMATCH) != 0) size++;
    cell_usage_add(usage, &size->takes, count);
    return size->pattern != NULL;
}

/* The end of the line that the cells follow, or NULL. Newer Yosys lists some cells as
 * submodules, and has no heading for an empty list. */
static const char *find_cells(const char *report) {
    const char *heading = strstr(report, "Number of cells:");
    if (heading == NULL) heading = strstr(report, " cells\n");
    if (heading == NULL) heading = strstr(report, " submodules\n");
    return heading != NULL ? strchr(heading, '\n') : NULL;
}

bool count_fpga_cells(const char *report, fpga_family family, cell_usage *usage, pfi_error *error) {
    *usage = (cell_usage){0};
    for (const char *at = find_cells(report); at != NULL; at = strchr(at + 1, '\n')) {
        char first[256], second[256];
        const phrase line = phrase_of("%.*s", (int)strcspn(at + 1, "\n"), at + 1);
        if (sscanf(line.text, "%255s %255s", first, second) != 2) break;
        /* Newer Yosys puts the count ahead of the type. */
        const bool count_leads = isdigit((unsigned char)first[0]);
        const char *type = count_leads ? second : first;
        if (strcmp(type, "submodules") == 0) continue;
        if (!add_cells(family == FAMILY_XC7 ? xc7 : ice40, type,
                       strtod(count_leads ? first : second, NULL), usage))
            return PFI_FAIL(error,
                            "the netlist has cells of the type %s, and polarfi does not know what "
                            "they take of the FPGA, so its counts would be too low. Try another "
                            "release of Yosys, or read the counts in area.txt",
                            type);
    }
    return true;
}
