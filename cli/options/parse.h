/* Reads the text of each option into the settings. */
#ifndef POLARFI_CLI_OPTIONS_PARSE_H
#define POLARFI_CLI_OPTIONS_PARSE_H

#include "cli/options/settings.h"

/* `given` must outlive the settings. Call settings_free whatever the result. */
bool settings_parse(settings *self, const options *given, pfi_error *error);

/* Parses one option alone, as a plan does with each line. */
bool settings_check_option(command_id command, option_id option, const char *text,
                           pfi_error *error);

#endif
