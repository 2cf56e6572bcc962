#include "code/construct.h"

#include "analysis/odds.h"
#include "base/error.h"
#include "base/point.h"
#include "base/random.h"
#include "base/sort.h"
#include "code/code.h"
#include "code/order_5g.h"

#include <stdlib.h>

static bool better(const pfi_odds *odds, uint32_t a, uint32_t b) {
    return pfi_odds_less(odds[a], odds[b]) || (!pfi_odds_less(odds[b], odds[a]) && a > b);
}

static void swap(uint32_t *a, uint32_t *b) {
    const uint32_t kept = *a;
    *a = *b;
    *b = kept;
}

/* Quickselect: moves the `wanted` best of `channels` to the front, in linear time. */
static bool select_best(const pfi_odds *odds, uint32_t *channels, uint32_t count, uint32_t wanted,
                        const pfi_watch *watch, pfi_error *error) {
    /* Z is so regular in the index that any fixed choice of pivot is a bad one. */
    pfi_random random = pfi_random_start(0, 0, PFI_STREAM_FRAME);
    uint32_t first = 0, end = count;
    while (end - first > 1 && first < wanted && wanted < end) {
        const uint32_t left = end - first;
        if (!pfi_watch_step(watch, "choosing channels", count - left, count, left, error))
            return false;
        swap(&channels[first + pfi_random_word(&random) % left], &channels[end - 1]);
        uint32_t split = first;
        for (uint32_t k = first; k < end - 1; k++) {
            if (better(odds, channels[k], channels[end - 1]))
                swap(&channels[k], &channels[split++]);
        }
        swap(&channels[split], &channels[end - 1]);
        if (split < wanted) first = split + 1;
        else end = split;
    }
    return true;
}

static uint32_t *all_channels(uint32_t length, pfi_error *error) {
    uint32_t *channels = pfi_allocate(length, sizeof *channels, error);
    for (uint32_t k = 0; channels != NULL && k < length; k++) channels[k] = k;
    return channels;
}

/* Frees the channels, which may be NULL after an error. */
static pfi_code *code_of_first(uint32_t *channels, uint32_t length, uint32_t info_bits,
                               pfi_error *error) {
    uint64_t *mask = channels != NULL ? pfi_allocate(pfi_words(length), sizeof *mask, error) : NULL;
    for (uint32_t k = 0; mask != NULL && k < info_bits; k++) pfi_set_bit(mask, channels[k], true);
    pfi_code *code = mask != NULL ? pfi_code_from_mask(length, mask, error) : NULL;
    free(channels);
    free(mask);
    return code;
}

/* Nodes follow from the set, so they have no part in choosing it. */
static pfi_odds *odds_without_nodes(pfi_system system, uint32_t info_bits, pfi_error *error) {
    system.decoder.schedule = PFI_SKIP;
    return pfi_channel_odds(&system, info_bits, error);
}

pfi_code *pfi_system_construct(const pfi_system *system, uint32_t info_bits, pfi_error *error) {
    if (!pfi_system_check(system, error) ||
        !pfi_check_info_bits(system->decoder.length, info_bits, error))
        return NULL;
    pfi_odds *odds = odds_without_nodes(*system, info_bits, error);
    uint32_t *channels = odds != NULL ? all_channels(system->decoder.length, error) : NULL;
    if (channels != NULL &&
        !select_best(odds, channels, system->decoder.length, info_bits, system->watch, error)) {
        free(channels);
        channels = NULL;
    }
    free(odds);
    return code_of_first(channels, system->decoder.length, info_bits, error);
}

static uint32_t *best_first_5g(uint32_t length, pfi_error *error) {
    uint32_t *channels = pfi_allocate(length, sizeof *channels, error), count = 0;
    for (size_t k = PFI_MAX_5G_LENGTH; channels != NULL && k-- > 0;) {
        if (pfi_order_5g[k] < length) channels[count++] = pfi_order_5g[k];
    }
    return channels;
}

pfi_code *pfi_code_construct_5g(uint32_t length, uint32_t info_bits, pfi_error *error) {
    if (!pfi_check_length(length, 1, PFI_MAX_5G_LENGTH, error) ||
        !pfi_check_info_bits(length, info_bits, error))
        return NULL;
    pfi_code *code = code_of_first(best_first_5g(length, error), length, info_bits, error);
    if (code != NULL) code->by_5g = true;
    return code;
}

typedef struct {
    const pfi_odds *odds;
    const uint64_t *mask;
} ranking;

static int compare_ranks(const void *left, const void *right, void *context) {
    const ranking *by = context;
    const uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    if (pfi_bit(by->mask, a) != pfi_bit(by->mask, b)) return pfi_bit(by->mask, a) ? -1 : 1;
    return (int)better(by->odds, b, a) - (int)better(by->odds, a, b);
}

uint32_t *pfi_rank_channels(const pfi_system *system, pfi_error *error) {
    const pfi_code *code = system->link.code;
    if (!pfi_system_check(system, error)) return NULL;
    if (code->by_5g) return best_first_5g(code->length, error);
    pfi_odds *odds = odds_without_nodes(*system, code->info_bits, error);
    uint32_t *channels = odds != NULL ? all_channels(system->decoder.length, error) : NULL;
    const pfi_order order = {sizeof *channels, compare_ranks, &(ranking){odds, pfi_code_mask(code)},
                             system->watch, "ranking channels"};
    const bool ok = channels != NULL && pfi_sort(channels, system->decoder.length, &order, error);
    free(odds);
    if (ok) return channels;
    free(channels);
    return NULL;
}
