/* Reads a sheet on which every entry is data, and holds the set to what is stated. */
#ifndef POLARFI_FILES_MEANING_ENTRIES_H
#define POLARFI_FILES_MEANING_ENTRIES_H

#include "files/meaning/set.h"

/* The caller frees the mask. */
pfi_read_set pfi_read_entries(const pfi_sheet *sheet, const pfi_code_hints *hints);

#endif
