/* The fast engine's vector code for a list, compiled once for each instruction set. A batch has
 * 64 / L frames, and each has a lane for each of its places.
 *
 * A fork copies no message. A subtree returns the lane that each path had when the subtree began,
 * and the levels above it are read through these lanes, by a byte shuffle. */
#include "code/code.h"
#include "code/crc.h"
#include "simulation/ranking.h"

#include <string.h>

#ifndef KERNEL
#define KERNEL pfi_list_portable
#endif

typedef struct {
    pfi_fast_batch *batch;
    ranking lists;
    bytes *sums;           /* for each position, a path's encoded decision as 0 or -1 */
    bytes parities[PARTS]; /* bit r: of a path's decided bits whose leaves are r modulo 5 */
} walk;

/* The golden model's frames, as a list decoder takes far longer than they do. */
static void draw_channel(pfi_fast_batch *batch) {
    const pfi_fast_plan *plan = batch->plan;
    const size_t length = plan->length, paths = plan->paths, frames = PFI_SOFT_BATCH_FRAMES / paths;
    const uint32_t message_bits = plan->message_bits;
    bytes *channel = level_of(batch, length);
    uint64_t *restrict message = batch->message;
    const int8_t *llrs = batch->frame->llrs;
    memset(message, 0, message_bits * sizeof *message);
    for (size_t frame = 0; frame < frames; frame++) {
        pfi_sender_draw(&plan->sender, batch->frame, plan->seed, batch->index * frames + frame);
        int8_t *first_place = (int8_t *)channel + frame * paths;
        for (size_t k = 0; k < length; k++) first_place[k * PFI_SOFT_BATCH_FRAMES] = llrs[k];
        const uint64_t lanes = pfi_ones(paths) << frame * paths;
        for (size_t k = 0; k < message_bits; k++)
            message[k] |= lanes & -(uint64_t)pfi_bit(batch->frame->message, k);
    }
    const bytes first_places = own_lanes() & (int8_t)-paths;
    for (size_t k = 0; k < length * PARTS; k++) channel[k] = gather(channel[k], first_places);
}

/* `parents` is NULL if no path has moved. */
static inline void pass_g(bytes *restrict out, const bytes *restrict in, size_t half,
                          const bytes *restrict sums, const bytes *restrict parents, int8_t most) {
    const bytes limit = (bytes){0} + most;
    for (size_t element = 0; element < half; element++) {
        for (size_t part = 0, k = element * PARTS; part < PARTS; part++, k++) {
            bytes a = in[k], b = in[half * PARTS + k];
            if (parents != NULL) {
                a = gather(a, parents[part]);
                b = gather(b, parents[part]);
            }
            out[k] = clipped_sum((a ^ sums[k]) - sums[k], b, limit);
        }
    }
}

static inline void join_sums(bytes *sums, size_t half, const bytes *restrict parents) {
    for (size_t element = 0; element < half; element++) {
        for (size_t part = 0, k = element * PARTS; part < PARTS; part++, k++) {
            const bytes left = parents != NULL ? gather(sums[k], parents[part]) : sums[k];
            sums[k] = left ^ sums[half * PARTS + k];
        }
    }
}

/* A leaf of a code with parity-check bits. Returns whether it was a fork. */
static bool decide_with_parity(walk *self, uint32_t leaf, const bytes *in, bytes *bits,
                               bytes *parents) {
    const int8_t residue = (int8_t)(1 << leaf % PFI_PARITY_PERIOD);
    bytes *parities = self->parities, agreeing[PARTS];
    if (pfi_is_parity_leaf(self->batch->plan->configuration, leaf)) {
        for (size_t part = 0; part < PARTS; part++) {
            bits[part] = (parities[part] & residue) != 0;
            agreeing[part] = (in[part] ^ bits[part]) - bits[part];
        }
        pay_for_frozen(&self->lists, agreeing, 1);
        return false;
    }
    fork_paths(&self->lists, in, bits, parents);
    for (size_t part = 0; part < PARTS; part++)
        parities[part] = gather(parities[part], parents[part]) ^ (bits[part] & residue);
    return true;
}

/* Leaves the subtree's decisions, encoded, in `sums`. Returns whether paths may have moved, and
 * then their lanes before that in `parents`. */
