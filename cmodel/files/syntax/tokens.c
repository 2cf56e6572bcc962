#include "files/syntax/tokens.h"

#include "base/error.h"
#include "base/text.h"
#include "files/syntax/literal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Room for the longest order with a row counter beside it. */
#define MAX_TOKENS (2 * (size_t)PFI_MAX_LENGTH + 4096)
#define FIELD_MASK ((1U << 29) - 1)

static const char separators[] = " \t\v\f\n,;|\"\\", punctuation[] = "=:[]{}()";

typedef struct {
    const char *at, *line_start;
    const char *closing_quote; /* of the string that `at` is in, or NULL */
    pfi_token next;            /* what is known of it so far */
} lexer;

static bool starts_with(const char *text, const char *prefix) {
    return *text == *prefix && strncmp(text, prefix, strlen(prefix)) == 0;
}

static bool starts_comment(const lexer *self, const char *at) {
    /* A spreadsheet may have put a comment into quotes. In any other string there is none. */
    if (self->closing_quote != NULL && at != self->line_start + 1 && !starts_with(at, "..."))
        return false;
    if (*at == '#') {
        const bool opens_parameters = at[1] == '(' && starts_with(self->line_start, "module");
        return pfi_is_hash_comment(at) && !starts_with(at, "#define ") && !opens_parameters;
    }
    if (*at == '!') return at[1] != '[' || at - self->line_start < 3 || !starts_with(at - 3, "vec");
    return *at == '%' || starts_with(at, "//") || starts_with(at, "--") || starts_with(at, "...") ||
           starts_with(at, "/*");
}

static size_t comment_length(const char *at) {
    const bool is_block = starts_with(at, "/*"), is_matlab_block = starts_with(at, "%{\n");
    const char *end = is_block ? strstr(at + 2, "*/") : is_matlab_block ? strstr(at, "%}") : NULL;
    return end != NULL ? (size_t)(end - at) + 2 : strcspn(at, is_block ? "" : "\n");
}

static bool is_literal(const char *text, size_t length) {
    pfi_literal literal;
    return pfi_literal_read(text, length, 0, &literal);
}

/* Takes in what would otherwise end the word: the rest of VHDL's x"1B" and 16#1B#. */
static size_t word_length(const lexer *self) {
    const char *at = self->at;
    size_t length = 1;
    while (strchr(separators, at[length]) == NULL && strchr(punctuation, at[length]) == NULL &&
           !starts_comment(self, at + length))
        length++;
    if (self->closing_quote == NULL && (at[length] == '"' || at[length] == '#')) {
        const size_t close = length + 1 + strspn(at + length + 1, "0123456789abcdefABCDEF_");
        if (at[close] == at[length] && is_literal(at, close + 1)) return close + 1;
    }
    return length;
}

static void advance(lexer *self, size_t count) {
    for (; count > 0; count--) {
        if (*self->at++ != '\n') continue;
        self->next.line++;
        self->line_start = self->at;
    }
    if (self->closing_quote != NULL && self->at > self->closing_quote) self->closing_quote = NULL;
}

/* Passes one separator or comment, if there is one. */
static bool pass_gap(lexer *self) {
    const char *at = self->at;
    if (*at == '"' && self->closing_quote == NULL) {
        const char *end = at + 1 + strcspn(at + 1, "\"\n");
        self->closing_quote = *end == '"' ? end : NULL;
    }
    if (*at == ',') self->next.after_comma = true;
    if (*at == ';') self->next.after_semicolon = true;
    const size_t unquoted = *at == '\'' && at[1] != '\'' ? word_length(self) : 0;
    const bool is_gap = strchr(separators, *at) != NULL ||
                        (*at == '\'' && (unquoted == 0 || !is_literal(at, unquoted)));
    const size_t length = is_gap ? 1 : starts_comment(self, at) ? comment_length(at) : 0;
    advance(self, length);
    return length > 0;
}

static pfi_token_kind kind_of(const char *text, size_t length, const pfi_token *previous) {
    if (*text == '=') return PFI_TOKEN_EQUALS;
    if (*text == ':') return PFI_TOKEN_COLON;
    if (strchr(punctuation, *text) != NULL)
        return strchr("[{(", *text) != NULL ? PFI_TOKEN_OPEN : PFI_TOKEN_CLOSE;
    /* At the head of a column, "inf" is short for information. */
    if ((*text | ' ') == 'i' && !pfi_is_number(previous)) return PFI_TOKEN_WORD;
    return isnan(pfi_number_value(text, length)) ? PFI_TOKEN_WORD : PFI_TOKEN_NUMBER;
}

