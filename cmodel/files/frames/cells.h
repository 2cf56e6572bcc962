/* Splits a line of text into cells, and reads the values that a cell holds. */
#ifndef POLARFI_FILES_FRAMES_CELLS_H
#define POLARFI_FILES_FRAMES_CELLS_H

#include "files/frames/lines.h"
#include "files/frames/values.h"

/* A cell, or any other part of a line. */
typedef struct {
    const char *at, *end;
} pfi_span;

pfi_span pfi_span_of(const char *text);
static inline size_t pfi_span_length(pfi_span span) { return (size_t)(span.end - span.at); }

/* Takes the next cell off `rest`, passing spaces, quotes, brackets and empty cells. With
 * `decimal_commas`, a comma does not end a cell. False if none is left. */
bool pfi_next_cell(const pfi_values *values, pfi_span *rest, bool decimal_commas, pfi_span *cell);

/* A cell holds one LLR, or any number of symbols. */
size_t pfi_count_cell_values(const pfi_values *values, pfi_span span, bool decimal_commas);

/* Whether there are commas, and each of them could be a decimal one. */
bool pfi_may_have_decimal_commas(pfi_span span);

/* NaN if the cell is no number. */
double pfi_cell_number(pfi_span cell);

/* Whether it is a value in some format, if perhaps a missing or an unknown one. */
bool pfi_looks_like_value(const pfi_values *values, pfi_span cell);

bool pfi_add_cell(pfi_values *values, const pfi_line *line, pfi_span cell, pfi_error *error);

/* Refuses two separators with no cell between them, within a gap between cells. */
bool pfi_check_gap(const pfi_values *values, const pfi_line *line, pfi_span gap, pfi_error *error);

/* Refuses the empty cell that ends at `at`. */
bool pfi_refuse_empty_cell(const pfi_values *values, const pfi_line *line, const char *at,
                           pfi_error *error);

/* Refuses a frame of `found` values. `advice` is "" or further sentences. */
bool pfi_refuse_count(const pfi_values *values, const pfi_line *line, size_t found,
                      const char *advice, pfi_error *error);

#endif
