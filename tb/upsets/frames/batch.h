/* The workload of a decoder: a set is loaded, and frames are sent and judged. */
#ifndef POLARFI_TB_UPSETS_FRAMES_BATCH_H
#define POLARFI_TB_UPSETS_FRAMES_BATCH_H

#include "tb/upsets/frames/rig.h"
#include "tb/upsets/target.h"

typedef struct {
    upset_target target;
    frame_source source; /* the code must outlive this */
    stream_ports ports;
    trial_script script;
    uint64_t watchdog, given_watchdog; /* the latter is 0 for one that suits the decoder */
    uint64_t timing_digest;            /* of the cycles in which the clean frames ended */
    uint64_t first_end;                /* the latest cycle of the first frame's last output beat */
    bool hangs; /* the target's disagreement is one of a beat that does not come */
} frame_target;

typedef struct {
    const frame_target *of;
    machine ready; /* reset, and given its set */
    bool took_set;
    feed frames;
    rig *driven;
    frame_truth *truths;
    uint64_t *clean_bits; /* the messages of those, where the clean run is the judge */
} frame_batch;

/* Its batches are of the type above. */
extern const workload frame_workload;

/* For a trial whose first frame was over before its upset was due, that frame's cycles; else 0. */
uint64_t frame_too_short(const frame_batch *self, size_t lane, const trial *which);

/* Whether the frame is what the model gives for it under that script. */
bool frame_is_expected(const trial_script *script, size_t frame, const output_frame *seen,
                       const frame_truth *truth);

static inline uint64_t trial_frame(const trial *self, const trial_script *script, size_t frame) {
    return frame == 0 ? self->first_input : script_frames(script) * self->number + frame;
}

#endif
