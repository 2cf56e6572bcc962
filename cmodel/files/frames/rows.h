/* Frames in the rows of a table: a frame in each row, one value in each row, or all frames in one
 * row. The first row settles which, and whether a column only numbers the rows. */
#ifndef POLARFI_FILES_FRAMES_ROWS_H
#define POLARFI_FILES_FRAMES_ROWS_H

#include "files/frames/header.h"

typedef struct {
    pfi_values *values;
    pfi_lines *lines;
    pfi_header header;

    size_t first_line; /* 0 until the layout is settled */
    size_t width;      /* of a row, in values; 0 if one row holds all frames */
    bool has_counter, has_decimal_commas, has_plain_commas;
    double first_index, next_index;
    uint64_t taken; /* values so far */
    double origin;  /* the address of the first of them, in a file for $readmemh */
} pfi_rows;

/* Adds the values of the current line, of which `span` is what follows any label. */
bool pfi_rows_read(pfi_rows *self, pfi_span span, pfi_error *error);

#endif
