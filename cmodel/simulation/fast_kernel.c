/* The fast engine's vector code, compiled once for each instruction set. An element is always 512
 * bits, held in PARTS vectors, so every kernel makes the same frames. */
#include "base/bits.h"
#include "simulation/fast.h"

#include <string.h>

#ifndef KERNEL
#define KERNEL pfi_fast_portable
#define VECTOR_BYTES 16
#endif

typedef uint64_t vector __attribute__((vector_size(VECTOR_BYTES), may_alias));
enum { VECTOR_WORDS = VECTOR_BYTES / 8, PARTS = PFI_BATCH_WORDS / VECTOR_WORDS };

/* Each bit becomes 1 with probability numerator / 2^digits. From the lowest digit up, a random bit
 * is ORed in for a 1 and ANDed for a 0. */
static inline __attribute__((always_inline)) void draw_dense(pfi_fast_batch *batch,
                                                             vector *elements, size_t count,
                                                             unsigned digits, uint32_t numerator) {
    for (size_t part = 0; part < PARTS; part++) {
        vector state[4];
        for (size_t k = 0; k < 4; k++)
            memcpy(&state[k], &batch->dense_state[k][part * VECTOR_WORDS], sizeof(vector));
        vector s0 = state[0], s1 = state[1], s2 = state[2], s3 = state[3];
        for (size_t element = 0; element < count; element++) {
            vector bits = (vector){0} - (uint64_t)(numerator >> digits), random;
            for (unsigned digit = 0; digit < digits; digit++) {
                PFI_XOSHIRO_STEP(random, s0, s1, s2, s3);
                const vector one = (vector){0} - (uint64_t)(numerator >> digit & 1);
                bits = (bits & random) | (one & (bits | random));
            }
            elements[element * PARTS + part] = bits;
        }
        const vector after[4] = {s0, s1, s2, s3};
        for (size_t k = 0; k < 4; k++)
            memcpy(&batch->dense_state[k][part * VECTOR_WORDS], &after[k], sizeof(vector));
    }
}

static inline __attribute__((always_inline)) void
scatter_hits(pfi_random *shared, uint64_t *chunk, size_t elements, size_t hits, bool erase) {
    pfi_random random = *shared; /* in registers, whatever `chunk` might alias */
    const uint64_t last_bit = elements * PFI_BATCH_FRAMES - 1;
    while (hits > 0) {
        uint64_t positions = pfi_random_word(&random);
        for (unsigned k = 0; k < 4 && hits > 0; k++, hits--, positions >>= 16) {
            const uint64_t position = positions & last_bit, bit = UINT64_C(1) << position % 64;
            chunk[position / 64] = erase ? chunk[position / 64] | bit : chunk[position / 64] & ~bit;
        }
    }
    *shared = random;
}

static void draw_channel(pfi_fast_batch *batch) {
    const pfi_channel_plan *plan = &batch->plan->channel;
    const size_t length = batch->plan->length, count = pfi_min(length, PFI_CHUNK_ELEMENTS);
    for (size_t first = 0; first < length; first += count) {
        uint64_t *chunk = batch->elements + first * PFI_BATCH_WORDS;
        /* Constant arguments let the compiler drop the loops and tests that they settle. */
        if (plan->digits == 1) draw_dense(batch, (vector *)chunk, count, 1, 1);
        else draw_dense(batch, (vector *)chunk, count, plan->digits, plan->numerator);
        const size_t hits = pfi_draw_hits(plan, &batch->sparse);
        if (plan->hits_erase) scatter_hits(&batch->sparse, chunk, count, hits, true);
        else scatter_hits(&batch->sparse, chunk, count, hits, false);
    }
}

static void draw_only(pfi_fast_batch *batch) {
    const size_t length = batch->plan->length, count = pfi_min(length, PFI_CHUNK_ELEMENTS);
    for (size_t first = 0; first < length; first += count)
        draw_dense(batch, (vector *)batch->elements, count, 1, 1);
}

/* Replaces a subtree's elements with those of its f child and its g child. */
static inline void split(vector *elements, size_t half, bool wants_f) {
    vector *low = elements, *high = elements + half * PARTS;
    if (!wants_f) {
        for (size_t k = 0; k < half * PARTS; k++) high[k] &= low[k];
        return;
    }
    for (size_t k = 0; k < half * PARTS; k++) {
        const vector a = low[k], b = high[k];
        low[k] = a | b;
        high[k] = a & b;
    }
}

/* A subtree of one of the simple kinds, in one sweep and in registers. */
static inline void judge(const vector *elements, size_t width, pfi_subtree_kind kind,
                         vector *erased) {
    for (size_t part = 0; part < PARTS; part++) {
        vector any = elements[part], two = {0}, all = any;
        if (kind == PFI_SUBTREE_ALL) {
            for (size_t k = 1; k < width; k++) all &= elements[k * PARTS + part];
            erased[part] |= all;
            continue;
        }
        for (size_t k = 1; k < width; k++) {
            two |= any & elements[k * PARTS + part];
            any |= elements[k * PARTS + part];
        }
        erased[part] |= kind == PFI_SUBTREE_ANY ? any : two;
    }
}

static void decode_clean(const uint8_t *kinds, size_t subtree, vector *elements, size_t width,
                         vector *erased) {
    while (kinds[subtree] == PFI_SUBTREE_MIXED) {
        const bool wants_f = kinds[2 * subtree] != PFI_SUBTREE_FROZEN;
        width /= 2;
        split(elements, width, wants_f);
        if (wants_f) decode_clean(kinds, 2 * subtree, elements, width, erased);
        subtree = 2 * subtree + 1;
        elements += width * PARTS;
    }
    if (kinds[subtree] != PFI_SUBTREE_FROZEN)
        judge(elements, width, (pfi_subtree_kind)kinds[subtree], erased);
}

static bool all_erased(const vector *erased) {
    uint64_t all = UINT64_MAX;
    for (size_t word = 0; word < PFI_BATCH_WORDS; word++)
        all &= erased[word / VECTOR_WORDS][word % VECTOR_WORDS];
    return all == UINT64_MAX;
}

/* Goes level by level only as far as the subtree has faults in it. A node has none. */
static void decode_subtree(pfi_fast_batch *batch, size_t subtree, unsigned level, uint32_t first,
                           vector *erased) {
    const uint8_t *kinds = batch->plan->kinds;
    const uint32_t width = batch->plan->length >> level;
    vector *elements = (vector *)batch->elements + (size_t)first * PARTS;
    if (kinds[subtree] == PFI_SUBTREE_FROZEN || (width >= 64 && all_erased(erased))) return;
    if (level > 0) pfi_fast_strike(batch, level, first, width);
    if (batch->plan->is_node[subtree] || pfi_fast_is_clean(batch, level, first, width)) {
        decode_clean(kinds, subtree, elements, width, erased);
        return;
    }
    split(elements, width / 2, kinds[2 * subtree] != PFI_SUBTREE_FROZEN);
    decode_subtree(batch, 2 * subtree, level + 1, first, erased);
    decode_subtree(batch, 2 * subtree + 1, level + 1, first + width / 2, erased);
}

static void decode(pfi_fast_batch *batch) {
    vector erased[PARTS] = {{0}};
    decode_subtree(batch, 1, 0, 0, erased);
    memcpy(batch->erased, erased, sizeof erased);
}

const pfi_fast_kernel KERNEL = {draw_channel, decode, draw_only};
