/* Writes code files. */
#ifndef POLARFI_FILES_WRITE_H
#define POLARFI_FILES_WRITE_H

#include "base/system.h"

/* Only the forms that hold an order need more of the system than its code. For a list decoder, the
 * forms that hold the beats of its information set begin with its configuration word. */
bool pfi_system_write_code(FILE *file, const pfi_system *system, pfi_code_form form,
                           pfi_error *error);

#endif
