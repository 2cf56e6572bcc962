/* The parameters that the RTL is elaborated with. */
#ifndef POLARFI_HOST_RTL_PARAMETERS_H
#define POLARFI_HOST_RTL_PARAMETERS_H

#include "base/soft.h"
#include "host/rtl_sources.h"

/* The values of GUARD. It is no part of a pfi_design: without an upset a guard changes no bit and
 * no cycle, so one golden model serves them all. */
typedef enum { GUARD_NONE, GUARD_CONTROL, GUARD_FULL } guard_level;

/* The parameters that a pfi_design has no room for. All zero is the plain erasure decoder. */
typedef struct {
    guard_level guard;
    unsigned q, channel_bits;
} rtl_variant;

static inline rtl_variant variant_of(guard_level guard, const pfi_soft *soft) {
    return pfi_is_soft(soft) ? (rtl_variant){guard, soft->q, soft->channel_bits}
                             : (rtl_variant){.guard = guard};
}

static inline bool variant_is_soft(rtl_variant variant) { return variant.q > PFI_ERASURE_BITS; }

/* Refuses a variant for RTL that lacks its parameters. */
bool rtl_takes_variant(const rtl_sources *rtl, rtl_variant variant, pfi_error *error);

/* Each as NAME, `between` and the value, for the caller to free. The variant's are among them only
 * where it needs them, so that RTL without those parameters works too. */
string_list rtl_parameters(const pfi_design *design, rtl_variant variant, char between);

#endif
