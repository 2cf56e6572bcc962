/* As in directed/llrs.c, the information leaves have a 1 in all bits of their index but a few free
 * ones, and the nonzero LLRs differ in those bits. What is left is a short code on levels and lanes
 * that are chosen at random. It is quick to decode, and its paths are close to each other. */
#include "tb/verify/list/search.h"

#include "host/interrupt.h"
#include "tb/verify/subsets.h"

#include <stdlib.h>
#include <string.h>

enum { LEAST_FREE_BITS = 4, MOST_FREE_BITS = 6, TRIES_OF_A_SET = 4, CLEAN_ONE_IN = 32 };
_Static_assert(1 << MOST_FREE_BITS <= MOST_CASE_BITS, "the cases take every set");

/* The tries since the last success after which the search gives up. */
enum { PATIENCE = 24000 };

static uint32_t pick(frame_search *self, uint64_t count) {
    return (uint32_t)(pfi_random_word(&self->random) % count);
}

static const pfi_decoder *decoder_of(const frame_search *self) { return &self->frame->decoder; }

/* A leaf of the short code is frozen at random, or with a whole subtree, which is often the last.
 */
static uint64_t draw_short_mask(frame_search *self, unsigned levels) {
    const uint32_t length = 1U << levels;
    uint64_t mask =
        pfi_random_bits(&self->random, (double)pfi_min(3 + pick(self, 8), 8) / 8, pfi_ones(length));
    for (unsigned rest = pick(self, 3); rest > 0; rest--) {
        const uint32_t width = 1U << pick(self, levels),
                       first =
                           pick(self, 2) == 0 ? length - width : pick(self, length) & ~(width - 1);
        mask &= ~(pfi_ones(width) << first);
    }
    return mask | (mask == 0);
}

static bool draw_set(frame_search *self) {
    const uint32_t length = decoder_of(self)->length;
    const unsigned levels = pfi_log2(length),
                   short_levels = (unsigned)pfi_min(
                       levels, LEAST_FREE_BITS + pick(self, MOST_FREE_BITS - LEAST_FREE_BITS + 1));
    self->free_bits = 0;
    while (pfi_count_ones(self->free_bits) < short_levels)
        self->free_bits |= 1U << pick(self, levels);
    uint64_t mask[PFI_MAX_LIST_LENGTH / 64] = {0}, rest = draw_short_mask(self, short_levels);
    for (uint32_t subset = 0; rest != 0; rest >>= 1, subset = next_within(self->free_bits, subset))
        pfi_set_bit(mask, ((length - 1) & ~self->free_bits) | subset, (rest & 1) != 0);
    pfi_code_destroy(self->code);
    self->code = pfi_code_from_mask(length, mask, self->error);
    if (self->code == NULL) return false;
    /* The longest CRC has the most cases, and few sets have room for it. */
    const pfi_crc longest = pfi_crc_below(PFI_CRC_24C, pfi_code_info_bits(self->code) + 1);
    self->crc = pick(self, 4) != 0 ? longest : (pfi_crc)pick(self, longest + 1);
    return true;
}

/* What does not fit into one channel LLR goes into others that the decoder adds to it. */
static void add_to_sum(frame_search *self, uint32_t subset, uint32_t base, int value) {
    const uint32_t others = (decoder_of(self)->length - 1) & ~self->free_bits;
    const int most = pfi_most_llr(decoder_of(self)->channel_bits);
    uint32_t symbol = base & others;
    do {
        self->frame->llrs[symbol | subset] = pfi_clip(value, most);
        value -= pfi_clip(value, most);
    } while (value != 0 && (symbol = next_within(others, symbol)) != (base & others));
}

/* Sizes of any scale, or at the limit with a few that are 0, small or just below it. */
static int draw_size(frame_search *self, uint32_t scale) {
    const uint32_t most = (uint32_t)pfi_most_llr(decoder_of(self)->q);
    if (scale <= most) return (int)pick(self, scale + 1);
    const uint32_t sizes[] = {0, 0, 0, pick(self, 3), most - 1, most - 1, most};
    return (int)sizes[pick(self, PFI_COUNT(sizes))];
}

static void flip_by_codeword(frame_search *self, uint64_t bits) {
    self->frame->message[0] = bits;
    pfi_input_modulate(self->frame, (pfi_configuration){0}, self->code);
}

