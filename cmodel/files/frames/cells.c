#include "files/frames/cells.h"

#include "base/bits.h"
#include "files/syntax/sheet.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

static const char minus_sign[] = "\xE2\x88\x92"; /* U+2212 */

pfi_span pfi_span_of(const char *text) { return (pfi_span){text, text + strlen(text)}; }

static bool is_digit(char character) { return character >= '0' && character <= '9'; }

static bool is_separator(const pfi_values *values, char character) {
    if (is_digit(character)) return false;
    return character == '_' ? values->request.kind != PFI_OF_LLRS
                            : strchr(" \t\v\f,;|[](){}\"'", character) != NULL;
}

static bool consists_of(pfi_span span, const char *characters) {
    return strspn(span.at, characters) >= pfi_span_length(span);
}

/* Whether the separator at `at` is part of the number that began at `first`: the quote of 8'hf7, or
 * a decimal comma. A spreadsheet that separates by commas puts such a number into quotes. */
static bool is_within(const pfi_values *values, const char *first, const char *at, bool is_quoted,
                      bool decimal_commas) {
    if (values->request.kind != PFI_OF_LLRS || !is_digit(at[-1])) return false;
    if (*at == '\'')
        return consists_of((pfi_span){first, at}, "0123456789") && isalpha((unsigned char)at[1]);
    return *at == ',' && is_digit(at[1]) &&
           (decimal_commas || (is_quoted && values->request.count > 2 &&
                               at[1 + strspn(at + 1, "0123456789eE+-")] == '"' &&
                               memchr(first, ',', (size_t)(at - first)) == NULL));
}

bool pfi_next_cell(const pfi_values *values, pfi_span *rest, bool decimal_commas, pfi_span *cell) {
    const char *at = rest->at;
    while (at < rest->end && is_separator(values, *at)) at++;
    if (at == rest->end) return false;
    const char *first = at++;
    const bool is_quoted = first > rest->at && first[-1] == '"';
    while (at < rest->end &&
           (!is_separator(values, *at) || is_within(values, first, at, is_quoted, decimal_commas)))
        at++;
    *cell = (pfi_span){first, at};
    rest->at = at;
    return true;
}

/* NumPy and spreadsheets write a bit as 1.0 or 1.000e+00. This leaves out those decimals. */
static pfi_span symbols_of(pfi_span cell) {
    const char *point = memchr(cell.at, '.', pfi_span_length(cell));
    if (point == NULL || point == cell.at || !is_digit(point[-1])) return cell;
    const char *end = point + 1 + strspn(point + 1, "0");
    if (strncasecmp(end, "e+00", 4) == 0) end += 4;
    return end == cell.end ? (pfi_span){cell.at, point} : cell;
}

size_t pfi_count_cell_values(const pfi_values *values, pfi_span span, bool decimal_commas) {
    size_t count = 0;
    for (pfi_span cell; pfi_next_cell(values, &span, decimal_commas, &cell);)
        count += values->request.kind == PFI_OF_LLRS ? 1 : pfi_span_length(symbols_of(cell));
    return count;
}

bool pfi_may_have_decimal_commas(pfi_span span) {
    bool found = false;
    for (const char *at = span.at; at < span.end; at++) {
        if (*at == '.') return false;
        if (*at != ',') continue;
        if (at == span.at || !is_digit(at[-1]) || !is_digit(at[1]) ||
            at[1 + strspn(at + 1, "0123456789eE+-")] == ',')
            return false;
        found = true;
    }
    return found;
}

double pfi_cell_number(pfi_span cell) {
    const size_t sign =
        strncmp(cell.at, minus_sign, strlen(minus_sign)) == 0 ? strlen(minus_sign) : 0;
    size_t length = pfi_span_length(cell) - sign;
    const char *text = cell.at + sign, *comma = memchr(text, ',', length);
    if (length == 0 || (sign > 0 && (*text == '+' || *text == '-'))) return (double)NAN;
    char copy[64];
    if (comma != NULL && length < sizeof copy) {
        *(char *)mempcpy(copy, text, length) = '\0';
        copy[comma - text] = '.';
        text = copy;
    }
    if (length >= strlen("infinity") &&
        strncasecmp(text + length - strlen("infinity"), "infinity", strlen("infinity")) == 0)
        length -= strlen("inity");
    return pfi_number_value(text, length) * (sign > 0 ? -1 : 1);
}

