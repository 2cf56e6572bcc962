#include "host/scratch.h"

#include "host/list.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define PREFIX "polarfi-scratch-"

path scratch_root(void) {
    const char *wanted = getenv("TMPDIR");
    path resolved;
    const bool usable =
        wanted != NULL && realpath(wanted, resolved.text) != NULL && is_plain_word(resolved.text);
    return usable ? resolved : (path){"/tmp"};
}

static path owner_of(const char *folder) { return path_format("%s/.owner", folder); }

bool scratch_open(scratch *self, const char *parent, pfi_error *error) {
    self->folder =
        path_format("%s/" PREFIX "XXXXXX", parent != NULL ? parent : scratch_root().text);
    if (mkdtemp(self->folder.text) == NULL)
        return PFI_FAIL(error, "cannot create %s: %s", self->folder.text, strerror(errno));
    if (lock_take(&self->owner, owner_of(self->folder.text).text, error)) return true;
    remove_tree(self->folder.text);
    return false;
}

void scratch_close(scratch *self, bool keep) {
    lock_release(&self->owner);
    if (!keep) remove_tree(self->folder.text);
}

static bool is_abandoned(const char *folder) {
    const path owner = owner_of(folder);
    /* Asked first, as a holder is written down only once it has the lock. */
    const bool was_here = lock_holder_is_here(owner.text);
    struct stat status;
    if (lstat(folder, &status) != 0 || !S_ISDIR(status.st_mode) || status.st_uid != geteuid() ||
        lock_is_held(owner.text))
        return false;
    if (was_here) return true;
    /* It may be only just made, or in use on a machine whose locks do not show here. */
    return difftime(time(NULL), status.st_mtime) >
           (lock_holder(owner.text).text[0] == '\0' ? 60 : 86400);
}

size_t scratch_sweep(const char *parent) {
    const path within = parent != NULL ? path_format("%s", parent) : scratch_root();
    string_list names = {0};
    size_t removed = 0;
    list_add_entries(&names, within.text);
    for (size_t k = 0; k < names.count; k++) {
        const path folder = path_format("%s/%s", within.text, names.items[k]);
        if (!has_prefix(names.items[k], PREFIX) || !is_abandoned(folder.text)) continue;
        remove_tree(folder.text);
        removed++;
    }
    list_free(&names);
    return removed;
}
