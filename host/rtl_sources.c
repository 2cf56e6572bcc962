#include "host/rtl_sources.h"

#include "host/hdl_names.h"
#include "host/locate.h"
#include "host/memory_files.h"
#include "host/rtl_survey.h"
#include "host/scratch.h"

#include <stdlib.h>
#include <string.h>

static bool is_for_verilator(const char *name) {
    static const char *const suffixes[] = {".vlt", ".c", ".cc", ".cpp", ".cxx"};
    for (size_t k = 0; k < PFI_COUNT(suffixes); k++) {
        if (path_has_suffix(name, suffixes[k])) return true;
    }
    return false;
}

/* A file is the one way to give a define that all tools take to the letter. */
static void add_defines(rtl_sources *rtl, const file_list *list) {
    const string_list *defines = &list->defines;
    char *text = NULL;
    size_t size = 0;
    FILE *file = open_memstream(&text, &size);
    for (size_t k = 0; k < list->undefines.count; k++)
        fprintf(file, "`undef %s\n", list->undefines.items[k]);
    for (size_t k = 0; k < defines->count; k++) {
        const char *define = defines->items[k], *value = strchr(define, '=');
        const int length = (int)strcspn(define, "=");
        /* The empty line ends a value that ends in a backslash. */
        fprintf(file, "`undef %.*s\n`define %.*s %s\n\n", length, define, length, define,
                value != NULL ? value + 1 : "");
    }
    fclose(file);
    if (size > 0) {
        sources_add_text(&rtl->files, "defines.sv", text);
        list_add(&rtl->hdl, "defines.sv");
    }
    free(text);
}

/* Only a preprocessor can tell which file `include `MACRO names. */
static bool add_computed_includes(rtl_survey *survey, const rtl_sources *defines,
                                  pfi_error *error) {
    scratch work;
    if (!scratch_open(&work, NULL, error)) return false;
    string_list arguments = {0};
    list_add(&arguments, "-E");
    list_add(&arguments, "-Wno-fatal");
    list_add(&arguments, "--relative-includes");
    list_add_all(&arguments, "-I", &survey->list.include_folders);
    list_add_all(&arguments, "", &defines->hdl);
    for (size_t k = 0; k < survey->list.sources.count; k++) {
        if (!is_for_verilator(survey->list.sources.items[k]))
            list_add(&arguments, "%s", survey->list.sources.items[k]);
    }
    char *text = sources_write(&defines->files, work.folder.text, error)
                     ? tool_output(&tool_verilator, (const char *const *)arguments.items,
                                   work.folder.text, error)
                     : NULL,
         *rest = NULL;
    bool ok = text != NULL;
    for (char *line = ok ? strtok_r(text, "\n", &rest) : NULL; ok && line != NULL;
         line = strtok_r(NULL, "\n", &rest)) {
        const char *name = has_prefix(line, "`line ") ? strstr(line, " \"/") : NULL;
        if (name == NULL || !path_has_suffix(line, "\" 1")) continue;
        *strrchr(line, '"') = '\0';
        if (strstr(name, "/verilated_std") == NULL)
            ok = rtl_survey_add_header(survey, path_within("/", name + 2).text, error);
    }
    free(text);
    list_free(&arguments);
    scratch_close(&work, false);
    return ok;
}

static void widen(path *root, const char *folder) {
    while (root->text[0] != '\0' &&
           !has_prefix(path_format("%s/", folder).text, path_format("%s/", root->text).text))
        *strrchr(root->text, '/') = '\0';
}

/* The deepest folder that holds everything; "" for the file system's root. Its layout is kept, for
 * the sake of includes with a relative path. */
static path common_root(const rtl_survey *survey) {
    path root = survey->folder.root;
    for (size_t k = 0; k < survey->files.count; k++)
        widen(&root, path_folder(survey->files.files[k].name).text);
    for (size_t k = 0; k < survey->list.include_folders.count; k++)
        widen(&root, survey->list.include_folders.items[k]);
    return root;
}

/* Scripts and makefiles have no safe quoting, so other characters become their codes. */
static path staged_name(const path *root, const char *name) {
    path staged = {"rtl"};
    for (const char *at = name + strlen(root->text); *at != '\0'; at++) {
        const char letter[] = {*at, '\0'};
        staged = is_plain_word(letter) ? path_format("%s%s", staged.text, letter)
                                       : path_format("%s_%02X", staged.text, (unsigned char)*at);
    }
    return staged;
}

/* A header is found by the name that its `include spells, and that may have any number of the last
 * folders of its path. Gives the name with none of them. */
static path stage_header(rtl_sources *rtl, const path *root, const source_file *header) {
    path name = {""};
    for (const char *tail = header->name + strlen(root->text); tail != NULL;
         tail = strchr(tail + 1, '/')) {
        const path folder = path_format("%.*s", (int)(tail - header->name), header->name),
                   last = name;
        name = path_format("%s%s", staged_name(root, folder.text).text, tail);
        if (strcmp(name.text, last.text) != 0)
            sources_add_data(&rtl->files, name.text, header->data, header->size);
    }
    return name;
}

