/* What the library needs of a code beyond its interface. */
#ifndef POLARFI_CODE_CODE_H
#define POLARFI_CODE_CODE_H

#include "base/bits.h"
#include "polarfi/code.h"

struct pfi_code {
    uint32_t length, info_bits;
    uint64_t *mask;
    uint32_t *info_set;
    bool by_5g; /* its channels rank by that order, and not by Z */
};

/* Encodes each `width` bits of a word on their own. Doing so again gives the bits back. */
static inline uint64_t pfi_encode_word(uint64_t bits, uint32_t width) {
    for (unsigned stage = 0; 1U << stage < width; stage++)
        bits ^= bits >> (1U << stage) & pfi_lower_of_pairs(stage);
    return bits;
}

#endif
