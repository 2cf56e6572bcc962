/* Writes a code in each of the forms that can be read. */
#include "base/bits.h"
#include "base/error.h"
#include "code/construct.h"
#include "code/scan.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

const char *pfi_code_form_name(pfi_code_form form) {
    static const char *const names[] = {"detect",      "info-mask",   "frozen-mask",
                                        "info-list",   "frozen-list", "best-first",
                                        "worst-first", "aff3ct",      "readmemh"};
    return (size_t)form < PFI_COUNT(names) ? names[form] : NULL;
}

static void write_mask(FILE *file, const pfi_code *code, bool ones_are_info) {
    for (uint32_t k = 0; k < pfi_code_length(code); k++) {
        putc(pfi_bit(pfi_code_mask(code), k) == ones_are_info ? '1' : '0', file);
    }
}

static void write_list(FILE *file, const pfi_code *code, bool of_info) {
    const char *separator = "";
    for (uint32_t k = 0; k < pfi_code_length(code); k++) {
        if (pfi_bit(pfi_code_mask(code), k) != of_info) continue;
        fprintf(file, "%s%u", separator, k);
        separator = " ";
    }
}

static void write_image(FILE *file, const pfi_code *code) {
    fprintf(file, PFI_IMAGE_HEADER "%u, K = %u; index 0 is bit 0 of the first word",
            pfi_code_length(code), pfi_code_info_bits(code));
    for (uint32_t first = 0; first < pfi_code_length(code); first += 32) {
        fprintf(file, "\n%08" PRIx64, pfi_field(pfi_code_mask(code), first, 32));
    }
}

static bool write_order(FILE *file, const pfi_code *code, pfi_code_form form,
                        const pfi_point *point, pfi_error *error) {
    if (point == NULL) return PFI_REFUSE(error, "an order needs a point to rank the channels at");
    uint32_t *ranks = pfi_rank_channels(code, point, error);
    if (ranks == NULL) return false;
    const uint32_t length = pfi_code_length(code);
    if (form == PFI_FORM_AFF3CT) fprintf(file, "%u\nbec\n%g\n", length, point->p);
    for (uint32_t k = 0; k < length; k++) {
        fprintf(file, "%s%u", k == 0 ? "" : " ",
                ranks[form == PFI_FORM_WORST_FIRST ? length - 1 - k : k]);
    }
    free(ranks);
    return true;
}

bool pfi_code_write(FILE *file, const pfi_code *code, pfi_code_form form, const pfi_point *point,
                    pfi_error *error) {
    switch (form) {
    case PFI_FORM_DETECT:
    case PFI_FORM_INFO_MASK:
    case PFI_FORM_FROZEN_MASK: write_mask(file, code, form != PFI_FORM_FROZEN_MASK); break;
    case PFI_FORM_INFO_LIST:
    case PFI_FORM_FROZEN_LIST: write_list(file, code, form == PFI_FORM_INFO_LIST); break;
    case PFI_FORM_READMEMH: write_image(file, code); break;
    default:
        if (!write_order(file, code, form, point, error)) return false;
    }
    if (putc('\n', file) == EOF || ferror(file)) {
        return PFI_FAIL(error, "cannot write the code: %s", strerror(errno));
    }
    return true;
}
