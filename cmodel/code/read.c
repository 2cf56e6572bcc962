/* Reads a code file, checks it against what the user said, and reports how it was understood. */
#include "base/error.h"
#include "base/point.h"
#include "code/forms.h"

#include <stdlib.h>

static bool interpret(const pfi_scan *scan, const pfi_code_hints *hints, pfi_read_set *set,
                      pfi_error *error) {
    if (scan->is_image) return pfi_read_image(scan, hints, set, error);
    const bool is_mask =
        hints->form == PFI_FORM_DETECT
            ? !scan->is_aff3ct && pfi_looks_like_mask(scan, hints)
            : hints->form == PFI_FORM_INFO_MASK || hints->form == PFI_FORM_FROZEN_MASK;
    return is_mask ? pfi_read_mask(scan, hints, set, error)
                   : pfi_read_indices(scan, hints, set, error);
}

static bool check_hints(const pfi_code *code, const char *name, pfi_code_form form,
                        const pfi_code_hints *hints, pfi_error *error) {
    const uint32_t length = pfi_code_length(code), info_bits = pfi_code_info_bits(code);
    const uint32_t wanted = pfi_hinted_bits(hints, length);
    const char *as = pfi_code_form_name(form);
    if (hints->length != 0 && hints->length != length) {
        return PFI_REFUSE(error, "%s, read as %s, has N = %u, but N = %u was asked for", name, as,
                          length, hints->length);
    }
    if (wanted != 0 && wanted != info_bits) {
        return PFI_REFUSE(error, "%s, read as %s, has K = %u, but K = %u was asked for", name, as,
                          info_bits, wanted);
    }
    return info_bits > 0 || PFI_REFUSE(error, "%s, read as %s, has no information bits", name, as);
}

typedef enum { SET_A_BIT, MOVE_A_BIT_UP, MOVE_A_BIT_DOWN } index_change;

/* Looks for an information channel that the change turns into a frozen one. */
static bool find_break(const pfi_code *code, index_change change, uint32_t *info,
                       uint32_t *frozen) {
    const uint32_t length = pfi_code_length(code);
    for (uint32_t k = 0; k < pfi_code_info_bits(code); k++) {
        *info = pfi_code_info_set(code)[k];
        for (uint32_t bit = 1; bit < length; bit *= 2) {
            const uint32_t from = change == MOVE_A_BIT_UP ? bit / 2 : 2 * bit;
            if ((*info & bit) != 0 || (change != SET_A_BIT && (*info & from) == 0)) continue;
            *frozen = change == SET_A_BIT ? *info | bit : *info ^ from ^ bit;
            if (!pfi_bit(pfi_code_mask(code), *frozen)) return true;
        }
    }
    return false;
}

/* Setting an index bit always gives a better channel. So does moving one up, but only without
 * faults; that rule counts as broken only if the bit-reversed set would keep it. */
static void check_partial_order(const pfi_code *code, pfi_code_reading *reading) {
    uint32_t info = 0, frozen = 0;
    const char *suspect = "polarity, index base or bit order";
    if (!find_break(code, SET_A_BIT, &info, &frozen)) {
        if (find_break(code, MOVE_A_BIT_DOWN, &info, &frozen) ||
            !find_break(code, MOVE_A_BIT_UP, &info, &frozen))
            return;
        suspect = "bit order (the indices look bit-reversed)";
    }
    snprintf(reading->warning, sizeof reading->warning,
             "the set breaks the polar partial order: channel %u carries information while the "
             "better channel %u is "
             "frozen. This usually means a wrong %s",
             info, frozen, suspect);
}

static void describe(const pfi_scan *scan, const pfi_read_set *set, const pfi_code *code,
                     pfi_code_reading *reading) {
    static const char *const bases[] = {"", ", counting from 0", ", counting from 1"};
    char cut[48] = "";
    if (set->cut_from != 0) snprintf(cut, sizeof cut, ", cut from %u channels", set->cut_from);
    *reading = (pfi_code_reading){0};
    snprintf(reading->note, sizeof reading->note, "%s%s%s%s%s: N = %u, K = %u",
             set->form == PFI_FORM_AFF3CT ? "best-first (AFF3CT)" : pfi_code_form_name(set->form),
             bases[set->base], cut, scan->skipped_title ? ", without its title" : "",
             scan->skipped_counter ? ", without its row count" : "", pfi_code_length(code),
             pfi_code_info_bits(code));
    check_partial_order(code, reading);
}

pfi_code *pfi_code_read(FILE *file, const char *name, const pfi_code_hints *hints,
                        pfi_code_reading *reading, pfi_error *error) {
    static const pfi_code_hints no_hints = {0};
    if (hints == NULL) hints = &no_hints;
    if (hints->length != 0 && !pfi_check_length(hints->length, 1, PFI_MAX_LENGTH, error))
        return NULL;
    pfi_scan scan;
    pfi_read_set set = {0};
    pfi_code *code = NULL;
    if (pfi_scan_file(&scan, file, name, hints->form == PFI_FORM_READMEMH, error) &&
        interpret(&scan, hints, &set, error)) {
        code = pfi_code_from_mask(set.length, set.mask, error);
    }
    if (code != NULL && !check_hints(code, name, set.form, hints, error)) {
        pfi_code_destroy(code);
        code = NULL;
    }
    if (code != NULL && reading != NULL) describe(&scan, &set, code, reading);
    free(set.mask);
    pfi_scan_free(&scan);
    return code;
}
