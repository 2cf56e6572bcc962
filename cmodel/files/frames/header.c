#include "files/frames/header.h"

#include "files/syntax/tokens.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* A shorter row of 0 and 1 is more likely a frame than the numbers of columns. */
enum { FEWEST_NUMBERED = 3 };

static char delimiter_of(const char *text) {
    const char *delimiter = ";\t,|";
    while (*delimiter != '\0' && strchr(text, *delimiter) == NULL) delimiter++;
    return *delimiter;
}

/* Takes the next column off `*rest`, which becomes NULL after the last. */
static pfi_span next_column(const char **rest, char delimiter) {
    const char *first = *rest + (delimiter == 0 ? strspn(*rest, " ") : 0), *at = first;
    for (bool is_quoted = false;
         *at != '\0' && (is_quoted || *at != (delimiter != 0 ? delimiter : ' ')); at++)
        is_quoted ^= *at == '"';
    *rest = at[delimiter == 0 ? strspn(at, " ") : 0] != '\0' ? at + 1 : NULL;
    return (pfi_span){first, at};
}

static pfi_span trimmed(pfi_span span) {
    while (span.at < span.end && strchr(" \t\"'", *span.at) != NULL) span.at++;
    while (span.at < span.end && strchr(" \t\"'", span.end[-1]) != NULL) span.end--;
    return span;
}

static bool is_among(pfi_span span, const char *words) {
    return pfi_is_among(span.at, pfi_span_length(span), words);
}

/* Neighbouring columns whose names differ only in their last number, such as llr[0] and llr[1]. */
typedef struct {
    pfi_span stem;
    size_t first, count;
    unsigned long from;
    bool in_order;
} name_run;

static name_run run_of(pfi_span name, size_t column) {
    const char *digits = name.end;
    while (digits > name.at && !isdigit((unsigned char)digits[-1])) digits--;
    const bool has_number = digits > name.at;
    while (digits > name.at && isdigit((unsigned char)digits[-1])) digits--;
    const bool has_stem = digits > name.at && (isalpha((unsigned char)*name.at) || *name.at == '_');
    /* A bare number must be written plainly, so that 00 or 0.0 can begin a frame. */
    const bool is_bare = digits == name.at &&
                         strspn(digits, "0123456789") == pfi_span_length(name) &&
                         (*digits != '0' || pfi_span_length(name) == 1);
    return (name_run){{name.at, digits},
                      column,
                      has_number && (has_stem || is_bare),
                      has_number ? strtoul(digits, NULL, 10) : 0,
                      true};
}

static bool extend(name_run *run, name_run next) {
    const size_t length = pfi_span_length(run->stem);
    if (run->count == 0 || next.count == 0 || length != pfi_span_length(next.stem) ||
        memcmp(run->stem.at, next.stem.at, length) != 0)
        return false;
    run->in_order &= next.from == run->from + run->count++;
    return true;
}

typedef struct {
    size_t columns, named; /* up to the last name, and those that are not empty */
    name_run run;          /* of a frame's length; if there are several, the one that says "llr" */
    size_t rivals;         /* other such runs */
    size_t llr_column;     /* the one that is named just so, unless that is the first */
} survey;

static bool says_llr(name_run run) {
    for (size_t k = 0; k + 3 <= pfi_span_length(run.stem); k++) {
        if (pfi_is_among(run.stem.at + k, 3, "llr")) return true;
    }
    return false;
}

static void enter(survey *self, name_run run, uint32_t count) {
    if (run.count != count || says_llr(run) < says_llr(self->run)) return;
    self->rivals = self->run.count != 0 && says_llr(run) == says_llr(self->run);
    self->run = run;
}

static survey survey_of(const char *text, uint32_t count) {
    survey self = {0};
    name_run run = {0};
    const char delimiter = delimiter_of(text);
    for (size_t column = 0; text != NULL; column++) {
        const pfi_span name = trimmed(next_column(&text, delimiter));
        self.named += name.at < name.end;
        if (name.at < name.end) self.columns = column + 1;
        if (is_among(name, "llr llrs")) self.llr_column = column;
        const name_run next = run_of(name, column);
        if (extend(&run, next)) continue;
        enter(&self, run, count);
        run = next;
    }
    enter(&self, run, count);
    return self;
}

