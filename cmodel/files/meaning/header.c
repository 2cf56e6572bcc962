#include "files/meaning/header.h"

#include "base/bits.h"
#include "files/meaning/entries.h"

#include <math.h>
#include <stdlib.h>

static pfi_sheet without_first(const pfi_sheet *sheet, size_t count) {
    pfi_sheet rest = *sheet;
    rest.data.items += count;
    rest.data.count -= count;
    return rest;
}

static bool is_list(const pfi_read_set *set) {
    return set->form == PFI_FORM_INFO_LIST || set->form == PFI_FORM_FROZEN_LIST;
}

/* What each number of a header may be. A setting is one of AFF3CT's. */
typedef struct {
    size_t count;
    pfi_key keys[3];
    const char *name;
} header_form;

/* The longer a header that checks out, the less likely it is chance. */
static const header_form header_forms[] = {
    {3, {PFI_KEY_SIZE, PFI_KEY_SETTING, PFI_KEY_SETTING}, "AFF3CT's header"},
    {2, {PFI_KEY_LENGTH, PFI_KEY_INFO_BITS}, "N and K"},
    {2, {PFI_KEY_LENGTH, PFI_KEY_SIZE}, "N and the count"},
    {2, {PFI_KEY_INFO_BITS, PFI_KEY_LENGTH}, "K and N"},
    {1, {PFI_KEY_SIZE}, "the count"},
    {1, {PFI_KEY_LENGTH}, "N"},
    {1, {PFI_KEY_INFO_BITS}, "K"}};

static bool state_header(const pfi_sheet *sheet, const header_form *form, pfi_sheet *rest) {
    if (sheet->data.count <= form->count) return false;
    const bool has_lines = sheet->may_have_header && pfi_starts_row(sheet, form->count);
    const bool in_column = form->count > 1 && pfi_starts_row(sheet, 1);
    /* N and K, which both check out, need no line of their own. Any other pair does. */
    const bool is_usual_pair =
        form->keys[0] == PFI_KEY_LENGTH && form->keys[1] == PFI_KEY_INFO_BITS;
    if (is_usual_pair ? in_column && !has_lines : !has_lines || (form->count == 2 && in_column))
        return false;
    *rest = without_first(sheet, form->count);
    if (form->count == 3) rest->form = PFI_FORM_AFF3CT;
    for (size_t k = 0; k < form->count; k++) {
        const pfi_entry *entry = &sheet->data.items[k];
        const pfi_key key = form->keys[k];
        if (key == PFI_KEY_SETTING) continue;
        const uint32_t value = pfi_as_size(entry->value), stated = rest->facts.of[key].value;
        if (value == 0 || entry->token == NULL || (stated != 0 && stated != value) ||
            (key == PFI_KEY_SIZE && value != rest->data.count) ||
            (key == PFI_KEY_LENGTH && !pfi_is_power_of_two(value)))
            return false;
        rest->facts.of[key] = (pfi_stated){value, entry->token->line, false};
    }
    return true;
}

/* Nothing in an order confirms a K, so that needs the user's word, or the order's N beside it. */
static bool suits_order(const pfi_sheet *rest, const header_form *form, const pfi_code_hints *hints,
                        const pfi_read_set *set) {
    if (set->ranked == 0) return form->count < 3;
    if (form->keys[0] == PFI_KEY_SIZE) return true;
    return form->count == 2 ? form->keys[0] == PFI_KEY_LENGTH &&
                                  rest->facts.of[PFI_KEY_LENGTH].value == set->ranked
                            : form->keys[0] == PFI_KEY_INFO_BITS &&
                                  rest->facts.of[PFI_KEY_INFO_BITS].value == hints->info_bits;
}

/* The first header under which the rest is not plainly wrong, or NULL. */
static const header_form *find_header(const pfi_sheet *sheet, const pfi_code_hints *hints,
                                      pfi_read_set *set) {
    for (const header_form *form = header_forms; form < header_forms + PFI_COUNT(header_forms);
         form++) {
        pfi_sheet rest;
        if (!state_header(sheet, form, &rest)) continue;
        *set = pfi_read_entries(&rest, hints);
        if ((set->ok || (set->unsettled && form->count != 2)) &&
            suits_order(&rest, form, hints, set)) {
            set->counted = set->counted || form->keys[0] == PFI_KEY_SIZE || form->count == 2;
            return form;
        }
        free(set->mask);
    }
    return NULL;
}

