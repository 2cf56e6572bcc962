/* An array in source code or JSON. The rest of the file is looked at only for what bears on it. */
#ifndef POLARFI_FILES_SYNTAX_SOURCE_H
#define POLARFI_FILES_SYNTAX_SOURCE_H

#include "files/syntax/arrays.h"

bool pfi_scan_source(pfi_sheet *sheet, const pfi_tokens *tokens, const pfi_array *array,
                     pfi_error *error);

/* Adds the entry at `*at`, or MATLAB's range FIRST:LAST or FIRST:STEP:LAST, and passes it. */
bool pfi_add_range(pfi_sheet *sheet, const pfi_token **at, pfi_error *error);

#endif
