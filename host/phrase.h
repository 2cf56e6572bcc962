/* Text of a few lines, held by value: a title, a message, or an argument of a tool. */
#ifndef POLARFI_HOST_PHRASE_H
#define POLARFI_HOST_PHRASE_H

#include "base/error.h"

/* What does not fit is cut off. There is room for a path. */
typedef struct {
    char text[4160];
} phrase;

PFI_PRINTF(1) phrase phrase_of(const char *format, ...);
PFI_PRINTF(2) void phrase_add(phrase *self, const char *format, ...);

/* Adds an item to a list, after ", " unless it is the first. */
PFI_PRINTF(2) void phrase_list(phrase *self, const char *format, ...);

/* Whether an extended regular expression matches anywhere in it. */
bool text_matches(const char *text, const char *pattern);

#endif
