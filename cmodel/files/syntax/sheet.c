#include "files/syntax/sheet.h"

#include "base/bits.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* The longest order, with a row counter and a header. */
#define MAX_ENTRIES (2 * (size_t)PFI_MAX_LENGTH + 8)

void pfi_sheet_free(pfi_sheet *sheet) {
    free(sheet->data.items);
    free(sheet->loose.items);
}

bool pfi_entries_add(pfi_entries *list, pfi_entry entry, const char *name, pfi_error *error) {
    if (list->count == MAX_ENTRIES)
        return PFI_REFUSE(error, "%s has too many entries; N is at most %u", name, PFI_MAX_LENGTH);
    pfi_entry *items =
        pfi_reserve(list->items, &list->capacity, list->count + 1, sizeof entry, error);
    if (items == NULL) return false;
    list->items = items;
    items[list->count++] = entry;
    return true;
}

bool pfi_sheet_literal(const pfi_sheet *sheet, const pfi_token *token, pfi_literal *literal) {
    return token != NULL && pfi_literal_read(token->text, token->length,
                                             sheet->radix != 0 ? sheet->radix : 10, literal);
}

bool pfi_sheet_add(pfi_sheet *sheet, const pfi_token *token, pfi_error *error) {
    pfi_literal literal = {0};
    const bool in_digits = pfi_sheet_literal(sheet, token, &literal);
    if (!in_digits && sheet->radix != 0 && sheet->radix != 10) {
        return PFI_REFUSE_TOKEN(sheet, token, error, "is not %s word",
                                sheet->radix == 2   ? "a binary"
                                : sheet->radix == 8 ? "an octal"
                                                    : "a hex");
    }
    const double value = in_digits ? pfi_literal_value(&literal) : pfi_token_value(token);
    if (isnan(value)) return PFI_REFUSE_TOKEN(sheet, token, error, "is not a number");
    const uint32_t width = literal.sized ? literal.width : sheet->width;
    /* Wider words are checked when their bits are read. */
    if (width != 0 && width <= 53 && value >= ldexp(1, (int)width))
        return PFI_REFUSE_TOKEN(sheet, token, error, "does not fit the stated width of %u bits",
                                width);
    return pfi_entries_add(&sheet->data, (pfi_entry){value, token}, sheet->name, error);
}

uint32_t pfi_as_size(double value) {
    return value >= 1 && value <= PFI_MAX_LENGTH && value == floor(value) ? (uint32_t)value : 0;
}

void pfi_state(pfi_facts *facts, pfi_key key, double value, uint32_t line) {
    const uint32_t size = pfi_as_size(value);
    if (key == PFI_KEY_NONE || key == PFI_KEY_SETTING || size == 0) return;
    if (key == PFI_KEY_LENGTH_OR_LEVELS && size > PFI_MAX_LEVELS) key = PFI_KEY_LENGTH;
    pfi_stated *stated = &facts->of[key];
    if (stated->varies || stated->value == size) return;
    *stated = stated->value == 0 ? (pfi_stated){size, line, false} : (pfi_stated){.varies = true};
}

void pfi_sheet_skip(pfi_sheet *sheet, uint32_t line) {
    if (line <= sheet->skipped_to) return;
    if (sheet->skipped_to != 0 && line == sheet->skipped_to + 1) {
        char *dash = strrchr(sheet->skipped, '-');
        if (dash != NULL && sheet->skipped_from != sheet->skipped_to) *dash = '\0';
        PFI_APPEND(sheet->skipped, "-%u", line);
    } else if (strlen(sheet->skipped) + 32 < sizeof sheet->skipped) {
        PFI_APPEND(sheet->skipped, "%s%u", sheet->skipped_to != 0 ? ", " : "", line);
        sheet->skipped_from = line;
    } else {
        PFI_APPEND(sheet->skipped, " and more");
        line = UINT32_MAX;
    }
    sheet->skipped_to = line;
}

bool pfi_starts_row(const pfi_sheet *sheet, size_t index) {
    if (index == 0 || index >= sheet->data.count) return true;
    const pfi_token *token = sheet->data.items[index].token,
                    *previous = sheet->data.items[index - 1].token;
    return token != NULL && token != previous &&
           (token->line != previous->line ||
            (token[-1].kind == PFI_TOKEN_OPEN && *token[-1].text != '('));
}

void pfi_blame(const pfi_sheet *sheet, pfi_entry entry, pfi_error *error, const char *format, ...) {
    char complaint[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(complaint, sizeof complaint, format, arguments);
    va_end(arguments);
    if (entry.token == NULL) {
        pfi_set_error(error, PFI_BAD_INPUT, "%s: the entry %.15g %s", sheet->name, entry.value,
                      complaint);
    } else {
        pfi_set_error(error, PFI_BAD_INPUT, "%s:%u: '%.*s%s' %s", sheet->name, entry.token->line,
                      PFI_SHOWN(entry.token), complaint);
    }
}

void pfi_append(char *text, size_t size, const char *format, ...) {
    const size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + used, size - used, format, arguments);
    va_end(arguments);
}
