#include "files/meaning/entries.h"

#include "base/bits.h"
#include "files/image.h"
#include "files/meaning/indices.h"
#include "files/meaning/mask.h"
#include "files/meaning/scores.h"
#include "files/meaning/words.h"

#include <math.h>

enum { WHY_SIZE = 160 };

static bool is_mask_form(pfi_code_form form) {
    return form == PFI_FORM_INFO_MASK || form == PFI_FORM_FROZEN_MASK;
}

/* Each entry by its value. */
static pfi_read_set read_values(const pfi_sheet *sheet, const pfi_code_hints *hints) {
    const bool detects = hints->form == PFI_FORM_DETECT && sheet->form == PFI_FORM_DETECT;
    pfi_read_set set = {0};
    if (hints->form == PFI_FORM_SCORES || (detects && pfi_looks_like_scores(sheet)))
        set.ok = pfi_read_scores(sheet, hints, PFI_FORM_SCORES, &set);
    else if (is_mask_form(hints->form) || (detects && pfi_looks_like_mask(sheet, hints)))
        set.ok = pfi_read_mask(sheet, hints, &set);
    else set.ok = pfi_read_indices(sheet, hints, &set);
    return set;
}

static pfi_read_set read_words(const pfi_sheet *sheet, const pfi_code_hints *hints) {
    pfi_read_set set = {0};
    set.ok = pfi_read_words(sheet, hints, &set);
    return set;
}

/* The form or the declaration says words. But a memory may hold indices too. */
static pfi_read_set read_stated_words(const pfi_sheet *sheet, const pfi_code_hints *hints) {
    const pfi_read_set words = read_words(sheet, hints);
    if (pfi_is_polar(&words) || sheet->form != PFI_FORM_DETECT || sheet->data.count < 4)
        return words;
    pfi_code_hints any = *hints;
    if (pfi_image_form_of(hints->form) != NULL) any.form = PFI_FORM_DETECT;
    const pfi_read_set values = read_values(sheet, &any);
    const bool are_values =
        pfi_is_polar(&values) || (values.unsettled && (values.ranked != 0 || !words.ok));
    return are_values ? pfi_prefer(values, words) : pfi_prefer(words, values);
}

/* Bare strings of bits are read from left to right, which is wrong for $readmemb's. */
static pfi_read_set read_bare_values(const pfi_sheet *sheet, const pfi_code_hints *hints) {
    pfi_read_set values = read_values(sheet, hints);
    if (hints->form != PFI_FORM_DETECT || values.length < 32 ||
        values.length == sheet->data.count || sheet->data.count == 1 ||
        !pfi_looks_like_mask(sheet, hints) || pfi_is_polar(&values))
        return values;
    pfi_sheet binary = *sheet;
    binary.radix = 2;
    const pfi_read_set words = read_words(&binary, hints);
    if (words.ok) {
        values.ok = PFI_REFUSE_ENTRY(sheet, sheet->data.items[0], &values.error,
                                     "begins words that give a polar code only when each is read "
                                     "from the right. " PFI_NAME_AN_IMAGE_FORM);
        values.unsettled = false;
    }
    return pfi_prefer(values, words);
}

/* Numbers in hex or binary, or of a stated width, may be indices or packed words. */
static pfi_read_set read_words_or_values(const pfi_sheet *sheet, const pfi_code_hints *hints,
                                         bool in_decimal) {
    pfi_read_set values = read_values(sheet, hints);
    const bool is_alone = sheet->data.count == 1;
    if (values.ranked != 0 ||
        (in_decimal && (!is_alone || sheet->radix == 0) && pfi_is_polar(&values)))
        return values;
    const pfi_read_set words = read_words(sheet, hints);
    double most = 0;
    for (size_t k = 0; k < sheet->data.count; k++) most = fmax(most, sheet->data.items[k].value);
    const bool words_fit = pfi_is_polar(&words) || (words.unsettled && (is_alone || !in_decimal));
    const bool values_fit = pfi_is_polar(&values) &&
                            (in_decimal || (values.length > 2 && (!is_alone || sheet->radix != 0)));
    if (!values_fit && (words_fit || (!in_decimal && (is_alone || most > PFI_MAX_LENGTH))))
        return pfi_prefer(words, values);
    if (words_fit && most > 1 && !(words.ok && pfi_sets_agree(&words, &values))) {
        values.ok = PFI_UNSETTLED(
            &values,
            "%s holds channels or packed words, or words whose bit order is ambiguous. "
            "For channels, give --code-format info-list or frozen-list. " PFI_NAME_AN_IMAGE_FORM,
            sheet->name);
    } else if (!values.ok && !in_decimal) {
        PFI_APPEND(values.error.message, ". " PFI_NAME_AN_IMAGE_FORM);
    }
    return pfi_prefer(values, words);
}

