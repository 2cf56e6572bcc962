/* Compares each write of one frame in the RTL with the model's, to find the first that differs. */
#ifndef POLARFI_TB_LOCKSTEP_H
#define POLARFI_TB_LOCKSTEP_H

#include "tb/bench.h"

typedef struct {
    bool available; /* false without a debug build, or if an edit has renamed the probed signals */
    uint64_t steps_compared;
    char first_difference[256]; /* "" if there is none */
} lockstep_report;

typedef struct lockstep lockstep;

/* After this, decode one frame on the model and then run it on the bench. */
lockstep *lockstep_attach(bench *rtl, pfi_model *model);
lockstep_report lockstep_detach(lockstep *own);

#endif
