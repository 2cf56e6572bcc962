/* A simulator's arguments, from a .f file or from the command line, sorted by what they are for. */
#ifndef POLARFI_HOST_FILE_LIST_H
#define POLARFI_HOST_FILE_LIST_H

#include "host/process.h"

/* Paths are absolute, and existed when they were read. */
typedef struct {
    string_list sources;
    string_list library_files, library_folders; /* -v and -y */
    string_list include_folders;
    string_list undefines;  /* these come first, so a define after its -U still holds */
    string_list defines;    /* NAME or NAME=VALUE */
    string_list parameters; /* of the top, as NAME=VALUE; the last value of each */
    string_list options;    /* for Verilator */
    string_list ignored;    /* options that polarfi sets itself */
    string_list lists;      /* the .f files that were read */
    bool is_outdated;       /* see file_list_read */
} file_list;

/* Each adds to what `list` holds. A missing file is an error, but for a shipped one in polarfi.f:
 * that list is in every copy of rtl/, whether its owner keeps it up or not. */
bool file_list_read(file_list *list, const char *name, pfi_error *error);
bool file_list_add_words(file_list *list, const string_list *words, const char *folder,
                         pfi_error *error);
void file_list_add_all(file_list *list, const file_list *other);

/* The words that would give the same list from any folder. */
void file_list_words(const file_list *list, string_list *words);
void file_list_free(file_list *list);

#endif
