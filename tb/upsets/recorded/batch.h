/* The workload of any design: its recorded inputs are played, and its outputs compared with those
 * of the last lane, which gets no upset. */
#ifndef POLARFI_TB_UPSETS_RECORDED_BATCH_H
#define POLARFI_TB_UPSETS_RECORDED_BATCH_H

#include "tb/upsets/workload.h"

/* For a recorded_target. */
extern const workload recorded_workload;

#endif