/* False for a word that is to be dropped. */
static bool read_token(lexer *self, pfi_token *token) {
    const char *at = self->at;
    const size_t reach = strchr(punctuation, *at) != NULL ? 1 : word_length(self);
    size_t length = reach;
    while (at[length - 1] == '\'') length--;
    *token = self->next;
    token->text = at;
    token->length = (unsigned)length & FIELD_MASK;
    token->kind = kind_of(at, length, token - 1) & 7U;
    token->quoted = self->closing_quote != NULL;
    advance(self, reach);
    /* NumPy prints its numbers as np.int64(3). */
    if (*self->at == '(' &&
        (starts_with(at, "np.int") || starts_with(at, "np.uint") || starts_with(at, "np.float")))
        return false;
    self->next.after_comma = self->next.after_semicolon = false;
    return true;
}

bool pfi_tokenize(pfi_tokens *list, const char *text, const char *name, pfi_error *error) {
    *list = (pfi_tokens){.text = text};
    lexer self = {.at = list->text, .line_start = list->text, .next.line = 1};
    size_t count = 0, capacity = 0;
    for (size_t margin = 0; margin < 2 * (size_t)PFI_TOKEN_MARGIN;) {
        while (*self.at != '\0' && pass_gap(&self)) continue;
        pfi_token *grown = pfi_reserve(list->storage, &capacity, count + 1, sizeof *grown, error);
        if (grown == NULL) return false;
        list->storage = grown;
        if (margin < PFI_TOKEN_MARGIN || *self.at == '\0') {
            grown[count++] = (pfi_token){
                .text = "", .kind = PFI_TOKEN_END, .after_semicolon = self.next.after_semicolon};
            margin++;
        } else if (count < MAX_TOKENS) {
            count += read_token(&self, &grown[count]);
        } else {
            return PFI_REFUSE(error, "%s:%u: too many entries; N is at most %u", name,
                              self.next.line, PFI_MAX_LENGTH);
        }
    }
    list->first = list->storage + PFI_TOKEN_MARGIN;
    list->end = list->storage + count - PFI_TOKEN_MARGIN;
    return true;
}

void pfi_tokens_free(pfi_tokens *list) { free(list->storage); }

bool pfi_token_is(const pfi_token *token, const char *word) {
    return token->length == strlen(word) && strncasecmp(token->text, word, token->length) == 0;
}

bool pfi_is_among(const char *text, size_t length, const char *words) {
    for (size_t span = 0; *words != '\0'; words += span + (words[span] == ' ')) {
        span = strcspn(words, " ");
        if (span == length && strncasecmp(text, words, length) == 0) return true;
    }
    return false;
}

bool pfi_is_assignment(const pfi_token *token) {
    return (token->kind == PFI_TOKEN_EQUALS || token->kind == PFI_TOKEN_COLON) &&
           token[-1].kind != token->kind && token[1].kind != token->kind;
}

const pfi_token *pfi_line_start(const pfi_token *token) {
    while (token->kind != PFI_TOKEN_END && !pfi_starts_line(token)) token--;
    return token;
}

const pfi_token *pfi_next_line(const pfi_token *token) {
    for (const unsigned line = token->line; token->line == line && line != 0;) token++;
    return token;
}

const pfi_token *pfi_partner(const pfi_token *bracket) {
    const ptrdiff_t step = bracket->kind == PFI_TOKEN_OPEN ? 1 : -1;
    for (ptrdiff_t depth = 0; bracket->kind != PFI_TOKEN_END; bracket += step) {
        depth += (bracket->kind == PFI_TOKEN_OPEN) - (bracket->kind == PFI_TOKEN_CLOSE);
        if (depth == 0) break;
    }
    return bracket;
}

const pfi_token *pfi_closed_before(const pfi_token *open, const pfi_token *limit) {
    for (ptrdiff_t depth = 0; open < limit; open++) {
        depth += (open->kind == PFI_TOKEN_OPEN) - (open->kind == PFI_TOKEN_CLOSE);
        if (depth == 0) return open;
    }
    return NULL;
}
