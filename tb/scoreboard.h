/* Compares what the RTL put out with the golden model's prediction, and with what was sent. */
#ifndef POLARFI_TB_SCOREBOARD_H
#define POLARFI_TB_SCOREBOARD_H

#include "tb/bench.h"

typedef struct {
    char text[1024]; /* "" if nothing differs */
} difference;

typedef struct {
    pfi_result model;
    bool dropped;            /* the frame's TLAST was misplaced */
    bool timed;              /* nothing stalled, so the cycle count must match */
    const uint64_t *message; /* NULL if the frame is not a codeword */
} expectation;

/* Returns whether the frame is right. A rule broken on the bench comes before all else. */
bool scoreboard_check(const bench *own, const transfer *seen, const expectation *expected,
                      difference *found);

#endif
