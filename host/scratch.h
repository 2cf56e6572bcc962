/* Folders to work in. One that its process left behind is removed by a later one. */
#ifndef POLARFI_HOST_SCRATCH_H
#define POLARFI_HOST_SCRATCH_H

#include "host/lock.h"

typedef struct {
    path folder;
    file_lock owner;
} scratch;

/* TMPDIR if its path is a plain word, or else /tmp. */
path scratch_root(void);

/* A new private folder in `parent`, which is NULL for the root. */
bool scratch_open(scratch *self, const char *parent, pfi_error *error);

/* One that is kept stays for at least a minute, and then until the next sweep. */
void scratch_close(scratch *self, bool keep);

/* Removes this user's folders that no process has any more, and returns how many. */
size_t scratch_sweep(const char *parent);

#endif
