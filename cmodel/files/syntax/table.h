/* Finds a table with named, numbered or text columns, as spreadsheets and pandas write them. */
#ifndef POLARFI_FILES_SYNTAX_TABLE_H
#define POLARFI_FILES_SYNTAX_TABLE_H

#include "files/syntax/rows.h"

/* False if the file does not end in a table. Numbers that are only wrapped are none. `wanted` is a
 * column's name or number, or NULL. */
bool pfi_find_table(const pfi_tokens *tokens, const char *wanted, pfi_table *table);

#endif
