/* Entries that are one flag for each channel, alone or in strings. */
#ifndef POLARFI_FILES_MEANING_MASK_H
#define POLARFI_FILES_MEANING_MASK_H

#include "files/meaning/set.h"

bool pfi_looks_like_mask(const pfi_sheet *sheet, const pfi_code_hints *hints);
bool pfi_read_mask(const pfi_sheet *sheet, const pfi_code_hints *hints, pfi_read_set *set);

/* For a mask whose flags come from elsewhere: makes room for them, and then turns them into the
 * information set. */
bool pfi_allocate_mask(const pfi_sheet *sheet, size_t flags, pfi_read_set *set);
bool pfi_choose_polarity(const pfi_sheet *sheet, const pfi_code_hints *hints, pfi_read_set *set);

#endif
