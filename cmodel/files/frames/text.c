#include "files/frames/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

void pfi_frame_text_open(pfi_frame_text *self, pfi_lines *lines, pfi_values *values) {
    *self = (pfi_frame_text){.rows = {.values = values, .lines = lines}, .lists.values = values};
}

void pfi_frame_text_close(pfi_frame_text *self) { free(self->rows.header.text); }

/* What follows a label such as "frame 3:" or "llr =", or the whole line. A label must be followed
 * by a list or a frame, so that "SNR = 2" stays a title. */
static pfi_span after_label(const pfi_values *values, const pfi_line *line) {
    const pfi_span whole = pfi_span_of(line->text);
    pfi_span rest = whole;
    for (const char *at = whole.at;
         (at = strpbrk(at, ":={(\"'")) != NULL && strchr(":=", *at) != NULL;)
        rest.at = ++at;
    const bool is_label = rest.at > whole.at && line->offset == 0 && !pfi_opens_list(whole) &&
                          (pfi_opens_list(rest) ||
                           pfi_count_cell_values(values, rest, false) >= values->request.count);
    return is_label ? rest : whole;
}

/* Labels may count the frames. But if their words differ, the lines hold different things. */
static bool check_label(pfi_frame_text *self, const pfi_line *line, const char *end,
                        pfi_error *error) {
    char letters[sizeof self->label] = "";
    size_t length = 0;
    for (const char *at = line->text; at < end && length + 1 < sizeof letters; at++) {
        if (isalpha((unsigned char)*at)) letters[length++] = *at;
    }
    if (self->label[0] == '\0') memcpy(self->label, letters, sizeof letters);
    return length == 0 || strcmp(letters, self->label) == 0 ||
           PFI_REFUSE(error,
                      "%s:%zu: this line is labelled '%s', but an earlier one '%s'. Keep only the "
                      "lines of the frames",
                      self->rows.values->request.name, line->number, letters, self->label);
}

/* pandas writes 0 above a single column. With an index, the empty cell before it gives it away.
 * Without one, only the number of lines does. */
static bool heads_one_column(pfi_frame_text *self, const pfi_line *line) {
    const uint32_t count = self->rows.values->request.count;
    const char *text = line->text;
    if (count == 1) return false;
    const size_t lead = strspn(text, ",;\t\"");
    if (text[lead] != '0' || text[lead + 1 + strspn(text + lead + 1, ",;\t\"")] != '\0')
        return false;
    if (strcspn(text, ",;\t") < lead) {
        const pfi_line *next = pfi_lines_peek(self->rows.lines, 1);
        return next != NULL && strspn(next->text, ",;\t") == 0;
    }
    const size_t remaining = pfi_lines_remaining(self->rows.lines);
    self->begins_with_0 = remaining == SIZE_MAX;
    return remaining != SIZE_MAX && remaining > 0 && remaining % count == 0;
}

/* Whether a line of numbers is a header. If nothing follows it, it is a frame. */
static bool is_numbered_header(pfi_frame_text *self, const pfi_line *line) {
    const pfi_values *values = self->rows.values;
    if (self->rows.header.names_values) return false;
    if (heads_one_column(self, line)) return true;
    if (!pfi_numbers_columns(values, line)) return false;
    if (values->request.kind != PFI_OF_LLRS) return true;
    self->noted_line = line->number;
    pfi_values_note(
        values,
        "%s:%zu: this line counts upward, so it is taken as a header unless it is the last line. "
        "If it is a frame, write a 0 before its first value",
        values->request.name, line->number);
    return pfi_lines_peek(self->rows.lines, 1) != NULL;
}

static void note_titles(const pfi_frame_text *self) {
    const pfi_values *values = self->rows.values;
    const size_t first = self->first_title, last = self->rows.header.line;
    if (first < last)
        pfi_values_note(values, "%s: lines %zu to %zu are skipped as titles or a header",
                        values->request.name, first, last);
    else if (first != 0 && first != self->noted_line)
        pfi_values_note(values, "%s: line %zu is skipped as a header", values->request.name, first);
}

static bool read_line(pfi_frame_text *self, const pfi_line *line, pfi_error *error) {
    const pfi_values *values = self->rows.values;
    const pfi_span span = self->lists.depth > 0 || self->rows.header.first > 0
                              ? pfi_span_of(line->text)
                              : after_label(values, line);
    if (self->state == PFI_IN_TITLES) {
        const bool opens_list = pfi_opens_list(span);
        if (span.at == line->text && !opens_list &&
            (pfi_is_title(values, line) || is_numbered_header(self, line))) {
            if (self->first_title == 0) self->first_title = line->number;
            return pfi_header_read(&self->rows.header, values, line, error);
        }
        self->state = opens_list ? PFI_IN_LISTS : PFI_IN_ROWS;
        note_titles(self);
    }
    return check_label(self, line, span.at, error) &&
           (self->state == PFI_IN_LISTS ? pfi_lists_read(&self->lists, line, span, error)
                                        : pfi_rows_read(&self->rows, span, error));
}

static bool finish(const pfi_frame_text *self, pfi_error *error) {
    const pfi_values *values = self->rows.values;
    const pfi_frame_request *request = &values->request;
    if (self->state == PFI_IN_TITLES && self->first_title != 0)
        return PFI_REFUSE(error, "%s:%zu: this is not a row of %s, and no frame follows it",
                          request->name, self->first_title,
                          request->kind == PFI_OF_LLRS ? "numbers" : "0 and 1");
    if (self->state == PFI_IN_LISTS && !pfi_lists_finish(&self->lists, error)) return false;
    return values->count == 0 ||
           PFI_REFUSE(error, "%s ends within a frame, after %zu of its %s = %u values. %s",
                      request->name, values->count, pfi_count_name(values), request->count,
                      self->begins_with_0 && values->count == 1
                          ? "If the 0 on the first line is a header, the frames above are wrong: "
                            "remove it, or give the file by name and not through a pipe"
                          : "The file is truncated, lacks a value, or is for another code");
}

bool pfi_frame_text_next(pfi_frame_text *self, pfi_error *error) {
    pfi_lines *lines = self->rows.lines;
    const pfi_values *values = self->rows.values;
    while (values->count < values->request.count) {
        const pfi_line *line = pfi_lines_peek(lines, 0);
        if (line == NULL && lines->text.failed) *error = lines->error;
        if (line == NULL) return !lines->text.failed && finish(self, error);
        if (!read_line(self, line, error)) return false;
        self->line = line->number;
        pfi_lines_advance(lines);
    }
    return true;
}
