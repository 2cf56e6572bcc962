/* Frames in brackets: JSON, and arrays as NumPy, Python, MATLAB and C write them. Each innermost
 * list is a frame, or else one list holds all frames. Lines may break anywhere between values. */
#ifndef POLARFI_FILES_FRAMES_LISTS_H
#define POLARFI_FILES_FRAMES_LISTS_H

#include "files/frames/cells.h"

typedef struct {
    pfi_values *values;
    size_t depth;
    size_t open_count;          /* of values since the last list ended */
    size_t lists, first_length; /* of the lists that have ended */
    bool after_key, skips;      /* a key's value is next; the current list is not of frames */
    /* The latest key, that of the current list, that of the frames, and the first that was not. */
    char key[32], list_key[32], read_key[32], skipped_key[32];
} pfi_lists;

/* Whether the span, which is the start of a file's data, opens a list. */
bool pfi_opens_list(pfi_span span);

/* Adds the values of the line, of which `span` is what follows any label. */
bool pfi_lists_read(pfi_lists *self, const pfi_line *line, pfi_span span, pfi_error *error);

/* Checks how the file ended. */
bool pfi_lists_finish(const pfi_lists *self, pfi_error *error);

#endif
