/* Files that initialise a memory: Xilinx's .coe, Intel's .mif, and those for $readmemh and
 * $readmemb. */
#ifndef POLARFI_FILES_SYNTAX_MEMORY_H
#define POLARFI_FILES_SYNTAX_MEMORY_H

#include "files/syntax/sheet.h"

/* The two with keywords have comments of their own, which must go before the text is split. */
typedef enum { PFI_NO_MEMORY, PFI_COE, PFI_MIF } pfi_memory_format;

pfi_memory_format pfi_memory_format_of(const char *text);
void pfi_strip_memory_comments(char *text, pfi_memory_format format);

bool pfi_scan_coe(pfi_sheet *sheet, const pfi_tokens *tokens, pfi_error *error);
bool pfi_scan_mif(pfi_sheet *sheet, const pfi_tokens *tokens, pfi_error *error);

/* Words in the sheet's radix, and @ addresses. */
bool pfi_scan_readmem(pfi_sheet *sheet, const pfi_tokens *tokens, pfi_error *error);

/* Checks that the word "@ADDRESS" continues the entries so far. */
bool pfi_check_address(const pfi_sheet *sheet, const pfi_token *token, pfi_error *error);

#endif
