/* Errors, packed bits and operating points. */
#ifndef POLARFI_BASE_H
#define POLARFI_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define PFI_API extern "C" __attribute__((visibility("default")))
#else
#define PFI_API __attribute__((visibility("default")))
#endif

#define PFI_VERSION "1.6.0"
#define PFI_MAX_LEVELS 24
#define PFI_MAX_LENGTH (UINT32_C(1) << PFI_MAX_LEVELS)

/* The version of the library that is linked. */
PFI_API const char *pfi_version(void);

/* The values are also the command's exit codes. */
typedef enum { PFI_OK, PFI_CHECK_FAILED, PFI_BAD_INPUT, PFI_SYSTEM_FAILED } pfi_status;

/* Filled in by a function that returns false or NULL. The pointer may be NULL. */
typedef struct {
    pfi_status status;
    char message[1024];
} pfi_error;

/* Bit vectors are packed: bit i is bit i % 64 of word i / 64. */
static inline size_t pfi_words(size_t bits) { return (bits + 63) / 64; }

static inline bool pfi_bit(const uint64_t *words, size_t index) {
    return (words[index / 64] >> (index % 64) & 1) != 0;
}

static inline void pfi_set_bit(uint64_t *words, size_t index, bool value) {
    const uint64_t bit = UINT64_C(1) << (index % 64);
    words[index / 64] = (words[index / 64] & ~bit) | (value ? bit : 0);
}

/* The values are those of the RTL's SCHEME parameter. */
typedef enum { PFI_IDEAL, PFI_DUP, PFI_TRIPLE, PFI_TMR } pfi_scheme;

/* The probability that an element protected by `scheme` reads as erased. */
PFI_API double pfi_residual_delta(pfi_scheme scheme, double delta);

/* A channel, and a decoder's faults. The caller may set any delta at any level. */
typedef struct {
    uint32_t length;                  /* N = 2^n, 1..PFI_MAX_LENGTH */
    double p;                         /* channel erasure probability */
    double delta[PFI_MAX_LEVELS + 1]; /* of a write to level 1..n; entry 0 is not used */
} pfi_point;

/* The point at which the `protect` levels nearest the root (0..n+1) use `scheme`. */
PFI_API bool pfi_point_init(pfi_point *point, uint32_t length, double p, double delta,
                            unsigned protect, pfi_scheme scheme, pfi_error *error);

#endif
