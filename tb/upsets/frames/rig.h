/* A machine with a source and a sink in each lane. Lanes drift apart after an upset, so each has
 * its own handshakes, and its own record of what came out.
 *
 * Three frames are offered back to back, but the third only once the first has come out. So it
 * enters after the upset, however much the decoder can buffer. The script may put a set or a rest
 * before them, slow the sink, or have more frames that go one at a time. */
#ifndef POLARFI_TB_UPSETS_FRAMES_RIG_H
#define POLARFI_TB_UPSETS_FRAMES_RIG_H

#include "tb/upsets/frames/feed.h"
#include "tb/upsets/frames/sink.h"

typedef struct {
    uint64_t first_end; /* the cycle of the first frame's last output beat */
    uint64_t last_out;  /* that of the latest output beat */
    uint32_t frames_out;
    uint32_t frames_let_in; /* after the first, when they go one at a time */
    bool has_extra, has_stray;
} lane_record;

/* The lanes that offer the same beat. Those of a set and of the frames are counted as one. */
typedef struct {
    lanes members;
    uint32_t beat;
} beat_group;

typedef struct {
    uint64_t cycle;
    uint64_t first_in;    /* the cycle of the first frame's first input beat */
    uint64_t longest_gap; /* before an output beat of any lane */
    lanes listening;      /* to the others nothing more can happen that counts */
    lanes answered;       /* the first frame is out */
    lanes finished;       /* all are */
    lanes moved;          /* a beat has, or has waited, since rig_remember */
    lanes held;           /* their next beat is not yet on offer */
    lanes
        pausing[MOST_GAP_CYCLES]; /* they have had a beat taken, that many cycles before the last */
    lanes at_set, at_last, took_all;
    uint64_t remembered_at, memory_span; /* the latter is 0 until rig_remember */
    slow_sink sink;
    lane_record records[LANE_COUNT];
} rig_progress;

typedef struct {
    machine chip;
    machine earlier; /* see rig_remember */
    const stream_ports *ports;
    const feed *frames;
    trial_script script;
    uint64_t watchdog; /* a lane in which no beat comes out for longer has ended */
    uint32_t set_beats, frame_beats, frame_bytes, endless_beats;

    rig_progress now;
    output_frame *outputs; /* lane after lane */
    uint8_t *bytes;
    beat_group groups[2][LANE_COUNT]; /* in order; a cycle moves them from one list to the other */
    size_t group_list, group_count;
} rig;

/* The feed must have the script's frames. The script's own pauses are added to the watchdog. */
rig *rig_create(const program *code, pfi_kernel kernel, const stream_ports *ports,
                const feed *frames, const trial_script *script, uint64_t watchdog);
void rig_destroy(rig *self);

/* `ready` has been through wiring_start. The first `count` lanes are used. */
void rig_begin(rig *self, const machine *ready, size_t count);

/* Ends a cycle in which the machine has settled. */
void rig_clock(rig *self);
void rig_run(rig *self, uint64_t cycles);

/* Brings `listening` up to date with the watchdog. */
void rig_check_watchdog(rig *self);

void rig_remember(rig *self);

/* A lane that is back in a state that it had at an earlier call, and has moved no beat since, never
 * will. No upset may be still to come. */
void rig_end_still_lanes(rig *self);

/* It refers to the rig. */
trial_output rig_output(const rig *self, size_t lane);

#endif
