/* What a code file may hold besides its code. polarfi/code.h has the rest of the reader. */
#ifndef POLARFI_FILES_READ_H
#define POLARFI_FILES_READ_H

#include "code/configuration.h"

/* False unless the last read found a list decoder's configuration word ahead of the mask. */
bool pfi_code_file_configuration(const pfi_code_file *file, pfi_configuration *configuration);

#endif
