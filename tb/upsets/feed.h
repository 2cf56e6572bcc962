/* The frames of LANE_COUNT trials, as the beats that carry them, and what they should decode to. */
#ifndef POLARFI_TB_UPSETS_FEED_H
#define POLARFI_TB_UPSETS_FEED_H

#include "polarfi/model.h"
#include "tb/gates/lanes.h"
#include "tb/upsets/outcome.h"

/* Frames have the numbers that they have in `verify`. This one has no erasure. */
#define NOISELESS_FRAME UINT64_MAX

typedef struct {
    pfi_design design;
    const pfi_code *code;
    double p;
    uint64_t seed;
} frame_source;

typedef struct {
    const frame_source *source;
    pfi_frame *frame;
    pfi_model *model;
    uint64_t numbers[LANE_COUNT][TRIAL_FRAMES]; /* the caller sets these */
    uint64_t *messages;
    lanes *beats; /* s_axis_tdata, beat after beat */
    lanes *scratch;
} feed;

void feed_open(feed *own, const frame_source *source);
void feed_close(feed *own);

/* Draws the frames of the first `count` lanes. */
void feed_fill(feed *own, size_t count);
const lanes *feed_beat(const feed *own, uint32_t beat);

/* Without `by_model`, which takes far longer, the frame is taken to decode whole. */
frame_truth feed_truth(feed *own, size_t lane, size_t frame, bool by_model);

#endif
