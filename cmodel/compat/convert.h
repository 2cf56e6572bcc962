/* The released structs as internal ones. Nothing outside this folder knows the released structs. */
#ifndef POLARFI_COMPAT_CONVERT_H
#define POLARFI_COMPAT_CONVERT_H

#include "model/frame.h"

/* All zero is the erasure channel, as NULL is. */
struct pfi_soft {
    pfi_channel channel;
    unsigned q, channel_bits;
    double gain, ebn0;
};

/* `design` and `point` may be NULL. The system refers to the point. */
pfi_system pfi_system_of_design(const pfi_soft *soft, const pfi_design *design,
                                const pfi_code *code, double p);
pfi_system pfi_system_of_point(const pfi_soft *soft, const pfi_point *point, const pfi_code *code);

/* It shares the frame's arrays. */
pfi_input pfi_input_of(const pfi_frame *frame);

#endif
