/* The lines of a file of frames, without comments and blank lines, and with a view of the next
 * few. */
#ifndef POLARFI_FILES_FRAMES_LINES_H
#define POLARFI_FILES_FRAMES_LINES_H

#include "base/text.h"

enum { PFI_LINES_AHEAD = 4 };

/* A line, or a piece of a long one. */
typedef struct {
    char *text;
    size_t number, offset;
    bool continues;
} pfi_line;

typedef struct {
    pfi_text text;
    pfi_line queue[PFI_LINES_AHEAD];
    size_t queued;
    bool in_comment, has_ended;
    pfi_error error; /* if `text.failed` is set */
} pfi_lines;

/* Line 0 is the current one. NULL at the end of the file, and after an error. Looking further ahead
 * waits for a pipe, so it is only for lines that are no frame by themselves. */
const pfi_line *pfi_lines_peek(pfi_lines *self, size_t ahead);
void pfi_lines_advance(pfi_lines *self);

/* How many lines follow the current one, or SIZE_MAX if the file cannot be read twice. */
size_t pfi_lines_remaining(pfi_lines *self);

void pfi_lines_close(pfi_lines *self);

#endif
