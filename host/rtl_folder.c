#include "host/rtl_folder.h"

#include "host/file_list.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DEPTH = 12, MAX_NAMED_FILES = 8 };

static int is_visible(const struct dirent *entry) { return entry->d_name[0] != '.'; }

static int packages_first(const struct dirent **a, const struct dirent **b) {
    const int order = (int)path_has_suffix((*b)->d_name, "_pkg.sv") -
                      (int)path_has_suffix((*a)->d_name, "_pkg.sv");
    return order != 0 ? order : strcmp((*a)->d_name, (*b)->d_name);
}

/* `above` holds the folders that are being walked, to which a link may lead back. */
static bool walk(const char *folder, string_list *files, string_list *deep, string_list *above) {
    path real;
    if (realpath(folder, real.text) == NULL) return false;
    if (list_has(above, real.text) || above->count == MAX_DEPTH) return true;
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_visible, packages_first);
    list_add(above, "%s", real.text);
    for (int k = 0; k < count; k++) {
        const path name = path_within(folder, entries[k]->d_name);
        if (!is_folder(name.text)) list_add(files, "%s", name.text);
        else if (deep != NULL) walk(name.text, deep, deep, above);
        free(entries[k]);
    }
    free(above->items[--above->count]);
    free(entries);
    return count >= 0;
}

bool rtl_folder_list(const char *folder, string_list *files, string_list *deep, pfi_error *error) {
    string_list above = {0};
    const bool ok = walk(folder, files, deep, &above) ||
                    PFI_REFUSE(error, "cannot read the RTL folder %s: %s", folder, strerror(errno));
    list_free(&above);
    return ok;
}

const char *rtl_folder_short_name(const rtl_folder *self, const char *name) {
    const path folder = path_format("%s/", self->root.text);
    return has_prefix(name, folder.text) ? name + strlen(folder.text) : name;
}

phrase rtl_folder_name_files(const rtl_folder *self, const string_list *files) {
    phrase names = {""};
    for (size_t k = 0; k < files->count && k < MAX_NAMED_FILES; k++)
        phrase_list(&names, "%s", rtl_folder_short_name(self, files->items[k]));
    return phrase_of("%s%s", names.text, files->count > MAX_NAMED_FILES ? " and more" : "");
}

path rtl_folder_find_list(const rtl_folder *self, string_list *notes) {
    const path shipped = path_within(self->root.text, "polarfi.f");
    string_list nested = {0}, outermost = {0};
    for (size_t k = 0; k < self->top_files.count; k++) {
        file_list list = {0};
        if (path_has_suffix(self->top_files.items[k], ".f"))
            file_list_read(&list, self->top_files.items[k], NULL);
        for (size_t j = 1; j < list.lists.count; j++) list_add_once(&nested, list.lists.items[j]);
        file_list_free(&list);
    }
    for (size_t k = 0; k < self->top_files.count; k++) {
        const char *name = self->top_files.items[k];
        if (path_has_suffix(name, ".f") && !list_has(&nested, name))
            list_add(&outermost, "%s", name);
    }
    const path chosen = outermost.count == 1                 ? path_format("%s", outermost.items[0])
                        : list_has(&outermost, shipped.text) ? shipped
                                                             : (path){""};
    if (outermost.count > 1) {
        list_add(notes,
                 "the RTL folder has several file lists (%s), and %s used. To choose a list, give "
                 "it to --rtl-dir",
                 rtl_folder_name_files(self, &outermost).text,
                 chosen.text[0] != '\0' ? "polarfi.f is" : "none is");
    }
    list_free(&nested);
    list_free(&outermost);
    return chosen;
}

bool rtl_folder_find_header(const rtl_folder *self, const char *includer, const char *spelled,
                            string_list *folders, string_list *found, pfi_error *error) {
    bool exists = false;
    for (size_t k = 0; k <= folders->count; k++) {
        const path name = path_within(
            k < folders->count ? folders->items[k] : path_folder(includer).text, spelled);
        if (!file_exists(name.text) || is_folder(name.text)) continue;
        list_add_once(found, name.text);
        exists = true;
    }
    const path ending = path_format("/%s", spelled);
    const char *match = NULL;
    for (size_t k = 0; !exists && k < self->deep_files.count; k++) {
        const char *name = self->deep_files.items[k];
        if (!path_has_suffix(name, ending.text)) continue;
        if (match != NULL) {
            return PFI_REFUSE(
                error,
                "%s includes %s, which could be %s or %s; name its folder with --include-dir",
                rtl_folder_short_name(self, includer), spelled, rtl_folder_short_name(self, match),
                rtl_folder_short_name(self, name));
        }
        match = name;
    }
    if (exists) return true;
    /* Paths are also written from the project's root, as in "rtl/settings.svh", or from the folder
     * that the simulator runs in. */
    const path root = path_folder(self->root.text),
               folder = match != NULL
                            ? path_format("%.*s", (int)(strlen(match) - strlen(ending.text)), match)
                        : strchr(spelled, '/') != NULL &&
                                file_exists(path_within(root.text, spelled).text)
                            ? root
                            : path_absolute("."),
               header = path_within(folder.text, spelled);
    /* One that is missing may stand in an `ifdef; otherwise the tool will say so. */
    if (!file_exists(header.text) || is_folder(header.text)) return true;
    list_add(folders, "%s", path_within("/", folder.text).text);
    list_add_once(found, header.text);
    return true;
}

void rtl_folder_free(rtl_folder *self) {
    list_free(&self->top_files);
    list_free(&self->deep_files);
}
