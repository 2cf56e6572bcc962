/* Where every syntax puts the values that it finds. They are checked on the way in,
 * and wait until a frame of them is complete. */
#ifndef POLARFI_FILES_FRAMES_VALUES_H
#define POLARFI_FILES_FRAMES_VALUES_H

#include "base/error.h"
#include "files/frames/advice.h"

typedef struct {
    pfi_frame_request request;
    double *items;
    size_t count, capacity;
    pfi_llr_tally tally;
    bool sign_extended, zero_extended; /* how a dump's negative words have been widened */
} pfi_values;

/* Both refuse a value with a message that begins with a verb, such as "is not 0 or 1". The caller
 * puts the value and its place before that. A word is one of a dump, written `width` bits wide. */
bool pfi_values_add(pfi_values *self, double value, pfi_error *error);
bool pfi_values_add_word(pfi_values *self, uint64_t word, unsigned width, pfi_error *error);

/* The same for a symbol that is known to be legal. */
bool pfi_values_push(pfi_values *self, double value, pfi_error *error);

PFI_PRINTF(2) void pfi_values_note(const pfi_values *self, const char *format, ...);
PFI_PRINTF(2) void pfi_values_warn(const pfi_values *self, const char *format, ...);

/* "N", "K", "A" or "E", for messages. */
static inline const char *pfi_count_name(const pfi_values *self) {
    if (pfi_reads_nr(&self->request)) return self->request.kind == PFI_OF_BITS ? "A" : "E";
    return self->request.kind == PFI_OF_BITS ? "K" : "N";
}

#endif
