/* Splits a code file into numbers, words and punctuation. */
#ifndef POLARFI_FILES_SYNTAX_TOKENS_H
#define POLARFI_FILES_SYNTAX_TOKENS_H

#include "polarfi/code.h"

typedef enum {
    PFI_TOKEN_END, /* stands before the first token and after the last, on line 0 */
    PFI_TOKEN_NUMBER,
    PFI_TOKEN_WORD,
    PFI_TOKEN_EQUALS,
    PFI_TOKEN_COLON,
    PFI_TOKEN_OPEN,
    PFI_TOKEN_CLOSE
} pfi_token_kind;

/* Packed, as a file may have 2^25 of them. */
typedef struct {
    const char *text;
    unsigned length : 29, kind : 3;
    unsigned line : 29, quoted : 1, after_comma : 1, after_semicolon : 1;
} pfi_token;

/* A reader may look this far past either end. */
enum { PFI_TOKEN_MARGIN = 8 };

typedef struct {
    const char *text;
    pfi_token *storage;
    const pfi_token *first, *end;
} pfi_tokens;

/* A newline must stand before `text`. Leaves out comments and separators. Call pfi_tokens_free
 * whatever the result. */
bool pfi_tokenize(pfi_tokens *list, const char *text, const char *name, pfi_error *error);
void pfi_tokens_free(pfi_tokens *list);

/* In either case. */
bool pfi_token_is(const pfi_token *token, const char *word);

/* `words` are separated by spaces. */
bool pfi_is_among(const char *text, size_t length, const char *words);

static inline bool pfi_token_among(const pfi_token *token, const char *words) {
    return pfi_is_among(token->text, token->length, words);
}

static inline bool pfi_is_number(const pfi_token *token) { return token->kind == PFI_TOKEN_NUMBER; }
static inline bool pfi_is_word(const pfi_token *token) { return token->kind == PFI_TOKEN_WORD; }
static inline bool pfi_starts_line(const pfi_token *token) { return token->line != token[-1].line; }
static inline bool pfi_ends_line(const pfi_token *token) { return token->line != token[1].line; }

static inline bool pfi_touches_previous(const pfi_token *token) {
    return token[-1].kind != PFI_TOKEN_END && token[-1].text + token[-1].length == token->text;
}

static inline bool pfi_ends_with(const pfi_token *token, char last) {
    return pfi_is_word(token) && token->text[token->length - 1] == last;
}

/* An = or a : by itself, and not half of == or ::. */
bool pfi_is_assignment(const pfi_token *token);

const pfi_token *pfi_line_start(const pfi_token *token);
const pfi_token *pfi_next_line(const pfi_token *token);

/* The other bracket of a pair, or an end. */
const pfi_token *pfi_partner(const pfi_token *bracket);

/* The same for an opening bracket, but NULL unless it is closed before `limit`. */
const pfi_token *pfi_closed_before(const pfi_token *open, const pfi_token *limit);

/* For "'%.*s%s'". */
#define PFI_SHOWN(token) \
    (token)->length > 40 ? 40 : (int)(token)->length, (token)->text, \
        (token)->length > 40 ? "..." : ""

#endif
