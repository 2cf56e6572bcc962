/* What the library needs of a code beyond its interface. */
#ifndef POLARFI_CODE_CODE_H
#define POLARFI_CODE_CODE_H

#include "polarfi/code.h"

/* Checks the point, and that the code has its length. */
bool pfi_check_code_at(const pfi_code *code, const pfi_point *point, pfi_error *error);

#endif
