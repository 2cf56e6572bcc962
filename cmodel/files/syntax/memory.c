#include "files/syntax/memory.h"

#include "base/bits.h"
#include "files/syntax/titles.h"

#include <stdlib.h>
#include <string.h>

#define HEX_DIGITS "0123456789abcdefABCDEF"

static const char coe_data_keys[] = "memory_initialization_vector coefdata memdata",
                  coe_radix_keys[] = "memory_initialization_radix radix";

/* Whether some line begins with one of the words, and then with `next` unless that is 0. */
static bool has_line(const char *text, const char *words, char next) {
    for (; *text != '\0'; text += strcspn(text, "\n") + 1) {
        text += strspn(text, " \t");
        const size_t length = strcspn(text, " \t\n=");
        if (pfi_is_among(text, length, words) &&
            (next == 0 || text[length + strspn(text + length, " \t\n")] == next))
            return true;
    }
    return false;
}

pfi_memory_format pfi_memory_format_of(const char *text) {
    if (has_line(text, coe_data_keys, '=') || has_line(text, "memory_initialization_radix", '='))
        return PFI_COE;
    const bool has_content =
        strcasestr(text, "content begin") != NULL || has_line(text, "content", 0);
    return has_content && has_line(text, "width depth", '=') ? PFI_MIF : PFI_NO_MEMORY;
}

static char *blank(char *from, const char *to) {
    for (; from < to; from++) *from = *from == '\n' ? '\n' : ' ';
    return from;
}

/* Whether a semicolon follows the first entry after this key. */
static bool lists_by_semicolons(const char *key) {
    const char *entry = key + strcspn(key, "=");
    entry += strspn(entry, "= \t\n");
    entry += strspn(entry, HEX_DIGITS);
    return entry[strspn(entry, " \t")] == ';';
}

/* In a .coe, a comment follows any semicolon. But people also put one between entries. */
static void strip_coe(char *text) {
    bool separates = false;
    for (char *line = text, *end = NULL; *line != '\0'; line = end + 1) {
        end = strchr(line, '\n');
        for (char *at = line + strspn(line, " \t"), *first = at; at < end; at++) {
            const char *next = at + (*at == ';') + strspn(at + (*at == ';'), " \t");
            const bool key_follows = (at == first || *at == ';') &&
                                     pfi_is_among(next, strcspn(next, " \t\n=;"), coe_data_keys);
            if (key_follows) separates = lists_by_semicolons(next);
            if (*at != ';' || (at != first && key_follows)) continue;
            if (at != first && next + strspn(next, HEX_DIGITS ",; \t") == end &&
                (separates || end[-1] == ';'))
                break;
            at = blank(at + (at != first), end);
        }
    }
}

/* In a .mif, a comment follows -- or stands between two %. */
static void strip_mif(char *text) {
    for (char *at = text; *at != '\0';) {
        const char *end = *at == '%' ? strchr(at + 1, '%') : NULL;
        if (end != NULL) at = blank(at, end + 1);
        else if (at[0] == '-' && at[1] == '-') at = blank(at, at + strcspn(at, "\n"));
        else if (at[0] == '.' && at[1] == '.') at = blank(at, at + 2);
        else at++;
    }
}

void pfi_strip_memory_comments(char *text, pfi_memory_format format) {
    if (format == PFI_COE) strip_coe(text);
    if (format == PFI_MIF) strip_mif(text);
}

/* Without a stated width, the longest word gives it. */
static void measure_words(pfi_sheet *sheet) {
    pfi_literal literal;
    for (size_t k = 0; k < sheet->data.count; k++) {
        if (pfi_sheet_literal(sheet, sheet->data.items[k].token, &literal))
            sheet->width = (uint32_t)pfi_max(sheet->width, literal.width);
    }
}

