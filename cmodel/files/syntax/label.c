#include "files/syntax/label.h"

enum { LONGEST_DECLARATION = 48 };

/* Whether the statement goes on from the previous token to this one. */
static bool continues_statement(const pfi_token *token) {
    if (token[-1].kind == PFI_TOKEN_END || token->after_semicolon) return false;
    if (token->after_comma) return pfi_ends_with(token, '>');
    return !pfi_starts_line(token) || token[-1].kind == PFI_TOKEN_EQUALS ||
           token[-1].kind == PFI_TOKEN_COLON || token[-1].kind == PFI_TOKEN_OPEN ||
           token->kind == PFI_TOKEN_EQUALS || token->kind == PFI_TOKEN_COLON;
}

/* One step back, over a pair of brackets as a whole. NULL at the statement's start. */
static const pfi_token *step_back(const pfi_token *token) {
    if (!continues_statement(token)) return NULL;
    token--;
    for (const pfi_token *open = token; token->kind == PFI_TOKEN_CLOSE; open--) {
        if (open->kind == PFI_TOKEN_END || token - open > LONGEST_DECLARATION) return NULL;
        if (open->kind == PFI_TOKEN_OPEN && pfi_closed_before(open, token + 1) == token)
            return open;
    }
    return token;
}

static bool assigns(const pfi_token *token) {
    return pfi_is_assignment(token) || pfi_token_is(token, "<-");
}

/* Whether a token before the assignment belongs to an earlier statement or to an outer one. */
static bool is_outside(const pfi_token *token, const pfi_token *assignment) {
    const bool is_yaml_or_json =
        assignment->kind == PFI_TOKEN_COLON && assignment[1].kind != PFI_TOKEN_EQUALS;
    return token->kind == PFI_TOKEN_EQUALS ||
           (token->kind == PFI_TOKEN_OPEN && pfi_closed_before(token, assignment) == NULL) ||
           (assigns(token) && (is_yaml_or_json || pfi_ends_line(token)));
}

/* The name is the last word before the assignment, or before the colon that begins its type. */
pfi_label pfi_label_of(const pfi_token *entry) {
    const pfi_token *from = entry - pfi_is_list_dash(entry - 1);
    const bool under_word =
        pfi_starts_line(from) && pfi_is_word(from - 1) && !from->after_semicolon;
    const pfi_token *token = under_word ? from - 1 : step_back(from);
    pfi_label label = {from, from, NULL};
    for (size_t steps = 0; token != NULL && steps < LONGEST_DECLARATION; steps++) {
        if (label.end != from && is_outside(token, label.end)) break;
        if (label.end == from && assigns(token)) {
            token -= token->kind == PFI_TOKEN_EQUALS && token[-1].kind == PFI_TOKEN_COLON;
            label.end = token;
        }
        if (assigns(token)) label.name = NULL;
        else if (label.name == NULL && (pfi_is_word(token) || token->quoted) &&
                 !pfi_token_among(token, "> __attribute__"))
            label.name = token;
        label.first = token;
        token = step_back(token);
    }
    return label;
}
