/* Where built things are kept, for any number of processes to share. */
#ifndef POLARFI_HOST_CACHE_H
#define POLARFI_HOST_CACHE_H

#include "host/list.h"

typedef struct {
    string_list folders;  /* to look in, as absolute paths; the read-only ones come first */
    const char *writable; /* the last of those; or NULL, and then `refusal` says why */
    pfi_error refusal;
} cache_section;

/* Creates the section, such as "models", if need be. */
void cache_open(cache_section *self, const char *name);
void cache_close(cache_section *self);

bool cache_check_writable(const cache_section *self, pfi_error *error);

/* Keeps an entry from being pruned. */
void cache_mark_used(const char *entry);

#endif
