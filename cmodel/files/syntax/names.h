/* What the names in a code file say. */
#ifndef POLARFI_FILES_SYNTAX_NAMES_H
#define POLARFI_FILES_SYNTAX_NAMES_H

#include "files/syntax/tokens.h"

/* Of an array or a column. */
typedef enum {
    PFI_ROLE_NONE,
    PFI_ROLE_DATA, /* part of a code, of whatever kind */
    PFI_ROLE_CHANNELS,
    PFI_ROLE_RANKS,
    PFI_ROLE_SCORES,
    PFI_ROLE_INFO,
    PFI_ROLE_FROZEN
} pfi_role;

pfi_role pfi_role_of(const pfi_token *first, const pfi_token *end);

static inline bool pfi_names_polarity(pfi_role role) { return role >= PFI_ROLE_INFO; }

/* Of a single number. */
typedef enum {
    PFI_KEY_NONE,
    PFI_KEY_LENGTH,
    PFI_KEY_LENGTH_OR_LEVELS, /* n */
    PFI_KEY_INFO_BITS,
    PFI_KEY_SIZE,   /* of the code, or of the list */
    PFI_KEY_SETTING /* that says nothing of the set, such as a seed */
} pfi_key;

pfi_key pfi_key_of(const pfi_token *token);

#endif
