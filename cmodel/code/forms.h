/* Turns the numbers of a code file into a set, in one of three families of forms. */
#ifndef POLARFI_CODE_FORMS_H
#define POLARFI_CODE_FORMS_H

#include "code/scan.h"

typedef struct {
    uint64_t *mask; /* the caller frees it, also after a failure */
    uint32_t length;
    pfi_code_form form;
    pfi_index_base base; /* PFI_BASE_DETECT for a mask */
    uint32_t cut_from;   /* the length of an order that was cut to N, or 0 */
} pfi_read_set;

/* K as the hints give it at this length, or 0. */
static inline uint32_t pfi_hinted_bits(const pfi_code_hints *hints, uint32_t length) {
    return hints->info_bits != 0 ? hints->info_bits : pfi_info_bits_for_rate(length, hints->rate);
}

bool pfi_looks_like_mask(const pfi_scan *scan, const pfi_code_hints *hints);
bool pfi_read_mask(const pfi_scan *scan, const pfi_code_hints *hints, pfi_read_set *set,
                   pfi_error *error);
bool pfi_read_image(const pfi_scan *scan, const pfi_code_hints *hints, pfi_read_set *set,
                    pfi_error *error);

/* A list of channels, or a reliability order. */
bool pfi_read_indices(const pfi_scan *scan, const pfi_code_hints *hints, pfi_read_set *set,
                      pfi_error *error);

#endif
