#include "files/frames/rows.h"

#include "base/bits.h"
#include "files/syntax/sheet.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const pfi_line *current(const pfi_rows *self) { return pfi_lines_peek(self->lines, 0); }

static double hex_value(pfi_span cell) {
    pfi_literal word;
    return pfi_literal_read(cell.at, pfi_span_length(cell), 16, &word) ? pfi_literal_value(&word)
                                                                       : (double)NAN;
}

/* A testbench may print an index as "3:". */
static pfi_span without_colon(pfi_span cell) {
    return (pfi_span){cell.at, cell.end - (cell.end > cell.at && cell.end[-1] == ':')};
}

/* Beside hex words, an index may be in either radix. */
static bool is_index(const pfi_rows *self, pfi_span cell, double index) {
    cell = without_colon(cell);
    return pfi_cell_number(cell) == index ||
           (self->values->request.format == PFI_LLR_HEX && hex_value(cell) == index);
}

/* Whether the first cells of the next rows count upward. One row proves nothing, and two rows of
 * bits may begin with 0 and 1 by chance. */
static bool finds_counter(pfi_rows *self, pfi_span span) {
    const pfi_values *values = self->values;
    pfi_span cell;
    if (!pfi_next_cell(values, &span, false, &cell)) return false;
    const double first = self->first_index = self->next_index =
        pfi_cell_number(without_colon(cell));
    size_t rows = 1;
    for (; rows < pfi_min(PFI_LINES_AHEAD, pfi_max(values->request.count, 3)); rows++) {
        const pfi_line *row = pfi_lines_peek(self->lines, rows);
        if (row == NULL) break;
        span = pfi_span_of(row->text);
        if (!pfi_header_select(&self->header, values, row, &span, NULL) ||
            !pfi_next_cell(values, &span, false, &cell) ||
            !is_index(self, cell, first + (double)rows))
            return false;
    }
    return rows >= 3 || ((first == 0 || first == 1) && values->request.kind == PFI_OF_LLRS &&
                         (rows == 2 || self->header.text != NULL));
}

static bool pass_counter(pfi_rows *self, pfi_span *span, bool decimal_commas, pfi_error *error) {
    pfi_span cell = {span->at, span->at};
    pfi_next_cell(self->values, span, decimal_commas, &cell);
    if (!is_index(self, cell, self->next_index)) {
        if (self->taken % self->values->request.count != 0 ||
            !is_index(self, cell, self->first_index))
            return PFI_REFUSE(error,
                              "%s:%zu: the index column should have %.0f here. A row is missing or "
                              "out of order, or else that column is no index",
                              self->values->request.name, current(self)->number, self->next_index);
        self->next_index = self->first_index;
    }
    self->next_index++;
    return true;
}

/* $readmemh's @ADDRESS may say where the file begins, but must not leave a gap after that. */
static bool pass_address(pfi_rows *self, pfi_span *span, pfi_error *error) {
    pfi_span rest = *span, cell;
    if (!pfi_is_dump(self->values->request.format) ||
        !pfi_next_cell(self->values, &rest, false, &cell) || *cell.at++ != '@')
        return true;
    *span = rest;
    if (self->taken == 0) self->origin = hex_value(cell);
    return hex_value(cell) == self->origin + (double)self->taken ||
           PFI_REFUSE(error,
                      "%s:%zu: this is not the next address. Give every word, in the order of the "
                      "addresses",
                      self->values->request.name, current(self)->number);
}

/* A line that is a frame when its commas separate is read so, unless an earlier line has
 * shown that they are decimal ones. */
static bool has_decimal_commas(pfi_rows *self, pfi_span span) {
    const pfi_values *values = self->values;
    const pfi_frame_request *request = &values->request;
    if (request->kind != PFI_OF_LLRS || request->format != PFI_LLR_AUTO || self->has_plain_commas ||
        !pfi_may_have_decimal_commas(span))
        return false;
    if (self->has_decimal_commas) return true;
    const size_t cells = pfi_count_cell_values(values, span, true);
    const bool is_frame = pfi_count_cell_values(values, span, false) == request->count;
    if (is_frame && cells > 1)
        pfi_values_warn(values,
                        "%s:%zu: the commas are read as separators, which gives %s values. "
                        "If they are decimal commas, the frame is too short",
                        request->name, current(self)->number, pfi_count_name(values));
    self->has_plain_commas =
        is_frame || (cells == 1 && self->first_line == 0 &&
                     (self->header.delimiter == ',' || finds_counter(self, span)));
    self->has_decimal_commas = !self->has_plain_commas;
    if (self->has_decimal_commas)
        pfi_values_note(values, "%s:%zu: the commas are read as decimal commas", request->name,
                        current(self)->number);
    return self->has_decimal_commas;
}

