/* Included ahead of Verilator's run-time library. A user's $display must not mix with results, and
 * whatever stops a simulation must fail a frame and not end the process. */
#ifndef POLARFI_TB_SHIM_HOOKS_H
#define POLARFI_TB_SHIM_HOOKS_H

__attribute__((format(printf, 1, 2))) int polar_shim_print(const char *format, ...);

#define VL_PRINTF polar_shim_print
#define VL_USER_FINISH
#define VL_USER_STOP
#define VL_USER_FATAL
#ifndef VL_TIME_CONTEXT
#define VL_TIME_CONTEXT
#endif

#endif
