#include "host/list.h"

#include <dirent.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void list_add(string_list *list, const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    if (vasprintf(&text, format, arguments) < 0) text = NULL;
    va_end(arguments);
    list->items = must_reserve(list->items, &list->capacity, list->count + 2, sizeof *list->items);
    list->items[list->count++] = must_have(text);
    list->items[list->count] = NULL;
}

void list_add_once(string_list *list, const char *text) {
    if (!list_has(list, text)) list_add(list, "%s", text);
}

void list_add_all(string_list *list, const char *prefix, const string_list *other) {
    for (size_t k = 0; k < other->count; k++) list_add(list, "%s%s", prefix, other->items[k]);
}

void list_add_split(string_list *list, const char *text) {
    char *copy = text != NULL ? must_copy(text) : NULL;
    for (char *rest = copy, *item = NULL; (item = strsep(&rest, ",")) != NULL;)
        list_add(list, "%s", trim(item, strlen(item)));
    free(copy);
}

void list_add_entries(string_list *list, const char *folder) {
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, alphasort);
    for (int k = 0; k < count; k++) {
        const char *name = entries[k]->d_name;
        if (strcmp(name, ".") != 0 && strcmp(name, "..") != 0) list_add(list, "%s", name);
        free(entries[k]);
    }
    free(entries);
}

bool list_has(const string_list *list, const char *text) {
    for (size_t k = 0; k < list->count; k++) {
        if (strcmp(list->items[k], text) == 0) return true;
    }
    return false;
}

void list_free(string_list *list) {
    for (size_t k = 0; k < list->count; k++) free(list->items[k]);
    free(list->items);
    *list = (string_list){0};
}

static int by_version(const void *a, const void *b) {
    return strverscmp(*(char *const *)a, *(char *const *)b);
}

void list_sort(string_list *list) {
    if (list->count == 0) return;
    qsort(list->items, list->count, sizeof(char *), by_version);
    size_t kept = 1;
    for (size_t k = 1; k < list->count; k++) {
        if (strcmp(list->items[k], list->items[kept - 1]) == 0) free(list->items[k]);
        else list->items[kept++] = list->items[k];
    }
    list->items[list->count = kept] = NULL;
}

bool sorted_list_has(const string_list *list, const char *text) {
    return list->count > 0 &&
           bsearch(&text, list->items, list->count, sizeof(char *), by_version) != NULL;
}
