/* Entries on lines of their own: bare, after a label, or as a YAML list. Nothing marks where they
 * begin, so every other line must be a title. */
#ifndef POLARFI_FILES_SYNTAX_LINES_H
#define POLARFI_FILES_SYNTAX_LINES_H

#include "files/syntax/arrays.h"

bool pfi_scan_lines(pfi_sheet *sheet, const pfi_tokens *tokens, const pfi_array *array,
                    pfi_error *error);

#endif
