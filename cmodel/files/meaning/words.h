/* Entries that are a mask packed into words. */
#ifndef POLARFI_FILES_MEANING_WORDS_H
#define POLARFI_FILES_MEANING_WORDS_H

#include "files/meaning/set.h"

/* In the bit order that the form or the file states, or else in the one that gives a polar code. */
bool pfi_read_words(const pfi_sheet *sheet, const pfi_code_hints *hints, pfi_read_set *set);

#endif
