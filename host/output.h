/* Files that appear whole or not at all. */
#ifndef POLARFI_HOST_OUTPUT_H
#define POLARFI_HOST_OUTPUT_H

#include "host/files.h"

/* Takes its name when it is safely on disk, with the permissions of the file that it replaces. */
typedef struct {
    FILE *stream;
    path name, temporary; /* no temporary for a device, a pipe or a descriptor */
    bool unnamed;         /* so far, so that a process that is killed leaves nothing behind */
} output_file;

/* NULL or "-" is standard output. */
bool output_open(output_file *file, const char *name, pfi_error *error);

/* Keeps the file if `keep` and all went well; otherwise an older one stays as it was. */
bool output_close(output_file *file, bool keep, pfi_error *error);

/* Finds out before a long run whether its result can be written. */
bool output_check(const char *name, pfi_error *error);

bool write_file(const char *name, const void *data, size_t size, pfi_error *error);
bool copy_file(const char *from, const char *to, pfi_error *error);

#endif
