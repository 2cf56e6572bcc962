#include "host/cache.h"

#include "host/locate.h"
#include "host/scratch.h"

#include <fcntl.h>
#include <pthread.h>
#include <sys/stat.h>
#include <unistd.h>

static void add_root(cache_section *self, const char *root, const char *name) {
    if (self->writable != NULL) return;
    const path folder = path_absolute(path_format("%s/%s", root, name).text);
    if (!make_folders(folder.text, &self->refusal)) return;
    list_add(&self->folders, "%s", folder.text);
    if (access(folder.text, W_OK) == 0)
        self->writable = self->folders.items[self->folders.count - 1];
    else
        pfi_set_error(&self->refusal, PFI_SYSTEM_FAILED,
                      "the cache %s is read-only, and lacks what this run needs. Set POLARFI_CACHE "
                      "to a folder that you can write to",
                      folder.text);
}

/* For an account without a home. Code is loaded from here, so nobody else may write to it. */
static void add_fallback(cache_section *self, const char *name) {
    const path root = path_format("/tmp/polarfi-cache-%ld", (long)geteuid());
    struct stat status;
    mkdir(root.text, 0700);
    if (lstat(root.text, &status) == 0 && S_ISDIR(status.st_mode) && status.st_uid == geteuid() &&
        (status.st_mode & 0077) == 0)
        add_root(self, root.text, name);
    pfi_set_error(
        &self->refusal, PFI_SYSTEM_FAILED,
        "there is no folder for the cache: set POLARFI_CACHE to one that you can write to");
}

static void sweep_scratch_root(void) { scratch_sweep(NULL); }

void cache_open(cache_section *self, const char *name) {
    static pthread_once_t swept = PTHREAD_ONCE_INIT;
    pthread_once(&swept, sweep_scratch_root);
    const char *chosen = environment_setting("POLARFI_CACHE"),
               *shared = environment_setting("XDG_CACHE_HOME"), *home = environment_setting("HOME");
    *self = (cache_section){0};
    if (chosen != NULL) {
        add_root(self, chosen, name);
        pfi_error_context(&self->refusal, "POLARFI_CACHE");
        return;
    }
    if (shared != NULL) add_root(self, path_format("%s/polarfi", shared).text, name);
    if (home != NULL) add_root(self, path_format("%s/.cache/polarfi", home).text, name);
    if (self->writable == NULL) add_fallback(self, name);
}

void cache_close(cache_section *self) { list_free(&self->folders); }

bool cache_check_writable(const cache_section *self, pfi_error *error) {
    if (self->writable == NULL && error != NULL) *error = self->refusal;
    return self->writable != NULL;
}

void cache_mark_used(const char *entry) { utimensat(AT_FDCWD, entry, NULL, 0); }
