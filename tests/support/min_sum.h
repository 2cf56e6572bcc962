/* The arithmetic of the textbook decoders, which shares nothing with the library's. */
#ifndef POLARFI_TESTS_SUPPORT_MIN_SUM_H
#define POLARFI_TESTS_SUPPORT_MIN_SUM_H

#include <stdlib.h>

static inline int clip(int value, int limit) {
    return value > limit ? limit : value < -limit ? -limit : value;
}

static inline int sign(int value) { return (value > 0) - (value < 0); }

static inline int min_sum(int a, int b) {
    return sign(a) * sign(b) * (abs(a) < abs(b) ? abs(a) : abs(b));
}

#endif
