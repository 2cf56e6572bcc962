/* From a mismatch to its cause: the directed tests, replays, and the command that repeats them. */
#ifndef POLARFI_CLI_DIAGNOSE_H
#define POLARFI_CLI_DIAGNOSE_H

#include "cli/measure.h"

/* `what` is a frame's number or a directed test's name; NULL repeats the whole run. */
void set_replay_command(const measurement *own, const char *what);

/* Explains the first mismatch in the record. If there was none, runs the directed tests. */
bool diagnose(const measurement *own, const shim_api *api, const pfi_progress *progress,
              pfi_error *error);

/* Runs what --replay names, and fills in the record. */
bool replay(const measurement *own, pfi_error *error);

#endif
