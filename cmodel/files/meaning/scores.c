#include "files/meaning/scores.h"

#include "base/bits.h"

#include <math.h>
#include <stdlib.h>

static double score_of(const pfi_sheet *sheet, size_t channel) {
    return sheet->data.items[sheet->runs_down ? sheet->data.count - 1 - channel : channel].value;
}

static size_t count_fractions(const pfi_sheet *sheet) {
    size_t fractions = 0;
    for (size_t k = 0; k < sheet->data.count; k++)
        fractions += score_of(sheet, k) != floor(score_of(sheet, k));
    return fractions;
}

static bool is_named_so(const pfi_sheet *sheet) {
    return sheet->role == PFI_ROLE_SCORES || sheet->role == PFI_ROLE_RANKS;
}

bool pfi_looks_like_scores(const pfi_sheet *sheet) {
    double least = HUGE_VAL, most = -HUGE_VAL;
    for (size_t k = 0; k < sheet->data.count; k++) {
        least = fmin(least, score_of(sheet, k));
        most = fmax(most, score_of(sheet, k));
    }
    const size_t fractions = count_fractions(sheet);
    if (least >= 0 && most <= 1) return fractions > 0;
    const bool spans_channels =
        least >= 0 && least <= 1 && most - least + 1 == (double)sheet->data.count;
    return 2 * fractions >= sheet->data.count ||
           (sheet->role == PFI_ROLE_SCORES && !spans_channels);
}

/* Over the pairs of channels of which the second has one more bit set, and so is better. */
typedef struct {
    size_t rising, falling;
} trend;

static trend trend_of(const pfi_sheet *sheet) {
    trend seen = {0};
    for (size_t channel = 0; channel < sheet->data.count; channel++) {
        for (size_t bit = 1; bit < sheet->data.count; bit *= 2) {
            seen.rising += score_of(sheet, channel | bit) > score_of(sheet, channel);
            seen.falling += score_of(sheet, channel | bit) < score_of(sheet, channel);
        }
    }
    return seen;
}

static bool is_clear(trend seen) {
    return pfi_max(seen.rising, seen.falling) > 3 * pfi_min(seen.rising, seen.falling);
}

static size_t count_breaks(const pfi_sheet *sheet) {
    const trend seen = trend_of(sheet);
    return pfi_min(seen.rising, seen.falling);
}

/* A sorted list of channels keeps the partial order too, but true scores go up and down. */
bool pfi_could_be_scores(const pfi_sheet *sheet) {
    if (!pfi_is_power_of_two(sheet->data.count)) return false;
    trend steps = {0};
    for (size_t k = 1; k < sheet->data.count; k++) {
        steps.rising += score_of(sheet, k) > score_of(sheet, k - 1);
        steps.falling += score_of(sheet, k) < score_of(sheet, k - 1);
    }
    return steps.rising > 0 && steps.falling > 0 && is_clear(trend_of(sheet));
}

/* Each is the other's inverse, and only the right one keeps the partial order. */
bool pfi_looks_like_ranks(const pfi_sheet *sheet, uint32_t base) {
    const size_t count = sheet->data.count, as_ranks = count_breaks(sheet);
    pfi_sheet inverse = {.data = {pfi_allocate(count, sizeof(pfi_entry), NULL), count, count}};
    if (inverse.data.items == NULL) return is_named_so(sheet);
    for (size_t k = 0; k < count; k++)
        inverse.data.items[(size_t)score_of(sheet, k) - base].value = (double)k;
    const size_t as_order = count_breaks(&inverse);
    free(inverse.data.items);
    /* In a short code, the order of an odd set may keep it by chance. */
    if (is_named_so(sheet)) return count < 32 || as_ranks <= 8 * as_order;
    const bool spans_ends =
        fabs(score_of(sheet, 0) - score_of(sheet, count - 1)) == (double)count - 1;
    /* Two sorted lists, one after the other, are an order whatever their inverse is. */
    size_t rises = 0;
    for (size_t k = 1; k < count; k++) rises += score_of(sheet, k) > score_of(sheet, k - 1);
    return count >= 16 && spans_ends && rises > 1 && rises < count - 2 &&
           as_order > 50 * as_ranks + count / 8;
}

typedef struct {
    const pfi_sheet *sheet;
    double sign; /* makes the better score the higher */
} scale;

static int better_first(const void *left, const void *right, void *context) {
    const scale *by = context;
    const uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    const double of_a = by->sign * score_of(by->sheet, a), of_b = by->sign * score_of(by->sheet, b);
    return of_a != of_b ? (of_a < of_b) - (of_a > of_b) : (a < b) - (a > b);
}

/* From 8 channels on, true scores go up and down with the index. */
static bool is_sorted(const pfi_sheet *sheet, double sign) {
    size_t steps = 0;
    for (size_t k = 1; k < sheet->data.count; k++) {
        if (sign * score_of(sheet, k) < sign * score_of(sheet, k - 1)) return false;
        steps += score_of(sheet, k) != score_of(sheet, k - 1);
    }
    return sheet->data.count >= 8 && 2 * steps > sheet->data.count && count_fractions(sheet) > 0;
}

static void note_tie(const pfi_sheet *sheet, const uint32_t *best_first, pfi_read_set *set) {
    const uint32_t taken = pfi_set_info_bits(set);
    if (taken == set->length ||
        score_of(sheet, best_first[taken - 1]) != score_of(sheet, best_first[taken]))
        return;
    PFI_APPEND(set->doubt,
               "channels %u and %u have the same score, and K = %u takes only the first: a tie "
               "goes to the higher index. "
               "More digits, or logarithms, would tell them apart",
               best_first[taken - 1], best_first[taken], taken);
}

bool pfi_read_scores(const pfi_sheet *sheet, const pfi_code_hints *hints, pfi_code_form form,
                     pfi_read_set *set) {
    const size_t count = sheet->data.count;
    /* Ranks can be cut as an order can, but the scores of one length say nothing of another. */
    if (!pfi_is_power_of_two(count) || count > PFI_MAX_LENGTH ||
        (form == PFI_FORM_SCORES && hints->length != 0 && hints->length != count)) {
        return PFI_REFUSE(&set->error,
                          "%s:%u: the scores end after %zu values, but there must be N of them, "
                          "one for each channel, and N must be a power of two",
                          sheet->name, pfi_last_line(sheet), count);
    }
    const trend seen = trend_of(sheet);
    scale by = {sheet, seen.rising > seen.falling ? 1 : -1};
    if (count > 1 && !is_clear(seen)) {
        return PFI_REFUSE(&set->error,
                          "%s is not one score for each channel of a polar code: neither the high "
                          "nor the low values go with the better channels",
                          sheet->name);
    }
    if (is_sorted(sheet, by.sign))
        return PFI_REFUSE(
            &set->error,
            "%s holds sorted scores, so it does not say which channel each belongs to. List them "
            "in the order of the channels, or add a column named channel",
            sheet->name);
    set->form = form;
    set->ranked = (uint32_t)count;
    PFI_APPEND(set->manner, ", the %s best", by.sign > 0 ? "highest" : "lowest");
    uint32_t *best_first = pfi_allocate(count, sizeof *best_first, &set->error);
    if (best_first == NULL) return false;
    for (uint32_t k = 0; k < count; k++) best_first[k] = k;
    qsort_r(best_first, count, sizeof *best_first, better_first, &by);
    const bool ok = pfi_take_best(sheet, hints, best_first, set->ranked, set);
    if (ok) note_tie(sheet, best_first, set);
    free(best_first);
    return ok;
}
