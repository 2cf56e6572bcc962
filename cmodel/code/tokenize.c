#include "code/tokenize.h"

#include "base/bits.h"
#include "base/error.h"
#include "base/text.h"

#include <ctype.h>
#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Room for the longest order with a row counter beside it. */
#define MAX_TOKENS (2 * (size_t)PFI_MAX_LENGTH + 4096)

static const char separators[] = " \t\v\f\n,;|\"\\";

static bool load_text(pfi_tokens *list, FILE *file, pfi_error *error) {
    if (!pfi_text_check_size(file, list->name, PFI_MAX_CODE_FILE_BYTES, error)) return false;
    pfi_text text;
    pfi_text_open(&text, file, list->name, PFI_MAX_CODE_FILE_BYTES);
    size_t size = 0, capacity = 0;
    bool ok = true;
    while (ok && pfi_text_next(&text, error)) {
        char *grown = pfi_reserve(list->text, &capacity, size + text.length + 2, 1, error);
        ok = grown != NULL;
        if (!ok) break;
        list->text = grown;
        memcpy(grown + size, text.line, text.length);
        size += text.length;
        grown[size++] = '\n';
        grown[size] = '\0';
        if (size > PFI_MAX_CODE_FILE_BYTES) {
            ok = PFI_REFUSE(error, "%s is larger than the limit of %u MiB", list->name,
                            PFI_MAX_CODE_FILE_BYTES >> 20);
        }
    }
    pfi_text_close(&text);
    if (!ok || text.failed) return false;
    return list->text != NULL || PFI_REFUSE(error, "%s is empty", list->name);
}

static bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static bool starts_line_comment(const char *at) {
    return pfi_is_hash_comment(at) || *at == '%' || *at == '!' || starts_with(at, "//") ||
           starts_with(at, "--") || starts_with(at, "...");
}

static bool ends_word(const char *at) {
    return *at == '\0' || strchr(separators, *at) != NULL || strchr("=:[]{}()", *at) != NULL ||
           starts_line_comment(at) || starts_with(at, "/*");
}

/* The length of what may be passed over here, or 0. */
static size_t ignorable(const char *at) {
    if (strchr(separators, *at) != NULL || *at == '\'') return 1;
    if (starts_line_comment(at)) return strcspn(at, "\n");
    if (starts_with(at, "/*")) {
        const char *end = strstr(at + 2, "*/");
        return end != NULL ? (size_t)(end - at) + 2 : strlen(at);
    }
    return 0;
}

static bool is_word(const char *text, size_t length, const char *word) {
    return length == strlen(word) && strncasecmp(text, word, length) == 0;
}

double pfi_token_value(const pfi_tokens *list, const pfi_token *token) {
    const char *text = pfi_token_text(list, token);
    if (is_word(text, token->length, "true")) return 1;
    if (is_word(text, token->length, "false")) return 0;
    if (!isdigit((unsigned char)text[strchr("+-.", *text) != NULL])) return (double)NAN;
    /* The program that links this library may have set a locale with a decimal comma. */
    const locale_t plain = newlocale(LC_NUMERIC_MASK, "C", (locale_t)0);
    char *end = NULL;
    const double value = strtod_l(text, &end, plain);
    freelocale(plain);
    while (end < text + token->length && strchr("uUlL", *end) != NULL) end++;
    return end == text + token->length ? value : (double)NAN;
}

/* Returns how far the token reaches, and leaves its length 0 if it is to be dropped. */
static size_t read_token(const pfi_tokens *list, const char *at, pfi_token *token) {
    token->length = 1;
    if (strchr("=:[]{}()", *at) != NULL) {
        token->kind = strchr("=:", *at) != NULL ? PFI_TOKEN_ASSIGN : PFI_TOKEN_OPEN;
        if (strchr("]})", *at) != NULL) token->kind = PFI_TOKEN_CLOSE;
        return 1;
    }
    size_t reach = 1;
    while (!ends_word(at + reach)) reach++;
    token->length = (uint32_t)reach;
    while (at[token->length - 1] == '\'') token->length--;
    token->kind = isnan(pfi_token_value(list, token)) ? PFI_TOKEN_WORD : PFI_TOKEN_NUMBER;
    /* NumPy prints its integers as np.int64(3). */
    if (at[reach] == '(' && (starts_with(at, "np.int") || starts_with(at, "np.uint")))
        token->length = 0;
    /* The size in q[64] belongs to the name. */
    if (token->kind == PFI_TOKEN_WORD && at[reach] == '[') reach += strcspn(at + reach, "]\n");
    return reach;
}

bool pfi_tokenize(pfi_tokens *list, FILE *file, const char *name, pfi_error *error) {
    *list = (pfi_tokens){.name = name};
    if (!load_text(list, file, error)) return false;
    size_t capacity = 0;
    uint32_t line = 1;
    for (const char *at = list->text; *at != '\0';) {
        pfi_token token = {.offset = (uint32_t)(at - list->text), .line = line};
        size_t reach = ignorable(at);
        if (reach == 0) reach = read_token(list, at, &token);
        for (; reach > 0; reach--) line += *at++ == '\n';
        if (token.length == 0) continue;
        if (list->count == MAX_TOKENS) {
            return PFI_REFUSE(error, "%s:%u: too many entries; N is at most %u", list->name, line,
                              PFI_MAX_LENGTH);
        }
        pfi_token *tokens =
            pfi_reserve(list->tokens, &capacity, list->count + 1, sizeof token, error);
        if (tokens == NULL) return false;
        list->tokens = tokens;
        tokens[list->count++] = token;
    }
    return true;
}

void pfi_tokens_free(pfi_tokens *list) {
    free(list->text);
    free(list->tokens);
}

void pfi_blame_token(const pfi_tokens *list, const pfi_token *token, const char *complaint,
                     pfi_error *error) {
    pfi_set_error(error, PFI_BAD_INPUT, "%s:%u: '%.*s%s' %s", list->name, token->line,
                  (int)pfi_min(token->length, 40), pfi_token_text(list, token),
                  token->length > 40 ? "..." : "", complaint);
}
