/* Compares each step of one frame in the RTL with the model's, to find the first that differs. */
#ifndef POLARFI_TB_VERIFY_LOCKSTEP_H
#define POLARFI_TB_VERIFY_LOCKSTEP_H

#include "tb/verify/stimulus.h"

typedef struct {
    bool available; /* false without a debug build or its probed signals, or if the run was cut
                       short */
    uint64_t steps_compared;
    char first_difference[256]; /* "" if there is none */
    bool is_read;               /* and not a write */
} lockstep_report;

typedef struct lockstep lockstep;

/* After this, make one frame and then run it on the bench. */
lockstep *lockstep_attach(bench *rtl, const stimulus *source);
lockstep_report lockstep_detach(lockstep *self);

#endif
