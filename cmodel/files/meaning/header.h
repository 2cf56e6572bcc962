/* Decides whether the first numbers of a plain file are entries, a header, or the end of a title.
 * A reading is taken only where the count, the layout or the partial order rules out the other. */
#ifndef POLARFI_FILES_MEANING_HEADER_H
#define POLARFI_FILES_MEANING_HEADER_H

#include "files/meaning/set.h"

/* The caller frees the mask. */
pfi_read_set pfi_read_sheet(const pfi_sheet *sheet, const pfi_code_hints *hints);

#endif
