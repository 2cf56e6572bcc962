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
    uint64_t watchdog;
    uint64_t first_end; /* the latest cycle of the first frame's last output beat */
    bool hangs;         /* the target's disagreement is one of a beat that does not come */
} frame_target;

typedef struct {
    const frame_target *of;
    machine ready; /* reset, and given its set */
    bool took_set;
    feed frames;
    rig *driven;
    frame_truth *truths;
} frame_batch;

/* Its batches are of the type above. */
extern const workload frame_workload;

static inline uint64_t trial_frame(const trial *self, const trial_script *script, size_t frame) {
    return frame == 0 ? self->first_input : script_frames(script) * self->number + frame;
}

#endif
