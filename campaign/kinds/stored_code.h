/* A code as results store it. */
#ifndef POLARFI_CAMPAIGN_KINDS_STORED_CODE_H
#define POLARFI_CAMPAIGN_KINDS_STORED_CODE_H

#include "host/files.h"
#include "polarfi/code.h"

/* The information mask as one hex number. The caller frees the one, and destroys the other. */
char *code_to_hex(const pfi_code *code);
pfi_code *code_from_hex(const char *text, uint32_t length, uint32_t info_bits, pfi_error *error);

#endif