static void stage(rtl_sources *rtl, const rtl_survey *survey) {
    const path root = common_root(survey);
    for (size_t k = 0; k < survey->files.count; k++) {
        const source_file *file = &survey->files.files[k];
        const bool is_source = list_has(&survey->list.sources, file->name);
        const path name =
            is_source ? staged_name(&root, file->name) : stage_header(rtl, &root, file);
        if (is_source) sources_add_data(&rtl->files, name.text, file->data, file->size);
        list_add(&rtl->staged, "%s", name.text);
    }
    list_add_all(&rtl->parameters, "", &survey->list.parameters);
    list_add_all(&rtl->for_verilator, "-G", &survey->list.parameters);
    list_add_all(&rtl->for_verilator, "", &survey->list.options);
    for (size_t k = 0; k < survey->list.sources.count; k++) {
        const char *name = survey->list.sources.items[k];
        list_add(is_for_verilator(name) ? &rtl->for_verilator : &rtl->hdl, "%s",
                 staged_name(&root, name).text);
    }
    for (size_t k = 0; k < survey->list.include_folders.count; k++) {
        const path folder = staged_name(&root, survey->list.include_folders.items[k]);
        list_add(&rtl->include_folders, "%s", folder.text);
        /* The folder must exist, even if it is only the way to "../other". */
        bool is_empty = true;
        for (size_t j = 0; j < rtl->files.count; j++)
            is_empty = is_empty &&
                       !has_prefix(rtl->files.files[j].name, path_format("%s/", folder.text).text);
        if (is_empty) sources_add_text(&rtl->files, path_format("%s/.keep", folder.text).text, "");
    }
    sources_add_all(&rtl->originals, &survey->files);
}

static digest hash_everything(const rtl_sources *rtl) {
    source_set all = {0};
    sources_add_all(&all, &rtl->files);
    sources_add_lines(&all, "order", &rtl->hdl);
    sources_add_lines(&all, "include folders", &rtl->include_folders);
    sources_add_lines(&all, "options", &rtl->for_verilator);
    sources_add_all(&all, &rtl->memories);
    const digest hash = sources_digest(&all);
    sources_free(&all);
    return hash;
}

static void tell_notes(const rtl_survey *survey, void (*tell)(const char *note)) {
    for (size_t k = 0; k < survey->notes.count; k++) tell(survey->notes.items[k]);
    phrase ignored = {""};
    for (size_t k = 0; k < survey->list.ignored.count; k++)
        phrase_add(&ignored, " %s", survey->list.ignored.items[k]);
    if (ignored.text[0] != '\0')
        tell(phrase_of("these options are ignored, because polarfi sets them itself:%s",
                       ignored.text)
                 .text);
}

bool rtl_sources_read(rtl_sources *rtl, const rtl_request *request, const char *decoder,
                      pfi_error *error) {
    *rtl = (rtl_sources){0};
    const rtl_request wanted = request != NULL ? *request : (rtl_request){0};
    path shipped;
    if (wanted.place == NULL && !locate_data("rtl", &shipped, error)) return false;
    const rtl_top top = {wanted.top != NULL ? wanted.top : decoder, wanted.top != NULL};
    rtl_survey survey;
    bool ok = rtl_survey_make(&survey, wanted.place != NULL ? wanted.place : shipped.text,
                              wanted.extras, top, error);
    if (wanted.tell != NULL) tell_notes(&survey, wanted.tell);
    add_defines(rtl, &survey.list);
    ok = ok && (!survey.computes_include || add_computed_includes(&survey, rtl, error)) &&
         (wanted.run_folders == NULL ||
          memory_files_find(&rtl->memories, &survey, wanted.run_folders, error));
    if (ok) {
        stage(rtl, &survey);
        rtl->hash = hash_everything(rtl);
    }
    rtl_survey_free(&survey);
    return ok;
}

bool rtl_mentions(const rtl_sources *rtl, const char *name) {
    for (size_t k = 0; k < rtl->files.count; k++) {
        if (hdl_mentions(rtl->files.files[k].data, name)) return true;
    }
    return false;
}

static bool is_path_letter(char letter) { return is_plain_word((const char[]){letter, '\0'}); }

void rtl_sources_restore_names(const rtl_sources *rtl, pfi_error *error) {
    if (error == NULL) return;
    const path here = path_format("%s/", path_within("/", path_absolute(".").text).text);
    phrase text = {""};
    for (const char *at = error->message; *at != '\0';) {
        size_t k = at == error->message || !is_path_letter(at[-1]) ? 0 : rtl->staged.count;
        while (k < rtl->staged.count &&
               !has_prefix(at, path_format("%s:", rtl->staged.items[k]).text))
            k++;
        if (k == rtl->staged.count) {
            phrase_add(&text, "%c", *at++);
            continue;
        }
        const char *name = rtl->originals.files[k].name;
        phrase_add(&text, "%s", has_prefix(name, here.text) ? name + strlen(here.text) : name);
        at += strlen(rtl->staged.items[k]);
    }
    pfi_set_error(error, error->status, "%s", text.text);
}

bool rtl_sources_cover(const rtl_sources *rtl, const char *name) {
    const source_file *original = sources_find(&rtl->originals, path_within("/", name).text);
    size_t size = 0;
    char *now = original != NULL ? read_file(name, &size, NULL) : NULL;
    const bool same =
        now != NULL && size == original->size && memcmp(now, original->data, size) == 0;
    free(now);
    return same;
}

void rtl_sources_free(rtl_sources *rtl) {
    sources_free(&rtl->files);
    sources_free(&rtl->originals);
    sources_free(&rtl->memories);
    list_free(&rtl->staged);
    list_free(&rtl->parameters);
    list_free(&rtl->hdl);
    list_free(&rtl->include_folders);
    list_free(&rtl->for_verilator);
}
