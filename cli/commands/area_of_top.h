/* `polarfi area --top`: the size of any module, instance by instance. */
#ifndef POLARFI_CLI_COMMANDS_AREA_OF_TOP_H
#define POLARFI_CLI_COMMANDS_AREA_OF_TOP_H

#include "cli/options/settings.h"
#include "synth/flow.h"

bool price_top(const settings *self, const synth_flow *flow, pfi_error *error);

#endif
