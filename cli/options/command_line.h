/* Reads a command's options from its argument vector. */
#ifndef POLARFI_CLI_OPTIONS_COMMAND_LINE_H
#define POLARFI_CLI_OPTIONS_COMMAND_LINE_H

#include "cli/options/options.h"

/* argv[0] is the command's name. After an error, the other options are still taken. */
bool options_parse(options *given, int argc, char **argv, pfi_error *error);

#endif
