/* The forms for $readmemh and $readmemb: words of a mask, with index 0 in bit 0 of the first. */
#ifndef POLARFI_FILES_IMAGE_H
#define POLARFI_FILES_IMAGE_H

#include "polarfi/code.h"

/* Of the images that this library writes. */
enum { PFI_IMAGE_WORD_BITS = 32 };

#define PFI_NAME_AN_IMAGE_FORM \
    "For words with index 0 in bit 0 of the first, give --code-format readmemh or readmemb, " \
    "or frozen-readmemh or frozen-readmemb if 1 means frozen"

typedef struct {
    pfi_code_form form;
    unsigned radix;
    bool ones_are_info;
    bool is_configured; /* a list decoder's configuration word comes first */
    const char *header; /* N follows it; NULL ends the table */
} pfi_image_form;

extern const pfi_image_form pfi_image_forms[];

/* NULL for any other form. */
const pfi_image_form *pfi_image_form_of(pfi_code_form form);
/* The same with a configuration word. The core takes no frozen mask, so those forms have none. */
const pfi_image_form *pfi_configured_image_form_of(pfi_code_form form);

#endif
