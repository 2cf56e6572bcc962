/* Tells whether the files of a folder are still as they were made. */
#ifndef POLARFI_HOST_CHECKSUMS_H
#define POLARFI_HOST_CHECKSUMS_H

#include "host/files.h"

/* Adds a file to the folder. `names` ends with NULL, and may name files that are not there. */
bool checksums_write(const char *folder, const char *const *names, pfi_error *error);

bool checksums_exist(const char *folder);

/* False also without checksums, and after an interruption. */
bool checksums_hold(const char *folder, const char *const *names);

#endif