static pfi_read_set read_any(const pfi_sheet *sheet, const pfi_code_hints *hints) {
    if (pfi_image_form_of(hints->form) != NULL) return read_stated_words(sheet, hints);
    if (hints->form != PFI_FORM_DETECT && !is_mask_form(hints->form))
        return read_values(sheet, hints);
    if (sheet->is_vector) return read_stated_words(sheet, hints);
    pfi_literal first = {0};
    if (!pfi_sheet_literal(sheet, sheet->data.items[0].token, &first))
        first = (pfi_literal){.radix = 10};
    const uint32_t width = sheet->width != 0 ? sheet->width : first.width;
    return width > 1 ? read_words_or_values(sheet, hints, first.radix == 10)
                     : read_bare_values(sheet, hints);
}

/* The user's hints, and where they are silent, the file's own. */
static pfi_code_hints add_facts(const pfi_code_hints *hints, const pfi_facts *facts) {
    pfi_code_hints all = *hints;
    const uint32_t levels = facts->of[PFI_KEY_LENGTH_OR_LEVELS].value,
                   stated = facts->of[PFI_KEY_LENGTH].value;
    const uint32_t length = stated != 0                                   ? stated
                            : levels != 0 && !pfi_is_power_of_two(levels) ? 1U << levels
                                                                          : 0;
    if (all.length == 0 && pfi_is_power_of_two(length)) all.length = length;
    if (all.info_bits == 0 && all.rate == 0 && (length == 0 || length == all.length))
        all.info_bits = facts->of[PFI_KEY_INFO_BITS].value;
    return all;
}

static bool fits_size(const pfi_sheet *sheet, const pfi_read_set *set, uint32_t size) {
    pfi_literal first = {0};
    pfi_sheet_literal(sheet, sheet->data.items[0].token, &first);
    if (sheet->is_vector && size == sheet->data.count * first.width) return true;
    return size == sheet->data.count ||
           (set->ranked == 0 && (size == set->length || size == pfi_set_info_bits(set)));
}

/* An order serves any N up to its own, and any K. */
static bool holds(const pfi_sheet *sheet, const pfi_read_set *set, pfi_key key, uint32_t value) {
    if (key == PFI_KEY_SIZE) return fits_size(sheet, set, value);
    if (set->ranked != 0)
        return value <= set->ranked && (key != PFI_KEY_LENGTH || pfi_is_power_of_two(value));
    if (key == PFI_KEY_INFO_BITS) return value == pfi_set_info_bits(set);
    return value == set->length || (key == PFI_KEY_LENGTH_OR_LEVELS &&
                                    (value == pfi_log2(set->length) || value == sheet->data.count));
}

/* Gives the line of a fact that does not hold, and says why; or else 0. */
static uint32_t find_conflict(const pfi_sheet *sheet, const pfi_facts *facts,
                              const pfi_read_set *set, char why[static WHY_SIZE]) {
    static const char *const names[] = {[PFI_KEY_LENGTH] = "N =",
                                        [PFI_KEY_LENGTH_OR_LEVELS] = "n =",
                                        [PFI_KEY_INFO_BITS] = "K =",
                                        [PFI_KEY_SIZE] = "a size of"};
    for (pfi_key key = PFI_KEY_LENGTH; key <= PFI_KEY_SIZE; key++) {
        const pfi_stated stated = facts->of[key];
        if (stated.value == 0 || holds(sheet, set, key, stated.value)) continue;
        snprintf(why, WHY_SIZE, "states %s %u, but %zu %s as %s, with N = %u and K = %u",
                 names[key], stated.value, sheet->data.count,
                 sheet->data.count == 1 ? "entry reads" : "entries read",
                 pfi_code_form_name(set->form), set->length, pfi_set_info_bits(set));
        return stated.line;
    }
    return 0;
}

static bool check_facts(const pfi_sheet *sheet, pfi_read_set *set) {
    char why[WHY_SIZE];
    const uint32_t line = find_conflict(sheet, &sheet->facts, set, why);
    return line == 0 || PFI_REFUSE(&set->error, "%s:%u: this line %s", sheet->name, line, why);
}

