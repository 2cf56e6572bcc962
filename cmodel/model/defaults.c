#include "model/defaults.h"

#include "base/bits.h"
#include "nr/plan.h"

#include <math.h>

enum { SC_BITS = 6, NR_BITS = 7 };

uint32_t pfi_default_pes(uint32_t length) {
    return length / 2 < PFI_DEFAULT_PES ? length / 2 : PFI_DEFAULT_PES;
}

unsigned pfi_default_list(const pfi_link *link) {
    if (link->nr.kind != PFI_NO_NR) return PFI_MAX_LIST;
    return link->crc != PFI_NO_CRC;
}

/* The loss from rounding grows with rate / gain^2, so a quarter of the rate takes one more bit. */
static unsigned list_bits(double rate) { return rate >= 0.25 ? 6 : rate >= 0.0625 ? 7 : 8; }

/* At a given Eb/N0, a message of a given size is as reliable as rate / gain, and a list must not
 * saturate while it is still in doubt. A short payload is sent at a higher Eb/N0, as if it had some
 * more bits. docs/list.md has the measurements. */
static double list_gain(const pfi_decoder *decoder, double rate) {
    const double load = rate + 12.0 / decoder->length,
                 gain = fmax(12 * exp2((double)decoder->q - 6) * load, 3 * sqrt(load));
    return fmax(0.5, fmin(floor(4 * gain) / 4, pfi_default_gain(decoder)));
}

unsigned pfi_default_bits(const pfi_system *system, uint32_t info_bits) {
    if (system->link.nr.kind != PFI_NO_NR) return NR_BITS;
    return pfi_is_list(&system->decoder) ? list_bits(pfi_payload_rate(system, info_bits)) : SC_BITS;
}

static double with_two_digits(double gain) {
    const double scale = gain < 0.1 ? 1000 : gain < 1 ? 100 : 10;
    return round(gain * scale) / scale;
}

/* A list's rule holds for the sums that rate recovery hands to the core. The zeros of padding count
 * as payload, as the decoder does not know them. docs/nr.md has the measurements. */
static double gain_of_block(pfi_decoder decoder, const pfi_nr_plan *plan) {
    decoder.length = (uint32_t)pfi_min(plan->sent_bits, plan->length);
    const double gain = list_gain(&decoder, (double)plan->padded_bits / decoder.length);
    return plan->sent_bits > plan->length ? with_two_digits(gain * plan->length / plan->sent_bits)
                                          : gain;
}

double pfi_default_link_gain(const pfi_system *system, uint32_t info_bits) {
    const pfi_decoder *decoder = &system->decoder;
    pfi_nr_plan plan;
    if (system->link.nr.kind == PFI_NO_NR && pfi_is_list(decoder))
        return list_gain(decoder, pfi_payload_rate(system, info_bits));
    return pfi_nr_plan_make(&plan, &system->link.nr, NULL) ? gain_of_block(*decoder, &plan)
                                                           : pfi_default_gain(decoder);
}
