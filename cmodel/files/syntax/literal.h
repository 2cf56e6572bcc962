/* Numbers as C, Python, Verilog and VHDL spell them. */
#ifndef POLARFI_FILES_SYNTAX_LITERAL_H
#define POLARFI_FILES_SYNTAX_LITERAL_H

#include "polarfi/base.h"

/* A whole number in digits. */
typedef struct {
    const char *digits, *end; /* there may be underscores between */
    unsigned radix;
    uint32_t width; /* in bits: as it states, or else what its digits hold; 0 for a bare decimal */
    bool sized;     /* it states that, as 6'd27 does */
} pfi_literal;

/* Reads 0x1B, 0b11, 6'd27, x"1B" or 16#1B#, or else bare digits if `radix` is not 0. */
bool pfi_literal_read(const char *text, size_t length, unsigned radix, pfi_literal *literal);

/* Rounded beyond 53 bits. */
double pfi_literal_value(const pfi_literal *literal);

/* Sets its ones among the `width` bits from `offset`. False if it does not fit them. */
bool pfi_literal_store(const pfi_literal *literal, uint64_t *bits, size_t offset, uint32_t width);

/* Any literal, a real number, true or false; otherwise NaN. */
double pfi_number_value(const char *text, size_t length);

#endif
