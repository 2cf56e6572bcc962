/* Included ahead of Verilator's run-time library. A user's $display must not mix with results, and
 * a failed assertion must fail a frame and not end the process. */
#ifndef POLARFI_TB_SHIM_HOOKS_H
#define POLARFI_TB_SHIM_HOOKS_H

#include <stdio.h>

#define VL_PRINTF(...) fprintf(stderr, __VA_ARGS__)
#define VL_USER_FATAL
#ifndef VL_TIME_CONTEXT
#define VL_TIME_CONTEXT
#endif

#endif
