/* Compares the steps that the RTL has made with the model's, to find the first that differs. */
#ifndef POLARFI_TB_VERIFY_LOCKSTEP_H
#define POLARFI_TB_VERIFY_LOCKSTEP_H

#include "model/stored.h"
#include "tb/verify/step_log.h"

typedef struct {
    bool available; /* false without the probes, or if the run was cut short */
    uint64_t steps_compared;
    char first_difference[512]; /* "first write that differs: ...", or a read; "" for none */
} lockstep_report;

/* An element as the model has it. */
typedef struct {
    message copies[PFI_MAX_COPIES];
    unsigned struck; /* a bit for each copy */
    uint32_t position;
} model_element;

typedef struct {
    step_log log;
    bool ignores_root, ignores_codewords; /* as the probe is missing, or shows something else */
    lockstep_report report;

    const pfi_code *code;
    const pfi_input *frame;
    uint64_t last_in_cycle;
    size_t steps_taken;      /* from the log */
    uint64_t model_cycle;    /* of the step under way, or 0 */
    model_element *elements; /* a level of width W starts at W */
} lockstep;

/* Logs the bench's runs from now on. NULL without the probes. */
lockstep *lockstep_attach(bench *rtl);
void lockstep_detach(lockstep *self);

/* Forgets the runs so far, and their report. */
void lockstep_restart(lockstep *self);

/* After a run, the model decodes each of its frames between these two, with lockstep_observe as
 * its observer. Cycles are counted from the frame's last input beat. */
void lockstep_begin_frame(lockstep *self, const pfi_code *code, const pfi_input *frame,
                          uint64_t last_in_cycle);
void lockstep_end_frame(lockstep *self, bool is_last);
pfi_store_observer lockstep_observe;

#endif
