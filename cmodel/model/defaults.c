#include "model/defaults.h"

#include "base/bits.h"
#include "nr/plan.h"

#include <math.h>

enum { NR_BITS = 7 };

uint32_t pfi_default_pes(uint32_t length) {
    return length / 2 < PFI_DEFAULT_PES ? length / 2 : PFI_DEFAULT_PES;
}

unsigned pfi_default_list(const pfi_link *link) {
    if (link->nr.kind != PFI_NO_NR) return PFI_MAX_LIST;
    return link->crc != PFI_NO_CRC;
}

unsigned pfi_default_bits(const pfi_system *system, uint32_t info_bits) {
    if (system->link.nr.kind != PFI_NO_NR) return NR_BITS;
    return pfi_is_list(&system->decoder)
               ? pfi_default_list_bits(pfi_payload_rate(system, info_bits))
               : PFI_DEFAULT_SOFT_BITS;
}

static double with_two_digits(double gain) {
    const double scale = gain < 0.1 ? 1000 : gain < 1 ? 100 : 10;
    return round(gain * scale) / scale;
}

/* A list's rule holds for the sums that rate recovery hands to the core. The zeros of padding count
 * as payload, as the decoder does not know them. docs/nr.md has the measurements. */
static double gain_of_block(pfi_decoder decoder, const pfi_nr_plan *plan) {
    decoder.length = (uint32_t)pfi_min(plan->sent_bits, plan->length);
    const double gain = pfi_default_list_gain(&decoder, (double)plan->padded_bits / decoder.length);
    return plan->sent_bits > plan->length ? with_two_digits(gain * plan->length / plan->sent_bits)
                                          : gain;
}

double pfi_default_link_gain(const pfi_system *system, uint32_t info_bits) {
    const pfi_decoder *decoder = &system->decoder;
    pfi_nr_plan plan;
    if (system->link.nr.kind == PFI_NO_NR && pfi_is_list(decoder))
        return pfi_default_list_gain(decoder, pfi_payload_rate(system, info_bits));
    return pfi_nr_plan_make(&plan, &system->link.nr, NULL) ? gain_of_block(*decoder, &plan)
                                                           : pfi_default_gain(decoder);
}
