/* Finds where the arrays of a file begin and end, whatever their syntax. */
#ifndef POLARFI_FILES_SYNTAX_ARRAYS_H
#define POLARFI_FILES_SYNTAX_ARRAYS_H

#include "files/syntax/label.h"
#include "files/syntax/sheet.h"

typedef enum {
    PFI_IN_BRACKETS, /* info = [27, 29] */
    PFI_AS_LITERAL,  /* INFO = 64'hFFFC..., or in quotes */
    PFI_ON_LINES     /* bare, after a label, or as YAML's list */
} pfi_array_syntax;

typedef struct {
    pfi_array_syntax syntax;
    const pfi_token *first, *end; /* with its brackets */
    pfi_label label;
    bool has_rivals; /* it was picked by name from several */
} pfi_array;

/* Only the arrays of the greatest weight in a file compete to be its code. */
typedef enum { PFI_NO_ARRAY, PFI_SCALAR, PFI_MINOR, PFI_MAJOR } pfi_array_weight;

/* Fills in the array that begins at this token, if one does. */
pfi_array_weight pfi_array_at(const pfi_token *token, pfi_array *array);

/* Counts each flag of a string of them. */
size_t pfi_count_values(const pfi_token *first, const pfi_token *end);

#endif
