/* Turns the values of one frame of a file into what an encoder or a decoder takes. For an NR block
 * that includes rate recovery, as repeated values are added up before they are rounded. */
#ifndef POLARFI_FILES_FRAMES_CONVERT_H
#define POLARFI_FILES_FRAMES_CONVERT_H

#include "files/frames/advice.h"
#include "nr/plan.h"

typedef struct {
    const pfi_frame_request *request;
    pfi_nr_plan plan; /* it has no segments unless the values are those received for an NR block */
    uint32_t length;
    int8_t *frame; /* of that length */
} pfi_converter;

/* The request must outlive it. Free `frame` whatever the result. */
bool pfi_converter_open(pfi_converter *self, const pfi_frame_request *request, pfi_error *error);

/* Fills `frame`. The tally counts the LLRs that came from the file. */
void pfi_convert(const pfi_converter *self, const double *values, pfi_llr_tally *tally);

#endif
