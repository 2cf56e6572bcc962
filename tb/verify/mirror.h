/* The model's messages, rebuilt from what it tells its observers. */
#ifndef POLARFI_TB_VERIFY_MIRROR_H
#define POLARFI_TB_VERIFY_MIRROR_H

#include "model/stored.h"
#include "tb/verify/message.h"

typedef struct {
    uint8_t copies[PFI_MAX_COPIES]; /* messages */
    uint8_t struck;                 /* a bit for each copy */
    uint32_t position;
} model_element;

/* The SC core has one place and one bank. */
typedef struct {
    pfi_decoder decoder;
    const pfi_input *frame;
    unsigned input_level; /* holds the frame's LLRs: 0, or the level that a short block fills */
    unsigned alive;
    uint8_t banks[PFI_MAX_LIST][PFI_MAX_LEVELS + 1]; /* that hold each level of each place */
    model_element *elements; /* N for each bank, in which a level of width W starts at W */
} mirror;

void mirror_open(mirror *self, const pfi_decoder *decoder);
void mirror_close(mirror *self);

void mirror_begin_frame(mirror *self, const pfi_input *frame, uint32_t length);
void mirror_write(mirror *self, const pfi_stored *write);
void mirror_fork(mirror *self, const pfi_fork *fork);

/* Lane k of a write. */
message mirror_written(const mirror *self, const pfi_stored *write, unsigned k);

/* An element of a bank's level, and what a read of it gives. Every bank shows the input. */
model_element mirror_element(const mirror *self, unsigned bank, unsigned level, uint32_t index);
message mirror_voted(const mirror *self, unsigned bank, unsigned level, uint32_t index);

/* What the path in a place reads. */
static inline message mirror_read(const mirror *self, unsigned place, unsigned level,
                                  uint32_t index) {
    return mirror_voted(self, self->banks[place][level], level, index);
}

#endif
