#include "files/syntax/rows.h"

#include "base/bits.h"

#include <math.h>
#include <string.h>

void pfi_split_row(const pfi_token *first, char delimiter, pfi_row *row) {
    const char *at = first->text;
    while (at[-1] != '\n') at--;
    bool quoted = false;
    size_t index = 0;
    row->count = 0;
    row->end = pfi_next_line(first);
    for (const pfi_token *token = first; token < row->end;
         at = token->text + token->length, token++) {
        index += delimiter == ' ' && token > first &&
                 !(token->quoted && memchr(at, '"', (size_t)(token->text - at)) == NULL);
        for (; delimiter != ' ' && at < token->text; at++) {
            quoted = quoted != (*at == '"');
            index += *at == delimiter && !quoted;
        }
        if (index >= PFI_MAX_COLUMNS) {
            row->count = 0;
            return;
        }
        while (row->count <= index) row->cells[row->count++] = (pfi_cell){token, token};
        row->cells[index].end = token + 1;
    }
}

bool pfi_cell_names_use(pfi_cell cell) {
    return cell.end == cell.first + 1 &&
           pfi_token_among(cell.first, "information info data frozen i f");
}

double pfi_cell_value(pfi_cell cell) {
    const pfi_token *first = cell.first;
    if (cell.end == first + 2 && first->text[first->length] == ',' &&
        first[1].text == first->text + first->length + 1) {
        char pointed[64];
        const int length = snprintf(pointed, sizeof pointed, "%.*s.%.*s", (int)first->length,
                                    first->text, (int)first[1].length, first[1].text);
        return (size_t)length < sizeof pointed ? pfi_number_value(pointed, (size_t)length)
                                               : (double)NAN;
    }
    if (cell.end != first + 1) return (double)NAN;
    if (pfi_is_number(first)) return pfi_token_value(first);
    if (pfi_token_among(first, "information info data i yes y")) return 1;
    return pfi_token_among(first, "frozen f no n") ? 0 : (double)NAN;
}

static void survey_cell(pfi_column *self, pfi_cell cell, pfi_cell top, size_t row) {
    const double value = pfi_cell_value(cell);
    const bool is_word = !isnan(value) && pfi_is_word(cell.first);
    if (row == 0) {
        self->least = self->most = value;
        self->counts_rows = value == 0 || value == 1;
    }
    self->counts_rows = self->counts_rows && !is_word && value == self->least + (double)row;
    if (cell.first == cell.end) return;
    self->filled++;
    self->numbers += !isnan(value) && !is_word;
    self->flag_words += is_word;
    self->flags += value == 0 || value == 1;
    self->whole += value == floor(value);
    self->least = fmin(self->least, value);
    self->most = fmax(self->most, value);
    self->varies = self->varies || cell.first->length != top.first->length ||
                   memcmp(cell.first->text, top.first->text, top.first->length) != 0;
}

void pfi_survey_table(pfi_table *table) {
    pfi_row top, row;
    pfi_split_row(table->body, table->delimiter, &top);
    table->count = top.count;
    for (size_t k = 0; k < PFI_MAX_COLUMNS; k++)
        table->columns[k].name = (pfi_cell){table->body, table->body};
    for (const pfi_token *line = table->body; line->kind != PFI_TOKEN_END;
         line = row.end, table->rows++) {
        pfi_split_row(line, table->delimiter, &row);
        table->count = pfi_max(table->count, row.count);
        for (size_t k = 0; k < table->count; k++) {
            const pfi_cell none = {line, line};
            survey_cell(&table->columns[k], k < row.count ? row.cells[k] : none,
                        k < top.count ? top.cells[k] : none, table->rows);
        }
    }
    if (table->header == table->body) return;
    pfi_split_row(table->header, table->delimiter, &row);
    /* R, and pandas on a terminal, give the column of row numbers no name. */
    const size_t unnamed = row.count + 1 == table->count && table->columns[0].counts_rows;
    for (size_t k = 0; k < row.count && k + unnamed < table->count; k++) {
        pfi_column *each = &table->columns[k + unnamed];
        each->name = row.cells[k];
        each->role = pfi_role_of(each->name.first, each->name.end);
    }
}

bool pfi_column_is(const pfi_column *self, const char *name) {
    if (self->name.first == self->name.end) return false;
    const pfi_token *last = self->name.end - 1;
    const size_t length = (size_t)(last->text + last->length - self->name.first->text);
    return length == strlen(name) && strncasecmp(self->name.first->text, name, length) == 0;
}

size_t pfi_find_column(const pfi_table *table, const char *name) {
    size_t k = 0;
    while (k < table->count && !pfi_column_is(&table->columns[k], name)) k++;
    return k < table->count ? k : PFI_NO_COLUMN;
}

bool pfi_holds_text(const pfi_column *self) { return self->filled > 0 && self->numbers == 0; }

bool pfi_covers_all_channels(const pfi_table *table, size_t column) {
    const pfi_column *each = &table->columns[column];
    return pfi_is_power_of_two(table->rows) && each->filled == table->rows && each->least <= 1 &&
           each->least >= 0 && each->most - each->least + 1 == (double)table->rows;
}

pfi_key pfi_column_key(const pfi_column *self) {
    return self->name.end == self->name.first + 1 && !self->varies ? pfi_key_of(self->name.first)
                                                                   : PFI_KEY_NONE;
}
