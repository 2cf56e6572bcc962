/* Compares what the RTL put out with the golden model's prediction, and with what was sent. */
#ifndef POLARFI_TB_VERIFY_SCOREBOARD_H
#define POLARFI_TB_VERIFY_SCOREBOARD_H

#include "model/model.h"
#include "tb/verify/traffic.h"

typedef struct {
    char text[1024];       /* "" if nothing differs */
    bool names_its_cause;  /* down to a read or a write */
    const char *unchecked; /* what a test that passed could not check, or NULL */
    const char *left_out;  /* what the test is for, if the RTL's probes do not allow it at all */
    char unreached[256];   /* the cases that it has no frame for at these parameters, or "" */
} difference;

PFI_PRINTF(2) void difference_add(difference *found, const char *format, ...);

typedef struct {
    pfi_decoding model;
    bool dropped;            /* the frame's TLAST was misplaced */
    bool timed;              /* nothing stalled, so the cycle count must match */
    const uint64_t *message; /* NULL if the frame is not a codeword, or the decoder may err */
    counters before;
    bool cleared; /* clear_i was high */
} expectation;

counters counters_after(const expectation *expected);

/* Returns whether the frame is right. A rule broken on the bench comes before all else. */
bool scoreboard_check(const bench *self, const transfer *seen, const expectation *expected,
                      difference *found);

#endif
