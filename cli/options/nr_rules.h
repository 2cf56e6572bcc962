/* How --nr sets a point's code, and what it cannot be combined with. */
#ifndef POLARFI_CLI_OPTIONS_NR_RULES_H
#define POLARFI_CLI_OPTIONS_NR_RULES_H

#include "cli/options/settings.h"

/* What holds for the whole sweep. */
bool check_nr_options(settings *self, pfi_error *error);

/* Gives a point the code of its block, if it has one and the standard allows it. */
bool fill_block(settings *self, run_point *point, pfi_error *error);

#endif
