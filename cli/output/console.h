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

void console_end_progress(void);

/* Draws the progress of a task once there has been a noticeable wait, and stops it on an
 * interruption. */
extern const pfi_watch console_watch;

/* Gives such as "point 2/5", which the bars of tasks then show too. `point` counts from 0, and is
 * `count` once the sweep is over. */
const char *console_name_point(size_t point, size_t count);

/* The same for a sweep whose points have no bar of their own. False as for a watch. */
bool console_sweep_reaches(size_t point, size_t count, pfi_error *error);

extern const run_listener console_listener;

#endif
