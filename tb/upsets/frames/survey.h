/* Tries a decoder's netlist without upsets, which checks it, tunes it and finds its timing. */
#ifndef POLARFI_TB_UPSETS_FRAMES_SURVEY_H
#define POLARFI_TB_UPSETS_FRAMES_SURVEY_H

#include "tb/upsets/frames/batch.h"

typedef struct {
    frame_source frames; /* whose seed is also that of the upsets */
    upset_setup upsets;
    upset_phase during;
    uint32_t pile_up;  /* see trial_script */
    uint64_t watchdog; /* 0 for one that suits the decoder */
} frame_setup;

/* Call target_close whatever the result. */
bool frame_target_open(frame_target *self, const char *netlist_file, const frame_setup *setup,
                       pfi_error *error);

/* The same netlist on other frames and under another script. It borrows from the original, which
 * must agree with the model and have no pile-up, and is not closed itself. */
frame_target frame_target_vary(const frame_target *original, const frame_source *source,
                               const trial_script *script);

/* A batch for a run without upsets. The last lane begins with a frame that decodes whole, whatever
 * the channel. No lane is in use if the decoder does not take its set. */
frame_batch *frame_target_begin_clean(const frame_target *self);

/* That of its target, with the usual causes. */
phrase frame_target_disagreement(const frame_target *self);

#endif
