/* The logic of a step: polar_pe_array, polar_pe_array_soft, and the vote on what they read. */
#ifndef POLARFI_MODEL_ELEMENTS_H
#define POLARFI_MODEL_ELEMENTS_H

#include "base/system.h"

/* Up to 64 messages of the erasure decoder. */
typedef struct {
    uint64_t plus, minus;
} pfi_rails;

static inline pfi_rails pfi_erasure_f(pfi_rails a, pfi_rails b) {
    return (pfi_rails){(a.plus & b.plus) | (a.minus & b.minus),
                       (a.plus & b.minus) | (a.minus & b.plus)};
}

static inline pfi_rails pfi_erasure_g(pfi_rails a, pfi_rails b, uint64_t sum) {
    const uint64_t flip = (a.plus ^ a.minus) & sum;
    const uint64_t plus = (a.plus ^ flip) | b.plus, minus = (a.minus ^ flip) | b.minus;
    return (pfi_rails){plus & ~minus, minus & ~plus};
}

/* sign(a) sign(b) min(|a|, |b|), without a branch on the signs. */
static inline int8_t pfi_soft_f(int8_t a, int8_t b) {
    const int8_t least = (int8_t)(a < b ? a : b), negated_most = (int8_t)(a < b ? -b : -a);
    return (int8_t)(least > negated_most ? least : negated_most);
}

static inline int8_t pfi_soft_g(int8_t a, int8_t b, bool sum, int most) {
    return pfi_clip((int8_t)((a ^ -sum) + sum) + b, most);
}

/* One rail of a protected level, from its copies. With two copies, the last is the second. */
static inline uint64_t pfi_vote(pfi_scheme scheme, uint64_t first, uint64_t second, uint64_t last) {
    return scheme == PFI_TMR ? (first & second) | (last & (first | second)) : first | second | last;
}

#endif
