#include "host/locate.h"

#include <stdlib.h>
#include <string.h>

const char *environment_setting(const char *name) {
    const char *value = getenv(name);
    return value != NULL && value[0] != '\0' ? value : NULL;
}

bool locate_program(path *program, pfi_error *error) {
    return realpath("/proc/self/exe", program->text) != NULL ||
           PFI_FAIL(error, "cannot find this program's own path");
}

bool locate_data(const char *name, path *found, pfi_error *error) {
    static const char *const beside_program[] = {"../share/polarfi", "..", "../.."};
    const char *chosen = environment_setting("POLARFI_DATA");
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
