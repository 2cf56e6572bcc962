/* Splits a code file into numbers, words and brackets. */
#ifndef POLARFI_CODE_TOKENIZE_H
#define POLARFI_CODE_TOKENIZE_H

#include "polarfi/code.h"

typedef enum {
    PFI_TOKEN_NUMBER,
    PFI_TOKEN_WORD,
    PFI_TOKEN_ASSIGN, /* = or : */
    PFI_TOKEN_OPEN,
    PFI_TOKEN_CLOSE
} pfi_token_kind;

typedef struct {
    uint32_t offset, length; /* within the text */
    uint32_t line;
    pfi_token_kind kind;
} pfi_token;

typedef struct {
    const char *name;
    char *text;
    pfi_token *tokens;
    size_t count;
} pfi_tokens;

/* Leaves out comments and separators. Call pfi_tokens_free whatever the result. */
bool pfi_tokenize(pfi_tokens *list, FILE *file, const char *name, pfi_error *error);
void pfi_tokens_free(pfi_tokens *list);

static inline const char *pfi_token_text(const pfi_tokens *list, const pfi_token *token) {
    return list->text + token->offset;
}

/* NaN for a token that is no number. */
double pfi_token_value(const pfi_tokens *list, const pfi_token *token);

/* Refuses the file with "NAME:LINE: 'TOKEN' " and the complaint. */
void pfi_blame_token(const pfi_tokens *list, const pfi_token *token, const char *complaint,
                     pfi_error *error);
#define PFI_REFUSE_TOKEN(...) (pfi_blame_token(__VA_ARGS__), false)

#endif
