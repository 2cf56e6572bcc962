#include "code/scan.h"

#include "base/error.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* A label followed by this many numbers begins the data. With fewer, the line is a title. */
enum { LABELLED_DATA = 4 };

static bool is_number(const pfi_scan *scan, size_t index) {
    return index < scan->data.count && scan->data.tokens[index].kind == PFI_TOKEN_NUMBER;
}

static size_t end_of_line(const pfi_scan *scan, size_t first) {
    size_t end = first;
    while (end < scan->data.count && scan->data.tokens[end].line == scan->data.tokens[first].line)
        end++;
    return end;
}

static bool has_value(const pfi_scan *scan, size_t index, size_t value) {
    return pfi_token_value(&scan->data, &scan->data.tokens[index]) == (double)value;
}

/* Keeps the numbers among tokens first..end-1, and refuses anything else but brackets. */
static bool keep_numbers(pfi_scan *scan, size_t first, size_t end, pfi_error *error) {
    size_t kept = 0;
    for (size_t k = first; k < end; k++) {
        const pfi_token token = scan->data.tokens[k];
        if (token.kind == PFI_TOKEN_WORD || token.kind == PFI_TOKEN_ASSIGN) {
            return PFI_REFUSE_TOKEN(&scan->data, &token, "is not a number", error);
        }
        if (token.kind == PFI_TOKEN_NUMBER) scan->data.tokens[kept++] = token;
    }
    scan->data.count = kept;
    return true;
}

/* A Verilog literal, or a word of hex digits that is too long to be an index. */
static bool is_packed(const pfi_scan *scan, const pfi_token *token) {
    const char *text = pfi_token_text(&scan->data, token);
    const size_t digits = strspn(text, "0123456789");
    if (token->kind == PFI_TOKEN_WORD && digits > 0 && text[digits] == '\'') return true;
    if (token->length < 8 || strspn(text, "0123456789abcdefABCDEF") != token->length) return false;
    /* Longer than a word and without a letter, it is more likely a mask with a wrong digit. */
    if (digits == token->length && (digits > 8 || strspn(text, "01") == digits)) return false;
    return digits < token->length || text[0] == '0' ||
           pfi_token_value(&scan->data, token) > PFI_MAX_LENGTH;
}

static bool refuse_packed(const pfi_scan *scan, pfi_error *error) {
    for (size_t k = 0; k < scan->data.count; k++) {
        if (!is_packed(scan, &scan->data.tokens[k])) continue;
        return PFI_REFUSE_TOKEN(&scan->data, &scan->data.tokens[k],
                                "is a packed hex word or a Verilog literal, whose bit order is "
                                "ambiguous. For 32-bit words "
                                "with index 0 in bit 0, give --code-format readmemh; otherwise "
                                "write the mask out, index 0 first",
                                error);
    }
    return true;
}

/* N, the channel's name and its noise (a number or *), each alone on a line. */
static bool has_aff3ct_header(const pfi_scan *scan) {
    if (!is_number(scan, 0) || scan->data.count < 3 || scan->data.tokens[1].kind != PFI_TOKEN_WORD)
        return false;
    for (size_t k = 0; k < 3; k++) {
        if (end_of_line(scan, k) != k + 1) return false;
    }
    return isalpha((unsigned char)*pfi_token_text(&scan->data, &scan->data.tokens[1])) &&
           (is_number(scan, 2) || *pfi_token_text(&scan->data, &scan->data.tokens[2]) == '*');
}

/* A bracket with a number after it, unless it is in a title such as "Code (64, 24)". */
static bool opens_array(const pfi_scan *scan, size_t index) {
    const pfi_token *token = &scan->data.tokens[index];
    if (token->kind != PFI_TOKEN_OPEN || !is_number(scan, index + 1)) return false;
    if (index == 0) return true;
    const pfi_token *before = token - 1;
    if (before->kind == PFI_TOKEN_ASSIGN || before->kind == PFI_TOKEN_OPEN) return true;
    return before->line != token->line && before->kind == PFI_TOKEN_WORD;
}

/* Where the outermost bracket of a possibly nested array closes; the count if it never does. */
static size_t end_of_array(const pfi_scan *scan, size_t open) {
    size_t depth = 1;
    for (size_t k = open; k > 0 && scan->data.tokens[k - 1].kind == PFI_TOKEN_OPEN; k--) {
        /* What follows in a call, as in array([...], dtype=int), is not data. */
        if (*pfi_token_text(&scan->data, &scan->data.tokens[k - 1]) == '(') break;
        depth++;
    }
    for (size_t k = open + 1; k < scan->data.count; k++) {
        if (scan->data.tokens[k].kind == PFI_TOKEN_OPEN) depth++;
        if (scan->data.tokens[k].kind == PFI_TOKEN_CLOSE && --depth == 0) return k;
    }
    return scan->data.count;
}

