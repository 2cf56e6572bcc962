/* Warns of options that are legal, but probably not what was meant. */
#ifndef POLARFI_CLI_OPTIONS_SLIPS_H
#define POLARFI_CLI_OPTIONS_SLIPS_H

#include "cli/options/settings.h"

/* `place` names the option, as a flag or as a line of a plan. */
void warn_of_value(const settings *self, option_id option, const char *place);

void warn_of_command_line(const settings *self);

#endif
