/* The command line that repeats a run, or its failure, from any folder. */
#ifndef POLARFI_CLI_OPTIONS_REPLAY_COMMAND_H
#define POLARFI_CLI_OPTIONS_REPLAY_COMMAND_H

#include "cli/options/settings.h"

/* For the caller to free. Unless it is of the whole run, a frame or a test is still to follow. */
char *replay_command(const settings *sweep, const run_point *point, bool whole_run);

#endif
