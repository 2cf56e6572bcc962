/* What a trial put out, and what that is called. docs/upsets.md has the definitions. */
#ifndef POLARFI_TB_UPSETS_FRAMES_OUTCOME_H
#define POLARFI_TB_UPSETS_FRAMES_OUTCOME_H

#include "tb/upsets/workload.h"

typedef struct {
    uint32_t beats, user; /* the latter is 0 until the frame has ended */
    const uint8_t *bytes; /* of as many beats as K bits take; 0 where none came */
} output_frame;

typedef struct {
    const output_frame *frames;
    uint32_t frames_sent, frames_ended;
    bool took_all;     /* of the input beats */
    bool has_extra;    /* a beat after the last frame */
    bool has_stray;    /* TUSER on a beat without TLAST */
    bool has_unsteady; /* a beat that changed or went while it waited */
} trial_output;

typedef struct {
    const uint64_t *message; /* as sent; for a soft decoder, as decoded without an upset */
    uint32_t info_bits;
    uint32_t decoded; /* without an upset: K, or the number of the first erased bit */
    /* Of a list decoder, whose `info_bits` are those that it puts out. Otherwise `sent` is NULL. */
    const uint64_t *sent;
    bool crc_failed; /* without an upset */
} frame_truth;

/* Why the output counts as a hang, or NULL. */
const char *hang_cause(const trial_output *seen);

/* Whether it is exactly the output without an upset. */
bool frame_is_clean(const output_frame *seen, const frame_truth *truth);

/* In words, for a frame that is not. */
phrase frame_difference(const output_frame *seen, const frame_truth *truth);

/* As if the bits of a clean run's frame had been sent. `message` has room for them. */
frame_truth truth_of_output(const output_frame *clean, const frame_truth *truth, uint64_t *message);

/* The outcome of a frame without the erased flag does not depend on `decoded`. Unless `clean` is
 * NULL, it is the output without the upset, and what is wrong there too does not count. */
upset_outcome judge_frame(const trial_output *seen, const trial_output *clean, size_t frame,
                          const frame_truth *truth);
upset_effect judge_trial(const trial_output *seen, const trial_output *clean,
                         const frame_truth *truths);

#endif
