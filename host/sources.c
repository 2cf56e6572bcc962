#include "host/sources.h"

#include "host/locate.h"
#include "host/output.h"

#include <sha2.h>
#include <stdlib.h>
#include <string.h>

void sources_add_data(source_set *set, const char *name, const char *data, size_t size) {
    set->files = must_reserve(set->files, &set->capacity, set->count + 1, sizeof *set->files);
    set->files[set->count++] =
        (source_file){must_copy(name), memcpy(must_allocate(size + 1, 1), data, size), size};
}

void sources_add_text(source_set *set, const char *name, const char *text) {
    sources_add_data(set, name, text, strlen(text));
}

void sources_add_all(source_set *set, const source_set *other) {
    for (size_t k = 0; k < other->count; k++)
        sources_add_data(set, other->files[k].name, other->files[k].data, other->files[k].size);
}

bool sources_add_file(source_set *set, const char *name, const char *from, pfi_error *error) {
    size_t size = 0;
    char *data = read_file(from, &size, error);
    if (data == NULL) return false;
    sources_add_data(set, name, data, size);
    free(data);
    return true;
}

bool sources_add_shipped(source_set *set, const char *name, const char *shipped, pfi_error *error) {
    path from;
    return locate_data(shipped, &from, error) && sources_add_file(set, name, from.text, error);
}

void sources_add_lines(source_set *set, const char *name, const string_list *lines) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    for (size_t k = 0; k < lines->count; k++) fprintf(stream, "%s\n", lines->items[k]);
    fclose(stream);
    sources_add_data(set, name, text, size);
    free(text);
}

const source_file *sources_find(const source_set *set, const char *name) {
    for (size_t k = 0; k < set->count; k++) {
        if (strcmp(set->files[k].name, name) == 0) return &set->files[k];
    }
    return NULL;
}

digest sources_digest(const source_set *set) {
    SHA2_CTX context;
    SHA256Init(&context);
    for (size_t k = 0; k < set->count; k++) {
        const phrase header = phrase_of("%s %zu\n", set->files[k].name, set->files[k].size);
        SHA256Update(&context, (const uint8_t *)header.text, strlen(header.text));
        SHA256Update(&context, (const uint8_t *)set->files[k].data, set->files[k].size);
    }
    digest result;
    SHA256End(&context, result.text);
    return result;
}

digest digest_of(const void *data, size_t size) {
    digest result;
    SHA256Data(data, size, result.text);
    return result;
}

bool sources_write(const source_set *set, const char *folder, pfi_error *error) {
    for (size_t k = 0; k < set->count; k++) {
        const path name = path_format("%s/%s", folder, set->files[k].name);
        if (!make_folders(path_folder(name.text).text, error) ||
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
