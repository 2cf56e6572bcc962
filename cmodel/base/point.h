/* Range checks for the numbers that define a point. */
#ifndef POLARFI_BASE_POINT_H
#define POLARFI_BASE_POINT_H

#include "polarfi/base.h"

bool pfi_check_length(uint64_t length, uint32_t least, uint32_t most, pfi_error *error);
bool pfi_check_info_bits(uint32_t length, uint32_t info_bits, pfi_error *error);
bool pfi_check_probability(const char *name, double value, pfi_error *error);
bool pfi_check_protection(uint32_t length, unsigned protect, pfi_scheme scheme, pfi_error *error);

#endif
