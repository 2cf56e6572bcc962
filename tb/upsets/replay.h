/* One trial beside the same inputs without its upset, cycle by cycle. */
#ifndef POLARFI_TB_UPSETS_REPLAY_H
#define POLARFI_TB_UPSETS_REPLAY_H

#include "tb/upsets/trials.h"

/* Says in `account` where the two part and what comes of it, and writes both into the VCD file
 * `waveform`. If that fails, `not_written` says why, and the rest stands. False after an
 * interruption. */
bool replay_trial(const upset_target *target, uint64_t number, const char *waveform, trial *found,
                  phrase *account, pfi_error *not_written);

#endif