static void draw_frame(frame_search *self) {
    const pfi_decoder *decoder = decoder_of(self);
    const uint32_t base = pick(self, decoder->length), scale = (2U << pick(self, decoder->q)) - 1,
                   one_wrong_in = 2U << pick(self, 3);
    /* Now and then every message saturates, which leaves a single path. */
    const bool is_clean = pick(self, CLEAN_ONE_IN) == 0;
    memset(self->frame->llrs, 0, decoder->length);
    uint32_t subset = 0;
    do {
        const int size = is_clean ? pfi_most_llr(decoder->q) : draw_size(self, scale);
        add_to_sum(self, subset, base, !is_clean && pick(self, one_wrong_in) == 0 ? -size : size);
    } while ((subset = next_within(self->free_bits, subset)) != 0);
    flip_by_codeword(self,
                     pfi_random_word(&self->random) & pfi_ones(pfi_code_info_bits(self->code)));
}

uint64_t with_remainder(uint64_t bits, uint32_t count, pfi_crc crc, uint32_t remainder) {
    const uint32_t length = pfi_crc_bits(crc), polynomial = pfi_crc_polynomial(crc);
    /* The last steps shift all else out, so the remainder is the sum of what they feed back. Bit j
     * of `feeds` is for the step that has j more after it. */
    uint32_t feeds = 0, state = 0;
    for (uint32_t j = 0; j < length; j++) {
        if ((remainder >> (PFI_CRC_REGISTER_BITS - length + j) & 1) == 0) continue;
        feeds |= 1U << j;
        remainder ^= polynomial << j;
    }
    for (uint32_t k = 0; k < count; k++) {
        if (count - k <= length)
            pfi_set_bit(&bits, k,
                        ((feeds >> (count - 1 - k) ^ state >> (PFI_CRC_REGISTER_BITS - 1)) & 1) !=
                            0);
        state = pfi_crc_step(state, pfi_bit(&bits, k), polynomial);
    }
    return bits;
}

/* Flipping the frame by a codeword adds its bits to those of every path, and but for messages of 0
 * changes nothing else. So any one path can be made to pass the CRC, or to miss it by one bit. */
static void aim_frame(frame_search *self) {
    const uint64_t bits = cases_path_bits(self->cases, pick(self, cases_paths(self->cases)));
    const bool misses = cases_missing_of(self->cases, ALMOST_PASSES) > 0 && pick(self, 2) == 0;
    const uint32_t remainder =
        misses ? 1U << (PFI_CRC_REGISTER_BITS - 1 - pick(self, pfi_crc_bits(self->crc))) : 0;
    flip_by_codeword(
        self, bits ^ with_remainder(bits, pfi_code_info_bits(self->code), self->crc, remainder));
}

static bool draw_next(frame_search *self) {
    const bool has_new_set = self->tries_left == 0;
    if (has_new_set && !draw_set(self)) return false;
    if (has_new_set) self->tries_left = TRIES_OF_A_SET + (self->aims ? pfi_crc_bits(self->crc) : 0);
    self->tries_left--;
    if (self->aims && self->crc != PFI_NO_CRC && !has_new_set) aim_frame(self);
    else draw_frame(self);
    return true;
}

bool search_on(frame_search *self) {
    for (unsigned failures = 0;
         failures < PATIENCE && cases_missing(self->cases) > 0 && !is_interrupted(); failures++) {
        if (!draw_next(self)) return false;
        if (cases_add_frame(self->cases, self->code, self->crc, self->frame)) return true;
    }
    return false;
}

bool search_open(frame_search *self, const pfi_decoder *decoder, case_kind first, case_kind last,
                 pfi_error *error) {
    *self = (frame_search){.frame = pfi_input_create(decoder, error),
                           .random = pfi_random_start(0, first, PFI_STREAM_DIRECTED),
                           .aims = first <= ALMOST_PASSES && last >= ALONE_PASSES,
                           .error = error};
    if (self->frame == NULL || !draw_set(self)) return false;
    self->cases = cases_create(decoder, self->code, first, last, error);
    return self->cases != NULL;
}

void search_close(frame_search *self) {
    cases_destroy(self->cases);
    pfi_input_destroy(self->frame);
    pfi_code_destroy(self->code);
}
