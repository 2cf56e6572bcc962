/* The fast engine's vector code for soft messages, compiled once for each instruction set. Each of
 * the 64 lanes has a frame.
 *
 * Messages are relative to the bits that were sent, so nothing is encoded: a partial sum is that of
 * the wrong decisions, and the message's bits only break ties. That is exact after an error too. */
#include "base/bits.h"
#include "code/nodes.h"
#include "simulation/levels.h"

#include <string.h>

#ifndef KERNEL
#define KERNEL pfi_soft_portable
#endif

/* Without `groups`, the bytes are left as they were drawn. */
static inline __attribute__((always_inline)) void
draw_dense(pfi_fast_batch *batch, bytes *restrict elements, size_t count, unsigned groups) {
    const pfi_llr_plan *plan = &batch->plan->llrs;
    for (size_t part = 0; part < PARTS; part++) {
        words state[4];
        for (size_t k = 0; k < 4; k++)
            memcpy(&state[k], &batch->dense_state[k][part * LANES / 8], sizeof(words));
        words s0 = state[0], s1 = state[1], s2 = state[2], s3 = state[3], coins, picks;
        for (size_t element = 0; element < count; element++) {
            PFI_XOSHIRO_STEP(coins, s0, s1, s2, s3);
            if (groups == 0) {
                elements[element * PARTS + part] = (bytes)coins;
                continue;
            }
            PFI_XOSHIRO_STEP(picks, s0, s1, s2, s3);
            const bytes columns = (bytes)picks & (int8_t)(groups * PFI_GROUP_COLUMNS - 1),
                        is_first = (bytes)coins < look_up(&plan->thresholds, columns, groups);
            elements[element * PARTS + part] = look_up(&plan->seconds, columns, groups) ^
                                               (look_up(&plan->swaps, columns, groups) & is_first);
        }
        const words after[4] = {s0, s1, s2, s3};
        for (size_t k = 0; k < 4; k++)
            memcpy(&batch->dense_state[k][part * LANES / 8], &after[k], sizeof(words));
    }
}

static void scatter_hits(pfi_fast_batch *batch, int8_t *chunk, size_t elements) {
    const pfi_fast_plan *plan = batch->plan;
    size_t hits = pfi_draw_hits(&plan->channel, &batch->sparse);
    pfi_random random = batch->sparse; /* in registers, whatever `chunk` might alias */
    while (hits > 0) {
        uint64_t positions = pfi_random_word(&random);
        for (unsigned k = 0; k < 4 && hits > 0; k++, hits--, positions >>= 16)
            chunk[positions & (elements * PFI_SOFT_BATCH_FRAMES - 1)] =
                pfi_alias_draw(&plan->llrs.rest, pfi_random_word(&random));
    }
    batch->sparse = random;
}

static void draw_channel(pfi_fast_batch *batch) {
    const size_t length = batch->plan->length, count = pfi_min(length, PFI_CHUNK_ELEMENTS);
    const unsigned groups = batch->plan->llrs.groups;
    for (size_t first = 0; first < length; first += count) {
        bytes *chunk = level_of(batch, length) + first * PARTS;
        /* With a constant number of groups, the tables stay in registers. */
        if (groups == 1) draw_dense(batch, chunk, count, 1);
        else if (groups == 2) draw_dense(batch, chunk, count, 2);
        else if (groups == 4) draw_dense(batch, chunk, count, 4);
        else draw_dense(batch, chunk, count, PFI_MOST_GROUPS);
        scatter_hits(batch, (int8_t *)chunk, count);
    }
    draw_dense(batch, (bytes *)batch->message, (length + 7) / 8, 0);
}

static void draw_only(pfi_fast_batch *batch) {
    draw_dense(batch, level_of(batch, batch->plan->length), batch->plan->length, 0);
}

static uint64_t zero_lanes(const bytes *element) {
    uint64_t lanes = 0;
    for (size_t part = 0; part < PARTS; part++)
        lanes |= sign_bits(element[part] == 0) << part * LANES;
    return lanes;
}

/* `sums` is NULL if they are all zero. */
static void pass_g(bytes *restrict out, const bytes *restrict in, size_t half, const uint64_t *sums,
                   int8_t most) {
    const bytes limit = (bytes){0} + most;
    for (size_t k = 0; sums == NULL && k < half * PARTS; k++)
        out[k] = clipped_sum(in[k], in[half * PARTS + k], limit);
    for (size_t element = 0; sums != NULL && element < half; element++) {
        for (size_t part = 0, k = element * PARTS; part < PARTS; part++, k++) {
            const bytes flip = spread_bits(sums[element] >> part * LANES);
            out[k] = clipped_sum((in[k] ^ flip) - flip, in[half * PARTS + k], limit);
        }
    }
}

/* Whether some message is below 1, and whether some message is 0. */
static void survey(const bytes *in, size_t width, bool *has_doubt, bool *has_zero) {
    bytes least = in[0], zeros = {0};
    for (size_t k = 0; k < width * PARTS; k++) {
        least = least_of(least, in[k]);
        zeros |= in[k] == 0;
    }
    *has_doubt = sign_bits(least < 1) != 0;
    *has_zero = sign_bits(zeros) != 0;
}