static bool check_hints(const pfi_sheet *sheet, const pfi_code_hints *hints, pfi_read_set *set) {
    const uint32_t info_bits = pfi_set_info_bits(set), wanted = pfi_hinted_bits(hints, set->length);
    const char *as = pfi_code_form_name(set->form);
    if (hints->length != 0 && hints->length != set->length) {
        return PFI_REFUSE(&set->error, "%s, read as %s, has N = %u, but N = %u was asked for",
                          sheet->name, as, set->length, hints->length);
    }
    if (wanted != 0 && wanted != info_bits) {
        return PFI_REFUSE(&set->error, "%s, read as %s, has K = %u, but K = %u was asked for",
                          sheet->name, as, info_bits, wanted);
    }
    return info_bits > 0 ||
           PFI_REFUSE(&set->error, "%s, read as %s, has no information bits", sheet->name, as);
}

/* What the file only suggests is used where nothing else settles it. */
static pfi_read_set settle(const pfi_sheet *sheet, const pfi_code_hints *hints,
                           pfi_read_set first) {
    const bool of_info = sheet->role == PFI_ROLE_INFO;
    const pfi_code_form as_list = of_info ? PFI_FORM_INFO_LIST : PFI_FORM_FROZEN_LIST,
                        as_mask = of_info ? PFI_FORM_INFO_MASK : PFI_FORM_FROZEN_MASK;
    pfi_code_hints more = add_facts(hints, &sheet->remarks);
    pfi_read_set second = read_any(sheet, &more);
    if (second.unsettled && second.ranked == 0 && more.form == PFI_FORM_DETECT &&
        pfi_names_polarity(sheet->role)) {
        more.form = pfi_looks_like_mask(sheet, &more) ? as_mask : as_list;
        second = pfi_prefer(read_any(sheet, &more), second);
    }
    if (more.length != hints->length || more.info_bits != hints->info_bits) {
        const pfi_key key = more.length != hints->length ? PFI_KEY_LENGTH : PFI_KEY_INFO_BITS;
        PFI_APPEND(second.manner, ", with %s from line %u", key == PFI_KEY_LENGTH ? "N" : "K",
                   (unsigned)pfi_max(sheet->remarks.of[key].line,
                                     sheet->remarks.of[PFI_KEY_LENGTH_OR_LEVELS].line));
    }
    return second.ok ? pfi_prefer(second, first) : pfi_prefer(first, second);
}

static void add_doubts(const pfi_sheet *sheet, const pfi_code_hints *hints, pfi_read_set *set) {
    pfi_facts remarks = sheet->remarks;
    if (hints->length != 0)
        remarks.of[PFI_KEY_LENGTH].value = remarks.of[PFI_KEY_LENGTH_OR_LEVELS].value = 0;
    if (set->counted) remarks.of[PFI_KEY_INFO_BITS].value = 0;
    remarks.of[PFI_KEY_SIZE].value = 0;
    const pfi_role other = set->form == PFI_FORM_INFO_MASK ? PFI_ROLE_FROZEN : PFI_ROLE_INFO;
    char why[WHY_SIZE];
    const uint32_t line = find_conflict(sheet, &remarks, set, why);
    if (set->doubt[0] != '\0') return;
    if (line != 0) {
        PFI_APPEND(set->doubt, "line %u %s", line, why);
    } else if (is_mask_form(set->form) && hints->form == PFI_FORM_DETECT && sheet->role == other &&
               (!set->counted || 2 * pfi_set_info_bits(set) == set->length)) {
        PFI_APPEND(set->doubt,
                   "its name says %s, but it reads as %s. This reading is wrong if the mask runs "
                   "from index N-1 down to 0. If the reading is right, give --code-format %s",
                   other == PFI_ROLE_INFO ? "information" : "frozen", pfi_code_form_name(set->form),
                   pfi_code_form_name(set->form));
    }
}

pfi_read_set pfi_read_entries(const pfi_sheet *sheet, const pfi_code_hints *hints) {
    pfi_code_hints all = add_facts(hints, &sheet->facts);
    if (pfi_image_form_of(sheet->form) != NULL) all.form = sheet->form;
    if (sheet->base != PFI_BASE_DETECT) all.base = sheet->base;
    pfi_read_set set = read_any(sheet, &all);
    if (set.unsettled) set = settle(sheet, &all, set);
    set.ok = set.ok && check_facts(sheet, &set) && check_hints(sheet, hints, &set);
    set.counted = pfi_hinted_bits(&all, set.length) != 0;
    if (set.ok) add_doubts(sheet, &all, &set);
    return set;
}
