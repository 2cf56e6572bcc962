/* What lies in the folder of a design, as far as the files' names and the file lists tell. */
#ifndef POLARFI_HOST_RTL_FOLDER_H
#define POLARFI_HOST_RTL_FOLDER_H

#include "host/list.h"
#include "host/phrase.h"

typedef struct {
    path root;
    string_list top_files, deep_files; /* in the folder, and below it */
} rtl_folder;

/* Packages come first. `deep` takes the files of subfolders, and may be NULL. */
bool rtl_folder_list(const char *folder, string_list *files, string_list *deep, pfi_error *error);
void rtl_folder_free(rtl_folder *self);

/* polarfi.f, or else the one list that no other names; "" if there is none. */
path rtl_folder_find_list(const rtl_folder *self, string_list *notes);

/* Adds to `found` every file that a tool might take for the `include, since tools search in
 * different orders. For a header that none would find, its folder joins the include `folders`. */
bool rtl_folder_find_header(const rtl_folder *self, const char *includer, const char *spelled,
                            string_list *folders, string_list *found, pfi_error *error);

/* For messages: paths as seen from the root, and only the first few of a long list. */
const char *rtl_folder_short_name(const rtl_folder *self, const char *name);
phrase rtl_folder_name_files(const rtl_folder *self, const string_list *files);

#endif
