/* A design's files as they were when they were read, laid out for a tool to run in a folder of its
 * own. What was hashed is then what gets built, and no user's path enters a script. */
#ifndef POLARFI_HOST_RTL_SOURCES_H
#define POLARFI_HOST_RTL_SOURCES_H

#include "host/file_list.h"
#include "host/sources.h"

typedef struct {
    const char *place;              /* a folder or a file list; NULL for the shipped RTL */
    const file_list *extras;        /* may be NULL */
    void (*tell)(const char *note); /* may be NULL */
} rtl_request;

/* Names are relative to the folder that `files` is written to. Those of `hdl` and
 * `include_folders` are plain words. */
typedef struct {
    source_set files;
    source_set originals; /* the same by absolute path, where an absolute `include finds them */
    string_list hdl;      /* to compile, in order */
    string_list include_folders;
    string_list for_verilator; /* options, and files that are no HDL */
    digest hash;               /* of all that */
} rtl_sources;

/* `request` may be NULL. Call rtl_sources_free whatever the result. */
bool rtl_sources_read(rtl_sources *rtl, const rtl_request *request, const char *top,
                      pfi_error *error);

/* Whether the file is one of the originals, and still as it was. */
bool rtl_sources_cover(const rtl_sources *rtl, const char *name);
void rtl_sources_free(rtl_sources *rtl);

#endif