/* A simulator prints x or z for the digits of a value that it does not know. */
static bool has_hex_digits(pfi_span cell) {
    return consists_of(cell, "0123456789abcdefABCDEFxXzZ");
}

static bool is_symbol(char character) {
    return is_digit(character) ? character <= '1' : strchr("?eExX", character) != NULL;
}

bool pfi_looks_like_value(const pfi_values *values, pfi_span cell) {
    size_t symbols = 0;
    for (const char *at = cell.at; at < cell.end; at++) symbols += is_symbol(*at);
    return !isnan(pfi_cell_number(cell)) || has_hex_digits(cell) ||
           pfi_is_among(cell.at, pfi_span_length(cell), "nan -nan na n/a null none") ||
           (values->request.kind != PFI_OF_LLRS && 2 * symbols > pfi_span_length(cell));
}

static size_t column_of(const pfi_line *line, const char *at) {
    return line->offset + (size_t)(at - line->text) + 1;
}

static bool add_symbols(pfi_values *values, const pfi_line *line, pfi_span cell, pfi_error *error) {
    const bool erases = values->request.kind == PFI_OF_SYMBOLS;
    for (cell = symbols_of(cell); cell.at < cell.end; cell.at++) {
        const unsigned char byte = (unsigned char)*cell.at;
        if (byte == '0' || byte == '1' || (erases && is_symbol(*cell.at))) {
            if (!pfi_values_push(values, is_digit(*cell.at) ? byte - '0' : PFI_ERASED_SYMBOL,
                                 error))
                return false;
            continue;
        }
        char shown[16];
        snprintf(shown, sizeof shown, byte < 0x80 && isprint(byte) ? "'%c'" : "byte 0x%02X", byte);
        return PFI_REFUSE(error, "%s:%zu: %s in column %zu is not %s", values->request.name,
                          line->number, shown, column_of(line, cell.at),
                          erases ? "0, 1, or one of ? e x for an erasure; LLRs need -Q" : "0 or 1");
    }
    return true;
}

/* The largest hex word in the line. If none uses its top digit, the words are taken to be full. */
static double largest_word(const pfi_values *values, const pfi_line *line) {
    double most = 0, full = 0;
    pfi_literal word;
    for (pfi_span rest = pfi_span_of(line->text), cell;
         pfi_next_cell(values, &rest, false, &cell);) {
        if (!pfi_literal_read(cell.at, pfi_span_length(cell), 16, &word)) continue;
        most = fmax(most, pfi_literal_value(&word));
        full = fmax(full, exp2(word.width) - 1);
    }
    return 16 * most > full ? most : full;
}

static bool refuse_word(const pfi_values *values, const pfi_line *line, pfi_span cell,
                        pfi_error *error) {
    pfi_literal word;
    const bool is_hex = values->request.format == PFI_LLR_HEX;
    pfi_set_error(error, PFI_BAD_INPUT, "is not a %s", is_hex ? "hex word" : "number");
    if (*cell.at == '@' && !is_hex)
        PFI_APPEND(error->message, ". A file for $readmemh needs --llr-format hex");
    else if (pfi_literal_read(cell.at, pfi_span_length(cell), 16, &word))
        PFI_APPEND(error->message, ". If the values are two's complement in hex, give %s",
                   pfi_dump_options(true, largest_word(values, line)).text);
    else if (has_hex_digits(cell))
        PFI_APPEND(error->message,
                   ". A simulator prints x or z for a value that is unknown or undriven");
    else if (consists_of(cell, "."))
        PFI_APPEND(error->message, ". Values were left out when the array was printed, so save it "
                                   "with numpy.save instead");
    else if (is_hex && !isnan(pfi_cell_number(cell)))
        PFI_APPEND(error->message, ". Signed and real values need no --llr-format");
    return false;
}

