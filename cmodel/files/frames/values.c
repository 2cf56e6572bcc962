#include "files/frames/values.h"

#include "base/bits.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

bool pfi_values_push(pfi_values *self, double value, pfi_error *error) {
    if (self->count == self->capacity) {
        double *grown =
            pfi_reserve(self->items, &self->capacity, self->count + 1, sizeof *grown, error);
        if (grown == NULL) return false;
        self->items = grown;
    }
    self->items[self->count++] = value;
    return true;
}

static bool add_llr(pfi_values *self, double value, pfi_error *error) {
    const pfi_frame_request *request = &self->request;
    pfi_llr_tally_add(&self->tally, value);
    if (!request->has_gain && (value != floor(value) || value < INT8_MIN || value > INT8_MAX))
        return PFI_REFUSE(error, "is not a whole number from -128 to 127; %s",
                          pfi_advise_on_range(&self->tally, request).text);
    return pfi_values_push(self, value, error);
}

/* A negative word may be sign-extended to the width that it is written in. But then a word such as
 * 0080 is positive, and too large. */
bool pfi_values_add_word(pfi_values *self, uint64_t word, unsigned width, pfi_error *error) {
    const unsigned bits = self->request.word_bits;
    const uint64_t sign = UINT64_C(1) << (bits - 1);
    const bool is_extended = width > bits && (word | (sign - 1)) == pfi_ones(width);
    self->sign_extended |= is_extended;
    self->zero_extended |= word >> (bits - 1) == 1;
    if (word >> bits != 0 && !is_extended)
        return PFI_REFUSE(error,
                          "does not fit %u bits. Give the width of an LLR with --llr-bits; this "
                          "word needs %u. A word holds one LLR, and not several packed together",
                          bits, pfi_log2(word) + 1);
    if (self->sign_extended && self->zero_extended)
        return PFI_REFUSE(error,
                          "shows that the LLRs are wider than %u bits, because only some words "
                          "are sign-extended from that width. Give their width with --llr-bits",
                          bits);
    return add_llr(self, (double)(int64_t)(((word & pfi_ones(bits)) ^ sign) - sign), error);
}

bool pfi_values_add(pfi_values *self, double value, pfi_error *error) {
    if (isnan(value)) return PFI_REFUSE(error, "is not a number");
    if (self->request.kind != PFI_OF_LLRS)
        return value == 0 || value == 1
                   ? pfi_values_push(self, value, error)
                   : PFI_REFUSE(error, "is not 0 or 1%s",
                                self->request.kind == PFI_OF_SYMBOLS ? "; LLRs need -Q" : "");
    if (!pfi_is_dump(self->request.format)) return add_llr(self, value, error);
    if (value < 0 || value > UINT32_MAX || value != floor(value))
        return PFI_REFUSE(error, "is not an unsigned word of up to 32 bits. Signed and real "
                                 "values need no --llr-format");
    const unsigned width = value <= UINT8_MAX ? 8 : value <= UINT16_MAX ? 16 : 32;
    return pfi_values_add_word(self, (uint64_t)value, width, error);
}

#define TELL(is_warning) \
    char message[sizeof((pfi_error){0}.message)]; \
    va_list arguments; \
    va_start(arguments, format); \
    vsnprintf(message, sizeof message, format, arguments); \
    va_end(arguments); \
    self->request.tell(is_warning, message)

void pfi_values_note(const pfi_values *self, const char *format, ...) { TELL(false); }
void pfi_values_warn(const pfi_values *self, const char *format, ...) { TELL(true); }
