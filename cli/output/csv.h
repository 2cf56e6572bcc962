/* Rows as CSV, with a column for every key. */
#ifndef POLARFI_CLI_OUTPUT_CSV_H
#define POLARFI_CLI_OUTPUT_CSV_H

#include "campaign/json.h"

void rows_print_csv(FILE *file, const json_t *rows);

#endif
