#include "campaign/kinds/stored_code.h"

#include "base/bits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char hex_digits[] = "0123456789abcdef";

/* The highest index comes first. */
char *code_to_hex(const pfi_code *code) {
    const size_t digits = (pfi_code_length(code) + 3) / 4;
    char *text = must_allocate(digits + 3, 1), *end = stpcpy(text, "0x");
    for (size_t k = 0; k < digits; k++)
        end[k] = hex_digits[pfi_field(pfi_code_mask(code), 4 * (digits - 1 - k), 4)];
    return text;
}

pfi_code *code_from_hex(const char *text, uint32_t length, uint32_t info_bits, pfi_error *error) {
    const size_t digits = (length + 3) / 4;
    pfi_code *code = NULL;
    if (has_prefix(text, "0x") && strlen(text) == digits + 2 &&
        strspn(text + 2, hex_digits) == digits) {
        uint64_t *mask = must_allocate(pfi_words(4 * digits), sizeof *mask);
        for (size_t k = 0; k < digits; k++)
            pfi_set_field(mask, 4 * k, 4,
                          (uint64_t)(strchr(hex_digits, text[digits + 1 - k]) - hex_digits));
        code = pfi_code_from_mask(length, mask, error);
        free(mask);
        if (code == NULL || pfi_code_info_bits(code) == info_bits) return code;
    }
    pfi_code_destroy(code);
    pfi_set_error(error, PFI_BAD_INPUT, "its code must be N bits in hex, K of them set");
    return NULL;
}
