#include "nr/chain.h"

#include "base/bits.h"

#include <math.h>
#include <string.h>

/* A short dci is padded at its end, and two segments of an odd payload at their start. */
int32_t pfi_nr_payload_index(const pfi_nr_plan *plan, unsigned segment, uint32_t index) {
    const int32_t bits = (int32_t)plan->block.payload_bits,
                  place = (int32_t)(segment * plan->padded_bits + index);
    if (plan->segments > 1) return place - bits % 2;
    return place < bits ? place : -1;
}

/* Clause 5.4.1.2: the codeword's position for a bit ahead of the channel interleaver. */
static uint16_t selected_position(const pfi_nr_plan *plan, uint32_t index) {
    return (uint16_t)pfi_nr_interleaved_position(plan, (pfi_nr_punctured_bits(plan) + index) %
                                                           plan->length);
}

/* The same for each bit of a segment as it is sent. Clause 5.4.1.3 has the triangle. */
static void list_positions(const pfi_nr_plan *plan, uint16_t *positions) {
    const uint32_t sent = plan->sent_bits;
    if (plan->block.kind != PFI_NR_UCI) {
        for (uint32_t k = 0; k < sent; k++) positions[k] = selected_position(plan, k);
        return;
    }
    uint32_t side = 0;
    while (side * (side + 1) / 2 < sent) side++;
    for (uint32_t column = 0; column < side; column++) {
        for (uint32_t row = 0, k = column; row < side - column && k < sent; k += side - row++)
            *positions++ = selected_position(plan, k);
    }
}

void pfi_nr_encode(const pfi_nr_plan *plan, const pfi_code *code, const uint64_t *payload,
                   uint64_t *sent) {
    uint16_t positions[PFI_NR_MOST_SEGMENT_SENT] = {0};
    list_positions(plan, positions);
    memset(sent, 0, pfi_words(plan->block.sent_bits) * sizeof *sent);
    for (unsigned segment = 0; segment < plan->segments; segment++) {
        uint64_t message[PFI_MAX_5G_LENGTH / 64] = {0}, codeword[PFI_MAX_5G_LENGTH / 64];
        for (uint32_t k = 0; k < plan->padded_bits; k++) {
            const int32_t index = pfi_nr_payload_index(plan, segment, k);
            pfi_set_bit(message, k, index >= 0 && pfi_bit(payload, (size_t)index));
        }
        pfi_attach_crc(plan->configuration, code, message);
        pfi_encode_message(plan->configuration, code, message, codeword);
        for (uint32_t k = 0; k < plan->sent_bits; k++)
            pfi_set_bit(sent, segment * plan->sent_bits + k, pfi_bit(codeword, positions[k]));
    }
}

void pfi_nr_recover(const pfi_nr_plan *plan, const double *received, unsigned segment,
                    double *values) {
    uint16_t positions[PFI_NR_MOST_SEGMENT_SENT] = {0};
    list_positions(plan, positions);
    for (uint32_t k = 0; k < plan->length; k++) {
        const bool is_known = plan->matching == PFI_SHORTENING && pfi_nr_times_sent(plan, k) == 0;
        values[pfi_nr_interleaved_position(plan, k)] = is_known ? HUGE_VAL : 0;
    }
    received += (size_t)segment * plan->sent_bits;
    for (uint32_t k = 0; k < plan->sent_bits; k++) {
        if (!isnan(received[k])) values[positions[k]] += received[k];
    }
}

void pfi_nr_join(const pfi_nr_plan *plan, unsigned segment, const uint64_t *decoded,
                 uint64_t *payload) {
    for (uint32_t k = 0; k < plan->padded_bits; k++) {
        const int32_t index = pfi_nr_payload_index(plan, segment, k);
        if (index >= 0) pfi_set_bit(payload, (size_t)index, pfi_bit(decoded, k));
    }
}