bool pfi_numbers_columns(const pfi_values *values, const pfi_line *line) {
    const survey seen = survey_of(line->text, values->request.count);
    /* No program writes 1 2 3 4 as a header, but people type it as a frame. */
    return seen.run.count >= FEWEST_NUMBERED && seen.run.count == seen.named && seen.run.in_order &&
           pfi_span_length(seen.run.stem) == 0 && seen.run.from <= (delimiter_of(line->text) != 0);
}

bool pfi_is_title(const pfi_values *values, const pfi_line *line) {
    size_t words = 0, numbers = 0;
    for (pfi_span rest = pfi_span_of(line->text), cell;
         pfi_next_cell(values, &rest, false, &cell);) {
        const bool is_letter = pfi_span_length(cell) == 1 && isalpha((unsigned char)*cell.at) &&
                               values->request.kind == PFI_OF_LLRS &&
                               values->request.format != PFI_LLR_HEX;
        /* R names a column "x", which no simulator would put into quotes. Without them, letters
         * such as A to F prove nothing either way. */
        if (is_letter && cell.at > line->text && cell.at[-1] == '"') words++;
        else if (pfi_looks_like_value(values, cell)) numbers += !is_letter;
        else words += isalpha((unsigned char)*cell.at) || (unsigned char)*cell.at >= 0x80;
    }
    const name_run run = survey_of(line->text, values->request.count).run;
    const bool counts = run.count >= FEWEST_NUMBERED && run.in_order && run.from <= 1;
    /* In hex, c0 c1 c2 c3 are values. */
    return words > 0
               ? numbers <= words || counts
               : counts && pfi_span_length(run.stem) > 0 && values->request.format != PFI_LLR_HEX;
}

bool pfi_header_read(pfi_header *self, const pfi_values *values, const pfi_line *line,
                     pfi_error *error) {
    const survey seen = survey_of(line->text, values->request.count);
    free(self->text);
    *self = (pfi_header){.text = strdup(line->text),
                         .line = line->number,
                         .delimiter = delimiter_of(line->text),
                         .columns = seen.columns};
    if (self->text == NULL) return PFI_FAIL(error, "out of memory");
    const char *text = line->text;
    const pfi_span first = trimmed(next_column(&text, self->delimiter));
    self->names_index = first.at == first.end ||
                        strncmp(first.at, "Unnamed", strlen("Unnamed")) == 0 ||
                        is_among(first, "frame frames i id idx index n no nr row time");
    self->names_values =
        seen.run.count > 0 || (self->delimiter != 0 && seen.named == values->request.count);
    if (seen.run.count >= FEWEST_NUMBERED) {
        if (!seen.run.in_order || seen.rivals > 0)
            return PFI_REFUSE(error, "%s:%zu: %s", values->request.name, line->number,
                              seen.rivals > 0 ? "two groups of columns could each be a frame. Keep "
                                                "only one, or name its columns llr0, llr1 and so on"
                                              : "the numbers of the columns do not count upward. "
                                                "Put the columns in order, with index 0 first");
        self->first = seen.run.first;
        self->taken = seen.columns > seen.run.count ? seen.run.count : 0;
    } else if (seen.llr_column > 0 && seen.columns > 2 && self->delimiter != 0) {
        /* With one LLR in each row, the column before it must show that they are in order. */
        self->first = seen.llr_column - 1;
        self->taken = 2;
    }
    return true;
}

bool pfi_header_fits(const pfi_header *self, const pfi_line *row) {
    const char *text = row->text;
    const pfi_span first = trimmed(next_column(&text, self->delimiter));
    size_t columns = 1, filled = 1;
    for (; text != NULL; columns++) {
        if (pfi_span_length(trimmed(next_column(&text, self->delimiter))) > 0) filled = columns + 1;
    }
    return first.at < first.end && columns >= self->columns && filled <= self->columns;
}

bool pfi_header_select(const pfi_header *self, const pfi_values *values, const pfi_line *row,
                       pfi_span *span, pfi_error *error) {
    if (self->first == 0 && self->taken == 0) return true;
    size_t columns = 0, filled = 0;
    for (const char *text = row->text; text != NULL; columns++) {
        const pfi_span column = next_column(&text, self->delimiter);
        if (columns == self->first) span->at = column.at;
        if (columns + 1 == self->first + self->taken && self->taken > 0) span->end = column.end;
        if (pfi_span_length(trimmed(column)) > 0) filled = columns + 1;
    }
    return (columns >= self->columns && filled <= self->columns) ||
           PFI_REFUSE(error, "%s:%zu: the row has %zu columns, but the header on line %zu has %zu",
                      values->request.name, row->number, columns, self->line, self->columns);
}
