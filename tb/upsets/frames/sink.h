/* A sink that keeps each beat waiting, and checks that it stays as it is meanwhile. */
#ifndef POLARFI_TB_UPSETS_FRAMES_SINK_H
#define POLARFI_TB_UPSETS_FRAMES_SINK_H

#include "tb/upsets/frames/script.h"
#include "tb/upsets/frames/wiring.h"

enum { MOST_BEAT_BITS = 8 + 1 + 19 };

/* It starts as all zero but for `stall`. */
typedef struct {
    uint32_t stall;                  /* from 1 to MOST_STALL_CYCLES */
    lanes waited[MOST_STALL_CYCLES]; /* for more than that many cycles */
    lanes beat[MOST_BEAT_BITS];      /* of the cycle before */
    lanes broke_rule;
} slow_sink;

static inline lanes sink_ready(const slow_sink *self) { return self->waited[self->stall - 1]; }

/* For each cycle, once the machine has settled. Only the `listening` lanes can break the rule. */
void sink_watch(slow_sink *self, const machine *chip, const stream_ports *ports, lanes listening);

#endif
