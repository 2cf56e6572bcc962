/* A code as results store and name it. */
#ifndef POLARFI_CAMPAIGN_KINDS_STORED_CODE_H
#define POLARFI_CAMPAIGN_KINDS_STORED_CODE_H

#include "host/files.h"
#include "polarfi/code.h"

/* The information mask as one hex number. The caller frees the one, and destroys the other. */
char *code_to_hex(const pfi_code *code);
pfi_code *code_from_hex(const char *text, uint32_t length, uint32_t info_bits, pfi_error *error);

/* Adds to a point's title those of the four that were given, and are not NULL or NaN. */
phrase title_with_construction(const char *title, const char *construction, double design_p,
                               double design_ebn0, double design_delta);

#endif