static bool decode_subtree(walk *self, size_t subtree, unsigned level, uint32_t first,
                           bytes *parents) {
    pfi_fast_batch *batch = self->batch;
    const pfi_fast_plan *plan = batch->plan;
    const uint32_t width = plan->length >> level, half = width / 2;
    const size_t vectors = (size_t)width * PARTS;
    const bytes *in = level_of(batch, width);
    bytes *sums = self->sums + (size_t)first * PARTS;
    if (plan->fault_rate[level] > 0) pfi_fast_strike(batch, level, first, width);
    if (plan->kinds[subtree] == PFI_SUBTREE_FROZEN) {
        pay_for_frozen(&self->lists, in, width);
        memset(sums, 0, vectors * sizeof *sums);
        return false;
    }
    /* With no frozen leaf, no fault and no tie, min-sum keeps the signs that it is given, and no
     * leaf's magnitude is below the smallest of them. */
    if (plan->kinds[subtree] == PFI_SUBTREE_ANY && is_settled(&self->lists, in, width) &&
        (!plan->has_faults || pfi_fast_is_clean(batch, level, first, width))) {
        for (size_t k = 0; k < vectors; k++) sums[k] = in[k] < 0;
        return false;
    }
    if (width == 1 && plan->configuration.variant == PFI_PARITY_BITS)
        return decide_with_parity(self, first, in, sums, parents);
    if (width == 1) {
        fork_paths(&self->lists, in, sums, parents);
        return true;
    }
    bytes later[PARTS];
    bool left = false;
    /* Decoding begins at the first information bit. */
    if (first + half > plan->sender.link.code->info_set[0]) {
        pass_f(level_of(batch, half), in, half);
        left = decode_subtree(self, 2 * subtree, level + 1, first, parents);
    } else {
        memset(sums, 0, vectors / 2 * sizeof *sums);
    }
    pass_g(level_of(batch, half), in, half, sums, left ? parents : NULL, plan->llrs.most);
    const bool right = decode_subtree(self, 2 * subtree + 1, level + 1, first + half, later);
    join_sums(sums, half, right ? later : NULL);
    for (size_t part = 0; right && part < PARTS; part++)
        parents[part] = left ? gather(parents[part], later[part]) : later[part];
    return left || right;
}

/* The lanes whose bits are no multiple of the CRC's polynomial, by long division in place. */
static uint64_t divide(uint64_t *bits, uint32_t info_bits, pfi_crc crc) {
    const uint32_t payload = pfi_payload_bits(info_bits, crc);
    uint64_t remains = 0;
    for (uint32_t k = 0; k < payload; k++) {
        const uint64_t quotient = bits[k];
        for (uint32_t terms = pfi_crc_polynomial(crc); terms != 0 && quotient != 0;
             terms &= terms - 1)
            bits[k + PFI_CRC_REGISTER_BITS - (unsigned)__builtin_ctz(terms)] ^= quotient;
    }
    for (uint32_t k = payload; k < info_bits; k++) remains |= bits[k];
    return remains;
}

/* In each frame, the best path whose CRC holds, or else the best. */
static uint64_t choose(const ranking *lists, uint64_t failing) {
    uint64_t chosen = 0;
    for (unsigned first = 0; first < PFI_SOFT_BATCH_FRAMES; first += lists->paths) {
        unsigned best = first;
        for (unsigned lane = first + 1; lane < first + lists->paths; lane++) {
            const int32_t metric = metric_of(lists, lane);
            const bool holds = !pfi_bit(&failing, lane), best_holds = !pfi_bit(&failing, best);
            if (metric < NO_PATH && (holds != best_holds ? holds : metric < metric_of(lists, best)))
                best = lane;
        }
        chosen |= UINT64_C(1) << best;
    }
    return chosen;
}

/* The CRC is linear and holds for the bits that were sent, so only the wrong ones are divided. */
static void judge(const walk *self) {
    pfi_fast_batch *batch = self->batch;
    const pfi_fast_plan *plan = batch->plan;
    const uint32_t length = plan->length, message_bits = plan->message_bits;
    uint64_t *wrong = batch->wrong, *scratch = (uint64_t *)level_of(batch, length / 2), any = 0;
    for (size_t k = 0; k < length; k++) scratch[k] = negative_lanes(self->sums + k * PARTS);
    unencode(scratch, length);
    for (size_t k = 0; k < message_bits; k++)
        wrong[k] = scratch[plan->bits[k].leaf] ^ batch->message[k];
    for (uint32_t rnti = plan->configuration.rnti, k = message_bits; rnti != 0; rnti /= 2)
        wrong[--k] ^= -(uint64_t)(rnti % 2);
    memcpy(scratch, wrong, message_bits * sizeof *wrong);
    const uint64_t failing = divide(scratch, message_bits, plan->configuration.crc),
                   chosen = choose(&self->lists, failing);
    for (size_t k = 0; k < message_bits; k++)
        any |= wrong[k] &= chosen & plan->bits[k].payload_lanes;
    memset(wrong + message_bits, 0, (length - message_bits) * sizeof *wrong);
    batch->flagged = failing & chosen;
    batch->erased[0] = batch->flagged | any;
}

static void decode(pfi_fast_batch *batch) {
    const pfi_fast_plan *plan = batch->plan;
    walk self = {batch, ranking_start(plan), .sums = level_of(batch, 2 * (size_t)plan->length)};
    bytes parents[PARTS];
    decode_subtree(&self, 1, 0, 0, parents);
    judge(&self);
}

const pfi_fast_kernel KERNEL = {.draw_channel = draw_channel, .decode = decode};