static size_t row_length(const pfi_sheet *sheet, size_t first) {
    size_t length = 1;
    while (!pfi_starts_row(sheet, first + length)) length++;
    return length;
}

/* On a line unlike the next one, or ahead of an ascending list that it does not fit into. */
static bool stands_apart(const pfi_sheet *sheet, size_t count) {
    const pfi_entry *entries = sheet->data.items;
    if (pfi_starts_row(sheet, count) &&
        (row_length(sheet, count) > row_length(sheet, 0) ||
         (row_length(sheet, 0) > 1 && row_length(sheet, count) == 1 &&
          sheet->data.count > count + 1)))
        return true;
    bool ascends = sheet->data.count > count + 1;
    for (size_t k = count + 1; ascends && k < sheet->data.count; k++)
        ascends = entries[k].value > entries[k - 1].value;
    return ascends && fmax(entries[0].value, entries[count - 1].value) > entries[count + 1].value;
}

/* "64 24" over a list of 23 is neither a header nor two more channels. */
static void refuse_false_header(const pfi_sheet *sheet, const pfi_code_hints *hints,
                                pfi_read_set *as_data) {
    const size_t count = row_length(sheet, 0);
    if (!sheet->may_have_header || count > 3 || count == sheet->data.count ||
        pfi_is_polar(as_data) || (as_data->ok && as_data->counted) ||
        as_data->error.status == PFI_SYSTEM_FAILED || !stands_apart(sheet, count))
        return;
    const pfi_sheet rest = without_first(sheet, count);
    const pfi_read_set listed = pfi_read_entries(&rest, hints);
    if (pfi_is_polar(&listed) || listed.ranked != 0) {
        as_data->unsettled = false;
        as_data->ok = PFI_REFUSE_ENTRY(
            sheet, sheet->data.items[0], &as_data->error,
            "begins a line that is neither part of the code nor a header that "
            "fits the %zu entries after it. "
            "Correct the line or the entries, or give -K, so that the number of entries can decide",
            rest.data.count);
    }
    free(listed.mask);
}

/* 2 for a set that a construction without faults could give, in either bit order; 1 for any other
 * polar code; and else 0. */
static int fit_of(const pfi_read_set *set) {
    if (!pfi_is_polar(set)) return 0;
    return pfi_find_break(set, PFI_MOVE_A_BIT_UP).count > 0 &&
                   pfi_find_break(set, PFI_MOVE_A_BIT_DOWN).count > 0
               ? 1
               : 2;
}

static void doubt_line(pfi_read_set *set, pfi_entry entry, const char *taken, const char *other) {
    if (set->doubt[0] != '\0') return;
    PFI_APPEND(set->doubt,
               "line %u was read as %s, but could also be %s. Give -K, whose count decides",
               entry.token->line, taken, other);
}

/* In one column, the K under an N looks like any channel. */
static void doubt_second_line(const pfi_sheet *sheet, const pfi_code_hints *hints,
                              pfi_read_set *headed) {
    const pfi_sheet rest = without_first(sheet, 1);
    const pfi_read_set other = pfi_read_entries(&rest, hints);
    if (row_length(sheet, 1) == row_length(sheet, 2) && other.length == headed->length &&
        fit_of(&other) >= fit_of(headed) && other.ok)
        doubt_line(headed, sheet->data.items[1], "K", "a channel");
    free(other.mask);
}