static bool read_coe_vector(pfi_sheet *sheet, const pfi_token **at, pfi_error *error) {
    const pfi_token *token = *at + 2;
    if (sheet->data.count > 0) return PFI_REFUSE_TOKEN(sheet, *at, error, "begins a second vector");
    for (; token->kind != PFI_TOKEN_END && token[1].kind != PFI_TOKEN_EQUALS; token++) {
        if (!pfi_sheet_add(sheet, token, error)) return false;
    }
    if (!token->after_semicolon)
        PFI_APPEND(sheet->doubt, "no ; ends the vector on line %u, so the file may be truncated",
                   token[-1].line);
    measure_words(sheet);
    *at = token;
    return true;
}

bool pfi_scan_coe(pfi_sheet *sheet, const pfi_tokens *tokens, pfi_error *error) {
    PFI_APPEND(sheet->origin, "a .coe file");
    sheet->radix = 0;
    for (const pfi_token *token = tokens->first; token < tokens->end;) {
        if (pfi_token_among(token, coe_data_keys) && token[1].kind == PFI_TOKEN_EQUALS) {
            if (!read_coe_vector(sheet, &token, error)) return false;
        } else if (pfi_token_among(token, coe_radix_keys)) {
            if (sheet->data.count > 0 || !pfi_token_among(token + 2, "2 8 10 16"))
                return PFI_REFUSE_TOKEN(sheet, token, error,
                                        "must be 2, 8, 10 or 16, and come before the vector");
            sheet->radix = (unsigned)pfi_token_value(token + 2);
            token += 3;
        } else {
            const pfi_token *next = pfi_next_line(token);
            if (!pfi_take_titles(sheet, token, next, error)) return false;
            token = next;
        }
    }
    /* Its keyword has shown where the entries begin. */
    sheet->loose.count = 0;
    return true;
}

typedef struct {
    pfi_sheet *sheet;
    unsigned address_radix;
    uint32_t depth;
    pfi_entry *words; /* by address; without a token until one is given */
} mif_reader;

static bool read_mif_setting(mif_reader *self, const pfi_token *key, pfi_error *error) {
    const pfi_token *value = key + 2;
    if (key[1].kind != PFI_TOKEN_EQUALS ||
        !pfi_token_among(key, "width depth address_radix data_radix"))
        return PFI_REFUSE_TOKEN(self->sheet, key, error,
                                "is not WIDTH, DEPTH, ADDRESS_RADIX or DATA_RADIX with a value");
    if (pfi_token_among(key, "width depth")) {
        const uint32_t size = pfi_as_size(pfi_token_value(value));
        *(pfi_token_is(key, "width") ? &self->sheet->width : &self->depth) = size;
        return size != 0 || PFI_REFUSE_TOKEN(self->sheet, value, error,
                                             "is not a size from 1 to %u", PFI_MAX_LENGTH);
    }
    *(pfi_token_is(key, "data_radix") ? &self->sheet->radix : &self->address_radix) =
        pfi_token_is(value, "bin")   ? 2
        : pfi_token_is(value, "oct") ? 8
        : pfi_token_is(value, "hex") ? 16
                                     : 10;
    return pfi_token_among(value, "bin oct hex dec uns") ||
           PFI_REFUSE_TOKEN(self->sheet, value, error,
                            "is no radix that a .mif file may have. Use BIN, OCT, HEX, DEC or UNS");
}

static bool read_address(const mif_reader *self, const pfi_token *token, uint32_t least,
                         uint32_t *address, pfi_error *error) {
    pfi_literal literal;
    const double value = pfi_literal_read(token->text, token->length, self->address_radix, &literal)
                             ? pfi_literal_value(&literal)
                             : -1;
    if (value < least || value >= self->depth)
        return PFI_REFUSE_TOKEN(self->sheet, token, error,
                                "is not an address from %u to %u, in radix %u", least,
                                self->depth - 1, self->address_radix);
    *address = (uint32_t)value;
    return true;
}

