/* Where the shipped RTL and scripts are. */
#ifndef POLARFI_HOST_LOCATE_H
#define POLARFI_HOST_LOCATE_H

#include "host/files.h"

/* NULL if the variable is empty or not set. */
const char *environment_setting(const char *name);

bool locate_program(path *program, pfi_error *error);

/* A file or folder of the source tree, such as "rtl", in a checkout or in an installation. */
bool locate_data(const char *name, path *found, pfi_error *error);

#endif
