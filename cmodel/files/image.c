#include "files/image.h"

const pfi_image_form pfi_image_forms[] = {
    {PFI_FORM_READMEMH, 16, true, false, "// polarfi information mask, N = "},
    {PFI_FORM_READMEMB, 2, true, false, "// polarfi information mask in binary, N = "},
    {PFI_FORM_FROZEN_READMEMH, 16, false, false, "// polarfi frozen mask, N = "},
    {PFI_FORM_FROZEN_READMEMB, 2, false, false, "// polarfi frozen mask in binary, N = "},
    {PFI_FORM_READMEMH, 16, true, true, "// polarfi configuration word and information mask, N = "},
    {PFI_FORM_READMEMB, 2, true, true,
     "// polarfi configuration word and information mask in binary, N = "},
    {0}};

static const pfi_image_form *find(pfi_code_form form, bool is_configured) {
    for (const pfi_image_form *image = pfi_image_forms; image->header != NULL; image++) {
        if (image->form == form && image->is_configured == is_configured) return image;
    }
    return NULL;
}

const pfi_image_form *pfi_image_form_of(pfi_code_form form) { return find(form, false); }
const pfi_image_form *pfi_configured_image_form_of(pfi_code_form form) { return find(form, true); }
