/* Finds the files that make up a design, where its owner keeps them. */
#ifndef POLARFI_HOST_RTL_SURVEY_H
#define POLARFI_HOST_RTL_SURVEY_H

#include "host/file_list.h"
#include "host/rtl_folder.h"
#include "host/sources.h"

typedef struct {
    rtl_folder folder;
    file_list list;        /* its sources are all that get compiled, in order */
    source_set files;      /* those and their headers, by absolute path */
    bool computes_include; /* so that `files` may lack a header */
    string_list notes;     /* for the user */
} rtl_survey;

typedef struct {
    const char *name;
    bool is_users; /* and not a decoder: it may be VHDL, and its benches are left out */
} rtl_top;

/* `place` is a folder, a file list or a source file. `extras` may be NULL. Call rtl_survey_free
 * whatever the result. */
bool rtl_survey_make(rtl_survey *survey, const char *place, const file_list *extras, rtl_top top,
                     pfi_error *error);

/* Adds a header that the survey could not foresee. */
bool rtl_survey_add_header(rtl_survey *survey, const char *name, pfi_error *error);
void rtl_survey_free(rtl_survey *survey);

#endif
