#include "nr/plan.h"

#include "base/bits.h"
#include "code/order_5g.h"

enum { LEAST_DCI = 12, MOST_DCI = 140, LEAST_UCI = 12, LEAST_UCI_WITHOUT_PARITY = 20 };
enum { ALWAYS_SEGMENTED = 1013, LEAST_SEGMENTED = 360, SEGMENTED_SENT = 1088 };
enum { MOST_DOWNLINK_LENGTH = 512 };

const char *const pfi_nr_kind_names[] = {"", "bch", "dci", "uci", NULL};

static unsigned count_segments(const pfi_nr_block *block) {
    return block->kind == PFI_NR_UCI &&
                   (block->payload_bits >= ALWAYS_SEGMENTED ||
                    (block->payload_bits >= LEAST_SEGMENTED && block->sent_bits >= SEGMENTED_SENT))
               ? 2
               : 1;
}

/* All that does not depend on the code's length. */
static pfi_nr_plan size_segments(const pfi_nr_block *block) {
    pfi_nr_plan self = {*block, .segments = count_segments(block)};
    pfi_configuration *checks = &self.configuration;
    self.padded_bits = (block->payload_bits + self.segments - 1) / self.segments;
    self.sent_bits = block->sent_bits / self.segments;
    if (block->kind != PFI_NR_UCI) {
        self.padded_bits = (uint32_t)pfi_max(self.padded_bits, LEAST_DCI);
        *checks = (pfi_configuration){
            PFI_CRC_24C,
            .variant = block->kind == PFI_NR_DCI ? PFI_INTERLEAVED_AFTER_ONES : PFI_INTERLEAVED,
            .interleaved_bits = (uint8_t)(self.padded_bits + pfi_crc_bits(PFI_CRC_24C)),
            .rnti = (uint16_t)block->rnti};
    } else if (block->payload_bits < LEAST_UCI_WITHOUT_PARITY) {
        *checks = (pfi_configuration){PFI_CRC_6, .variant = PFI_PARITY_BITS};
    } else {
        checks->crc = PFI_CRC_11;
    }
    self.info_bits = self.padded_bits + pfi_crc_bits(checks->crc);
    return self;
}

static uint32_t count_leaves(const pfi_nr_plan *self) {
    return self->info_bits +
           (self->configuration.variant == PFI_PARITY_BITS ? PFI_PARITY_LEAVES : 0);
}

bool pfi_nr_check_payload(const pfi_nr_block *block, pfi_error *error) {
    const uint32_t bits = block->payload_bits;
    switch (block->kind) {
    case PFI_NR_BCH:
        return bits == PFI_NR_BCH_PAYLOAD ||
               PFI_REFUSE(error, "A must be %d for bch, not %u", PFI_NR_BCH_PAYLOAD, bits);
    case PFI_NR_DCI:
        return (bits >= 1 && bits <= MOST_DCI) ||
               PFI_REFUSE(error, "A must be from 1 to %d for dci, not %u", MOST_DCI, bits);
    case PFI_NR_UCI:
        return (bits >= LEAST_UCI && bits <= PFI_NR_MOST_PAYLOAD) ||
               PFI_REFUSE(error, "A must be from %d to %d for uci, not %u%s", LEAST_UCI,
                          PFI_NR_MOST_PAYLOAD, bits,
                          bits < LEAST_UCI ? ". A shorter uci block has no polar code" : "");
    default: return PFI_REFUSE(error, "the kind of an NR block must be bch, dci or uci");
    }
}

bool pfi_nr_check_sent(const pfi_nr_block *block, pfi_error *error) {
    if (block->kind == PFI_NR_BCH)
        return block->sent_bits == PFI_NR_BCH_SENT ||
               PFI_REFUSE(error, "E must be %d for bch, not %u", PFI_NR_BCH_SENT, block->sent_bits);
    /* A segment sends at least its set, and the last bit of an odd E belongs to neither of two. */
    const pfi_nr_plan shortest =
        size_segments(&(pfi_nr_block){block->kind, block->payload_bits, 0, 0});
    const bool may_split =
        count_segments(&(pfi_nr_block){block->kind, block->payload_bits, UINT32_MAX, 0}) > 1;
    const uint32_t least = shortest.segments * count_leaves(&shortest),
                   most = may_split ? PFI_NR_MOST_SENT : PFI_NR_MOST_SEGMENT_SENT;
    return (block->sent_bits >= least && block->sent_bits <= most) ||
           PFI_REFUSE(error, "E must be from %u to %u for %s with A = %u, not %u", least, most,
                      pfi_nr_kind_names[block->kind], block->payload_bits, block->sent_bits);
}

bool pfi_nr_check_rnti(const pfi_nr_block *block, pfi_error *error) {
    if (block->kind != PFI_NR_DCI)
        return block->rnti == 0 || PFI_REFUSE(error, "only dci has an RNTI, and %s has none",
                                              pfi_nr_kind_names[block->kind]);
    return block->rnti <= PFI_NR_MOST_RNTI ||
           PFI_REFUSE(error, "the RNTI must be from 0 to %d, not %u", PFI_NR_MOST_RNTI,
                      block->rnti);
}

