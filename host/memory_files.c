/* A file's name may reach $readmemh through parameters and macros, which only a compiler can
 * follow. So every string that names a file is taken to be one, and so is every string after one
 * that names a folder. */
#include "host/memory_files.h"

#include "host/hdl_names.h"

#include <string.h>

static bool reads_memories(const rtl_survey *survey) {
    for (size_t k = 0; k < survey->files.count; k++) {
        const source_file *file = &survey->files.files[k];
        if (strcasestr(file->data, is_vhdl_file(file->name) ? "textio" : "$readmem") != NULL)
            return true;
    }
    return false;
}

/* A shell may have taken the quotes. */
static void add_values(string_list *strings, const string_list *settings) {
    for (size_t k = 0; k < settings->count; k++) {
        const char *value = strchr(settings->items[k], '=');
        if (value == NULL || value[1] == '\0') continue;
        if (strchr(value, '"') != NULL) hdl_add_strings(strings, value);
        else list_add_once(strings, value + 1);
    }
}

/* "" if it is in none of the folders. */
static path locate(const string_list *folders, const char *name, bool wants_folder) {
    for (size_t k = 0; k < folders->count; k++) {
        const path found = path_within(folders->items[k], name);
        if (wants_folder ? is_folder(found.text) : is_regular_file(found.text)) return found;
    }
    return (path){""};
}

static void add_joined(string_list *strings, const string_list *folders) {
    for (size_t first = 0, count = strings->count; first < count; first++) {
        if (locate(folders, strings->items[first], true).text[0] == '\0') continue;
        for (size_t second = 0; second < count; second++) {
            list_add(strings, "%s%s", strings->items[first], strings->items[second]);
            list_add(strings, "%s/%s", strings->items[first], strings->items[second]);
        }
    }
}

bool memory_files_find(source_set *found, const rtl_survey *survey, const string_list *run_folders,
                       pfi_error *error) {
    if (!reads_memories(survey)) return true;
    string_list names = {0}, folders = {0};
    list_add_all(&folders, "", run_folders);
    for (size_t k = 0; k < survey->files.count; k++) {
        hdl_add_strings(&names, survey->files.files[k].data);
        list_add_once(&folders, path_folder(survey->files.files[k].name).text);
    }
    list_add_all(&folders, "", &survey->list.include_folders);
    list_add_once(&folders, path_folder(survey->folder.root.text).text);
    add_values(&names, &survey->list.defines);
    add_values(&names, &survey->list.parameters);
    add_joined(&names, &folders);
    bool ok = true;
    for (size_t k = 0; ok && k < names.count; k++) {
        const path file = locate(&folders, names.items[k], false);
        ok = file.text[0] == '\0' || sources_find(found, names.items[k]) != NULL ||
             sources_add_file(found, names.items[k], file.text, error);
    }
    list_free(&names);
    list_free(&folders);
    return ok;
}
