/* A netlist can have hundreds of megabytes, and is checked at each use. CRC-32 finds damage at a
 * fraction of the time that SHA-256 takes. */
#include "host/checksums.h"

#include "host/interrupt.h"
#include "host/output.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

static path list_in(const char *folder) { return path_format("%s/checksums", folder); }

static bool add_line(phrase *list, const char *folder, const char *name, pfi_error *error) {
    const path whole = path_format("%s/%s", folder, name);
    if (!file_exists(whole.text)) return true;
    FILE *file = fopen(whole.text, "rbe");
    if (file == NULL) return cannot("read", whole.text, error);
    unsigned char chunk[1 << 16];
    uLong crc = 0;
    size_t size = 0;
    while (!feof(file) && !ferror(file) && !is_interrupted()) {
        const size_t count = fread(chunk, 1, sizeof chunk, file);
        crc = crc32_z(crc, chunk, count);
        size += count;
    }
    const bool ok = feof(file) || cannot("read", whole.text, error);
    fclose(file);
    phrase_add(list, "%08lx %zu %s\n", crc, size, name);
    return ok;
}

static bool make_list(phrase *list, const char *folder, const char *const *names,
                      pfi_error *error) {
    *list = (phrase){""};
    for (; *names != NULL; names++) {
        if (!add_line(list, folder, *names, error)) return false;
    }
    return true;
}

bool checksums_write(const char *folder, const char *const *names, pfi_error *error) {
    phrase list;
    return make_list(&list, folder, names, error) &&
           write_file(list_in(folder).text, list.text, strlen(list.text), error);
}

bool checksums_exist(const char *folder) { return file_exists(list_in(folder).text); }

bool checksums_hold(const char *folder, const char *const *names) {
    char *stored = read_file(list_in(folder).text, NULL, NULL);
    phrase found;
    const bool holds = stored != NULL && stored[0] != '\0' &&
                       make_list(&found, folder, names, NULL) && strcmp(stored, found.text) == 0;
    free(stored);
    return holds;
}
