/* Which options need or exclude each other, whatever the point of the sweep. */
#ifndef POLARFI_CLI_OPTIONS_COMBINATIONS_H
#define POLARFI_CLI_OPTIONS_COMBINATIONS_H

#include "cli/options/settings.h"

bool check_combinations(settings *self, pfi_error *error);

#endif
