/* Entries that are channel indices: a list, or a reliability order. Channel 0 is always the worst
 * and N-1 the best, which usually settles the form, and whether the file counts from 0 or 1. */
#ifndef POLARFI_FILES_MEANING_INDICES_H
#define POLARFI_FILES_MEANING_INDICES_H

#include "files/meaning/set.h"

bool pfi_read_indices(const pfi_sheet *sheet, const pfi_code_hints *hints, pfi_read_set *set);

#endif
