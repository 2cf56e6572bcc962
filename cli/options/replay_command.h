/* The command line that repeats a run, or its failure, from any folder. */
#ifndef POLARFI_CLI_OPTIONS_REPLAY_COMMAND_H
#define POLARFI_CLI_OPTIONS_REPLAY_COMMAND_H

#include "cli/measure.h"

/* `what` is a frame's number or a directed test's name; NULL repeats the whole run. */
void set_replay_command(const measurement *own, const char *what);

#endif
