/* Finds the numbers in a code file, among its comments, titles and source-code syntax. What they
 * mean is the business of read.c. */
#ifndef POLARFI_CODE_SCAN_H
#define POLARFI_CODE_SCAN_H

#include "code/tokenize.h"

/* Begins the $readmemh images that this library writes; N follows. */
#define PFI_IMAGE_HEADER "// polarfi information mask, N = "

typedef struct {
    pfi_tokens data;
    uint32_t declared_length; /* by AFF3CT's header or an image's, or 0 */
    bool is_aff3ct, is_image;
    bool skipped_title, skipped_counter;
} pfi_scan;

/* With `hex_words`, every word is data. Call pfi_scan_free whatever the result. */
bool pfi_scan_file(pfi_scan *scan, FILE *file, const char *name, bool hex_words, pfi_error *error);
void pfi_scan_free(pfi_scan *scan);

#endif
