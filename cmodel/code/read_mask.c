/* Code files that hold one flag for each channel. */
#include "base/bits.h"
#include "base/error.h"
#include "code/forms.h"

#include <stdlib.h>
#include <string.h>

static bool is_bit_string(const pfi_scan *scan, const pfi_token *token) {
    return strspn(pfi_token_text(&scan->data, token), "01") == token->length;
}

/* How many flags the token holds: 0 if it is none. */
static size_t flags_in(const pfi_scan *scan, const pfi_token *token) {
    if (is_bit_string(scan, token)) return token->length;
    const double value = pfi_token_value(&scan->data, token);
    return value == 0 || value == 1;
}

bool pfi_looks_like_mask(const pfi_scan *scan, const pfi_code_hints *hints) {
    size_t flags = 0, others = 0;
    for (size_t k = 0; k < scan->data.count; k++) {
        const pfi_token *token = &scan->data.tokens[k];
        /* No index is this long, so it is a mask, if perhaps a broken one. */
        if (token->length > 8 &&
            strspn(pfi_token_text(&scan->data, token), "0123456789") >= token->length)
            return true;
        flags += flags_in(scan, token);
        others += flags_in(scan, token) == 0;
    }
    if (others > 0) return false;
    /* "0" and "0 1" are also the frozen lists of long codes. */
    const bool short_list = flags == scan->data.count && flags <= 2 && hints->length > flags;
    return !short_list;
}

static bool choose_polarity(const pfi_scan *scan, const pfi_code_hints *hints, pfi_read_set *set,
                            pfi_error *error) {
    uint32_t ones = 0;
    for (size_t word = 0; word < pfi_words(set->length); word++)
        ones += pfi_count_ones(set->mask[word]);
    const bool first = pfi_bit(set->mask, 0), last = pfi_bit(set->mask, set->length - 1);
    const uint32_t wanted = pfi_hinted_bits(hints, set->length), zeros = set->length - ones;
    if (hints->form != PFI_FORM_DETECT) {
        set->form = hints->form;
    } else if (first != last || zeros == 0) {
        set->form = last ? PFI_FORM_INFO_MASK : PFI_FORM_FROZEN_MASK;
    } else if (wanted != 0 && (wanted == ones) != (wanted == zeros)) {
        set->form = wanted == ones ? PFI_FORM_INFO_MASK : PFI_FORM_FROZEN_MASK;
    } else {
        return PFI_REFUSE(
            error,
            "%s is ambiguous: the worst and the best channel are both %d, so 1 could mean "
            "information or frozen. Give --code-format info-mask or frozen-mask",
            scan->data.name, first);
    }
    for (size_t word = 0; set->form == PFI_FORM_FROZEN_MASK && word < pfi_words(set->length);
         word++) {
        set->mask[word] = ~set->mask[word];
    }
    return true;
}

static bool allocate_mask(const pfi_scan *scan, size_t flags, pfi_read_set *set, pfi_error *error) {
    if (!pfi_is_power_of_two(flags) || flags > PFI_MAX_LENGTH) {
        return PFI_REFUSE(error,
                          "%s:%u: the mask ends after %zu entries, but its length must be a power "
                          "of two up to %u",
                          scan->data.name, scan->data.tokens[scan->data.count - 1].line, flags,
                          PFI_MAX_LENGTH);
    }
    set->length = (uint32_t)flags;
    set->mask = pfi_allocate(pfi_words(flags), sizeof *set->mask, error);
    return set->mask != NULL;
}

bool pfi_read_mask(const pfi_scan *scan, const pfi_code_hints *hints, pfi_read_set *set,
                   pfi_error *error) {
    size_t flags = 0;
    for (size_t k = 0; k < scan->data.count; k++) {
        const size_t count = flags_in(scan, &scan->data.tokens[k]);
        if (count == 0)
            return PFI_REFUSE_TOKEN(&scan->data, &scan->data.tokens[k],
                                    "is in a mask, which holds only 0 and 1", error);
        flags += count;
    }
    if (!allocate_mask(scan, flags, set, error)) return false;
    size_t next = 0;
    for (size_t k = 0; k < scan->data.count; k++) {
        const pfi_token *token = &scan->data.tokens[k];
        if (!is_bit_string(scan, token)) {
            pfi_set_bit(set->mask, next++, pfi_token_value(&scan->data, token) == 1);
            continue;
        }
        for (size_t bit = 0; bit < token->length; bit++) {
            pfi_set_bit(set->mask, next++, pfi_token_text(&scan->data, token)[bit] == '1');
        }
    }
    return choose_polarity(scan, hints, set, error);
}

bool pfi_read_image(const pfi_scan *scan, const pfi_code_hints *hints, pfi_read_set *set,
                    pfi_error *error) {
    const uint32_t stated = scan->declared_length != 0 ? scan->declared_length : hints->length;
    const size_t flags =
        scan->data.count == 1 && stated != 0 && stated < 32 ? stated : 32 * scan->data.count;
    if (scan->declared_length != 0 && flags != stated) {
        return PFI_REFUSE(error, "%s: the header says N = %u, but %zu words of 32 bits follow",
                          scan->data.name, stated, scan->data.count);
    }
    if (!allocate_mask(scan, flags, set, error)) return false;
    for (size_t k = 0; k < scan->data.count; k++) {
        const char *text = pfi_token_text(&scan->data, &scan->data.tokens[k]);
        char *end = NULL;
        const unsigned long long word = strtoull(text, &end, 16);
        if (end != text + scan->data.tokens[k].length || word > pfi_ones(pfi_min(flags, 32))) {
            return PFI_REFUSE_TOKEN(&scan->data, &scan->data.tokens[k],
                                    "is not a hex word of up to 32 bits, all below N", error);
        }
        pfi_set_field(set->mask, 32 * k, 32, word);
    }
    set->form = PFI_FORM_READMEMH;
    return true;
}
