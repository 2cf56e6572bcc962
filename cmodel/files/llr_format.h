/* How a file stores its LLRs, where its contents cannot tell. */
#ifndef POLARFI_FILES_LLR_FORMAT_H
#define POLARFI_FILES_LLR_FORMAT_H

#include <stdbool.h>

typedef enum {
    PFI_LLR_AUTO, /* signed numbers as text, or .npy */
    PFI_LLR_INT8,
    PFI_LLR_INT16,
    PFI_LLR_FLOAT32,
    PFI_LLR_FLOAT64,
    PFI_LLR_HEX,
    PFI_LLR_UNSIGNED
} pfi_llr_format;

/* Ends with NULL. */
extern const char *const pfi_llr_format_names[];

/* Text of two's-complement words, as a testbench dumps them. */
static inline bool pfi_is_dump(pfi_llr_format format) { return format >= PFI_LLR_HEX; }

/* Little-endian values with nothing around them. */
static inline bool pfi_is_raw(pfi_llr_format format) {
    return format != PFI_LLR_AUTO && !pfi_is_dump(format);
}

#endif
