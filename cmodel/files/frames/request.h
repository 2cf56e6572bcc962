/* What a reader of frames is asked for. */
#ifndef POLARFI_FILES_FRAMES_REQUEST_H
#define POLARFI_FILES_FRAMES_REQUEST_H

#include "base/system.h"
#include "files/llr_format.h"

/* A value of a frame is a bit, a bit or PFI_ERASED_SYMBOL, or an LLR. */
typedef enum { PFI_OF_BITS, PFI_OF_SYMBOLS, PFI_OF_LLRS } pfi_frame_kind;

enum { PFI_ERASED_SYMBOL = 2 };

typedef struct {
    const char *name; /* of the file, in messages */
    pfi_frame_kind kind;
    uint32_t count;  /* of values in a frame */
    size_t max_line; /* so many bytes of a line are held at once */

    /* Bits and symbols may have none. That of a list decoder must have its code. If it has an NR
     * block, a frame of the file is that block's A bits, or its E values as they were received. */
    const pfi_system *system;

    /* For LLRs */
    pfi_llr_format format;
    unsigned word_bits; /* of a dump */
    bool has_gain;      /* otherwise the values must be bytes */

    /* Hears how the file is being read, and what looks wrong with it. */
    void (*tell)(bool is_warning, const char *message);
} pfi_frame_request;

static inline bool pfi_reads_nr(const pfi_frame_request *self) {
    return self->system != NULL && self->system->link.nr.kind != PFI_NO_NR;
}

static inline double pfi_applied_gain(const pfi_frame_request *self) {
    return self->has_gain ? self->system->link.gain : 1;
}

#endif
