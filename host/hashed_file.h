/* A file that is too large to hold in memory, with the hash of what it held when a run began. */
#ifndef POLARFI_HOST_HASHED_FILE_H
#define POLARFI_HOST_HASHED_FILE_H

#include "host/sources.h"

#include <sys/stat.h>

typedef struct {
    const char *name; /* not owned */
    digest hash;
    struct stat status;
} hashed_file;

bool hashed_file_take(hashed_file *self, const char *name, pfi_error *error);

/* False if it has been written to since. */
bool hashed_file_check(const hashed_file *self, pfi_error *error);

#endif
