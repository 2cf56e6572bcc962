/* The frames of LANE_COUNT trials, as the beats that carry them, and what they should decode to. */
#ifndef POLARFI_TB_UPSETS_FRAMES_FEED_H
#define POLARFI_TB_UPSETS_FRAMES_FEED_H

#include "model/model.h"
#include "tb/beats.h"
#include "tb/gates/lanes.h"
#include "tb/upsets/frames/outcome.h"

/* Frames have the numbers that they have in `verify`. On the erasure channel, this one has no
 * erasure. */
#define NOISELESS_FRAME UINT64_MAX

typedef struct {
    pfi_system system;
    uint64_t seed;
    pfi_configuration configuration; /* of a list decoder; it has the link's CRC */
} frame_source;

/* That of its blocks, which may be shorter than a list decoder. */
static inline uint32_t source_length(const frame_source *self) {
    return pfi_code_length(self->system.link.code);
}

static inline uint32_t source_frame_beats(const frame_source *self) {
    return beats_of_frame(&self->system.decoder, source_length(self));
}

typedef struct {
    const frame_source *source;
    pfi_sender sender;
    pfi_input *frame;
    pfi_golden *model;
    uint32_t count; /* of frames in each lane */
    uint64_t *numbers;
    uint64_t *messages;
    uint64_t *sent; /* of a list decoder, beside its messages as they are decoded */
    bool *crc_failed;
    lanes *beats; /* s_axis_tdata, beat after beat */
    lanes *scratch;
} feed;

void feed_open(feed *self, const frame_source *source, uint32_t count);
void feed_close(feed *self);

/* The caller sets these. */
static inline uint64_t *feed_number(const feed *self, size_t lane, size_t frame) {
    return &self->numbers[lane * self->count + frame];
}

/* Draws the frames of the first `count` lanes. */
void feed_fill(feed *self, size_t count);
const lanes *feed_beat(const feed *self, uint32_t beat);

/* Without `by_model`, which takes far longer, the frame is taken to decode whole. A soft decoder
 * may err, so what it should put out is always the model's. */
frame_truth feed_truth(feed *self, size_t lane, size_t frame, bool by_model);

#endif