static uint32_t power_of_two_from(uint32_t least) { return UINT32_C(2) << pfi_log2(least - 1); }

/* Clause 5.3.1 */
static uint32_t choose_length(const pfi_nr_plan *self) {
    const uint32_t sent = self->sent_bits, bits = self->info_bits,
                   most = self->block.kind == PFI_NR_UCI ? PFI_MAX_5G_LENGTH : MOST_DOWNLINK_LENGTH;
    uint32_t length = power_of_two_from(sent);
    if (16 * sent <= 9 * length && 16 * bits < 9 * sent) length /= 2;
    length = (uint32_t)pfi_min(pfi_min(length, power_of_two_from(8 * bits)), most);
    return (uint32_t)pfi_max(length, PFI_LEAST_SHORT_LENGTH);
}

/* Table 5.4.1.1-1 */
uint32_t pfi_nr_interleaved_position(const pfi_nr_plan *self, uint32_t index) {
    static const uint8_t order[PFI_NR_SUB_BLOCKS] = {0,  1,  2,  4,  3,  5,  6,  7,  8,  16, 9,
                                                     17, 10, 18, 11, 19, 12, 20, 13, 21, 14, 22,
                                                     15, 23, 24, 25, 26, 28, 27, 29, 30, 31};
    const uint32_t width = self->length / PFI_NR_SUB_BLOCKS;
    return order[index / width] * width + index % width;
}

/* Clause 5.4.1.2 */
uint32_t pfi_nr_times_sent(const pfi_nr_plan *self, uint32_t index) {
    if (self->matching == PFI_PUNCTURING) return index >= pfi_nr_punctured_bits(self);
    return self->sent_bits / self->length + (index < self->sent_bits % self->length);
}

/* Clause 5.4.1.1 */
static void freeze_in_advance(const pfi_nr_plan *self, uint64_t *frozen) {
    const uint32_t length = self->length, sent = self->sent_bits;
    for (uint32_t k = 0; k < length; k++)
        pfi_set_bit(frozen, pfi_nr_interleaved_position(self, k), pfi_nr_times_sent(self, k) == 0);
    if (self->matching != PFI_PUNCTURING) return;
    const uint32_t first_free = 4 * sent >= 3 * length ? (3 * length - 2 * sent + 3) / 4
                                                       : (9 * length - 4 * sent + 15) / 16;
    for (uint32_t leaf = 0; leaf < first_free; leaf++) pfi_set_bit(frozen, leaf, true);
}

/* Clause 5.3.1.2. `best` has the set, with its most reliable leaf first. */
static void place_parity_bits(pfi_nr_plan *self, const uint16_t *best) {
    uint8_t *leaves = self->configuration.parity_leaves;
    for (uint32_t k = 0; k < PFI_PARITY_LEAVES; k++) leaves[k] = (uint8_t)best[self->info_bits + k];
    if (self->sent_bits - self->info_bits + 3 <= 192) return;
    leaves[0] = (uint8_t)best[0];
    for (uint32_t k = 1; k < self->info_bits; k++) {
        if (pfi_count_ones(best[k]) < pfi_count_ones(leaves[0])) leaves[0] = (uint8_t)best[k];
    }
}

static void choose_set(pfi_nr_plan *self) {
    uint64_t frozen[PFI_MAX_5G_LENGTH / 64] = {0};
    uint16_t best[PFI_MAX_5G_LENGTH] = {0};
    freeze_in_advance(self, frozen);
    for (uint32_t rank = PFI_MAX_5G_LENGTH, taken = 0; rank-- > 0 && taken < count_leaves(self);) {
        const uint16_t leaf = pfi_order_5g[rank];
        if (leaf >= self->length || pfi_bit(frozen, leaf)) continue;
        pfi_set_bit(self->mask, leaf, true);
        best[taken++] = leaf;
    }
    if (self->configuration.variant == PFI_PARITY_BITS) place_parity_bits(self, best);
}

bool pfi_nr_plan_make(pfi_nr_plan *self, const pfi_nr_block *block, pfi_error *error) {
    if (!pfi_nr_check_payload(block, error) || !pfi_nr_check_sent(block, error) ||
        !pfi_nr_check_rnti(block, error))
        return false;
    *self = size_segments(block);
    self->length = choose_length(self);
    self->configuration.log_length = (uint8_t)pfi_log2(self->length);
    self->matching = self->sent_bits >= self->length               ? PFI_REPETITION_OF_BITS
                     : 16 * self->info_bits <= 7 * self->sent_bits ? PFI_PUNCTURING
                                                                   : PFI_SHORTENING;
    choose_set(self);
    return true;
}

double pfi_nr_repetitions(const pfi_nr_block *block) {
    pfi_nr_plan plan;
    const bool repeats = block->kind != PFI_NO_NR && pfi_nr_plan_make(&plan, block, NULL) &&
                         plan.sent_bits > plan.length;
    return repeats ? (double)plan.sent_bits / plan.length : 1;
}

pfi_configuration pfi_link_configuration(const pfi_link *link) {
    pfi_nr_plan plan;
    return link->nr.kind != PFI_NO_NR && pfi_nr_plan_make(&plan, &link->nr, NULL)
               ? plan.configuration
               : (pfi_configuration){.crc = link->crc};
}