/* Settles the layout by the first row. If none fits, it is the usual one, which the row breaks. */
static void choose_layout(pfi_rows *self, pfi_span span, bool decimal_commas) {
    const pfi_values *values = self->values;
    const pfi_frame_request *request = &values->request;
    const pfi_line *line = current(self);
    pfi_span rest = span, cell;
    pfi_next_cell(values, &rest, decimal_commas, &cell);
    const size_t all = pfi_count_cell_values(values, span, decimal_commas),
                 others = pfi_count_cell_values(values, rest, decimal_commas),
                 count = request->count;
    self->first_line = line->number;
    self->width = count;
    self->has_plain_commas = !decimal_commas && memchr(rest.at, ',', pfi_span_length(rest)) != NULL;
    if (all == count && !line->continues) return;
    self->has_counter =
        (others == count || others == 1) && !line->continues && finds_counter(self, span);
    if (self->has_counter) {
        self->width = others;
        pfi_values_note(values, "%s: the column that numbers the rows is skipped", request->name);
    } else if (request->kind == PFI_OF_LLRS && (all % count == 0 || line->continues)) {
        self->width = 0;
    } else if (all == 1 || (request->format == PFI_LLR_HEX && count % all == 0 && all > 2)) {
        self->width = all;
    }
    if (self->width != count)
        pfi_values_note(values, "%s: every %s = %zu values %s are read as a frame", request->name,
                        pfi_count_name(values), count,
                        self->width == 0 ? "of the one long line" : "on consecutive lines");
}

/* An empty cell at either end is harmless, unless the row then lacks a value. */
static bool refuse_row(const pfi_rows *self, pfi_span span, size_t found, pfi_error *error) {
    const pfi_values *values = self->values;
    const pfi_line *line = current(self);
    if (found + 1 == self->width) {
        const char *tabs = memmem(span.at, pfi_span_length(span), "\t\t", 2);
        const char *empty = tabs != NULL                                                  ? tabs + 1
                            : span.at == span.end || strchr(",;\t", span.end[-1]) != NULL ? span.end
                            : strchr(",;\t\"", *span.at) != NULL && (found == 0 || *span.at != '"')
                                ? span.at
                                : NULL;
        if (empty != NULL) return pfi_refuse_empty_cell(values, line, empty, error);
    }
    if (self->width != values->request.count)
        return PFI_REFUSE(error,
                          "%s:%zu: the line has %zu values, but line %zu has %zu. Write one value "
                          "or one frame on every line",
                          values->request.name, line->number, found, self->first_line, self->width);
    return pfi_refuse_count(
        values, line, found,
        line->number != self->first_line || values->request.kind != PFI_OF_LLRS ? ""
        : found == self->width + 1 ? ". An index column needs a header, or must count upward"
                                   : ". If each frame is a column, transpose the table. If a frame "
                                     "takes several lines, write one value a line",
        error);
}

static bool add_cells(pfi_rows *self, pfi_span span, bool decimal_commas, pfi_error *error) {
    pfi_values *values = self->values;
    const size_t before = values->count;
    const pfi_line *line = current(self);
    pfi_span rest = span, cell;
    for (const char *gap = NULL; pfi_next_cell(values, &rest, decimal_commas, &cell);
         gap = cell.end) {
        if ((gap != NULL && !pfi_check_gap(values, line, (pfi_span){gap, cell.at}, error)) ||
            !pfi_add_cell(values, line, cell, error))
            return false;
    }
    const size_t found = values->count - before;
    self->taken += found;
    if (self->width != 0) return found == self->width || refuse_row(self, span, found, error);
    if (line->number != self->first_line)
        return PFI_REFUSE(error,
                          "%s:%zu: line %zu has %" PRIu64
                          " values, but a frame has %s = %u. Several frames "
                          "may share a line only if it is the only one. If each frame is a column, "
                          "transpose the table",
                          values->request.name, line->number, self->first_line, self->taken - found,
                          pfi_count_name(values), values->request.count);
    return true;
}

/* The header says that the first column is an index, whatever that holds. With one value in each
 * row it is kept, because it must then count. */
static void settle_header(pfi_rows *self, pfi_span span) {
    pfi_header *header = &self->header;
    const pfi_values *values = self->values;
    if (header->text == NULL) return;
    const bool is_pair = header->columns == 2 && values->request.count > 1 &&
                         pfi_count_cell_values(values, span, header->delimiter != ',') <= 2;
    if (header->taken == 0 && header->names_index && header->delimiter != 0 &&
        header->columns > 1 && !is_pair && pfi_header_fits(header, current(self)))
        header->first = 1;
    if (header->first > 0 || header->taken > 0)
        pfi_values_note(values, "%s: only columns %zu to %zu are read, as the header suggests",
                        values->request.name, header->first + 1,
                        header->taken > 0 ? header->first + header->taken : header->columns);
}

bool pfi_rows_read(pfi_rows *self, pfi_span span, pfi_error *error) {
    const pfi_values *values = self->values;
    const pfi_line *line = current(self);
    /* Joined files repeat their header. */
    if (self->header.text != NULL && strcmp(line->text, self->header.text) == 0 &&
        self->width > 1 && self->taken % values->request.count == 0) {
        pfi_values_note(values, "%s:%zu: this line repeats the header, and is skipped",
                        values->request.name, line->number);
        return true;
    }
    if (!pass_address(self, &span, error)) return false;
    pfi_span rest = span, cell;
    /* pandas writes a missing value as "" if it is alone on its line. */
    if (!pfi_next_cell(values, &rest, false, &cell) &&
        (self->width != 1 || strchr(span.at, '"') == NULL))
        return true;
    if (self->first_line == 0) settle_header(self, span);
    if (!pfi_header_select(&self->header, values, line, &span, error)) return false;
    const bool decimal_commas = has_decimal_commas(self, span);
    if (self->first_line == 0) choose_layout(self, span, decimal_commas);
    return (!self->has_counter || pass_counter(self, &span, decimal_commas, error)) &&
           add_cells(self, span, decimal_commas, error);
}