static bool add_llr(pfi_values *values, const pfi_line *line, pfi_span cell, pfi_error *error) {
    /* A spreadsheet may write a negative number so. */
    if (cell.at > line->text && cell.at[-1] == '(' && *cell.end == ')')
        return PFI_REFUSE(error, "is not clear about its sign in parentheses. Write a negative "
                                 "value with a minus sign, and a positive one without parentheses");
    if (pfi_reads_nr(&values->request) && pfi_span_length(cell) == values->request.count &&
        consists_of(cell, "01"))
        return PFI_REFUSE(error,
                          "is a row of E bits, as `encode` prints them, and no LLR. To receive "
                          "them without noise, pass them through sed 's/0/4 /g; s/1/-4 /g'");
    const bool is_hex = values->request.format == PFI_LLR_HEX;
    pfi_literal literal;
    if (!pfi_literal_read(cell.at, pfi_span_length(cell), is_hex ? 16 : 10, &literal)) {
        const double number = is_hex ? (double)NAN : pfi_cell_number(cell);
        return isnan(number) ? refuse_word(values, line, cell, error)
                             : pfi_values_add(values, number, error);
    }
    values->tally.in_hex |= literal.radix == 16;
    if (!pfi_is_dump(values->request.format) || literal.width == 0)
        return pfi_values_add(values, pfi_literal_value(&literal), error);
    uint64_t word = 0;
    return pfi_literal_store(&literal, &word, 0, 64)
               ? pfi_values_add_word(values, word, (unsigned)pfi_min(literal.width, 64), error)
               : PFI_REFUSE(error, "is wider than 64 bits. A word holds one LLR, and not several "
                                   "packed together");
}

bool pfi_add_cell(pfi_values *values, const pfi_line *line, pfi_span cell, pfi_error *error) {
    if (values->request.kind != PFI_OF_LLRS) return add_symbols(values, line, cell, error);
    if (add_llr(values, line, cell, error)) return true;
    char shown[32] = "";
    for (size_t k = 0; k + 1 < sizeof shown && k < pfi_span_length(cell); k++)
        shown[k] = (char)(isprint((unsigned char)cell.at[k]) ? cell.at[k] : '?');
    const pfi_error cause = *error;
    pfi_set_error(error, cause.status, "%s:%zu: '%s' in column %zu %s", values->request.name,
                  line->number, shown, column_of(line, cell.at), cause.message);
    return false;
}

bool pfi_refuse_empty_cell(const pfi_values *values, const pfi_line *line, const char *at,
                           pfi_error *error) {
    const char *separator = *at == '\0' && at > line->text ? at - 1 : at;
    size_t number = 1;
    for (const char *before = line->text; before < at; before++) number += *before == *separator;
    return PFI_REFUSE(error, "%s:%zu: cell %zu is empty, in column %zu. Every cell needs a value%s",
                      values->request.name, line->number, number, column_of(line, at),
                      values->request.kind == PFI_OF_LLRS ? "; an LLR of 0 stands for a missing one"
                                                          : "");
}

bool pfi_check_gap(const pfi_values *values, const pfi_line *line, pfi_span gap, pfi_error *error) {
    char previous = 0;
    for (const char *at = gap.at; at < gap.end; at++) {
        if (*at == previous) return pfi_refuse_empty_cell(values, line, at, error);
        if (*at == ',' || *at == ';') previous = *at;
        else if (strchr("[](){}", *at) != NULL) previous = 0;
    }
    return true;
}

bool pfi_refuse_count(const pfi_values *values, const pfi_line *line, size_t found,
                      const char *advice, pfi_error *error) {
    static const char *const nouns[] = {"bit", "symbol", "value"};
    return PFI_REFUSE(error, "%s:%zu: the frame has %zu %s%s, but it needs %s = %u%s",
                      values->request.name, line->number, found, nouns[values->request.kind],
                      found == 1 ? "" : "s", pfi_count_name(values), values->request.count, advice);
}
