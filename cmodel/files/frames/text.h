/* Frames as text. Passes the titles and the header, and gives the other lines to the reader of rows
 * or to that of lists. */
#ifndef POLARFI_FILES_FRAMES_TEXT_H
#define POLARFI_FILES_FRAMES_TEXT_H

#include "files/frames/lists.h"
#include "files/frames/rows.h"

typedef struct {
    pfi_rows rows;
    pfi_lists lists;
    enum { PFI_IN_TITLES, PFI_IN_ROWS, PFI_IN_LISTS } state;
    size_t line;        /* the latest that was read */
    size_t first_title; /* its line, or 0 */
    size_t noted_line;  /* a header that has had a note of its own */
    char label[32];     /* the letters of the first label */
    bool begins_with_0; /* which may be the header of one column */
} pfi_frame_text;

void pfi_frame_text_open(pfi_frame_text *self, pfi_lines *lines, pfi_values *values);

/* Adds values until there are enough for a frame, or until the file ends. */
bool pfi_frame_text_next(pfi_frame_text *self, pfi_error *error);

void pfi_frame_text_close(pfi_frame_text *self);

#endif
