/* Recognises LLRs that are being read in the wrong way, and says which options would be right. */
#ifndef POLARFI_FILES_FRAMES_ADVICE_H
#define POLARFI_FILES_FRAMES_ADVICE_H

#include "files/frames/request.h"

typedef struct {
    char text[400]; /* empty if there is nothing to say */
} pfi_advice;

typedef struct {
    /* Of the values as the file has them */
    uint64_t count, negative, fractional, zeros, ones;
    double most;
    bool in_hex;          /* some value was written as 0x1f or 5'h1f */
    bool has_high_digits; /* some value has a decimal digit above 1, which binary words lack */

    /* Of those that the gain scales, which for an NR block are the sums of repeated values */
    uint64_t llrs, zero_llrs, vanished, clipped;
    double magnitudes; /* the sum of the finite ones, before the gain */
} pfi_llr_tally;

void pfi_llr_tally_add(pfi_llr_tally *self, double value);
void pfi_llr_tally_scale(pfi_llr_tally *self, const pfi_frame_request *request, double value);

/* The warning that the values deserve. */
pfi_advice pfi_advise_on_values(const pfi_llr_tally *self, const pfi_frame_request *request);

/* What to do about a value that is no byte, and that the tally has counted. */
pfi_advice pfi_advise_on_range(const pfi_llr_tally *self, const pfi_frame_request *request);

/* The options for a dump whose largest word is `most`. */
pfi_advice pfi_dump_options(bool in_hex, double most);

/* The raw format that a file's first bytes suggest, or PFI_LLR_AUTO if they look like text. */
pfi_llr_format pfi_guess_format(const unsigned char *bytes, size_t size);

#endif