/* "A : D D ...;" fills from A on. "[A..B] : D D ...;" repeats the words over the range. */
static const pfi_token *read_mif_row(const mif_reader *self, const pfi_token *row,
                                     pfi_error *error) {
    pfi_sheet *sheet = self->sheet;
    const bool is_range = row->kind == PFI_TOKEN_OPEN;
    const pfi_token *token = row + (is_range ? 5 : 2);
    uint32_t first = 0, last = 0;
    if (token[-1].kind != PFI_TOKEN_COLON || token->kind == PFI_TOKEN_END) {
        pfi_blame(sheet, (pfi_entry){0, row}, error, "does not begin ADDRESS : DATA;");
        return NULL;
    }
    if (!read_address(self, row + is_range, 0, &first, error) ||
        (is_range && !read_address(self, row + 2, first, &last, error)))
        return NULL;
    sheet->data.count = 0;
    do {
        if (!pfi_sheet_add(sheet, token++, error)) return NULL;
    } while (token->kind != PFI_TOKEN_END && !token->after_semicolon);
    const size_t count = is_range ? last - first + 1 : sheet->data.count;
    if (count < sheet->data.count || first + count > self->depth) {
        pfi_blame(sheet, (pfi_entry){0, row}, error,
                  "begins a row that has more words than it has addresses");
        return NULL;
    }
    for (size_t k = 0; k < count; k++)
        self->words[first + k] = sheet->data.items[k % sheet->data.count];
    return token;
}

static bool read_mif_content(const mif_reader *self, const pfi_token *token, pfi_error *error) {
    while (token != NULL && !pfi_token_is(token, "end")) {
        if (token->kind == PFI_TOKEN_END)
            return PFI_REFUSE_TOKEN(self->sheet, token - 1, error,
                                    "is not followed by END: the file is truncated");
        token = read_mif_row(self, token, error);
    }
    if (token == NULL) return false;
    if (token[1].kind != PFI_TOKEN_END)
        return PFI_REFUSE_TOKEN(self->sheet, token + 1, error, "follows END");
    for (uint32_t address = 0; address < self->depth; address++) {
        if (self->words[address].token != NULL) continue;
        return PFI_REFUSE_TOKEN(self->sheet, token, error,
                                "comes with no word at address %u, though DEPTH = %u. Give each "
                                "address a word, or lower DEPTH",
                                address, self->depth);
    }
    return true;
}

bool pfi_scan_mif(pfi_sheet *sheet, const pfi_tokens *tokens, pfi_error *error) {
    mif_reader self = {.sheet = sheet, .address_radix = 16};
    PFI_APPEND(sheet->origin, "a .mif file");
    sheet->radix = 16;
    const pfi_token *token = tokens->first;
    for (; token < tokens->end && !pfi_token_is(token, "content"); token += 3) {
        if (!read_mif_setting(&self, token, error)) return false;
    }
    if (self.depth == 0 || sheet->width == 0 || !pfi_token_is(token + 1, "begin"))
        return PFI_REFUSE(error, "%s needs WIDTH and DEPTH, and then CONTENT BEGIN", sheet->name);
    self.words = pfi_allocate(self.depth, sizeof *self.words, error);
    const bool ok = self.words != NULL && read_mif_content(&self, token + 2, error);
    free(sheet->data.items);
    sheet->data = (pfi_entries){self.words, self.depth, self.depth};
    return ok;
}

bool pfi_check_address(const pfi_sheet *sheet, const pfi_token *token, pfi_error *error) {
    pfi_literal literal;
    return (pfi_literal_read(token->text + 1, token->length - 1U, 16, &literal) &&
            pfi_literal_value(&literal) == (double)sheet->data.count) ||
           PFI_REFUSE_TOKEN(sheet, token, error,
                            "is not the next address, @%zx. Give every word, from address 0 up",
                            sheet->data.count);
}

bool pfi_scan_readmem(pfi_sheet *sheet, const pfi_tokens *tokens, pfi_error *error) {
    for (const pfi_token *token = tokens->first; token < tokens->end; token++) {
        if (!(*token->text == '@' ? pfi_check_address(sheet, token, error)
                                  : pfi_sheet_add(sheet, token, error)))
            return false;
    }
    return true;
}
