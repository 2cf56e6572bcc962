/* What `construct` shows of an NR block: the code that the standard gives it, and the beats that
 * tell the core of that code. */
#ifndef POLARFI_CLI_COMMANDS_CONSTRUCT_NR_H
#define POLARFI_CLI_COMMANDS_CONSTRUCT_NR_H

#include "campaign/kinds/point.h"

void print_block(FILE *file, const run_point *point, const pfi_code *code);
json_t *block_row(const run_point *point, const pfi_code *code);

#endif
