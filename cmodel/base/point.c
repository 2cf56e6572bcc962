#include "base/point.h"

#include "base/bits.h"
#include "base/error.h"

#include <inttypes.h>

bool pfi_check_length(uint64_t length, uint32_t least, uint32_t most, pfi_error *error) {
    if (pfi_is_power_of_two(length) && length >= least && length <= most) return true;
    return PFI_REFUSE(error, "N must be a power of two from %u to %u, not %" PRIu64, least, most,
                      length);
}

bool pfi_check_info_bits(uint32_t length, uint32_t info_bits, pfi_error *error) {
    return info_bits <= length ||
           PFI_REFUSE(error, "K must be at most N = %u, not %u", length, info_bits);
}

bool pfi_check_probability(const char *name, double value, pfi_error *error) {
    if (value >= 0 && value <= 1) return true;
    return PFI_REFUSE(error, "%s must be from 0 to 1, not %g", name, value);
}

bool pfi_check_protection(uint32_t length, unsigned protect, pfi_scheme scheme, pfi_error *error) {
    const unsigned most = pfi_log2(length) + 1;
    if (protect > most) {
        return PFI_REFUSE(error, "protect must be from 0 to %u at N = %u, not %u", most, length,
                          protect);
    }
    if ((unsigned)scheme > PFI_TMR)
        return PFI_REFUSE(error, "the scheme must be from 0 to 3 (ideal, dup, triple or tmr)");
    return true;
}