/* A tie gives bit 0, which is wrong where a 1 was sent. */
static uint64_t wrong_lanes(const bytes *element, uint64_t sent) {
    return negative_lanes(element) | (zero_lanes(element) & sent);
}

static bool decide_repetition(pfi_fast_batch *batch, uint32_t first, uint32_t width) {
    for (size_t half = width / 2; half > 0; half /= 2)
        pass_g(level_of(batch, half), level_of(batch, 2 * half), half, NULL,
               batch->plan->llrs.most);
    const uint64_t wrong = wrong_lanes(level_of(batch, 1), batch->message[first + width - 1]);
    for (size_t k = 0; wrong != 0 && k < width; k++) batch->wrong[first + k] = wrong;
    return wrong != 0;
}

/* In each frame of `lanes`, flips the decision on the first of the smallest magnitudes. */
static void flip_weakest(const bytes *in, size_t width, uint64_t lanes, uint64_t *wrong) {
    for (size_t part = 0; part < PARTS; part++) {
        bytes least = (bytes){0} + PFI_MAX_LLR;
        for (size_t k = part; k < width * PARTS; k += PARTS)
            least = least_of(least, most_of(in[k], -in[k]));
        for (size_t k = 0; k < width; k++) {
            const bytes llrs = in[k * PARTS + part];
            const uint64_t here = lanes & sign_bits(most_of(llrs, -llrs) == least) << part * LANES;
            wrong[k] ^= here;
            lanes ^= here;
        }
    }
}

/* A rate-1 or a parity node. The codeword that was sent matters only at ties. */
static bool decide_by_signs(pfi_fast_batch *batch, uint32_t first, uint32_t width,
                            bool has_parity) {
    const bytes *in = level_of(batch, width);
    bool has_doubt = false, has_zero = false;
    survey(in, width, &has_doubt, &has_zero);
    if (!has_doubt) return false;
    uint64_t sent[PFI_MAX_NODE_WIDTH] = {0}, *wrong = batch->wrong + first, odd = 0, any = 0;
    for (size_t k = has_parity; has_zero && k < width; k++) sent[k] = batch->message[first + k];
    for (size_t half = 1; has_zero && half < width; half *= 2) {
        for (size_t k = half; k < width; k = (k + 1) | half) sent[k - half] ^= sent[k];
    }
    for (size_t k = 0; k < width; k++) odd ^= wrong[k] = wrong_lanes(in + k * PARTS, sent[k]);
    if (has_parity && odd != 0) flip_weakest(in, width, odd, wrong);
    for (size_t k = 0; k < width; k++) any |= wrong[k];
    return any != 0;
}

/* Leaves the subtree's wrong decisions, encoded, in `wrong`. Returns whether there are any. */
static bool decode_subtree(pfi_fast_batch *batch, size_t subtree, unsigned level, uint32_t first) {
    const pfi_fast_plan *plan = batch->plan;
    const uint32_t width = plan->length >> level, half = width / 2;
    const bytes *in = level_of(batch, width);
    uint64_t *sums = batch->wrong + first;
    if (plan->fault_rate[level] > 0) pfi_fast_strike(batch, level, first, width);
    if (width == 1) {
        *sums = wrong_lanes(in, batch->message[first]);
        return *sums != 0;
    }
    if (plan->is_node[subtree])
        return plan->kinds[subtree] == PFI_SUBTREE_ALL
                   ? decide_repetition(batch, first, width)
                   : decide_by_signs(batch, first, width, plan->kinds[subtree] == PFI_SUBTREE_TWO);
    /* With no frozen leaf, no fault and no tie, min-sum keeps the signs that it is given. */
    if (plan->kinds[subtree] == PFI_SUBTREE_ANY &&
        (!plan->has_faults || pfi_fast_is_clean(batch, level, first, width))) {
        bool has_doubt = false, has_zero = false;
        survey(in, width, &has_doubt, &has_zero);
        for (size_t k = 0; has_doubt && !has_zero && k < width; k++)
            sums[k] = negative_lanes(in + k * PARTS);
        if (!has_zero) return has_doubt;
    }
    bool left = false, right = false;
    if (plan->kinds[2 * subtree] != PFI_SUBTREE_FROZEN) {
        pass_f(level_of(batch, half), in, half);
        left = decode_subtree(batch, 2 * subtree, level + 1, first);
    }
    if (plan->kinds[2 * subtree + 1] != PFI_SUBTREE_FROZEN) {
        pass_g(level_of(batch, half), in, half, left ? sums : NULL, plan->llrs.most);
        right = decode_subtree(batch, 2 * subtree + 1, level + 1, first + half);
    }
    for (size_t k = 0; right && k < half; k++) sums[k] ^= sums[half + k];
    return left || right;
}

static void decode(pfi_fast_batch *batch) {
    const pfi_fast_plan *plan = batch->plan;
    memset(batch->wrong, 0, plan->length * sizeof *batch->wrong);
    const bool fails = plan->kinds[1] != PFI_SUBTREE_FROZEN && decode_subtree(batch, 1, 0, 0);
    batch->erased[0] = fails ? unencode(batch->wrong, plan->length) : 0;
}

const pfi_fast_kernel KERNEL = {draw_channel, decode, draw_only};
