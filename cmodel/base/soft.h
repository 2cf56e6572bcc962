/* A pfi_soft as a value, for the library and the programs built with it. */
#ifndef POLARFI_BASE_SOFT_H
#define POLARFI_BASE_SOFT_H

#include "polarfi/soft.h"

enum { PFI_ERASURE_BITS = 2, PFI_MAX_LLR = 127, PFI_LLR_VALUES = 2 * PFI_MAX_LLR + 1 };

/* All zero is the erasure channel too. */
struct pfi_soft {
    pfi_channel channel;
    unsigned q, channel_bits;
    double gain, ebn0;
};

static inline bool pfi_is_soft(const pfi_soft *soft) {
    return soft != NULL && soft->channel != PFI_BEC;
}

static inline pfi_soft pfi_soft_copy(const pfi_soft *soft) {
    return soft != NULL ? *soft : (pfi_soft){.channel = PFI_BEC};
}

/* The largest magnitude in that many bits. */
static inline int pfi_most_llr(unsigned bits) { return (1 << (bits - 1)) - 1; }

static inline int8_t pfi_clip(int value, int most) {
    const int below_most = value < most ? value : most;
    return (int8_t)(below_most > -most ? below_most : -most);
}

double pfi_default_gain(unsigned q, unsigned channel_bits);

/* Any erasure channel passes. */
bool pfi_check_soft(const pfi_soft *soft, pfi_error *error);

#endif
