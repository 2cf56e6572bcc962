/* The workload of a sign-off. Its targets are those of a guard_check, and a trial's `broken_rules`
 * are the promises that it breaks. */
#ifndef POLARFI_TB_UPSETS_GUARDS_REFEREE_H
#define POLARFI_TB_UPSETS_GUARDS_REFEREE_H

#include "tb/upsets/workload.h"

extern const workload guard_workload;

#endif
