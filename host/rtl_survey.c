/* The file list, or else the folder's own files, are compiled. Other files join them only for a
 * name that would be missing, so benches and old copies may lie around. */
#include "host/rtl_survey.h"

#include "host/benches.h"
#include "host/hdl_names.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* In the order in which a missing name is looked for. */
typedef enum { CHOSEN, LIBRARY_FILE, LIBRARY_FOLDER, UNLISTED, SUBFOLDER } standing;

typedef struct {
    char *name;
    standing found_as;
    bool chosen, ordered;
    hdl_names names; /* once it is chosen, with those of its headers */
} candidate;

typedef struct {
    rtl_survey *survey;
    rtl_top top;
    candidate *files;
    size_t count, capacity;
} surveyor;

static bool is_hdl(const surveyor *self, const char *name) {
    return path_has_suffix(name, ".sv") || path_has_suffix(name, ".v") ||
           (self->top.is_users && is_vhdl_file(name));
}

static const char *load(rtl_survey *survey, const char *name, pfi_error *error) {
    if (sources_find(&survey->files, name) == NULL &&
        !sources_add_file(&survey->files, name, name, error))
        return NULL;
    return sources_find(&survey->files, name)->data;
}

static bool choose(surveyor *self, candidate *file, pfi_error *error) {
    file->chosen = true;
    hdl_names_free(&file->names);
    string_list parts = {0};
    list_add(&parts, "%s", file->name);
    bool ok = true;
    for (size_t k = 0; ok && k < parts.count; k++) {
        const char *text = load(self->survey, parts.items[k], error);
        size_t next = file->names.includes.count;
        ok = text != NULL;
        if (ok) hdl_names_scan_file(&file->names, parts.items[k], text);
        for (; ok && next < file->names.includes.count; next++)
            ok = rtl_folder_find_header(&self->survey->folder, parts.items[k],
                                        file->names.includes.items[next],
                                        &self->survey->list.include_folders, &parts, error);
    }
    self->survey->computes_include |= file->names.computes_include;
    list_free(&parts);
    return ok;
}

static void add_candidates(surveyor *self, const string_list *names, standing found_as) {
    for (size_t k = 0; k < names->count; k++) {
        const char *name = names->items[k];
        bool skip = found_as > LIBRARY_FILE && !is_hdl(self, name);
        for (size_t j = 0; j < self->count; j++)
            skip = skip || strcmp(self->files[j].name, name) == 0;
        if (skip) continue;
        self->files =
            must_reserve(self->files, &self->capacity, self->count + 1, sizeof *self->files);
        candidate *file = &self->files[self->count++];
        *file = (candidate){.name = must_copy(name), .found_as = found_as};
        if (found_as != CHOSEN) file->names = hdl_names_in(name);
    }
}

static bool declares(const candidate *file, const char *name) {
    return list_has(&file->names.modules, name) || list_has(&file->names.packages, name) ||
           list_has(&file->names.macros, name);
}

static bool is_missing(const surveyor *self, const char *name) {
    bool wanted = strcasecmp(name, self->top.name) == 0;
    for (const candidate *file = self->files; file < self->files + self->count; file++) {
        if (file->chosen && declares(file, name)) return false;
        wanted = wanted || (file->chosen && hdl_names_uses(&file->names, name));
    }
    const string_list *defines = &self->survey->list.defines;
    for (size_t k = 0; name[0] == '`' && k < defines->count; k++) {
        if (strcspn(defines->items[k], "=") == strlen(name + 1) &&
            has_prefix(defines->items[k], name + 1))
            return false;
    }
    return wanted;
}

/* The macros of a file with modules are its own affair. */
static const string_list *shared_names(const candidate *file) {
    return file->names.packages.count + file->names.modules.count > 0 ? &file->names.packages
                                                                      : &file->names.macros;
}

/* A missing name that the file would supply, or NULL. */
static const char *supplied_name(const surveyor *self, const candidate *file) {
    const string_list *const kinds[] = {&file->names.modules, shared_names(file)};
    for (size_t kind = 0; kind < PFI_COUNT(kinds); kind++) {
        for (size_t k = 0; k < kinds[kind]->count; k++) {
            const char *name = kinds[kind]->items[k];
            if ((file->found_as != LIBRARY_FOLDER ||
                 has_prefix(strrchr(file->name, '/'), path_format("/%s.", name).text)) &&
                is_missing(self, name))
                return name;
        }
    }
    return NULL;
}

