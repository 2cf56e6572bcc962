#include "files/syntax/columns.h"

#include "files/syntax/choose.h"
#include "files/syntax/titles.h"

#include <math.h>
#include <stdlib.h>

static bool holds_flags(const pfi_column *self) {
    return self->filled > 0 && self->flags == self->filled && !self->counts_rows;
}

static bool holds_values(const pfi_column *self) {
    return !self->counts_rows && !self->is_spare && pfi_column_key(self) == PFI_KEY_NONE &&
           (self->numbers > 0 || holds_flags(self));
}

static bool holds_channels(const pfi_column *self) {
    return holds_values(self) && !holds_flags(self) && self->whole == self->numbers &&
           (self->role == PFI_ROLE_CHANNELS || pfi_names_polarity(self->role));
}

static bool is_counter(const pfi_column *self) { return self->counts_rows; }
static bool holds_ranks(const pfi_column *self) {
    return holds_values(self) && self->role == PFI_ROLE_RANKS;
}

/* The one column of a kind, or PFI_NO_COLUMN. */
static size_t only_column(const pfi_table *table, bool (*is_kind)(const pfi_column *),
                          size_t except) {
    size_t found = PFI_NO_COLUMN, count = 0;
    for (size_t k = 0; k < table->count; k++) {
        if (k != except && is_kind(&table->columns[k]) && count++ == 0) found = k;
    }
    return count == 1 ? found : PFI_NO_COLUMN;
}

static bool refuse_columns(const pfi_sheet *sheet, const pfi_table *table, const char *complaint,
                           pfi_error *error) {
    char names[400] = "";
    for (size_t k = 0; k < table->count; k++) {
        const pfi_cell name = table->columns[k].name;
        PFI_APPEND(names, "%s%zu", k > 0 ? ", " : "", k + 1);
        if (name.first != name.end) PFI_APPEND(names, " (%.*s%s)", PFI_SHOWN(name.first));
    }
    return PFI_REFUSE(error, "%s:%u: %s. Give --code-array with the name or number of a column: %s",
                      sheet->name, table->header->line, complaint, names);
}

/* Gives the column with the entries, and the one that says which channel each row is for. */
static bool choose_columns(const pfi_sheet *sheet, const pfi_table *table, size_t *chosen,
                           size_t *key, pfi_error *error) {
    const size_t channels = only_column(table, holds_channels, PFI_NO_COLUMN),
                 flags = only_column(table, holds_flags, PFI_NO_COLUMN);
    const bool is_keyed = channels != PFI_NO_COLUMN && pfi_covers_all_channels(table, channels);
    size_t values = 0, notes = 0;
    for (size_t k = 0; k < table->count; k++) {
        values += k != channels && holds_values(&table->columns[k]);
        notes += pfi_holds_text(&table->columns[k]) && table->columns[k].varies;
    }
    if (table->wanted != PFI_NO_COLUMN) *chosen = table->wanted;
    else if (channels != PFI_NO_COLUMN && (!is_keyed || values == 0)) *chosen = channels;
    else if (values == 0)
        *chosen = notes == 0
                      ? only_column(table, is_counter,
                                    table->columns[1].counts_rows && table->columns[0].counts_rows
                                        ? 0
                                        : PFI_NO_COLUMN)
                      : PFI_NO_COLUMN;
    else if (values == 1) *chosen = only_column(table, holds_values, channels);
    else *chosen = flags != PFI_NO_COLUMN ? flags : only_column(table, holds_ranks, PFI_NO_COLUMN);
    *key = is_keyed && *chosen != channels ? channels : PFI_NO_COLUMN;
    if (*chosen == PFI_UNKNOWN_COLUMN)
        return refuse_columns(sheet, table, "the table has no such column", error);
    if (*chosen == PFI_NO_COLUMN)
        return refuse_columns(sheet, table, "it is not clear which column is the code", error);
    if (table->wanted == PFI_NO_COLUMN && flags != PFI_NO_COLUMN && flags != *chosen &&
        table->columns[flags].varies)
        return refuse_columns(sheet, table,
                              "the table has flags for some channels, but not for all", error);
    return true;
}

static bool add_cell(pfi_sheet *sheet, pfi_cell cell, pfi_error *error) {
    const double value = pfi_cell_value(cell);
    if (!isnan(value))
        return pfi_entries_add(&sheet->data, (pfi_entry){value, cell.first}, sheet->name, error);
    return PFI_REFUSE_TOKEN(
        sheet, pfi_is_number(cell.first) ? cell.end - 1 : cell.first, error, "%s",
        pfi_is_number(cell.end - 1) ? "shares its cell with another number" : "is not a number");
}

static bool read_column(pfi_sheet *sheet, const pfi_table *table, size_t column, pfi_error *error) {
    pfi_row row;
    for (const pfi_token *line = table->body; sheet->data.count < table->columns[column].filled;
         line = row.end) {
        pfi_split_row(line, table->delimiter, &row);
        if (column >= row.count || row.cells[column].first == row.cells[column].end)
            return PFI_REFUSE(error, "%s:%u: column %zu is empty here, but goes on below",
                              sheet->name, line->line, column + 1);
        if (pfi_cell_names_use(row.cells[column])) sheet->role = PFI_ROLE_INFO;
        if (!add_cell(sheet, row.cells[column], error)) return false;
    }
    return true;
}

