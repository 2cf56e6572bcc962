/* The lines above the first frame: titles, and the header that names the columns. */
#ifndef POLARFI_FILES_FRAMES_HEADER_H
#define POLARFI_FILES_FRAMES_HEADER_H

#include "files/frames/cells.h"

typedef struct {
    char *text; /* NULL if the file has none */
    size_t line;
    char delimiter; /* 0 if spaces separate the columns */
    size_t columns;
    size_t first, taken; /* the columns to read; `taken` is 0 for all from `first` on */
    bool names_index;    /* its first column is empty, or has a name such as "frame" */
    bool names_values;   /* it has a name for each value of a frame, so it is no mere title */
} pfi_header;

/* Whether the line is words rather than values, or numbered names such as b0, b1, b2. */
bool pfi_is_title(const pfi_values *values, const pfi_line *line);

/* Whether the line is 0, 1, 2 and so on, as pandas and spreadsheets number the columns of frames.
 */
bool pfi_numbers_columns(const pfi_values *values, const pfi_line *line);

/* Takes the line as the header, in place of an earlier one. The caller frees `text`. */
bool pfi_header_read(pfi_header *self, const pfi_values *values, const pfi_line *line,
                     pfi_error *error);

/* Whether the first row has as many columns as the header, and something in the first of them. */
bool pfi_header_fits(const pfi_header *self, const pfi_line *row);

/* Narrows `span`, which is the whole row, to the columns that are to be read. */
bool pfi_header_select(const pfi_header *self, const pfi_values *values, const pfi_line *row,
                       pfi_span *span, pfi_error *error);

#endif
