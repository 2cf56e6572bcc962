#include "files/meaning/words.h"

#include "base/bits.h"
#include "files/image.h"
#include "files/meaning/mask.h"

#include <math.h>

/* Of all words, unless each gives its own. Leading zeros may have been left out. */
static uint32_t common_width(const pfi_sheet *sheet, const pfi_code_hints *hints) {
    if (sheet->width != 0 || sheet->is_vector) return sheet->width;
    uint32_t widest = 0;
    bool are_flags = true;
    for (size_t k = 0; k < sheet->data.count; k++) {
        pfi_literal literal;
        if (!pfi_sheet_literal(sheet, sheet->data.items[k].token, &literal) || literal.sized)
            return 0;
        widest = (uint32_t)pfi_max(widest, literal.width);
        are_flags =
            are_flags && literal.end == literal.digits + 1 && sheet->data.items[k].value <= 1;
    }
    const size_t share = hints->length / pfi_max(sheet->data.count, 1);
    if (share != 0 && (share >= widest || share == PFI_IMAGE_WORD_BITS || widest <= 4))
        return (uint32_t)share;
    if (are_flags && sheet->data.count > 1) return 1;
    return widest != 0 ? 1U << pfi_log2(2 * (uint64_t)widest - 1) : PFI_IMAGE_WORD_BITS;
}

static uint32_t width_of(const pfi_sheet *sheet, const pfi_entry *entry, uint32_t common) {
    pfi_literal literal;
    return common == 0 && pfi_sheet_literal(sheet, entry->token, &literal) ? literal.width : common;
}

static bool store_word(const pfi_sheet *sheet, const pfi_entry *entry, size_t offset,
                       uint32_t width, uint64_t *mask) {
    pfi_literal literal;
    char digits[24];
    if (entry->token == NULL) {
        const int length = snprintf(digits, sizeof digits, "%.0f", entry->value);
        if (entry->value >= 0x1p53 || entry->value != floor(entry->value) || entry->value < 0)
            return false;
        pfi_literal_read(digits, (size_t)length, 10, &literal);
    } else if (!pfi_sheet_literal(sheet, entry->token, &literal)) {
        return false;
    }
    return width != 0 && pfi_literal_store(&literal, mask, offset, width);
}

static void turn_around(uint64_t *mask, size_t first, size_t end) {
    for (; first + 1 < end; first++, end--) {
        const bool kept = pfi_bit(mask, first);
        pfi_set_bit(mask, first, pfi_bit(mask, end - 1));
        pfi_set_bit(mask, end - 1, kept);
    }
}

static bool unpack(const pfi_sheet *sheet, const pfi_code_hints *hints, pfi_bit_order order,
                   pfi_read_set *set) {
    const size_t count = sheet->data.count;
    uint32_t common = common_width(sheet, hints);
    /* A short code fills only the bottom of its one word. */
    if (count == 1 && hints->length != 0 && hints->length < common) common = hints->length;
    size_t flags = 0, offset = 0;
    for (size_t k = 0; k < count; k++) flags += width_of(sheet, &sheet->data.items[k], common);
    if (!pfi_allocate_mask(sheet, flags, set)) return false;
    for (size_t k = 0; k < count; k++) {
        const pfi_entry *entry = &sheet->data.items[sheet->runs_down ? count - 1 - k : k];
        const uint32_t width = width_of(sheet, entry, common);
        if (!store_word(sheet, entry, offset, width, set->mask)) {
            return PFI_REFUSE_ENTRY(
                sheet, *entry, &set->error,
                "is not a%s word of up to %u bits, with no bit set at or beyond index N",
                sheet->radix == 16 ? " hex" : "", width);
        }
        if (order == PFI_TOP_BIT_FIRST) turn_around(set->mask, offset, offset + width);
        offset += width;
    }
    PFI_APPEND(set->manner, ", index 0 in the %s bit",
               order == PFI_TOP_BIT_FIRST ? "top" : "bottom");
    if (count > 1) PFI_APPEND(set->manner, " of the %s word", sheet->runs_down ? "last" : "first");
    return set->ok = pfi_choose_polarity(sheet, hints, set);
}