/* Moves each entry to the place of its row's channel. */
static bool sort_by_key(pfi_sheet *sheet, const pfi_table *table, size_t key, pfi_error *error) {
    pfi_entries values = sheet->data;
    sheet->data = (pfi_entries){0};
    pfi_entry *sorted = pfi_allocate(table->rows, sizeof *sorted, error);
    bool ok = sorted != NULL && read_column(sheet, table, key, error) &&
              (values.count == table->rows ||
               PFI_REFUSE_ENTRY(sheet, sheet->data.items[values.count], error,
                                "is a channel that has no value in its row"));
    for (size_t k = 0; ok && k < table->rows; k++) {
        pfi_entry *place =
            &sorted[(size_t)(sheet->data.items[k].value - table->columns[key].least)];
        ok = place->token == NULL ||
             PFI_REFUSE_ENTRY(sheet, sheet->data.items[k], error,
                              "is a duplicate: each channel may appear only once");
        *place = values.items[k];
    }
    free(values.items);
    free(sheet->data.items);
    sheet->data = (pfi_entries){sorted, table->rows, table->rows};
    return ok;
}

/* `construct` writes a row for each code, with a list in one cell. */
static bool read_own_result(pfi_sheet *sheet, const pfi_table *table, size_t column,
                            const pfi_code_hints *hints, pfi_error *error) {
    pfi_row row, chosen = {0};
    for (const pfi_token *line = table->body; line->kind != PFI_TOKEN_END; line = row.end) {
        pfi_split_row(line, table->delimiter, &row);
        if (row.count < table->count)
            return PFI_REFUSE(error, "%s:%u: the row is truncated", sheet->name, line->line);
        if (table->rows > 1 &&
            !pfi_suits_hints(hints, pfi_cell_value(row.cells[0]), pfi_cell_value(row.cells[1])))
            continue;
        if (chosen.count > 0)
            return PFI_REFUSE(
                error,
                "%s:%u: this row holds a second code. Pick one with -N and -K, or keep one row",
                sheet->name, line->line);
        chosen = row;
    }
    if (chosen.count == 0)
        return PFI_REFUSE(error, "%s has no row with the N and K that were asked for", sheet->name);
    for (size_t k = 0; k < 2; k++)
        pfi_state(&sheet->facts, k == 0 ? PFI_KEY_LENGTH : PFI_KEY_INFO_BITS,
                  pfi_cell_value(chosen.cells[k]), chosen.cells[k].first->line);
    for (const pfi_token *token = chosen.cells[column].first; token < chosen.cells[column].end;
         token++) {
        if (!pfi_sheet_add(sheet, token, error)) return false;
    }
    return true;
}

static void name_origin(pfi_sheet *sheet, const pfi_table *table, size_t column) {
    const pfi_cell name = table->columns[column].name;
    PFI_APPEND(sheet->origin, "column %zu", column + 1);
    if (name.first != name.end && !pfi_is_number(name.first))
        PFI_APPEND(sheet->origin, " (%.*s%s)", PFI_SHOWN(name.first));
    sheet->role = table->columns[column].role;
}

bool pfi_scan_table(pfi_sheet *sheet, const pfi_tokens *tokens, const pfi_table *table,
                    const pfi_code_hints *hints, pfi_error *error) {
    if (!pfi_take_titles(sheet, tokens->first, table->header, error)) return false;
    /* Under a header the rows are in no doubt, unless it is one of them. */
    if (table->header != table->body) sheet->loose.count = 0;
    for (const pfi_token *token = table->header;
         token < table->body && !pfi_is_number(table->header); token++) {
        if (!pfi_token_is(token - 2, "Unnamed") && !pfi_take_title_token(sheet, token, error))
            return false;
    }
    size_t chosen = pfi_find_column(table, "info_set"), key = PFI_NO_COLUMN;
    if (chosen != PFI_NO_COLUMN && pfi_column_is(&table->columns[0], "N") &&
        pfi_column_is(&table->columns[1], "K") && pfi_column_is(&table->columns[2], "rate") &&
        table->wanted != PFI_UNKNOWN_COLUMN) {
        if (table->wanted != PFI_NO_COLUMN) chosen = table->wanted;
        name_origin(sheet, table, chosen);
        return read_own_result(sheet, table, chosen, hints, error);
    }
    if (!choose_columns(sheet, table, &chosen, &key, error)) return false;
    name_origin(sheet, table, chosen);
    for (const pfi_column *each = table->columns; each < table->columns + table->count; each++)
        pfi_state(&sheet->facts, pfi_column_key(each), each->least, table->body->line);
    return read_column(sheet, table, chosen, error) &&
           (key == PFI_NO_COLUMN || sort_by_key(sheet, table, key, error));
}
