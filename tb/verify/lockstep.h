/* Compares the steps that the RTL has made with the model's, to find the first that differs. */
#ifndef POLARFI_TB_VERIFY_LOCKSTEP_H
#define POLARFI_TB_VERIFY_LOCKSTEP_H

#include "tb/verify/mirror.h"
#include "tb/verify/step_log.h"

typedef struct {
    bool available; /* false without the probes, or if the run was cut short */
    bool has_sorts; /* the forks and the choice of a list were compared too */
    uint64_t steps_compared;
    char first_difference[512]; /* "first write that differs: ...", or the like; "" for none */
    bool is_in_a_sort;          /* and not in a message */
} lockstep_report;

typedef struct {
    step_log log;
    mirror model;
    /* As the probe is missing, or shows something else */
    bool ignores_root, ignores_codewords, ignores_sorts;
    lockstep_report report;

    const pfi_code *code;
    uint64_t last_in_cycle;
    size_t steps_taken, sorts_taken; /* from the log */
    uint64_t model_cycle;            /* of the step under way, or 0 */
} lockstep;

/* Logs the bench's runs from now on. NULL without the probes. */
lockstep *lockstep_attach(bench *rtl);
void lockstep_detach(lockstep *self);

/* Both forget the runs so far, and the second also their report. */
void lockstep_forget_steps(lockstep *self);
void lockstep_restart(lockstep *self);

/* After a run, the model decodes each of its frames between these two, with the two functions
 * after them as its observers. Cycles are counted from the frame's last input beat. */
void lockstep_begin_frame(lockstep *self, const pfi_code *code, const pfi_input *frame,
                          uint64_t last_in_cycle);
void lockstep_end_frame(lockstep *self, const pfi_decoding *result, bool is_last);
pfi_store_observer lockstep_observe;
pfi_fork_observer lockstep_observe_fork;

#endif
