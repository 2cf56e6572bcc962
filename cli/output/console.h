/* Standard error: notes, warnings, and the progress bar. */
#ifndef POLARFI_CLI_OUTPUT_CONSOLE_H
#define POLARFI_CLI_OUTPUT_CONSOLE_H

#include "campaign/listener.h"
#include "host/interrupt.h"

enum { EXIT_INTERRUPTED = 130 };

void console_set_quiet(bool quiet);

PFI_PRINTF(1) void console_note(const char *format, ...);
PFI_PRINTF(1) void console_warning(const char *format, ...);

/* Why a check failed. Never silenced. */
PFI_PRINTF(1) void console_failure(const char *format, ...);

/* console_note, in the shape of a callback. */
void console_announce(const char *message);

/* Returns the exit code. */
int console_error(const pfi_error *error);

/* Drawn on a terminal only, and as much of it as fits. */
void console_progress(const progress_line *state);
void console_end_progress(void);

extern const run_listener console_listener;

#endif
