#include "files/syntax/lines.h"

#include "files/syntax/memory.h"
#include "files/syntax/source.h"
#include "files/syntax/titles.h"

/* A label followed by this many numbers is no title. */
enum { LABELLED_DATA = 4 };

static bool add_entries(pfi_sheet *sheet, const pfi_array *array, pfi_error *error) {
    const bool has_ranges = array->first[-1].kind == PFI_TOKEN_EQUALS;
    for (const pfi_token *token = array->first; token < array->end;) {
        bool ok = true;
        if (pfi_is_list_dash(token) || token->kind == PFI_TOKEN_OPEN ||
            token->kind == PFI_TOKEN_CLOSE)
            token++;
        else if (*token->text == '@') ok = pfi_check_address(sheet, token++, error);
        else if (has_ranges) ok = pfi_add_range(sheet, &token, error);
        else ok = pfi_sheet_add(sheet, token++, error);
        if (!ok) return false;
    }
    return true;
}

/* As in "info:" or "frozen =". */
static bool has_data_label(const pfi_array *array) {
    return array->label.name != NULL && pfi_is_assignment(array->label.end) &&
           pfi_role_of(array->label.name, array->label.name + 1) != PFI_ROLE_NONE;
}

/* How many of the numbers after the label may be the end of a title, as in "Run 3". */
static size_t count_in_title(const pfi_array *array) {
    const pfi_token *first = array->first, *next = pfi_next_line(first);
    if (pfi_starts_line(first) || pfi_is_list_dash(first - 1) || has_data_label(array)) return 0;
    const size_t count = (size_t)(next - first);
    if (count > 1 && pfi_key_of(pfi_key_before(first)) != PFI_KEY_NONE &&
        pfi_is_assignment(first - 1))
        return 1;
    return count >= LABELLED_DATA || first[1].kind == PFI_TOKEN_COLON || next == array->end ||
                   pfi_is_flag_string(first) || (count > 1 && next->after_comma)
               ? 0
               : count;
}

/* Beside a labelled list, a line KEY: NUMBER is another key of the same file. */
static void drop_settings(pfi_entries *loose) {
    size_t kept = 0;
    for (size_t k = 0; k < loose->count; k++) {
        const pfi_token *token = loose->items[k].token;
        if (!pfi_is_number(token) || !pfi_is_assignment(token - 1) || !pfi_ends_line(token))
            loose->items[kept++] = loose->items[k];
    }
    loose->count = kept;
}

static bool check_rest(const pfi_sheet *sheet, const pfi_token *line, pfi_error *error) {
    for (; line->kind != PFI_TOKEN_END; line = pfi_next_line(line)) {
        const pfi_token *key = line + pfi_is_list_dash(line);
        if (!pfi_is_word(key) || !(pfi_is_assignment(key + 1) || key != line))
            return PFI_REFUSE_TOKEN(sheet, line, error, "is not a number");
    }
    return true;
}

bool pfi_scan_lines(pfi_sheet *sheet, const pfi_tokens *tokens, const pfi_array *array,
                    pfi_error *error) {
    sheet->may_have_header = !pfi_is_list_dash(array->first - 1);
    if (array->has_rivals) {
        for (const pfi_token *token = tokens->first; token < tokens->end; token++) {
            if (pfi_is_keyed(token))
                pfi_state(&sheet->remarks, pfi_key_of(pfi_key_before(token)),
                          pfi_token_value(token), token->line);
        }
        return add_entries(sheet, array, error);
    }
    const pfi_token *label_end = sheet->is_vector ? array->label.first : array->first;
    if (!pfi_take_titles(sheet, tokens->first, label_end, error) ||
        !add_entries(sheet, array, error) || !check_rest(sheet, array->end, error) ||
        !pfi_take_titles(sheet, array->end, tokens->end, error))
        return false;
    const size_t in_title = count_in_title(array);
    sheet->in_title = in_title < sheet->data.count ? in_title : 0;
    if (has_data_label(array) || !sheet->may_have_header) drop_settings(&sheet->loose);
    return true;
}
