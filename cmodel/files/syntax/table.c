#include "files/syntax/table.h"

#include "base/bits.h"
#include "files/syntax/label.h"
#include "files/syntax/titles.h"

#include <stdlib.h>
#include <string.h>

static bool is_numeric(pfi_cell cell) {
    return cell.first != cell.end && pfi_is_number(cell.first);
}

/* If perhaps with a flaw. */
static bool is_entry(pfi_cell cell) {
    return is_numeric(cell) || (cell.first != cell.end && pfi_begins_as_data(cell.first));
}

/* pandas names its columns ",0,1" if they have no names. */
static bool is_numbered_header(const pfi_row *row) {
    bool numbered = row->count > 1 && row->cells[0].first == row->cells[0].end;
    for (size_t k = 1; numbered && k < row->count; k++)
        numbered = pfi_cell_value(row->cells[k]) == (double)k - 1;
    return numbered;
}

static bool is_header(const pfi_row *row, const pfi_row *top) {
    if (is_numbered_header(row)) return row->count == top->count;
    for (size_t k = 0; k < row->count; k++) {
        const pfi_cell cell = row->cells[k];
        if (is_entry(cell)) return false;
        for (const pfi_token *token = cell.first; token < cell.end; token++) {
            if (pfi_is_assignment(token) && pfi_is_number(token + 1) &&
                !pfi_token_is(token - 1, "Unnamed"))
                return false;
        }
    }
    return row->count > 0 && row->count + 1 >= top->count;
}

/* The body is the last lines that have a number where the very last one has its first. */
static bool find_body(const pfi_tokens *tokens, pfi_table *table) {
    const pfi_token *line = pfi_line_start(tokens->end - 1);
    pfi_row row, top;
    pfi_split_row(line, table->delimiter, &top);
    size_t key = 0;
    while (key < top.count && !is_numeric(top.cells[key])) key++;
    if (key == top.count || pfi_is_list_dash(line)) return false;
    for (const pfi_token *token = line; token < top.end; token++) {
        if (!token->quoted && token->kind > PFI_TOKEN_WORD && strchr("()", *token->text) == NULL)
            return false;
    }
    for (table->header = table->body = line; line > tokens->first;
         table->header = table->body = line) {
        line = pfi_line_start(line - 1);
        pfi_split_row(line, table->delimiter, &row);
        if (key >= row.count || !is_entry(row.cells[key]) || is_numbered_header(&row) ||
            pfi_is_keyed(row.cells[key].first)) {
            if (is_header(&row, &top)) table->header = line;
            break;
        }
        top = row;
    }
    return top.count > 1;
}

static bool is_table(const pfi_table *table) {
    size_t texts = 0, reals = 0, named = 0, full = 0, roles = 0, repeats = 0;
    for (const pfi_column *each = table->columns; each < table->columns + table->count; each++) {
        texts += pfi_holds_text(each);
        reals += each->whole < each->numbers;
        named += each->name.first != each->name.end;
        full += each->filled == table->rows;
        repeats +=
            each > table->columns && each->least <= table->columns[0].most && each->least <= 1;
        if (each->role != PFI_ROLE_NONE) roles |= 1U << each->role;
        roles |= pfi_column_key(each) != PFI_KEY_NONE;
    }
    const bool counted =
        table->rows > 2 && (table->columns[0].counts_rows || table->columns[1].counts_rows);
    const bool mixed = table->rows > 1 && (texts > 0 || (reals > 0 && reals < table->count));
    if (table->header == table->body || named + 1 < table->count) {
        return full == table->count && !pfi_holds_text(&table->columns[0]) &&
               (mixed || (counted && table->rows > 3 && table->count > 2 && repeats > 0));
    }
    const bool all_named = named + table->columns[0].counts_rows >= table->count;
    return pfi_find_column(table, "info_set") != PFI_NO_COLUMN || counted ||
           (mixed && (all_named || full == table->count)) ||
           (pfi_count_ones(roles) > 1 &&
            (table->delimiter != ' ' ||
             (table->rows > 2 &&
              (pfi_covers_all_channels(table, 0) || pfi_covers_all_channels(table, 1))))) ||
           (table->rows > 1 && pfi_is_number(table->header));
}

/* pandas writes its index as a first column without a name. In a table that was sorted, it is all
 * that tells the channels, unless another column does. */
static void place_row_labels(pfi_table *table) {
    pfi_column *labels = &table->columns[0];
    if (table->header == table->body || labels->name.first != labels->name.end ||
        labels->counts_rows)
        return;
    for (size_t k = 1; k < table->count; k++)
        labels->is_spare = labels->is_spare || table->columns[k].role == PFI_ROLE_CHANNELS;
    if (!labels->is_spare && pfi_covers_all_channels(table, 0)) labels->role = PFI_ROLE_CHANNELS;
}

bool pfi_find_table(const pfi_tokens *tokens, const char *wanted, pfi_table *table) {
    if (tokens->first == tokens->end) return false;
    for (const char *delimiter = ";\t,| "; *delimiter != '\0'; delimiter++) {
        *table = (pfi_table){.delimiter = *delimiter, .wanted = PFI_NO_COLUMN};
        if (!find_body(tokens, table)) continue;
        pfi_survey_table(table);
        place_row_labels(table);
        const bool found = is_table(table);
        if (wanted == NULL && found) return true;
        if (wanted == NULL) continue;
        const unsigned long number =
            strspn(wanted, "0123456789") == strlen(wanted) ? strtoul(wanted, NULL, 10) : 0;
        table->wanted = pfi_find_column(table, wanted);
        if (table->wanted == PFI_NO_COLUMN && number >= 1 && number <= table->count && found)
            table->wanted = number - 1;
        if (table->wanted == PFI_NO_COLUMN && found) table->wanted = PFI_UNKNOWN_COLUMN;
        if (table->wanted != PFI_NO_COLUMN) return true;
    }
    return false;
}
