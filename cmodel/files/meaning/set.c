#include "files/meaning/set.h"

#include "base/bits.h"

#include <stdlib.h>
#include <string.h>

bool pfi_set_allocate(pfi_read_set *set, uint32_t length) {
    set->length = length;
    set->mask = pfi_allocate(pfi_words(length), sizeof *set->mask, &set->error);
    return set->mask != NULL;
}

uint32_t pfi_set_info_bits(const pfi_read_set *set) {
    uint32_t ones = 0;
    for (size_t word = 0; word < pfi_words(set->length); word++)
        ones += pfi_count_ones(set->mask[word]);
    return ones;
}

bool pfi_sets_agree(const pfi_read_set *a, const pfi_read_set *b) {
    return a->length == b->length && memcmp(a->mask, b->mask, 8 * pfi_words(a->length)) == 0;
}

pfi_read_set pfi_prefer(pfi_read_set kept, pfi_read_set dropped) {
    free(dropped.mask);
    return kept;
}

bool pfi_take_best(const pfi_sheet *sheet, const pfi_code_hints *hints, const uint32_t *best_first,
                   uint32_t count, pfi_read_set *set) {
    const uint32_t length = hints->length != 0 ? hints->length : count;
    uint32_t missing = pfi_hinted_bits(hints, length);
    if (missing == 0) {
        return PFI_UNSETTLED(
            set, "%s ranks all channels by reliability, which does not settle K: give -K or -R",
            sheet->name);
    }
    if (!pfi_set_allocate(set, length)) return false;
    if (length < count) PFI_APPEND(set->manner, ", cut from %u channels", count);
    for (uint32_t k = 0; k < count && missing > 0; k++) {
        if (best_first[k] >= length) continue;
        pfi_set_bit(set->mask, best_first[k], true);
        missing--;
    }
    return true;
}

pfi_break pfi_find_break(const pfi_read_set *set, pfi_index_change change) {
    pfi_break seen = {0};
    for (uint32_t info = 0; info < set->length; info += set->mask[info / 64] != 0 ? 1 : 64) {
        for (uint32_t bit = 1; bit < set->length && pfi_bit(set->mask, info); bit *= 2) {
            const uint32_t from = change == PFI_MOVE_A_BIT_UP ? bit / 2 : 2 * bit;
            if ((info & bit) != 0 || (change != PFI_SET_A_BIT && (info & from) == 0)) continue;
            const uint32_t better = change == PFI_SET_A_BIT ? info | bit : info ^ from ^ bit;
            if (!pfi_bit(set->mask, better) && seen.count++ == 0)
                seen = (pfi_break){1, info, better};
        }
    }
    return seen;
}
