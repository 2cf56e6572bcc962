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

    /* For LLRs */
    pfi_llr_format format;
    unsigned word_bits;       /* of a dump */
    const pfi_system *system; /* that of a list decoder must have its code */
    bool has_gain;            /* otherwise the values must be bytes */

    /* Hears how the file is being read, and what looks wrong with it. */
    void (*tell)(bool is_warning, const char *message);
} pfi_frame_request;

#endif
