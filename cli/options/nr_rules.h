/* How --nr sets a point's code. */
#ifndef POLARFI_CLI_OPTIONS_NR_RULES_H
#define POLARFI_CLI_OPTIONS_NR_RULES_H

#include "cli/options/settings.h"

/* Gives a point the code of its block, if it has one and the standard allows it. */
bool fill_block(settings *self, run_point *point, pfi_error *error);

#endif
