#include "files/image.h"

const pfi_image_form pfi_image_forms[] = {
    {PFI_FORM_READMEMH, 16, true, "// polarfi information mask, N = "},
    {PFI_FORM_READMEMB, 2, true, "// polarfi information mask in binary, N = "},
    {PFI_FORM_FROZEN_READMEMH, 16, false, "// polarfi frozen mask, N = "},
    {PFI_FORM_FROZEN_READMEMB, 2, false, "// polarfi frozen mask in binary, N = "},
    {0}};

const pfi_image_form *pfi_image_form_of(pfi_code_form form) {
    const pfi_image_form *image = pfi_image_forms;
    while (image->header != NULL && image->form != form) image++;
    return image->header != NULL ? image : NULL;
}
