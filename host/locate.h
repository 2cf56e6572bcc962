/* Where the shipped RTL and scripts are, and where built things are kept. */
#ifndef POLARFI_HOST_LOCATE_H
#define POLARFI_HOST_LOCATE_H

#include "host/files.h"

bool locate_program(path *program, pfi_error *error);

/* A file or folder of the source tree, such as "rtl", in a checkout or in an installation. */
bool locate_data(const char *name, path *found, pfi_error *error);

/* Creates the cache's folder `name` if need be. The path is absolute. */
bool locate_cache(const char *name, path *found, pfi_error *error);

#endif
