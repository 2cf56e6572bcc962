#include "files/meaning/indices.h"

#include "base/bits.h"
#include "files/meaning/scores.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    const pfi_sheet *sheet;
    const pfi_code_hints *hints;
    uint32_t *values;
    uint64_t *present;
    uint32_t count, least, most;
} index_list;

static bool has(const index_list *list, uint32_t value) {
    return value <= list->most && pfi_bit(list->present, value);
}

/* As in 0,9375 alone on its line. */
static bool has_decimal_comma(const pfi_sheet *sheet, size_t index) {
    const pfi_token *token = sheet->data.items[index].token;
    return token != NULL && pfi_starts_line(token) && token->length == 1 && token->text[1] == ',' &&
           token[1].text == token->text + 2 && token[1].length > 2 && pfi_ends_line(token + 1);
}

static bool load_indices(index_list *list, pfi_error *error) {
    const pfi_sheet *sheet = list->sheet;
    list->values = pfi_allocate(sheet->data.count, sizeof *list->values, error);
    if (list->values == NULL) return false;
    list->least = UINT32_MAX;
    for (const pfi_entry *entry = sheet->data.items; list->count < sheet->data.count; entry++) {
        if (entry->value < 0 || entry->value > PFI_MAX_LENGTH ||
            entry->value != floor(entry->value))
            return PFI_REFUSE_ENTRY(sheet, *entry, error,
                                    "is not a channel index: a whole number from 0 to N");
        const uint32_t value = list->values[list->count++] = (uint32_t)entry->value;
        list->least = (uint32_t)pfi_min(list->least, value);
        list->most = (uint32_t)pfi_max(list->most, value);
    }
    list->present = pfi_allocate(pfi_words(list->most + 1), sizeof *list->present, error);
    if (list->present == NULL) return false;
    for (uint32_t k = 0; k < list->count; k++) {
        if (pfi_bit(list->present, list->values[k]))
            return PFI_REFUSE_ENTRY(sheet, sheet->data.items[k], error,
                                    "is a duplicate: each channel may appear only once");
        pfi_set_bit(list->present, list->values[k], true);
    }
    return true;
}

static bool check_range(const index_list *list, uint32_t length, uint32_t base, pfi_error *error) {
    for (uint32_t k = 0; k < list->count; k++) {
        if (list->values[k] >= base && list->values[k] - base < length) continue;
        return PFI_REFUSE_ENTRY(list->sheet, list->sheet->data.items[k], error,
                                "is out of range: at N = %u, indices run from %u to %u", length,
                                base, length - 1 + base);
    }
    return true;
}

static bool is_aff3ct(const index_list *list) { return list->sheet->form == PFI_FORM_AFF3CT; }

static bool is_order_form(pfi_code_form form) {
    return form == PFI_FORM_BEST_FIRST || form == PFI_FORM_WORST_FIRST || form == PFI_FORM_AFF3CT ||
           form == PFI_FORM_RANKS;
}

static bool is_order(const index_list *list) {
    if (list->hints->form != PFI_FORM_DETECT) return is_order_form(list->hints->form);
    if (is_aff3ct(list)) return true;
    const bool permutation = list->least <= 1 && list->most - list->least + 1 == list->count;
    if (!permutation || !pfi_is_power_of_two(list->count)) return false;
    /* From 8 channels on, no order is sorted. Shorter ones may be the frozen list of a long code.
     */
    bool sorted = true;
    for (uint32_t k = 1; k < list->count; k++)
        sorted = sorted && list->values[k] > list->values[k - 1];
    const bool named_ranks =
        list->sheet->role == PFI_ROLE_RANKS || list->sheet->role == PFI_ROLE_SCORES;
    return !sorted || (named_ranks && list->count <= 8) ||
           (list->count <= 4 && list->hints->length == list->count);
}

static bool choose_direction(const index_list *list, pfi_read_set *set, pfi_error *error) {
    const uint32_t first = list->values[0], last = list->values[list->count - 1];
    const bool falls = first == list->most && last == list->least;
    const bool rises = !falls && first == list->least && last == list->most;
    const pfi_code_form named = list->hints->form;
    if (named == PFI_FORM_BEST_FIRST || named == PFI_FORM_WORST_FIRST) {
        set->form = named;
    } else if (is_aff3ct(list) || named == PFI_FORM_AFF3CT) {
        set->form = PFI_FORM_AFF3CT;
        if (rises) {
            return PFI_REFUSE(
                error,
                "%s is reversed: AFF3CT's files list the best channel first, and this one begins "
                "with the worst. To read it so, give --code-format worst-first",
                list->sheet->name);
        }
    } else if (falls || rises) {
        set->form = falls ? PFI_FORM_BEST_FIRST : PFI_FORM_WORST_FIRST;
    } else {
        return PFI_REFUSE(
            error,
            "%s is ambiguous: the order does not run between channel 0 and channel N-1. "
            "Give --code-format best-first or worst-first, or ranks if each entry is a channel's "
            "rank",
            list->sheet->name);
    }
    return true;
}

