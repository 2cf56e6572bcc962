/* A list of strings that owns them, and always ends in NULL. */
#ifndef POLARFI_HOST_LIST_H
#define POLARFI_HOST_LIST_H

#include "host/files.h"

typedef struct {
    char **items;
    size_t count, capacity;
} string_list;

PFI_PRINTF(2) void list_add(string_list *list, const char *format, ...);
void list_add_once(string_list *list, const char *text);
void list_add_all(string_list *list, const char *prefix, const string_list *other);

/* The items of a list with commas, which may be NULL, without the spaces around them. */
void list_add_split(string_list *list, const char *text);

/* The names in a folder, sorted; none if it cannot be read. */
void list_add_entries(string_list *list, const char *folder);
bool list_has(const string_list *list, const char *text);
void list_free(string_list *list);

/* Puts a2 before a10, and drops repeats. A list in that order can be searched quickly. */
void list_sort(string_list *list);
bool sorted_list_has(const string_list *list, const char *text);

#endif
