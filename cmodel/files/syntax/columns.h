/* Picks the column of a table that is the code, and reads it in the order of the channels. */
#ifndef POLARFI_FILES_SYNTAX_COLUMNS_H
#define POLARFI_FILES_SYNTAX_COLUMNS_H

#include "files/syntax/rows.h"

bool pfi_scan_table(pfi_sheet *sheet, const pfi_tokens *tokens, const pfi_table *table,
                    const pfi_code_hints *hints, pfi_error *error);

#endif
