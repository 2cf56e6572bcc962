#include "files/syntax/scan.h"

#include "base/text.h"
#include "code/configuration.h"
#include "files/image.h"
#include "files/syntax/binary.h"
#include "files/syntax/choose.h"
#include "files/syntax/columns.h"
#include "files/syntax/declaration.h"
#include "files/syntax/lines.h"
#include "files/syntax/memory.h"
#include "files/syntax/source.h"
#include "files/syntax/table.h"
#include "files/syntax/titles.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* N, the channel's name and its noise (a number or *), each alone on a line. */
static bool has_aff3ct_header(const pfi_token *first) {
    return pfi_is_number(first) && pfi_is_word(first + 1) &&
           isalpha((unsigned char)*first[1].text) &&
           (pfi_is_number(first + 2) || *first[2].text == '*') && pfi_ends_line(first) &&
           pfi_ends_line(first + 1) && pfi_ends_line(first + 2) &&
           pfi_role_of(first + 1, first + 2) == PFI_ROLE_NONE;
}

static bool scan_aff3ct(pfi_sheet *sheet, const pfi_tokens *tokens, pfi_error *error) {
    const pfi_token *first = tokens->first;
    if (pfi_as_size(pfi_token_value(first)) == 0)
        return PFI_REFUSE_TOKEN(sheet, first, error, "is not a length from 1 to %u",
                                PFI_MAX_LENGTH);
    sheet->form = PFI_FORM_AFF3CT;
    pfi_state(&sheet->facts, PFI_KEY_SIZE, pfi_token_value(first), first->line);
    for (const pfi_token *token = first + 3; token < tokens->end; token++) {
        if (token->kind != PFI_TOKEN_OPEN && token->kind != PFI_TOKEN_CLOSE &&
            !pfi_sheet_add(sheet, token, error))
            return false;
    }
    return true;
}

/* The header that polarfi writes above its own words. */
static void read_image_header(pfi_sheet *sheet, const char *text) {
    for (const pfi_image_form *form = pfi_image_forms; form->header != NULL; form++) {
        if (strstr(text, form->header) == NULL) continue;
        sheet->form = form->form;
        sheet->facts = sheet->remarks;
        sheet->width = PFI_IMAGE_WORD_BITS;
        sheet->is_configured = form->is_configured;
    }
}

static bool take_configuration_word(pfi_sheet *sheet, pfi_error *error) {
    pfi_entries *data = &sheet->data;
    if (!sheet->is_configured || data->count == 0) return true;
    if (sheet->in_title > 0)
        return PFI_REFUSE_ENTRY(sheet, data->items[0], error,
                                "could be the configuration word that the header announces, or "
                                "part of a title. Make the title a comment");
    const double word = data->items[0].value;
    sheet->configuration_word = word >= 0 && word <= UINT32_MAX ? (uint32_t)word : 0;
    if (sheet->configuration_word != word || !pfi_is_configuration_word(sheet->configuration_word))
        return PFI_REFUSE_ENTRY(sheet, data->items[0], error,
                                "is not the configuration word that the header announces. That has "
                                "32 bits, with a length of 0 or from 5 to 12 in bits 7:4, and "
                                "zeros above them unless bits 2:0 select a check of 5G NR");
    memmove(data->items, data->items + 1, --data->count * sizeof *data->items);
    return true;
}

static bool has_punctuation(const pfi_tokens *tokens) {
    const pfi_token *token = tokens->first;
    while (pfi_is_number(token) || pfi_is_word(token)) token++;
    return token < tokens->end;
}

/* A word of hex digits that is too long to be an index. */
static bool is_packed(const pfi_token *token) {
    const size_t digits = strspn(token->text, "0123456789");
    if (token->length < 8 || strspn(token->text, "0123456789abcdefABCDEF") != token->length)
        return false;
    /* Longer than a word and without a letter, it is more likely a mask with a wrong digit. */
    if (digits == token->length && (digits > 8 || strspn(token->text, "01") == digits))
        return false;
    return digits < token->length || *token->text == '0' || pfi_token_value(token) > PFI_MAX_LENGTH;
}

static bool check_not_packed(const pfi_sheet *sheet, const pfi_tokens *tokens, pfi_error *error) {
    for (const pfi_token *token = tokens->first; token < tokens->end; token++) {
        if (!is_packed(token) || (!pfi_starts_line(token) && !pfi_is_number(token - 1))) continue;
        return PFI_REFUSE_TOKEN(
            sheet, token, error,
            "is a packed hex word, whose bit order is ambiguous. " PFI_NAME_AN_IMAGE_FORM);
    }
    return true;
}

static bool counts_rows(const pfi_sheet *sheet, size_t column) {
    const size_t first = sheet->in_title, rows = (sheet->data.count - first) / 2;
    if (rows < 2) return false;
    const pfi_entry *entries = sheet->data.items + first;
    bool counts = first + 2 * rows == sheet->data.count;
    for (size_t row = 0; counts && row < rows; row++) {
        counts = pfi_starts_row(sheet, first + 2 * row) &&
                 !pfi_starts_row(sheet, first + 2 * row + 1) &&
                 entries[2 * row + column].value == (entries[column].value == 1) + (double)row;
    }
    return counts;
}

