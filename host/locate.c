#include "host/locate.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *setting(const char *name) {
    const char *value = getenv(name);
    return value != NULL && value[0] != '\0' ? value : NULL;
}

bool locate_program(path *program, pfi_error *error) {
    return realpath("/proc/self/exe", program->text) != NULL ||
           PFI_FAIL(error, "cannot find this program's own path");
}

bool locate_data(const char *name, path *found, pfi_error *error) {
    static const char *const beside_program[] = {"../share/polarfi", "..", "../.."};
    const char *chosen = setting("POLARFI_DATA");
    if (chosen != NULL) {
        return realpath(path_format("%s/%s", chosen, name).text, found->text) != NULL ||
               PFI_FAIL(error, "POLARFI_DATA is set to %s, which has no %s", chosen, name);
    }
    path folder;
    if (!locate_program(&folder, error)) return false;
    *strrchr(folder.text, '/') = '\0';
    for (size_t k = 0; k < PFI_COUNT(beside_program); k++) {
        const path root = path_format("%s/%s", folder.text, beside_program[k]);
        if (file_exists(path_format("%s/rtl/polar_pkg.sv", root.text).text) &&
            realpath(path_format("%s/%s", root.text, name).text, found->text) != NULL) {
            return true;
        }
    }
    return PFI_FAIL(error,
                    "cannot find polarfi's %s near %s. Run `make install`, or set POLARFI_DATA to "
                    "the source tree",
                    name, folder.text);
}

static bool use_folder(const char *root, const char *name, path *found, pfi_error *error) {
    *found = path_absolute(path_format("%s/%s", root, name).text);
    return make_folders(found->text, error) &&
           (access(found->text, W_OK) == 0 || PFI_FAIL(error, "cannot write to %s", found->text));
}

bool locate_cache(const char *name, path *found, pfi_error *error) {
    const char *chosen = setting("POLARFI_CACHE"), *shared = setting("XDG_CACHE_HOME"),
               *home = setting("HOME");
    if (chosen != NULL) {
        if (use_folder(chosen, name, found, error)) return true;
        pfi_error_context(error, "POLARFI_CACHE");
        return false;
    }
    if ((shared != NULL && use_folder(path_format("%s/polarfi", shared).text, name, found, NULL)) ||
        (home != NULL &&
         use_folder(path_format("%s/.cache/polarfi", home).text, name, found, NULL))) {
        return true;
    }
    /* For an account without a home. Code is loaded from here, so nobody else may write to it. */
    const path fallback = path_format("/tmp/polarfi-cache-%ld", (long)geteuid());
    struct stat status;
    mkdir(fallback.text, 0700);
    if (lstat(fallback.text, &status) != 0 || !S_ISDIR(status.st_mode) ||
        status.st_uid != geteuid() || (status.st_mode & 0077) != 0) {
        return PFI_FAIL(
            error,
            "there is no folder for the cache: set POLARFI_CACHE to one that you can write to");
    }
    return use_folder(fallback.text, name, found, error);
}
