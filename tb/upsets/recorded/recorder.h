/* Plays a waveform to a netlist without upsets, records its inputs, and checks the outputs. */
#ifndef POLARFI_TB_UPSETS_RECORDED_RECORDER_H
#define POLARFI_TB_UPSETS_RECORDED_RECORDER_H

#include "tb/upsets/recorded/target.h"

/* The target has its netlist and its monitor. A difference is no error: it ends the recording, and
 * is in the target's `disagreement`. `scope` may be NULL. */
bool record_waveform(recorded_target *made, const char *file, const char *scope, pfi_error *error);

#endif