static bool suits_name(const pfi_sheet *sheet, const pfi_read_set *set) {
    return sheet->role == (set->form == PFI_FORM_INFO_MASK ? PFI_ROLE_INFO : PFI_ROLE_FROZEN);
}

static pfi_read_set try_order(const pfi_sheet *sheet, const pfi_code_hints *hints,
                              pfi_bit_order order) {
    pfi_read_set set = {0};
    unpack(sheet, hints, order, &set);
    const uint32_t wanted = pfi_hinted_bits(hints, set.length);
    set.ok = pfi_is_polar(&set) && (wanted == 0 || wanted == pfi_set_info_bits(&set));
    return set;
}

/* A mask that is read backwards, with the other polarity, is a polar code too. So the partial order
 * shows the order of bits only within a run of words, and one word needs its name or its K. */
static bool find_order(const pfi_sheet *sheet, const pfi_code_hints *hints, pfi_read_set *set) {
    const pfi_read_set bottom = try_order(sheet, hints, PFI_BIT_0_FIRST);
    pfi_read_set top = try_order(sheet, hints, PFI_TOP_BIT_FIRST);
    const bool as_written = sheet->radix == 2,
               both = bottom.ok && top.ok && !pfi_sets_agree(&bottom, &top);
    const bool named = both && suits_name(sheet, &bottom) != suits_name(sheet, &top);
    const bool confirmed = suits_name(sheet, &top) || hints->form != PFI_FORM_DETECT ||
                           pfi_hinted_bits(hints, top.length) != 0;
    if (both && !named && as_written)
        PFI_APPEND(top.doubt,
                   "its bits were read from left to right, but with index 0 in bit 0 they give a "
                   "polar code too. Give -K, or --code-format readmemb or frozen-readmemb");
    const bool takes_top = both ? (named ? suits_name(sheet, &top) : as_written)
                                : !bottom.ok && top.ok && (as_written || confirmed);
    *set = takes_top ? pfi_prefer(top, bottom) : pfi_prefer(bottom, top);
    if (takes_top || (bottom.ok && (!both || named))) return true;
    set->unsettled = top.ok;
    return PFI_REFUSE_ENTRY(
        sheet, sheet->data.items[0], &set->error,
        "is a packed word, and %s. " PFI_NAME_AN_IMAGE_FORM "%s",
        top.ok ? "its bit order is ambiguous"
               : "in neither bit order do the words give a polar code with the given N and K",
        top.ok ? ". For index 0 in the top bit, give --code-format info-mask or frozen-mask" : "");
}

bool pfi_read_words(const pfi_sheet *sheet, const pfi_code_hints *hints, pfi_read_set *set) {
    const pfi_image_form *image = pfi_image_form_of(hints->form);
    if (image == NULL && sheet->bit_order == PFI_BITS_UNSTATED)
        return find_order(sheet, hints, set);
    pfi_code_hints as_mask = *hints;
    if (image != NULL)
        as_mask.form = image->ones_are_info ? PFI_FORM_INFO_MASK : PFI_FORM_FROZEN_MASK;
    const bool ok =
        unpack(sheet, &as_mask,
               sheet->bit_order != PFI_BITS_UNSTATED ? sheet->bit_order : PFI_BIT_0_FIRST, set);
    if (image == NULL) return ok;
    set->form = image->form;
    if (ok && pfi_bit(set->mask, 0) && !pfi_bit(set->mask, set->length - 1))
        PFI_APPEND(set->doubt, "if 1 means %s, give --code-format %sreadmem%c",
                   image->ones_are_info ? "frozen" : "information",
                   image->ones_are_info ? "frozen-" : "", image->radix == 2 ? 'b' : 'h');
    return ok;
}
