/* What the library needs of a code beyond its interface. */
#ifndef POLARFI_CODE_CODE_H
#define POLARFI_CODE_CODE_H

#include "polarfi/code.h"

struct pfi_code {
    uint32_t length, info_bits;
    uint64_t *mask;
    uint32_t *info_set;
    bool by_5g; /* its channels rank by that order, and not by Z */
};

#endif
