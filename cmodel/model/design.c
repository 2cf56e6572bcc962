/* The sizes that follow from the RTL's parameters; polar_pkg.sv has the same. */
#include "base/bits.h"
#include "base/error.h"
#include "base/point.h"
#include "polarfi/model.h"

#include <math.h>

bool pfi_design_check(const pfi_design *design, pfi_error *error) {
    if (!pfi_check_length(design->length, 2, PFI_MAX_LENGTH, error) ||
        !pfi_check_protection(design->length, design->protect, design->scheme, error)) {
        return false;
    }
    if (!pfi_is_power_of_two(design->pes) || design->pes > design->length / 2) {
        return PFI_REFUSE(error, "P must be a power of two from 1 to %u at N = %u, not %u",
                          design->length / 2, design->length, design->pes);
    }
    return (unsigned)design->schedule <= PFI_FULL ||
           PFI_REFUSE(error, "the schedule must be 0 or 1");
}

unsigned pfi_design_copies(const pfi_design *design, unsigned level) {
    if (design->length == 0 || level + design->protect <= pfi_log2(design->length) ||
        design->scheme == PFI_IDEAL)
        return 1;
    return design->scheme == PFI_DUP ? 2 : 3;
}

uint32_t pfi_design_first_lane(const pfi_design *design, unsigned copy) {
    if (copy == 0 || design->protect > PFI_MAX_LEVELS + 1) return 0;
    const uint32_t widest_protected = (UINT32_C(1) << design->protect) / 2;
    return design->pes + (copy - 1) * (uint32_t)pfi_min(design->pes, widest_protected);
}

uint32_t pfi_design_lanes(const pfi_design *design) {
    if (design->length == 0) return 0;
    return pfi_design_first_lane(design, pfi_design_copies(design, pfi_log2(design->length)));
}

uint64_t pfi_threshold(double delta) { return (uint64_t)round(fmin(fmax(delta, 0), 1) * 0x1p32); }
double pfi_threshold_delta(uint64_t threshold) { return (double)threshold * 0x1p-32; }
