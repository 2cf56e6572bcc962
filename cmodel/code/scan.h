/* Finds the numbers in a code file, among its comments, titles and source-code syntax. What they
 * mean is the business of read.c. */
#ifndef POLARFI_CODE_SCAN_H
#define POLARFI_CODE_SCAN_H

#include "polarfi/code.h"

/* Begins the $readmemh images that this library writes; N follows. */
#define PFI_IMAGE_HEADER "// polarfi information mask, N = "

typedef enum {
    PFI_TOKEN_NUMBER,
    PFI_TOKEN_WORD,
    PFI_TOKEN_ASSIGN, /* = or : */
    PFI_TOKEN_OPEN,
    PFI_TOKEN_CLOSE
} pfi_token_kind;

typedef struct {
    uint32_t offset, length; /* within the text */
    uint32_t line;
    pfi_token_kind kind;
} pfi_token;

typedef struct {
    const char *name;
    char *text;
    pfi_token *tokens; /* after a scan, the data alone */
    size_t count;
    uint32_t declared_length; /* by AFF3CT's header or an image's, or 0 */
    bool is_aff3ct, is_image;
    bool skipped_title, skipped_counter;
} pfi_scan;

/* With `hex_words`, every word is data. Call pfi_scan_free whatever the result. */
bool pfi_scan_file(pfi_scan *scan, FILE *file, const char *name, bool hex_words, pfi_error *error);
void pfi_scan_free(pfi_scan *scan);

static inline const char *pfi_token_text(const pfi_scan *scan, const pfi_token *token) {
    return scan->text + token->offset;
}

/* NaN for a token that is no number. */
double pfi_token_value(const pfi_scan *scan, const pfi_token *token);

/* Refuses the file with "NAME:LINE: 'TOKEN' " and the complaint. */
void pfi_blame_token(const pfi_scan *scan, const pfi_token *token, const char *complaint,
                     pfi_error *error);
#define PFI_REFUSE_TOKEN(...) (pfi_blame_token(__VA_ARGS__), false)

/* The first step of a scan: fills `text` and `tokens`, leaving out comments and separators. */
bool pfi_tokenize(pfi_scan *scan, FILE *file, pfi_error *error);

#endif
