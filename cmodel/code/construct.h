/* Ranking channels by reliability. */
#ifndef POLARFI_CODE_CONSTRUCT_H
#define POLARFI_CODE_CONSTRUCT_H

#include "base/system.h"

/* The `info_bits` channels that fail least. A tie goes to the higher index. */
pfi_code *pfi_system_construct(const pfi_system *system, uint32_t info_bits, pfi_error *error);

/* All N channels, best first, with the code's information channels ahead of its frozen ones.
 * The caller frees the array. */
uint32_t *pfi_rank_channels(const pfi_system *system, pfi_error *error);

#endif
