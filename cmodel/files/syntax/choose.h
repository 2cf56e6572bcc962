/* Picks the array that is the code, or says why none can be picked. */
#ifndef POLARFI_FILES_SYNTAX_CHOOSE_H
#define POLARFI_FILES_SYNTAX_CHOOSE_H

#include "files/syntax/arrays.h"

/* `wanted` is a name or a line number, or NULL. The hints choose among a sweep's codes. */
bool pfi_choose_array(const pfi_sheet *sheet, const pfi_tokens *tokens, const char *wanted,
                      const pfi_code_hints *hints, pfi_array *array, pfi_error *error);

/* Whether a code of a sweep is the one that the hints ask for. */
bool pfi_suits_hints(const pfi_code_hints *hints, double length, double info_bits);

#endif
