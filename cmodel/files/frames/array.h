/* Frames in a binary file: a .npy array, or raw values. */
#ifndef POLARFI_FILES_FRAMES_ARRAY_H
#define POLARFI_FILES_FRAMES_ARRAY_H

#include "base/text.h"
#include "files/frames/values.h"
#include "files/syntax/npy.h"

typedef struct {
    pfi_text *file;
    pfi_values *values;
    pfi_npy layout; /* of raw values, only the type is known, and the count is SIZE_MAX */
    size_t axis;    /* along which a frame lies */
    size_t frames;  /* that have been read */
    char *bytes;    /* one frame, or the whole array if its frames are interleaved */
    bool is_whole;
} pfi_frame_array;

/* Waits for no more of a pipe than it takes to tell. */
bool pfi_is_npy(pfi_text *file);

/* Free `bytes` whatever the result. */
bool pfi_frame_array_open(pfi_frame_array *self, pfi_text *file, pfi_values *values,
                          pfi_error *error);

/* Adds the next frame to the values, or nothing at the end of the file. */
bool pfi_frame_array_next(pfi_frame_array *self, pfi_error *error);

#endif
