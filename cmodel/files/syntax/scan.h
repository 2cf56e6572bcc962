/* Finds the entries of a code file, by the reader for its syntax. What they mean is the business
 * of meaning/. */
#ifndef POLARFI_FILES_SYNTAX_SCAN_H
#define POLARFI_FILES_SYNTAX_SCAN_H

#include "files/syntax/sheet.h"

typedef struct {
    const char *name, *bytes;
    size_t size;
    const char *wanted; /* the array or column, or NULL */
} pfi_scan_request;

typedef struct {
    pfi_sheet sheet;
    char *text;
    pfi_tokens tokens;
} pfi_scan;

/* Call pfi_scan_free whatever the result. */
bool pfi_scan_file(pfi_scan *scan, const pfi_scan_request *request, const pfi_code_hints *hints,
                   pfi_error *error);
void pfi_scan_free(pfi_scan *scan);

#endif
