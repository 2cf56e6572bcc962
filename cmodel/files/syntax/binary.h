/* Code files that are not text. */
#ifndef POLARFI_FILES_SYNTAX_BINARY_H
#define POLARFI_FILES_SYNTAX_BINARY_H

#include "files/syntax/sheet.h"

bool pfi_is_binary(const char *bytes, size_t size);

/* For a known format that is not read: what the file is, and how to convert it. Otherwise NULL. */
const char *pfi_binary_refusal(const char *bytes, size_t size);

/* Reads NumPy's .npy. Any other format is refused, with the way to convert it. */
bool pfi_scan_binary(pfi_sheet *sheet, const char *bytes, size_t size, pfi_error *error);

#endif