static bool supply_missing(surveyor *self, pfi_error *error) {
    const rtl_folder *folder = &self->survey->folder;
    for (size_t k = 0; k < self->count; k++) {
        candidate *file = &self->files[k];
        const char *name = file->chosen ? NULL : supplied_name(self, file);
        if (name == NULL) continue;
        for (const candidate *other = file + 1; other < self->files + self->count; other++) {
            if (file->found_as < UNLISTED || other->found_as != file->found_as ||
                !declares(other, name))
                continue;
            return PFI_REFUSE(
                error, "%s is declared in both %s and %s; name the right one in a .f file list",
                name, rtl_folder_short_name(folder, file->name),
                rtl_folder_short_name(folder, other->name));
        }
        if (!choose(self, file, error)) return false;
        k = SIZE_MAX; /* from the start again, as this file has needs of its own */
    }
    return true;
}

/* A file goes after the packages and macros that it uses. A list's own order is left alone. */
static void put_in_order(surveyor *self, candidate *file, bool is_listed, string_list *order) {
    file->ordered = true;
    for (candidate *other = self->files; other < self->files + self->count; other++) {
        if (!other->chosen || (is_listed && file->found_as == CHOSEN && other->found_as == CHOSEN))
            continue;
        const string_list *names = shared_names(other);
        for (size_t k = 0; k < names->count && !other->ordered; k++) {
            if (hdl_names_uses(&file->names, names->items[k]) && !declares(file, names->items[k]))
                put_in_order(self, other, is_listed, order);
        }
    }
    list_add(order, "%s", file->name);
}

/* An edit to a file that is not compiled would pass unchecked. */
static void note_surprises(const surveyor *self, const char *list_name) {
    const rtl_folder *folder = &self->survey->folder;
    string_list added = {0}, left_out = {0}, *notes = &self->survey->notes;
    for (const candidate *file = self->files; file < self->files + self->count; file++) {
        if (file->chosen && file->found_as >= UNLISTED) list_add(&added, "%s", file->name);
        if (!file->chosen && file->found_as == UNLISTED && !self->top.is_users &&
            sources_find(&self->survey->files, file->name) == NULL)
            list_add(&left_out, "%s", file->name);
        for (const candidate *first = self->files; file->chosen && first < file; first++) {
            for (size_t k = 0; first->chosen && k < file->names.modules.count; k++) {
                if (!list_has(&first->names.modules, file->names.modules.items[k])) continue;
                list_add(notes, "%s is declared in both %s and %s, and only one of them is used",
                         file->names.modules.items[k], rtl_folder_short_name(folder, first->name),
                         rtl_folder_short_name(folder, file->name));
            }
        }
    }
    if (list_name[0] != '\0' && added.count > 0)
        list_add(notes, "these files are compiled although %s does not name them: %s",
                 rtl_folder_short_name(folder, list_name),
                 rtl_folder_name_files(folder, &added).text);
    if (list_name[0] != '\0' && left_out.count > 0)
        list_add(notes, "these files are not compiled, as %s does not name them: %s",
                 rtl_folder_short_name(folder, list_name),
                 rtl_folder_name_files(folder, &left_out).text);
    list_free(&added);
    list_free(&left_out);
}

static bool gather_candidates(surveyor *self, bool is_listed, pfi_error *error) {
    const file_list *list = &self->survey->list;
    add_candidates(self, &list->sources, CHOSEN);
    add_candidates(self, &list->library_files, LIBRARY_FILE);
    bool ok = true;
    for (size_t k = 0; ok && k < list->library_folders.count; k++) {
        string_list files = {0};
        ok = rtl_folder_list(list->library_folders.items[k], &files, NULL, error);
        add_candidates(self, &files, LIBRARY_FOLDER);
        list_free(&files);
    }
    add_candidates(self, &self->survey->folder.top_files, UNLISTED);
    if (!is_listed || list->is_outdated)
        add_candidates(self, &self->survey->folder.deep_files, SUBFOLDER);
    return ok &&
           (self->count > 0 ||
            PFI_REFUSE(error, "%s holds no .sv files; it should %s, or have a .f file list",
                       self->survey->folder.root.text,
                       self->top.is_users ? "hold .sv, .v or .vhd files" : "be a copy of rtl/"));
}

/* Whether a file of the folder is compiled whatever the top needs. Beside a user's top, that is
 * one of macros or functions alone, unless it is a header. */
static bool goes_unasked(const surveyor *self, const char *name, const string_list *headers) {
    if (!self->top.is_users || !is_hdl(self, name)) return is_hdl(self, name);
    hdl_names names = hdl_names_in(name);
    const bool has_no_unit = names.modules.count + names.packages.count == 0;
    hdl_names_free(&names);
    return has_no_unit && !is_vhdl_file(name) && !list_has(headers, strrchr(name, '/') + 1);
}

