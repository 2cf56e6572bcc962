#include "host/sources.h"

#include "host/locate.h"

#include <dirent.h>
#include <errno.h>
#include <sha2.h>
#include <stdlib.h>
#include <string.h>

static void add_copy(source_set *set, const char *name, const char *data, size_t size) {
    set->files = must_reserve(set->files, &set->capacity, set->count + 1, sizeof *set->files);
    set->files[set->count++] =
        (source_file){must_copy(name), memcpy(must_allocate(size + 1, 1), data, size), size};
}

void sources_add_text(source_set *set, const char *name, const char *text) {
    add_copy(set, name, text, strlen(text));
}

void sources_add_all(source_set *set, const source_set *other) {
    for (size_t k = 0; k < other->count; k++)
        add_copy(set, other->files[k].name, other->files[k].data, other->files[k].size);
}

bool sources_add_file(source_set *set, const char *name, const char *from, pfi_error *error) {
    size_t size = 0;
    char *data = read_file(from, &size, error);
    if (data == NULL) return false;
    add_copy(set, name, data, size);
    free(data);
    return true;
}

bool sources_add_shipped(source_set *set, const char *name, const char *shipped, pfi_error *error) {
    path from;
    return locate_data(shipped, &from, error) && sources_add_file(set, name, from.text, error);
}

static bool is_compiled(const char *name) {
    return path_has_suffix(name, ".sv") || path_has_suffix(name, ".v");
}

static int is_hdl(const struct dirent *entry) {
    const char *name = entry->d_name;
    return name[0] != '.' &&
           (is_compiled(name) || path_has_suffix(name, ".svh") || path_has_suffix(name, ".vh"));
}

static int packages_first(const struct dirent **a, const struct dirent **b) {
    const int order = (int)path_has_suffix((*b)->d_name, "_pkg.sv") -
                      (int)path_has_suffix((*a)->d_name, "_pkg.sv");
    return order != 0 ? order : strcmp((*a)->d_name, (*b)->d_name);
}

/* These names go into tool scripts and makefiles, which have no safe quoting. */
static bool check_name(const char *folder, const char *name, pfi_error *error) {
    return is_plain_word(name) ||
           PFI_REFUSE(error, "%s/%s: an RTL file's name may have only letters, digits and _ . + -",
                      folder, name);
}

bool sources_add_rtl(source_set *set, const char *folder, pfi_error *error) {
    path shipped;
    if (folder == NULL && !locate_data("rtl", &shipped, error)) return false;
    if (folder == NULL) folder = shipped.text;
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_hdl, packages_first);
    if (count < 0)
        return PFI_REFUSE(error, "cannot read the RTL folder %s: %s", folder, strerror(errno));
    bool ok = count > 0 ||
              PFI_REFUSE(error, "%s holds no .sv files; it should be a copy of rtl/", folder);
    for (int k = 0; k < count; k++) {
        const char *name = entries[k]->d_name;
        ok = ok && check_name(folder, name, error) &&
             sources_add_file(set, path_format("rtl/%s", name).text,
                              path_format("%s/%s", folder, name).text, error);
        free(entries[k]);
    }
    free(entries);
    return ok;
}

void sources_list_hdl(const source_set *set, string_list *names) {
    for (size_t k = 0; k < set->count; k++) {
        if (is_compiled(set->files[k].name)) list_add(names, "%s", set->files[k].name);
    }
}

digest sources_digest(const source_set *set) {
    SHA2_CTX context;
    SHA256Init(&context);
    for (size_t k = 0; k < set->count; k++) {
        const path header = path_format("%s %zu\n", set->files[k].name, set->files[k].size);
        SHA256Update(&context, (const uint8_t *)header.text, strlen(header.text));
        SHA256Update(&context, (const uint8_t *)set->files[k].data, set->files[k].size);
    }
    digest result;
    SHA256End(&context, result.text);
    return result;
}

bool sources_write(const source_set *set, const char *folder, pfi_error *error) {
    for (size_t k = 0; k < set->count; k++) {
        const path name = path_format("%s/%s", folder, set->files[k].name);
        path parent = name;
        *strrchr(parent.text, '/') = '\0';
        if (!make_folders(parent.text, error) ||
            !write_file(name.text, set->files[k].data, set->files[k].size, error))
            return false;
    }
    return true;
}

void sources_free(source_set *set) {
    for (size_t k = 0; k < set->count; k++) {
        free(set->files[k].name);
        free(set->files[k].data);
    }
    free(set->files);
    *set = (source_set){0};
}
