#include "files/syntax/titles.h"

#include "base/bits.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define APART \
    "stands apart from the data. If it does not belong to the code, make its line a comment"

static const char digits[] = "0123456789";

const pfi_token *pfi_key_before(const pfi_token *number) {
    return number - 1 - pfi_is_assignment(number - 1);
}

/* Such as 2024-01-05 or 5.1.2024. */
static bool is_date(const pfi_token *token) {
    const char *at = token->text;
    size_t groups = 0, years = 0;
    for (size_t run = 0; groups < 3 && (run = strspn(at, digits)) > 0; groups++) {
        years += run == 4 && (at[0] == '2' || at[1] == '9');
        at += run + (at[run] != '\0' && strchr("-./", at[run]) != NULL);
    }
    return groups == 3 && years == 1;
}

bool pfi_is_time(const pfi_token *number) {
    for (int parts = 0;
         parts < 2 && number[-1].kind == PFI_TOKEN_COLON && pfi_touches_previous(number); parts++)
        number -= 2;
    return number[1].kind == PFI_TOKEN_COLON &&
           (pfi_token_is(number - 1, "at") || is_date(number - 1) || is_date(number));
}

bool pfi_is_keyed(const pfi_token *number) {
    const pfi_token *key = pfi_key_before(number);
    return pfi_is_number(number) && key->line == number->line &&
           (pfi_ends_line(number) || !pfi_is_number(number + 1)) &&
           (pfi_key_of(key) != PFI_KEY_NONE || pfi_token_is(key - 1, "#define"));
}

bool pfi_opens_code_size(const pfi_token *open) {
    if (open->kind != PFI_TOKEN_OPEN || !pfi_is_number(open + 1) || !pfi_is_number(open + 2))
        return false;
    const uint32_t length = pfi_as_size(pfi_token_value(open + 1)),
                   info_bits = pfi_as_size(pfi_token_value(open + 2));
    return open[3 + pfi_is_number(open + 3)].kind == PFI_TOKEN_CLOSE &&
           pfi_is_power_of_two(length) && info_bits != 0 && info_bits <= length;
}

void pfi_state_code_size(pfi_facts *facts, const pfi_token *open) {
    pfi_state(facts, PFI_KEY_LENGTH, pfi_token_value(open + 1), open->line);
    pfi_state(facts, PFI_KEY_INFO_BITS, pfi_token_value(open + 2), open->line);
}

static size_t longest_run_of_letters(const pfi_token *token) {
    size_t longest = 0, run = 0;
    for (size_t k = 0; k < token->length; k++) {
        const unsigned char letter = (unsigned char)token->text[k];
        /* In UTF-8, the marks and symbols begin with E2, and a letter has one leading byte. */
        if ((letter & 0xC0) != 0x80)
            run = isalpha(letter) || (letter > 0xC2 && letter != 0xE2) ? run + 1 : 0;
        longest = pfi_max(longest, run);
    }
    return longest;
}

static bool is_name_with_digits(const pfi_token *token) {
    return strncmp(token->text, "5G", 2) == 0 || strncmp(token->text, "5g", 2) == 0 ||
           pfi_token_is(token, "3GPP") || is_date(token);
}

bool pfi_begins_as_data(const pfi_token *first) {
    if (pfi_is_number(first)) return !pfi_is_assignment(first + 1) || pfi_is_number(first + 2);
    if (!pfi_is_word(first) || is_name_with_digits(first)) return false;
    if (pfi_token_among(first, "nan na n/a null") &&
        (pfi_ends_line(first) || first[1].after_comma || first[1].after_semicolon))
        return true;
    if (*first->text == '#') return !pfi_token_is(first, "#define");
    const bool is_wide_digit = strncmp(first->text, "\xEF\xBC", 2) == 0 &&
                               first->text[2] >= '\x90' && first->text[2] <= '\x99';
    if (is_wide_digit || *first->text == '@' || strspn(first->text, "01") >= 3) return true;
    const size_t ahead = strcspn(first->text, "0123456789\n");
    if (ahead >= first->length) return false;
    const size_t letters = longest_run_of_letters(first);
    const bool among_numbers = pfi_ends_line(first) || pfi_is_number(first + 1);
    return letters == 0 || (among_numbers && !isalpha((unsigned char)*first->text) && letters < 3);
}

/* A count, such as that of "frames = 5000". */
static bool is_round(const pfi_token *token) {
    return *token->text >= '1' && *token->text <= '9' &&
           strspn(token->text + 1, "0") + 1 >= token->length;
}