static bool take_array(pfi_scan *scan, size_t open, pfi_error *error) {
    size_t end = end_of_array(scan, open);
    if (end == scan->data.count) {
        return PFI_REFUSE_TOKEN(&scan->data, &scan->data.tokens[open],
                                "is never closed: the file is truncated", error);
    }
    /* Rows in brackets of their own, one under the other. */
    while (end + 1 < scan->data.count && scan->data.tokens[end + 1].kind == PFI_TOKEN_OPEN &&
           end_of_array(scan, end + 1) < scan->data.count) {
        end = end_of_array(scan, end + 1);
    }
    for (size_t k = end + 1; k < scan->data.count; k++) {
        if (opens_array(scan, k) ||
            (is_number(scan, k) && scan->data.tokens[k - 1].kind == PFI_TOKEN_CLOSE)) {
            return PFI_REFUSE_TOKEN(&scan->data, &scan->data.tokens[k],
                                    "begins a second array; keep one in the file", error);
        }
    }
    return keep_numbers(scan, open, end, error);
}

static bool take_lines(pfi_scan *scan, pfi_error *error) {
    size_t first = 0;
    while (first < scan->data.count && !is_number(scan, first)) {
        const size_t end = end_of_line(scan, first);
        size_t numbers = end;
        while (numbers > first && is_number(scan, numbers - 1)) numbers--;
        const bool alone = end == scan->data.count && numbers < end;
        const bool labelled = numbers < end && (end - numbers >= LABELLED_DATA || alone);
        /* Data with a flaw at its start is no title, and must not be skipped as one. */
        const char *text = pfi_token_text(&scan->data, &scan->data.tokens[first]);
        if (*text == '#' || strspn(text, "01") >= 3 || (labelled && isdigit((unsigned char)*text)))
            break;
        first = labelled ? numbers : end;
        scan->skipped_title = true;
    }
    return keep_numbers(scan, first, scan->data.count, error);
}

static bool column_counts_rows(const pfi_scan *scan, size_t column) {
    const size_t base = has_value(scan, column, 1);
    for (size_t row = 0; row < scan->data.count / 2; row++) {
        if (end_of_line(scan, 2 * row) != 2 * row + 2 ||
            !has_value(scan, 2 * row + column, base + row)) {
            return false;
        }
    }
    return true;
}

/* Drops a column that only numbers the rows, or a first line that only gives their count. */
static void drop_counter(pfi_scan *scan) {
    if (scan->data.count < 4) return;
    for (size_t column = 0; column < 2 && scan->data.count % 2 == 0; column++) {
        if (!column_counts_rows(scan, column)) continue;
        scan->data.count /= 2;
        for (size_t row = 0; row < scan->data.count; row++)
            scan->data.tokens[row] = scan->data.tokens[2 * row + 1 - column];
        scan->skipped_counter = true;
        return;
    }
    if (end_of_line(scan, 0) == 1 && end_of_line(scan, 1) > 2 &&
        has_value(scan, 0, scan->data.count - 1)) {
        memmove(scan->data.tokens, scan->data.tokens + 1,
                --scan->data.count * sizeof *scan->data.tokens);
        scan->skipped_counter = true;
    }
}

static uint32_t as_length(double value) {
    return value >= 1 && value <= PFI_MAX_LENGTH ? (uint32_t)value : UINT32_MAX;
}

static bool select_data(pfi_scan *scan, pfi_error *error) {
    if (has_aff3ct_header(scan)) {
        scan->is_aff3ct = true;
        scan->declared_length = as_length(pfi_token_value(&scan->data, &scan->data.tokens[0]));
        return keep_numbers(scan, 3, scan->data.count, error);
    }
    if (!refuse_packed(scan, error)) return false;
    size_t open = 0;
    while (open < scan->data.count && !opens_array(scan, open)) open++;
    const bool in_array = open < scan->data.count && !is_number(scan, 0);
    if (!(in_array ? take_array(scan, open, error) : take_lines(scan, error))) return false;
    drop_counter(scan);
    return true;
}

bool pfi_scan_file(pfi_scan *scan, FILE *file, const char *name, bool hex_words, pfi_error *error) {
    *scan = (pfi_scan){0};
    if (!pfi_tokenize(&scan->data, file, name, error)) return false;
    const char *header = strstr(scan->data.text, PFI_IMAGE_HEADER);
    if (header != NULL) {
        scan->declared_length =
            as_length((double)strtoul(header + strlen(PFI_IMAGE_HEADER), NULL, 10));
    }
    scan->is_image = hex_words || header != NULL;
    if (!scan->is_image && !select_data(scan, error)) return false;
    return scan->data.count > 0 ||
           PFI_REFUSE(error, "%s holds no mask, list or order of channels", name);
}

void pfi_scan_free(pfi_scan *scan) { pfi_tokens_free(&scan->data); }
