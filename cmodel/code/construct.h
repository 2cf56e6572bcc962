/* Ranking channels by reliability. */
#ifndef POLARFI_CODE_CONSTRUCT_H
#define POLARFI_CODE_CONSTRUCT_H

#include "polarfi/soft.h"

/* All N channels, best first, with the code's information channels ahead of its frozen ones.
 * The caller frees the array. */
uint32_t *pfi_rank_channels(const pfi_soft *soft, const pfi_code *code, const pfi_point *point,
                            pfi_error *error);

#endif
