/* The steps of 5G NR around the polar code: segmentation and rate matching, and their inverses. */
#ifndef POLARFI_NR_CHAIN_H
#define POLARFI_NR_CHAIN_H

#include "nr/plan.h"

/* Which bit of the block's payload a segment has at `index`. Negative for a 0 that was added. */
int32_t pfi_nr_payload_index(const pfi_nr_plan *plan, unsigned segment, uint32_t index);

/* From A bits to E. `code` has the plan's mask. */
void pfi_nr_encode(const pfi_nr_plan *plan, const pfi_code *code, const uint64_t *payload,
                   uint64_t *sent);

/* From the E values received to the N of one segment. Repeated bits are added up. A punctured bit
 * gets 0, and a shortened one infinity. A NaN counts as 0. */
void pfi_nr_recover(const pfi_nr_plan *plan, const double *received, unsigned segment,
                    double *values);

/* Puts the bits that a decoder has given for one segment into the block's payload. */
void pfi_nr_join(const pfi_nr_plan *plan, unsigned segment, const uint64_t *decoded,
                 uint64_t *payload);

#endif
