#include "files/meaning/mask.h"

#include "base/bits.h"

#include <string.h>

static bool is_bit_string(const pfi_sheet *sheet, const pfi_entry *entry) {
    return sheet->radix == 0 && entry->token != NULL &&
           strspn(entry->token->text, "01_") >= entry->token->length;
}

/* How many flags the entry holds: 0 if it is none. */
static size_t flags_in(const pfi_sheet *sheet, const pfi_entry *entry) {
    if (!is_bit_string(sheet, entry)) return entry->value == 0 || entry->value == 1;
    size_t flags = 0;
    for (size_t k = 0; k < entry->token->length; k++) flags += entry->token->text[k] != '_';
    return flags;
}

bool pfi_looks_like_mask(const pfi_sheet *sheet, const pfi_code_hints *hints) {
    size_t flags = 0, others = 0;
    for (const pfi_entry *entry = sheet->data.items; entry < sheet->data.items + sheet->data.count;
         entry++) {
        /* No index is this long, so it is a mask, if perhaps a broken one. */
        if (sheet->radix == 0 && entry->token != NULL && entry->token->length > 8 &&
            strspn(entry->token->text, "0123456789") >= entry->token->length)
            return true;
        flags += flags_in(sheet, entry);
        others += flags_in(sheet, entry) == 0;
    }
    if (others > 0) return false;
    /* "0" and "0 1" are also the frozen lists of long codes. */
    const bool short_list = flags == sheet->data.count && flags <= 2 && hints->length > flags;
    return !short_list;
}

bool pfi_choose_polarity(const pfi_sheet *sheet, const pfi_code_hints *hints, pfi_read_set *set) {
    const bool first = pfi_bit(set->mask, 0), last = pfi_bit(set->mask, set->length - 1);
    const uint32_t wanted = pfi_hinted_bits(hints, set->length), ones = pfi_set_info_bits(set),
                   zeros = set->length - ones;
    if (hints->form != PFI_FORM_DETECT) {
        set->form = hints->form;
    } else if (first != last || zeros == 0) {
        set->form = last ? PFI_FORM_INFO_MASK : PFI_FORM_FROZEN_MASK;
    } else if (wanted != 0 && (wanted == ones) != (wanted == zeros)) {
        set->form = wanted == ones ? PFI_FORM_INFO_MASK : PFI_FORM_FROZEN_MASK;
    } else {
        return PFI_UNSETTLED(
            set,
            "%s is ambiguous: the worst and the best channel are both %d, so 1 could mean "
            "information or frozen. Give --code-format info-mask or frozen-mask",
            sheet->name, first);
    }
    for (size_t word = 0; set->form == PFI_FORM_FROZEN_MASK && word < pfi_words(set->length);
         word++)
        set->mask[word] ^= pfi_ones(set->length);
    return true;
}

bool pfi_allocate_mask(const pfi_sheet *sheet, size_t flags, pfi_read_set *set) {
    if (pfi_is_power_of_two(flags) && flags <= PFI_MAX_LENGTH)
        return pfi_set_allocate(set, (uint32_t)flags);
    return PFI_REFUSE(&set->error,
                      "%s:%u: the mask ends after %zu entries, but its length must be a power "
                      "of two up to %u, and a file holds one code only",
                      sheet->name, pfi_last_line(sheet), flags, PFI_MAX_LENGTH);
}

/* The shortest row, if there are several and each could be a mask by itself; otherwise 0. */
static size_t shortest_of_masks(const pfi_sheet *sheet, const pfi_read_set *set) {
    size_t shortest = set->length;
    for (size_t k = 0, first = 0, end = 0; k < sheet->data.count; k++) {
        end += flags_in(sheet, &sheet->data.items[k]);
        if (!pfi_starts_row(sheet, k + 1) && flags_in(sheet, &sheet->data.items[k]) < 16) continue;
        if (!pfi_is_power_of_two(end - first) ||
            pfi_bit(set->mask, first) == pfi_bit(set->mask, end - 1))
            return 0;
        shortest = pfi_min(shortest, end - first);
        first = end;
    }
    return shortest < set->length ? shortest : 0;
}

/* The halves of a code are codes too, so no rule can tell two masks from a wrapped one. */
static void doubt_joined_masks(const pfi_sheet *sheet, const pfi_code_hints *hints,
                               pfi_read_set *set) {
    if (hints->length != 0 || hints->info_bits != 0 || sheet->facts.of[PFI_KEY_SIZE].value != 0)
        return;
    const size_t row = shortest_of_masks(sheet, set);
    if (row < 4 ||
        (row < 16 && pfi_find_break(set, PFI_MOVE_A_BIT_UP).count == 0 && pfi_is_polar(set)))
        return;
    PFI_APPEND(set->doubt,
               "its rows were joined into one mask of N = %u, but each could be a code by itself, "
               "of N = %zu. "
               "Give -N %u if it is one code, or else keep only one row in the file",
               set->length, row, set->length);
}

bool pfi_read_mask(const pfi_sheet *sheet, const pfi_code_hints *hints, pfi_read_set *set) {
    const pfi_entry *end = sheet->data.items + sheet->data.count;
    size_t flags = 0, next = 0;
    for (const pfi_entry *entry = sheet->data.items; entry < end; entry++) {
        if (flags_in(sheet, entry) == 0)
            return PFI_REFUSE_ENTRY(sheet, *entry, &set->error,
                                    "is in a mask, which holds only 0 and 1");
        flags += flags_in(sheet, entry);
    }
    if (!pfi_allocate_mask(sheet, flags, set)) return false;
    const size_t turn = sheet->runs_down ? flags - 1 : 0;
    for (const pfi_entry *entry = sheet->data.items; entry < end; entry++) {
        const size_t digits = is_bit_string(sheet, entry) ? entry->token->length : 0;
        if (digits == 0) pfi_set_bit(set->mask, next++ ^ turn, entry->value == 1);
        for (size_t k = 0; k < digits; k++) {
            if (entry->token->text[k] != '_')
                pfi_set_bit(set->mask, next++ ^ turn, entry->token->text[k] == '1');
        }
    }
    set->ok = pfi_choose_polarity(sheet, hints, set);
    if (sheet->runs_down) PFI_APPEND(set->manner, ", index 0 last");
    else if (set->ok) doubt_joined_masks(sheet, hints, set);
    return set->ok;
}
