/* A set of source files held in memory, so that what was hashed is exactly what gets built. */
#ifndef POLARFI_HOST_SOURCES_H
#define POLARFI_HOST_SOURCES_H

#include "host/process.h"

typedef struct {
    char *name; /* relative to the folder that the set is written to */
    char *data;
    size_t size;
} source_file;

typedef struct {
    source_file *files;
    size_t count, capacity;
} source_set;

/* SHA-256, in hex. */
typedef struct {
    char text[65];
} digest;

bool sources_add_file(source_set *set, const char *name, const char *from, pfi_error *error);
bool sources_add_shipped(source_set *set, const char *name, const char *shipped, pfi_error *error);
void sources_add_data(source_set *set, const char *name, const char *data, size_t size);
void sources_add_lines(source_set *set, const char *name, const string_list *lines);
void sources_add_text(source_set *set, const char *name, const char *text);
void sources_add_all(source_set *set, const source_set *other);

/* NULL if there is none. */
const source_file *sources_find(const source_set *set, const char *name);

digest digest_of(const void *data, size_t size);
digest sources_digest(const source_set *set);
bool sources_write(const source_set *set, const char *folder, pfi_error *error);
void sources_free(source_set *set);

#endif
