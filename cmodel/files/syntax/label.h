/* What stands before an array: a declaration, a key, or the last line of a title. */
#ifndef POLARFI_FILES_SYNTAX_LABEL_H
#define POLARFI_FILES_SYNTAX_LABEL_H

#include "files/syntax/tokens.h"

typedef struct {
    const pfi_token *first, *end; /* it ends at the assignment, or else at the array */
    const pfi_token *name;        /* or NULL */
} pfi_label;

pfi_label pfi_label_of(const pfi_token *entry);

static inline bool pfi_is_list_dash(const pfi_token *token) {
    return pfi_token_is(token, "-") && pfi_starts_line(token) && !pfi_ends_line(token);
}

#endif
