/* A design's files as they were when they were read, laid out for a tool to run in a folder of its
 * own. What was hashed is then what gets built, and no user's path enters a script. */
#ifndef POLARFI_HOST_RTL_SOURCES_H
#define POLARFI_HOST_RTL_SOURCES_H

#include "host/file_list.h"
#include "host/sources.h"

typedef struct {
    const char *place;              /* a folder, a file list or a file; NULL for the shipped RTL */
    const file_list *extras;        /* may be NULL */
    void (*tell)(const char *note); /* may be NULL */
    const char *top;                /* a user's module; NULL for a decoder */
    /* Where a simulator may have been run, for the files of $readmemh. If this is NULL, those are
     * not looked for. */
    const string_list *run_folders;
} rtl_request;

/* Names are relative to the folder that `files` is written to. Those of `hdl` and
 * `include_folders` are plain words. */
typedef struct {
    source_set files;
    source_set originals; /* the same by absolute path, where an absolute `include finds them */
    string_list staged;   /* for each of those, its name in `files` */
    source_set memories;  /* what $readmemh may read, by the name that it is given */
    string_list hdl;      /* to compile, in order */
    string_list include_folders;
    string_list parameters;    /* of the top, as NAME=VALUE */
    string_list for_verilator; /* options, and files that are no HDL */
    digest hash;               /* of all that */
} rtl_sources;

/* `request` may be NULL. `decoder` is the top unless the request names one. Call rtl_sources_free
 * whatever the result. */
bool rtl_sources_read(rtl_sources *rtl, const rtl_request *request, const char *decoder,
                      pfi_error *error);

/* Whether the name stands in any source, outside its comments and strings. */
bool rtl_mentions(const rtl_sources *rtl, const char *name);

/* Puts the user's own paths into a tool's message, in the place of those in `files`. */
void rtl_sources_restore_names(const rtl_sources *rtl, pfi_error *error);

/* Whether the file is one of the originals, and still as it was. */
bool rtl_sources_cover(const rtl_sources *rtl, const char *name);
void rtl_sources_free(rtl_sources *rtl);

#endif