static pfi_read_set read_under_header(const pfi_sheet *sheet, const pfi_code_hints *hints) {
    pfi_read_set as_data = pfi_read_entries(sheet, hints), headed;
    /* A count and its list may by chance hold every channel once. */
    const bool is_order =
        as_data.ranked != 0 &&
        (sheet->data.count < 3 || row_length(sheet, 0) > 1 || row_length(sheet, 1) == 1);
    if (sheet->form != PFI_FORM_DETECT || is_order || (as_data.ok && !is_list(&as_data)))
        return as_data;
    const header_form *form = find_header(sheet, hints, &headed);
    if (form == NULL) {
        refuse_false_header(sheet, hints, &as_data);
        return as_data;
    }
    const pfi_entry first = sheet->data.items[0];
    const bool apart = stands_apart(sheet, form->count);
    const int data_fit = fit_of(&as_data), header_fit = fit_of(&headed);
    bool takes_header = apart;
    if (!as_data.ok) {
        takes_header |=
            as_data.unsettled
                ? header_fit > 0 && headed.counted &&
                      ((form->keys[1] == PFI_KEY_INFO_BITS && pfi_starts_row(sheet, 2)) ||
                       headed.form == PFI_FORM_INFO_LIST)
                : header_fit > 0 || headed.unsettled;
    } else if (headed.ok && apart && !headed.counted && data_fit == header_fit) {
        headed.ok = PFI_REFUSE_ENTRY(
            sheet, first, &headed.error,
            "could be %s or a channel. Give -K, so that the number of entries can decide",
            form->name);
    } else {
        takes_header = headed.ok && ((apart && headed.counted) || header_fit > data_fit);
        if (takes_header && !apart && data_fit > 0)
            doubt_line(&headed, first, form->name, "a channel");
        if (headed.ok && data_fit == header_fit)
            doubt_line(&as_data, first, "a channel", form->name);
    }
    if (headed.ok && form->count == 2 && pfi_starts_row(sheet, 1))
        doubt_second_line(sheet, hints, &headed);
    PFI_APPEND(headed.manner, ", with %s from line %u", form->name, first.token->line);
    return takes_header ? pfi_prefer(headed, as_data) : pfi_prefer(as_data, headed);
}

/* Whether the list would keep the partial order with this number in it too. */
static bool could_be_listed(const pfi_sheet *sheet, const pfi_read_set *set, double number,
                            bool ends_title) {
    const bool of_info = set->form == PFI_FORM_INFO_LIST;
    const double index = number - (set->base == PFI_FROM_1);
    if (!(index >= 0 && index < set->length) || index != floor(index) ||
        pfi_bit(set->mask, (size_t)index) == of_info || number == (double)sheet->data.count ||
        number == pfi_set_info_bits(set))
        return false;
    for (uint32_t bit = 1; bit < set->length; bit *= 2) {
        const uint32_t channel = (uint32_t)index,
                       neighbour = of_info ? channel | bit : channel & ~bit;
        if (neighbour != channel && pfi_bit(set->mask, neighbour) != of_info)
            return ends_title && !pfi_is_polar(set);
    }
    return true;
}

/* A mask or an order that had lost an entry would have the wrong length, but a list would not. */
static void check_titles(const pfi_sheet *sheet, const pfi_entries *numbers, bool end_title,
                         pfi_read_set *set) {
    for (size_t k = 0; set->ok && is_list(set) && !set->counted && k < numbers->count; k++) {
        if (!could_be_listed(sheet, set, numbers->items[k].value, end_title)) continue;
        set->ok =
            PFI_REFUSE_ENTRY(sheet, numbers->items[k], &set->error,
                             "could be a channel of this list, or part of a title. Give -K, so "
                             "that the number of entries can decide, or make the title a comment");
    }
}

pfi_read_set pfi_read_sheet(const pfi_sheet *sheet, const pfi_code_hints *hints) {
    const pfi_sheet rest = without_first(sheet, sheet->in_title);
    pfi_read_set titled = read_under_header(&rest, hints);
    check_titles(&rest, &sheet->loose, false, &titled);
    if (sheet->in_title == 0) return titled;
    check_titles(&rest, &(pfi_entries){sheet->data.items, sheet->in_title, 0}, true, &titled);
    PFI_APPEND(titled.manner, ", with line %u as a title", sheet->data.items[0].token->line);
    if (titled.ok) return titled;
    pfi_read_set whole = read_under_header(sheet, hints);
    check_titles(sheet, &sheet->loose, false, &whole);
    const bool is_certain = whole.ok ? whole.counted || !is_list(&whole) ||
                                           (sheet->in_title > 1 && pfi_is_polar(&whole))
                                     : whole.ranked != 0;
    return is_certain ? pfi_prefer(whole, titled) : pfi_prefer(titled, whole);
}
