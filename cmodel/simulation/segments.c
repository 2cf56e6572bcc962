#include "simulation/segments.h"

#include "nr/chain.h"

uint32_t pfi_wrong_payload_bits(const pfi_sender *sender, const pfi_input *frame, uint64_t index,
                                const uint64_t *bits, uint32_t count) {
    const pfi_nr_plan *plan = &sender->nr;
    const unsigned segment = (unsigned)(index % pfi_sender_segments(sender));
    uint32_t wrong = pfi_input_wrong_bits(frame, bits, count);
    for (uint32_t k = 0; wrong > 0 && k < pfi_min(plan->padded_bits, count); k++) {
        if (pfi_nr_payload_index(plan, segment, k) < 0)
            wrong -= pfi_bit(bits, k) != pfi_bit(frame->message, k);
    }
    return wrong;
}

void pfi_counts_join(pfi_counts *trial, const pfi_counts *frame) {
    const uint64_t cycles = pfi_max(trial->cycles, frame->cycles);
    pfi_counts_add(trial, frame);
    trial->undetected = trial->failures > 0 && trial->undetected == trial->failures;
    trial->failures = trial->failures > 0;
    trial->mismatches = trial->mismatches > 0;
    trial->trials = 1;
    trial->cycles = cycles;
}
