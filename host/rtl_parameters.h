/* The parameters that the RTL is elaborated with. */
#ifndef POLARFI_HOST_RTL_PARAMETERS_H
#define POLARFI_HOST_RTL_PARAMETERS_H

#include "host/rtl_sources.h"
#include "polarfi/model.h"

/* The values of GUARD. It is no part of a pfi_design: without an upset a guard changes no bit and
 * no cycle, so one golden model serves them all. */
typedef enum { GUARD_NONE, GUARD_CONTROL, GUARD_FULL } guard_level;

/* Refuses a guard for RTL that has no such parameter. */
bool rtl_takes_guard(const rtl_sources *rtl, guard_level guard, pfi_error *error);

/* Each as NAME, `between` and the value, for the caller to free. GUARD is among them only if there
 * is a guard, so that RTL without that parameter works too. */
string_list rtl_parameters(const pfi_design *design, guard_level guard, char between);

#endif
