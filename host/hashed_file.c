#include "host/hashed_file.h"

#include <sha2.h>

bool hashed_file_take(hashed_file *self, const char *name, pfi_error *error) {
    self->name = name;
    if (stat(name, &self->status) != 0) return cannot("read", name, error);
    if (!S_ISREG(self->status.st_mode))
        return PFI_REFUSE(
            error, "%s must be a file, and not a folder or a pipe, as it is read more than once",
            name);
    return SHA256File(name, self->hash.text) != NULL || cannot("read", name, error);
}

bool hashed_file_check(const hashed_file *self, pfi_error *error) {
    const struct stat *then = &self->status;
    struct stat now;
    return (stat(self->name, &now) == 0 && now.st_ino == then->st_ino &&
            now.st_size == then->st_size && now.st_mtim.tv_sec == then->st_mtim.tv_sec &&
            now.st_mtim.tv_nsec == then->st_mtim.tv_nsec) ||
           PFI_FAIL(
               error,
               "%s has changed since this run began. Start the run again once the file is complete",
               self->name);
}
