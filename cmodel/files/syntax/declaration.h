/* What the declaration of an array states: its size, its direction and the width of its words. */
#ifndef POLARFI_FILES_SYNTAX_DECLARATION_H
#define POLARFI_FILES_SYNTAX_DECLARATION_H

#include "files/syntax/arrays.h"

void pfi_read_declaration(pfi_sheet *sheet, const pfi_tokens *tokens, const pfi_array *array);

#endif
