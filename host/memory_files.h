/* Finds the files that a design fills its memories from, with $readmemh, $readmemb or VHDL's
 * textio. */
#ifndef POLARFI_HOST_MEMORY_FILES_H
#define POLARFI_HOST_MEMORY_FILES_H

#include "host/rtl_survey.h"

/* Adds each under the name that the design gives it. A relative name is looked for in the
 * `run_folders`, as a simulator would, and then where the sources and the headers are. */
bool memory_files_find(source_set *found, const rtl_survey *survey, const string_list *run_folders,
                       pfi_error *error);

#endif