bool pfi_is_flag_string(const pfi_token *token) {
    return token->length >= 4 && strspn(token->text, "01_") >= token->length && !is_round(token);
}

/* With up to two flaws. A date such as 20110101 is none. */
static bool resembles_mask(const pfi_token *token) {
    size_t bits = 0;
    for (size_t k = 0; k < token->length; k++)
        bits += token->text[k] == '0' || token->text[k] == '1';
    return token->length >= 8 && bits + 2 >= token->length && *token->text != '2' &&
           !is_round(token);
}

static bool add_loose(pfi_sheet *sheet, const pfi_token *token, double value, pfi_error *error) {
    return pfi_entries_add(&sheet->loose, (pfi_entry){value, token}, sheet->name, error);
}

/* Within a sentence, a number has a word on either side. */
static bool is_in_sentence(const pfi_token *token) {
    return pfi_is_word(token - 1) && !pfi_starts_line(token) && pfi_is_word(token + 1) &&
           !pfi_ends_line(token) && longest_run_of_letters(token + 1) > 1 &&
           !token[1].after_comma && !token[1].after_semicolon &&
           pfi_role_of(token - 1, token) == PFI_ROLE_NONE;
}

/* Of a word with digits: 27* and ch27 may be, but Var1, v2, 1/2 and 38.212 are not. */
static bool may_be_marked_entry(const pfi_token *token) {
    const char *last = token->text + token->length - 1;
    for (const char *at = token->text + 1; at < last; at++) {
        if (strchr("./^", *at) != NULL) return false;
    }
    return !is_name_with_digits(token) && (*token->text | ' ') != 'v' &&
           (isdigit((unsigned char)*token->text) || longest_run_of_letters(token) < 3 ||
            pfi_role_of(token, token + 1) != PFI_ROLE_NONE);
}

bool pfi_take_title_token(pfi_sheet *sheet, const pfi_token *token, pfi_error *error) {
    if (resembles_mask(token)) {
        return PFI_REFUSE_TOKEN(sheet, token, error,
                                "looks like part of a mask, but stands in a title. Keep the mask "
                                "in one piece, or make the line a comment");
    }
    if (pfi_is_keyed(token)) {
        pfi_state(&sheet->facts, pfi_key_of(pfi_key_before(token)), pfi_token_value(token),
                  token->line);
        return true;
    }
    if (pfi_is_number(token) && pfi_is_number(token + 1) && pfi_is_number(token + 2) &&
        pfi_is_number(token + 3) && token[3].line == token->line)
        return PFI_REFUSE_TOKEN(sheet, token, error, APART);
    if (pfi_is_number(token))
        return is_in_sentence(token) || pfi_token_is(token + 1, "dB") || pfi_is_time(token) ||
               add_loose(sheet, token, pfi_token_value(token), error);
    const size_t ahead = strcspn(token->text, "0123456789\n");
    return !pfi_is_word(token) || ahead >= token->length || !may_be_marked_entry(token) ||
           add_loose(sheet, token, (double)strtoul(token->text + ahead, NULL, 10), error);
}

bool pfi_take_titles(pfi_sheet *sheet, const pfi_token *first, const pfi_token *end,
                     pfi_error *error) {
    for (const pfi_token *token = first; token < end; token++) {
        if (pfi_starts_line(token) && pfi_begins_as_data(token)) {
            return PFI_REFUSE_TOKEN(sheet, token, error, "%s",
                                    pfi_is_number(token) ? APART : "is not a number");
        }
        if (pfi_opens_code_size(token)) {
            pfi_state_code_size(&sheet->facts, token);
            token = pfi_partner(token);
        } else if (!pfi_take_title_token(sheet, token, error)) {
            return false;
        }
        if (token->line != end->line) pfi_sheet_skip(sheet, token->line);
    }
    return true;
}

void pfi_take_remarks(pfi_sheet *sheet, const pfi_tokens *tokens) {
    uint32_t line = 1;
    for (const char *at = tokens->text; *at != '\0' && at != tokens->first->text; at++) {
        line += *at == '\n';
        if ((*at != 'N' && *at != 'K') ||
            (at > tokens->text && strchr("#%/*-!,;( \t\n", at[-1]) == NULL))
            continue;
        const char *sign = at + 1 + strspn(at + 1, " ");
        if (*sign != '=' && *sign != ':') continue;
        char *rest = NULL;
        const unsigned long value = strtoul(sign + 1, &rest, 10);
        if (strchr("^*+", *rest) != NULL) continue;
        pfi_state(&sheet->remarks, *at == 'N' ? PFI_KEY_LENGTH : PFI_KEY_INFO_BITS, (double)value,
                  line);
    }
}