static bool read_order(const index_list *list, pfi_read_set *set) {
    const pfi_sheet *sheet = list->sheet;
    const uint32_t declared = sheet->facts.of[PFI_KEY_SIZE].value;
    if (is_aff3ct(list) && declared != list->count) {
        return PFI_REFUSE(&set->error, "%s:%u: %s: the header says N = %u, but %u channels follow",
                          sheet->name, pfi_last_line(sheet),
                          list->count < declared ? "the file is truncated" : "the file is too long",
                          declared, list->count);
    }
    if (!pfi_is_power_of_two(list->count) || list->hints->length > list->count) {
        return PFI_REFUSE(&set->error,
                          "%s:%u: the order ends after %u channels, but their number must be a "
                          "power of two, and must be N at least",
                          sheet->name, pfi_last_line(sheet), list->count);
    }
    const bool from_1 =
        list->hints->base == PFI_BASE_DETECT ? list->least > 0 : list->hints->base == PFI_FROM_1;
    if (!check_range(list, list->count, from_1, &set->error)) return false;
    if (list->hints->form == PFI_FORM_RANKS ||
        (list->hints->form == PFI_FORM_DETECT && !is_aff3ct(list) &&
         pfi_looks_like_ranks(sheet, from_1)))
        return pfi_read_scores(sheet, list->hints, PFI_FORM_RANKS, set);
    set->ranked = list->count;
    set->base = from_1 ? PFI_FROM_1 : PFI_FROM_0;
    if (!choose_direction(list, set, &set->error)) return false;
    for (uint32_t k = 0; k < list->count; k++) {
        const uint32_t place = set->form == PFI_FORM_WORST_FIRST ? list->count - 1 - k : k;
        list->values[place] = (uint32_t)sheet->data.items[k].value - from_1;
    }
    return pfi_take_best(sheet, list->hints, list->values, list->count, set);
}

/* N, where the hints or an information list's last channel give it; otherwise 0. */
static uint32_t list_length(const index_list *list) {
    const pfi_code_hints *hints = list->hints;
    if (hints->length != 0) return hints->length;
    const bool complete =
        list->most - list->least + 1 == list->count && hints->info_bits == list->count;
    const bool frozen = hints->form == PFI_FORM_DETECT ? list->least <= 1 && !complete
                                                       : hints->form == PFI_FORM_FROZEN_LIST;
    if (frozen) {
        const uint32_t sum = list->count + hints->info_bits;
        return hints->info_bits != 0 && pfi_is_power_of_two(sum) && sum <= PFI_MAX_LENGTH ? sum : 0;
    }
    if (pfi_is_power_of_two(list->most + 1) && hints->base != PFI_FROM_1) return list->most + 1;
    return pfi_is_power_of_two(list->most) ? list->most : 0;
}

/* Whether, read so, the list gives a code that uses the best channel and, unless it uses all, not
 * the worst. */
static bool plausible(const index_list *list, uint32_t length, bool of_info, uint32_t base) {
    if (list->least < base || list->most - base >= length) return false;
    const bool uses_best = has(list, length - 1 + base) == of_info;
    const bool uses_worst = has(list, base) == of_info;
    return uses_best && (!uses_worst || (of_info && list->count == length));
}

/* Counts the plausible readings that the hints allow, and leaves the last of them in `set`. */
static unsigned count_readings(const index_list *list, bool match_bits, pfi_read_set *set) {
    const pfi_code_hints *hints = list->hints;
    unsigned readings = 0;
    for (unsigned choice = 0; choice < 4; choice++) {
        const bool of_info = choice / 2 == 0;
        const pfi_code_form form = of_info ? PFI_FORM_INFO_LIST : PFI_FORM_FROZEN_LIST;
        const pfi_index_base base = choice % 2 == 0 ? PFI_FROM_0 : PFI_FROM_1;
        const uint32_t info_bits = of_info ? list->count : set->length - list->count;
        if ((hints->form != PFI_FORM_DETECT && hints->form != form) ||
            (hints->base != PFI_BASE_DETECT && hints->base != base) ||
            (match_bits && info_bits != pfi_hinted_bits(hints, set->length)) ||
            !plausible(list, set->length, of_info, choice % 2)) {
            continue;
        }
        set->form = form;
        set->base = base;
        readings++;
    }
    return readings;
}

static bool read_list(const index_list *list, pfi_read_set *set) {
    const pfi_code_hints *hints = list->hints;
    set->length = list_length(list);
    if (set->length == 0) {
        return PFI_UNSETTLED(
            set, "%s is a list of %u channels from %u to %u, which does not settle N: give -N",
            list->sheet->name, list->count, list->least, list->most);
    }
    const bool needs_1 = list->least > 0 && has(list, set->length);
    const bool from_1 = hints->base == PFI_BASE_DETECT ? needs_1 : hints->base == PFI_FROM_1;
    if (!check_range(list, set->length, from_1, &set->error)) return false;
    if (count_readings(list, false, set) != 1 && count_readings(list, true, set) != 1) {
        if (hints->form == PFI_FORM_DETECT) {
            return PFI_UNSETTLED(
                set,
                "%s is ambiguous: at N = %u it could list information or frozen "
                "channels, counted from 0 or from 1. Give --code-format info-list or frozen-list",
                list->sheet->name, set->length);
        }
        set->form = hints->form;
        set->base = from_1 ? PFI_FROM_1 : PFI_FROM_0;
    }
    if (!pfi_set_allocate(set, set->length)) return false;
    const bool of_info = set->form == PFI_FORM_INFO_LIST;
    for (size_t word = 0; !of_info && word < pfi_words(set->length); word++)
        set->mask[word] = pfi_ones(set->length);
    for (uint32_t k = 0; k < list->count; k++)
        pfi_set_bit(set->mask, list->values[k] - (set->base == PFI_FROM_1), of_info);
    return true;
}

bool pfi_read_indices(const pfi_sheet *sheet, const pfi_code_hints *hints, pfi_read_set *set) {
    index_list list = {.sheet = sheet, .hints = hints};
    const bool loaded = load_indices(&list, &set->error);
    const bool ok = loaded && (is_order(&list) ? read_order(&list, set) : read_list(&list, set));
    for (size_t k = 0; !loaded && k < sheet->data.count; k++) {
        if (!has_decimal_comma(sheet, k)) continue;
        PFI_APPEND(set->error.message, ". If the commas are decimal ones, write points instead");
        break;
    }
    free(list.values);
    free(list.present);
    return ok;
}
