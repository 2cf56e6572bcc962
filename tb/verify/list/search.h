/* Searches the model for frames that meet a list's cases. It takes no seed, so it finds the same
 * frames in every run. */
#ifndef POLARFI_TB_VERIFY_LIST_SEARCH_H
#define POLARFI_TB_VERIFY_LIST_SEARCH_H

#include "base/random.h"
#include "tb/verify/list/cases.h"

typedef struct {
    /* The frame that was found last */
    pfi_code *code;
    pfi_crc crc;
    pfi_input *frame;

    case_tally *cases;
    pfi_random random;
    uint32_t free_bits;
    unsigned tries_left; /* with this set */
    bool aims;           /* at a remainder for one path */
    pfi_error *error;
} frame_search;

/* For the kinds of case from `first` to `last`. Call search_close whatever the result. */
bool search_open(frame_search *self, const pfi_decoder *decoder, case_kind first, case_kind last,
                 pfi_error *error);
void search_close(frame_search *self);

/* Finds a frame that meets a new case. False once all are met or it gives up, or after an error. */
bool search_on(frame_search *self);

/* Replaces the CRC at the end of `count` bits, so that a check of them leaves this remainder. */
uint64_t with_remainder(uint64_t bits, uint32_t count, pfi_crc crc, uint32_t remainder);

#endif
