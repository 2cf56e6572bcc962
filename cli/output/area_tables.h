/* The tables of `area` for decoders: one row for each design, and then their details. */
#ifndef POLARFI_CLI_OUTPUT_AREA_TABLES_H
#define POLARFI_CLI_OUTPUT_AREA_TABLES_H

#include "cli/output/table.h"

void area_print_tables(FILE *file, const json_t *rows);

#endif
