#include "files/syntax/literal.h"

#include "base/bits.h"

#include <ctype.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static unsigned digit_value(char digit) {
    if (!isxdigit((unsigned char)digit)) return 16;
    return digit <= '9' ? (unsigned)(digit - '0') : (unsigned)((digit | ' ') - 'a' + 10);
}

static unsigned radix_of(char letter) {
    switch (letter | ' ') {
    case 'b': return 2;
    case 'o': return 8;
    case 'd': return 10;
    case 'h':
    case 'x': return 16;
    default: return 0;
    }
}

/* Leaves the literal as it is if there is no prefix. */
static void read_prefix(pfi_literal *self) {
    const char *text = self->digits, *mark = text;
    uint64_t size = 0;
    for (; mark < self->end && digit_value(*mark) < 10; mark++)
        size = pfi_min(10 * size + digit_value(*mark), UINT32_MAX);
    if (self->end - mark < 2) return;
    const char *letter = mark + (*mark == '\'') + (*mark == '\'' && (mark[1] | ' ') == 's');
    const bool in_quotes = mark[1] == '"' && self->end[-1] == '"';
    if ((*mark == '\'' || in_quotes) && letter + 1 < self->end) {
        *self = (pfi_literal){letter + 1 + in_quotes, self->end - in_quotes, radix_of(*letter),
                              (uint32_t)size, size != 0};
    } else if (*mark == '#' && self->end[-1] == '#' && size <= 16) {
        *self = (pfi_literal){.digits = mark + 1, .end = self->end - 1, .radix = (unsigned)size};
    } else if (mark == text + 1 && size == 0 &&
               ((*mark | ' ') == 'x' || ((*mark | ' ') == 'b' && self->radix != 16))) {
        *self = (pfi_literal){.digits = mark + 1, .end = self->end, .radix = radix_of(*mark)};
        while (strchr("uUlL", self->end[-1]) != NULL) self->end--;
    }
}

bool pfi_literal_read(const char *text, size_t length, unsigned radix, pfi_literal *literal) {
    *literal = (pfi_literal){.digits = text, .end = text + length, .radix = radix};
    read_prefix(literal);
    size_t digits = 0;
    for (const char *at = literal->digits; at < literal->end; at++) {
        if (*at == '_' && digits > 0) continue;
        if (digit_value(*at) >= literal->radix) return false;
        digits++;
    }
    if (digits == 0 || (literal->radix != 10 && !pfi_is_power_of_two(literal->radix))) return false;
    if (!literal->sized && literal->radix != 10)
        literal->width = (uint32_t)digits * pfi_log2(literal->radix);
    return true;
}

double pfi_literal_value(const pfi_literal *literal) {
    double value = 0;
    for (const char *at = literal->digits; at < literal->end; at++) {
        if (*at != '_') value = value * literal->radix + digit_value(*at);
    }
    return value;
}

static bool store_word(uint64_t word, size_t shift, uint64_t *bits, size_t offset, uint32_t width) {
    for (; word != 0; word /= 2, shift++) {
        if (shift >= width) return false;
        if (word % 2 == 1) pfi_set_bit(bits, offset + shift, true);
    }
    return true;
}

bool pfi_literal_store(const pfi_literal *literal, uint64_t *bits, size_t offset, uint32_t width) {
    if (literal->radix == 10) {
        uint64_t word = 0;
        for (const char *at = literal->digits; at < literal->end; at++) {
            if (*at != '_' && (__builtin_mul_overflow(word, 10, &word) ||
                               __builtin_add_overflow(word, digit_value(*at), &word)))
                return false;
        }
        return store_word(word, 0, bits, offset, width);
    }
    size_t shift = 0;
    for (const char *at = literal->end; at-- > literal->digits;) {
        if (*at == '_') continue;
        if (!store_word(digit_value(*at), shift, bits, offset, width)) return false;
        shift += pfi_log2(literal->radix);
    }
    return true;
}

static bool spells(const char *text, size_t length, const char *word) {
    return length == strlen(word) && strncasecmp(text, word, length) == 0;
}

double pfi_number_value(const char *text, size_t length) {
    pfi_literal literal;
    if (pfi_literal_read(text, length, 10, &literal)) return pfi_literal_value(&literal);
    if (spells(text, length, "true") || spells(text, length, "np.True_")) return 1;
    if (spells(text, length, "false") || spells(text, length, "np.False_")) return 0;
    const size_t sign = *text == '+' || *text == '-';
    if (spells(text + sign, length - sign, "inf")) return *text == '-' ? -HUGE_VAL : HUGE_VAL;
    if (!isdigit((unsigned char)text[sign + (text[sign] == '.')])) return (double)NAN;
    /* The program that links this library may have set a locale with a decimal comma. */
    const locale_t plain = newlocale(LC_NUMERIC_MASK, "C", (locale_t)0);
    char *end = NULL;
    const double value = strtod_l(text, &end, plain);
    freelocale(plain);
    const char *suffixes = memchr(text, '.', length) != NULL ? "fFlL" : "uUlL";
    while (end < text + length && strchr(suffixes, *end) != NULL) end++;
    return end == text + length ? value : (double)NAN;
}