/* Drops a column that only numbers the rows. */
static bool drop_counter(pfi_sheet *sheet, pfi_error *error) {
    const size_t kept = counts_rows(sheet, 0);
    if (kept == 0 && !counts_rows(sheet, 1)) return true;
    pfi_entries *data = &sheet->data;
    /* Rows that count from 1 may follow a row 0 with a flaw. */
    for (size_t k = 0; k < sheet->in_title && data->items[sheet->in_title + 1 - kept].value == 1;
         k++) {
        if (!pfi_entries_add(&sheet->loose, data->items[k], sheet->name, error)) return false;
    }
    if (sheet->in_title > 0) pfi_sheet_skip(sheet, data->items[0].token->line);
    data->count = (data->count - sheet->in_title) / 2;
    for (size_t row = 0; row < data->count; row++)
        data->items[row] = data->items[sheet->in_title + 2 * row + kept];
    PFI_APPEND(sheet->origin, "%scolumn %zu", sheet->origin[0] != '\0' ? ", " : "", kept + 1);
    sheet->in_title = 0;
    sheet->may_have_header = false;
    return true;
}

static bool scan_array(pfi_sheet *sheet, const pfi_tokens *tokens, const char *wanted,
                       const pfi_code_hints *hints, pfi_error *error) {
    pfi_array array;
    const bool found = pfi_choose_array(sheet, tokens, wanted, hints, &array, error);
    if (((!found || array.syntax == PFI_ON_LINES) && !check_not_packed(sheet, tokens, error)) ||
        !found)
        return false;
    if (array.label.name != NULL)
        sheet->role =
            pfi_role_of(array.syntax == PFI_ON_LINES ? array.label.first : array.label.name,
                        array.syntax == PFI_ON_LINES ? array.label.end : array.label.name + 1);
    pfi_read_declaration(sheet, tokens, &array);
    if (array.syntax != PFI_ON_LINES || array.has_rivals) {
        if (array.label.name != NULL)
            PFI_APPEND(sheet->origin, "%.*s%s on ", PFI_SHOWN(array.label.name));
        if (array.label.name != NULL || array.has_rivals)
            PFI_APPEND(sheet->origin, "line %u", array.first->line);
    }
    if (!(array.syntax == PFI_ON_LINES ? pfi_scan_lines(sheet, tokens, &array, error)
                                       : pfi_scan_source(sheet, tokens, &array, error)))
        return false;
    return drop_counter(sheet, error);
}

static bool scan_text(pfi_scan *scan, const pfi_scan_request *request, const pfi_code_hints *hints,
                      pfi_error *error) {
    pfi_sheet *sheet = &scan->sheet;
    const pfi_tokens *tokens = &scan->tokens;
    char *decoded = pfi_text_decode(request->bytes, request->size, request->name, error);
    /* Readers may look at the character before any token. */
    const bool copied = decoded != NULL && (asprintf(&scan->text, "\n%s", decoded) >= 0 ||
                                            PFI_FAIL(error, "out of memory"));
    free(decoded);
    if (!copied) return false;
    char *text = scan->text + 1;
    if (strlen(text) > PFI_MAX_CODE_FILE_BYTES + 1)
        return PFI_REFUSE(error, "%s is larger than the limit of %u MiB", request->name,
                          PFI_MAX_CODE_FILE_BYTES >> 20);
    const pfi_memory_format memory = pfi_memory_format_of(text);
    pfi_strip_memory_comments(text, memory);
    if (!pfi_tokenize(&scan->tokens, text, request->name, error)) return false;
    if (memory != PFI_NO_MEMORY)
        return (memory == PFI_COE ? pfi_scan_coe : pfi_scan_mif)(sheet, tokens, error);
    pfi_take_remarks(sheet, tokens);
    read_image_header(sheet, text);
    const pfi_image_form *image =
        pfi_image_form_of(sheet->form != PFI_FORM_DETECT ? sheet->form : hints->form);
    if (image != NULL && !has_punctuation(tokens)) {
        sheet->radix = image->radix;
        return pfi_scan_readmem(sheet, tokens, error);
    }
    if (has_aff3ct_header(tokens->first)) return scan_aff3ct(sheet, tokens, error);
    pfi_table table;
    if (pfi_find_table(tokens, request->wanted, &table))
        return pfi_scan_table(sheet, tokens, &table, hints, error);
    if (image != NULL && image->radix == 2) sheet->radix = 2;
    return scan_array(sheet, tokens, request->wanted, hints, error);
}

bool pfi_scan_file(pfi_scan *scan, const pfi_scan_request *request, const pfi_code_hints *hints,
                   pfi_error *error) {
    *scan = (pfi_scan){.sheet.name = request->name};
    if (request->size == 0) return PFI_REFUSE(error, "%s is empty", request->name);
    const bool ok = pfi_is_binary(request->bytes, request->size)
                        ? pfi_scan_binary(&scan->sheet, request->bytes, request->size, error)
                        : scan_text(scan, request, hints, error);
    return ok && take_configuration_word(&scan->sheet, error) &&
           (scan->sheet.data.count > 0 ||
            PFI_REFUSE(error, "%s holds no mask, list or order of channels", request->name));
}

void pfi_scan_free(pfi_scan *scan) {
    pfi_sheet_free(&scan->sheet);
    pfi_tokens_free(&scan->tokens);
    free(scan->text);
}
