/* The indices that differ only in some of their bits. */
#ifndef POLARFI_TB_VERIFY_SUBSETS_H
#define POLARFI_TB_VERIFY_SUBSETS_H

#include <stdint.h>

/* The subsets of a mask in turn, which ends on 0. */
static inline uint32_t next_within(uint32_t mask, uint32_t subset) {
    return (subset - mask) & mask;
}

#endif