static void take_folder(surveyor *self) {
    const string_list *files = &self->survey->folder.top_files;
    string_list headers = {0};
    for (size_t k = 0; self->top.is_users && k < files->count; k++) {
        hdl_names names =
            is_hdl(self, files->items[k]) ? hdl_names_in(files->items[k]) : (hdl_names){0};
        for (size_t j = 0; j < names.includes.count; j++)
            list_add(&headers, "%s",
                     strrchr(path_within("/", names.includes.items[j]).text, '/') + 1);
        hdl_names_free(&names);
    }
    for (size_t k = 0; k < files->count; k++) {
        if (goes_unasked(self, files->items[k], &headers))
            list_add(&self->survey->list.sources, "%s", files->items[k]);
    }
    list_free(&headers);
}

/* A macro may hide its declaration, so any mention will do. */
static bool check_top(const surveyor *self, pfi_error *error) {
    phrase others = {""};
    for (const candidate *file = self->files; file < self->files + self->count; file++) {
        const source_file *read = sources_find(&self->survey->files, file->name);
        if (read != NULL && hdl_mentions(read->data, self->top.name)) return true;
        for (size_t k = 0; k < file->names.modules.count; k++) {
            if (is_vhdl_file(file->name) &&
                strcasecmp(file->names.modules.items[k], self->top.name) == 0)
                return true;
            phrase_list(&others, "%s", file->names.modules.items[k]);
        }
    }
    return PFI_REFUSE(error, "the RTL has no module %s. It has %.700s%s", self->top.name,
                      others.text[0] != '\0' ? others.text : "none",
                      strlen(others.text) > 700 ? "..." : "");
}

static bool run_survey(surveyor *self, const char *place, const file_list *extras,
                       pfi_error *error) {
    rtl_survey *survey = self->survey;
    const bool names_file = file_exists(place) && !is_folder(place),
               names_source = names_file && is_hdl(self, place);
    if (realpath(names_file ? path_folder(place).text : place, survey->folder.root.text) == NULL)
        return PFI_REFUSE(error, "cannot read the RTL folder %s: %s", place, strerror(errno));
    /* A single file may lie in a folder of any size. */
    if (!rtl_folder_list(survey->folder.root.text, &survey->folder.top_files,
                         names_source ? NULL : &survey->folder.deep_files, error))
        return false;

    const path list_name = names_file ? path_within(survey->folder.root.text,
                                                    strrchr(path_absolute(place).text, '/') + 1)
                                      : rtl_folder_find_list(&survey->folder, &survey->notes);
    const bool is_listed = list_name.text[0] != '\0';
    if (names_source) list_add(&survey->list.sources, "%s", list_name.text);
    else if (!is_listed) take_folder(self);
    else if (!file_list_read(&survey->list, list_name.text, error)) return false;
    else if (self->top.is_users) drop_benches(&survey->list.sources, self->top.name);
    if (extras != NULL) file_list_add_all(&survey->list, extras);
    list_add_once(&survey->list.include_folders, survey->folder.root.text);

    bool ok = gather_candidates(self, is_listed, error);
    for (size_t k = 0; ok && k < self->count && self->files[k].found_as == CHOSEN; k++)
        ok = choose(self, &self->files[k], error);
    if (!ok || !supply_missing(self, error) || (self->top.is_users && !check_top(self, error)))
        return false;
    list_free(&survey->list.sources);
    for (candidate *file = self->files; file < self->files + self->count; file++) {
        if (file->chosen && !file->ordered)
            put_in_order(self, file, is_listed, &survey->list.sources);
    }
    note_surprises(self, list_name.text);
    return true;
}

bool rtl_survey_make(rtl_survey *survey, const char *place, const file_list *extras, rtl_top top,
                     pfi_error *error) {
    *survey = (rtl_survey){0};
    surveyor self = {.survey = survey, .top = top};
    const bool ok = run_survey(&self, place, extras, error);
    for (size_t k = 0; k < self.count; k++) {
        free(self.files[k].name);
        hdl_names_free(&self.files[k].names);
    }
    free(self.files);
    return ok;
}

bool rtl_survey_add_header(rtl_survey *survey, const char *name, pfi_error *error) {
    return load(survey, name, error) != NULL;
}

void rtl_survey_free(rtl_survey *survey) {
    rtl_folder_free(&survey->folder);
    file_list_free(&survey->list);
    sources_free(&survey->files);
    list_free(&survey->notes);
}
