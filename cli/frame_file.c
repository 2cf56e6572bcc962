#include "cli/frame_file.h"

#include "cli/options/sweep.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char separators[] = " \t\v\f,;|[](){}\"'_";

static const char minus_sign[] = "\xE2\x88\x92"; /* U+2212 */

static bool starts_comment(const char *at) {
    return pfi_is_hash_comment(at) || *at == '%' || (at[0] == '/' && at[1] == '/');
}

static bool refuse_symbol(const pfi_text *text, const char *at, bool erasures, pfi_error *error) {
    const unsigned char byte = (unsigned char)*at;
    char shown[16];
    if (byte < 0x80 && isprint(byte)) snprintf(shown, sizeof shown, "'%c'", byte);
    else snprintf(shown, sizeof shown, "byte 0x%02X", byte);
    return PFI_REFUSE(error, "%s:%zu: %s in column %zu is not %s", text->name, text->number, shown,
                      (size_t)(at - text->line) + 1,
                      erasures ? "0, 1, or one of ? e x for an erasure; LLRs need -Q" : "0 or 1");
}

/* NumPy and spreadsheets write a bit as 1.0 or 1.000e+00. Returns the last character of that. */
static const char *skip_decimals(const char *digit) {
    if (digit[1] != '.') return digit;
    const char *end = digit + 2 + strspn(digit + 2, "0");
    if (strncasecmp(end, "e+00", 4) == 0) end += 4;
    return *end == '\0' || strchr(separators, *end) != NULL ? end - 1 : digit;
}

static uint32_t place_of(const frame_filter *into, size_t number) {
    return into->reversed ? pfi_reverse_index((uint32_t)number, into->count) : (uint32_t)number;
}

static bool parse_symbols(const pfi_text *text, const frame_filter *into, size_t *found,
                          pfi_error *error) {
    for (const char *at = text->line; *at != '\0' && !starts_comment(at); at++) {
        const bool is_bit = *at == '0' || *at == '1';
        if (!is_bit && strchr(separators, *at) != NULL) continue;
        if (!is_bit && (into->erased == NULL || strchr("?eExX", *at) == NULL))
            return refuse_symbol(text, at, into->erased != NULL, error);
        if (*found < into->count) {
            pfi_set_bit(into->values, place_of(into, *found), *at == '1');
            if (into->erased != NULL) pfi_set_bit(into->erased, place_of(into, *found), !is_bit);
        }
        ++*found;
        if (is_bit) at = skip_decimals(at);
    }
    return true;
}

static bool ends_number(const char *at) {
    return *at == '\0' || (*at != '_' && strchr(separators, *at) != NULL) || starts_comment(at);
}

static bool refuse_llr(const pfi_text *text, const char *at, const char *legal, pfi_error *error) {
    char shown[32] = "";
    for (size_t k = 0; k + 1 < sizeof shown && (k == 0 || !ends_number(at + k)); k++)
        shown[k] = (char)(isprint((unsigned char)at[k]) ? at[k] : '?');
    return PFI_REFUSE(error, "%s:%zu: '%s' in column %zu is not %s", text->name, text->number,
                      shown, (size_t)(at - text->line) + 1, legal);
}

static bool parse_llrs(const pfi_text *text, const frame_filter *into, size_t *found,
                       pfi_error *error) {
    for (const char *at = text->line; *at != '\0' && !starts_comment(at); at++) {
        if (ends_number(at)) continue;
        char *end = NULL;
        const bool has_minus_sign = has_prefix(at, minus_sign) && strchr("+-", at[3]) == NULL;
        const char *digits = has_minus_sign ? at + strlen(minus_sign) : at;
        const double number = strtod(digits, &end) * (has_minus_sign ? -1 : 1);
        if (end == digits || !ends_number(end) || isnan(number))
            return refuse_llr(text, at, "a number", error);
        /* A spreadsheet may write a negative number so. */
        if (at > text->line && at[-1] == '(' && *end == ')')
            return refuse_llr(text, at, "clear about its sign; drop the parentheses", error);
        if (into->converter == NULL &&
            (number != floor(number) || number < INT8_MIN || number > INT8_MAX))
            return refuse_llr(text, at, "a whole number from -128 to 127; other values need --gain",
                              error);
        if (*found < into->count)
            into->llrs[place_of(into, *found)] =
                (int8_t)(into->converter != NULL ? pfi_quantize(into->converter, number) : number);
        ++*found;
        at = end - 1;
    }
    return true;
}

static bool parse_line(const pfi_text *text, const frame_filter *into, size_t *found,
                       pfi_error *error) {
    if (text->number == 1 && strncmp(text->line, "sep=", 4) == 0) return true; /* Excel's */
    if (!(into->llrs != NULL ? parse_llrs : parse_symbols)(text, into, found, error)) return false;
    const bool has_decimal_commas = into->llrs != NULL && *found > into->count &&
                                    strchr(text->line, ',') != NULL &&
                                    strpbrk(text->line, ";\t") != NULL;
    return *found == 0 || *found == into->count ||
           PFI_REFUSE(error, "%s:%zu: the frame has %zu %s, but it needs %s = %u%s", text->name,
                      text->number, *found,
                      into->llrs != NULL     ? "values"
                      : into->erased != NULL ? "symbols"
                                             : "bits",
                      into->erased != NULL ? "N" : "K", into->count,
                      has_decimal_commas
                          ? ". A comma separates values, so write decimals with a point"
                          : "");
}

bool frame_read(pfi_text *text, const frame_filter *into, pfi_error *error) {
    size_t found = 0;
    while (found == 0 && pfi_text_next(text, error)) {
        text->failed = !parse_line(text, into, &found, error);
        if (text->failed) return false;
    }
    return found > 0;
}

pfi_code *frames_code(const settings *self, pfi_error *error) {
    if (is_given(self, OPT_CODE) || self->points[0].construction == CONSTRUCTION_5G)
        return point_code(&self->points[0], error);
    pfi_set_error(error, PFI_BAD_INPUT,
                  "%s needs --code FILE or --construction 5g; `polarfi construct -N 1024 -K 256 -o "
                  "FILE` writes a file",
                  command_name(self->given->command));
    return NULL;
}

static bool filter_stream(FILE *input, const char *name, const frame_filter *filter, FILE *output,
                          pfi_error *error) {
    /* A program that feeds frames through a pipe may wait for each answer. */
    const bool interactive = ftell(input) < 0;
    pfi_text text;
    pfi_text_open(&text, input, name, 32 * (size_t)filter->count + 65536);
    bool ok = true;
    while (ok && !ferror(output) && frame_read(&text, filter, error)) {
        ok = filter->handle(filter->context, output, error);
        if (ok) fputc('\n', output);
        else pfi_error_context(error, "%s:%zu", name, text.number);
        if (interactive) fflush(output);
    }
    pfi_text_close(&text);
    return ok && !text.failed;
}

bool frames_filter(const settings *self, const frame_filter *filter, pfi_error *error) {
    const string_list *arguments = &self->given->arguments;
    const bool from_file = arguments->count > 0 && strcmp(arguments->items[0], "-") != 0;
    const char *name = from_file ? arguments->items[0] : "<stdin>";
    FILE *input = from_file ? fopen(name, "rbe") : stdin;
    if (input == NULL) return cannot("read", name, error);
    output_file output;
    const bool ok =
        output_open(&output, self->given->text[OPT_OUTPUT], error) &&
        output_close(&output, filter_stream(input, name, filter, output.stream, error), error);
    if (from_file) fclose(input);
    return ok;
}
