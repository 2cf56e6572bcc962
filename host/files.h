/* Paths, folders, memory, and reading files. */
#ifndef POLARFI_HOST_FILES_H
#define POLARFI_HOST_FILES_H

#include "host/phrase.h"

#include <limits.h>
#include <stdio.h>

/* Longer than any path the system takes, so one that was cut short fails and is never mistaken
 * for another. */
typedef struct {
    char text[PATH_MAX + 64];
} path;

PFI_PRINTF(1) path path_format(const char *format, ...);
path path_absolute(const char *name);
path path_folder(const char *name);

/* `name` as seen from the absolute `folder`, without "." and "..". Links are kept where they can
 * be. */
path path_within(const char *folder, const char *name);

/* Ends the text after `length` bytes, and returns it without the spaces around it. */
char *trim(char *text, size_t length);

bool has_prefix(const char *text, const char *prefix);
bool path_has_suffix(const char *name, const char *suffix);
bool file_exists(const char *name);
bool is_folder(const char *name);
bool is_regular_file(const char *name);

/* The programs, unlike the library, give up when memory runs out. */
__attribute__((returns_nonnull)) void *must_have(void *memory);
__attribute__((returns_nonnull)) void *must_allocate(size_t count, size_t size);
__attribute__((returns_nonnull)) void *must_reserve(void *items, size_t *capacity, size_t count,
                                                    size_t size);
__attribute__((returns_nonnull)) char *must_copy(const char *text);

/* Reports errno, and returns false. A wrong path is the user's to mend; a full or failing disk is
 * not. */
bool cannot(const char *verb, const char *name, pfi_error *error);

bool make_folders(const char *name, pfi_error *error);
void remove_tree(const char *name);

/* Whether make, a shell and a tool's script would all take the text literally. */
bool is_plain_word(const char *text);

/* The whole file with a zero after it, for the caller to free. `size` may be NULL. */
char *read_file(const char *name, size_t *size, pfi_error *error);

#endif
