/* Writes a waveform so that a full disk costs nothing but that waveform. */
#ifndef POLARFI_TB_VERIFY_WAVEFORM_H
#define POLARFI_TB_VERIFY_WAVEFORM_H

#include "base/error.h"

/* Runs a simulation that traces into `file`. It runs in a process of its own, so it can tell
 * nothing but its result. */
typedef bool waveform_source(const void *context, const char *file);

/* The file appears whole or not at all. No other thread may be running. */
bool waveform_write(const char *name, waveform_source *simulate, const void *context,
                    pfi_error *error);

#endif
