#include "base/soft.h"

#include "base/error.h"

#include <math.h>
#include <stdlib.h>

/* Near the best at 3 and 5 dB. Min-sum does not care about scale, so it need not follow the noise.
 */
double pfi_default_gain(unsigned q, unsigned channel_bits) {
    return fmax(1.5, fmin(exp2((double)q - 3), exp2((double)channel_bits - 2)));
}

bool pfi_check_soft(const pfi_soft *soft, pfi_error *error) {
    if (!pfi_is_soft(soft)) return true;
    if (soft->q < PFI_MIN_SOFT_BITS || soft->q > PFI_MAX_SOFT_BITS)
        return PFI_REFUSE(error, "Q must be from %d to %d on a channel with noise, not %u",
                          PFI_MIN_SOFT_BITS, PFI_MAX_SOFT_BITS, soft->q);
    if (soft->channel_bits < 2 || soft->channel_bits > soft->q)
        return PFI_REFUSE(error, "the channel's bits must be from 2 to Q = %u, not %u", soft->q,
                          soft->channel_bits);
    if (!(soft->gain > 0 && soft->gain <= PFI_MAX_GAIN))
        return PFI_REFUSE(error, "the gain must be above 0 and at most %d, not %g", PFI_MAX_GAIN,
                          soft->gain);
    return (soft->ebn0 >= PFI_MIN_EBN0 && soft->ebn0 <= PFI_MAX_EBN0) ||
           PFI_REFUSE(error, "Eb/N0 must be from %d to %d dB, not %g", PFI_MIN_EBN0, PFI_MAX_EBN0,
                      soft->ebn0);
}

pfi_soft *pfi_soft_create(pfi_channel channel, unsigned q, unsigned channel_bits,
                          pfi_error *error) {
    const pfi_soft asked = {channel, q, channel_bits, pfi_default_gain(q, channel_bits), 0};
    if (channel != PFI_AWGN && channel != PFI_BSC) {
        pfi_set_error(error, PFI_BAD_INPUT, "the channel must be PFI_AWGN or PFI_BSC");
        return NULL;
    }
    pfi_soft *soft = pfi_check_soft(&asked, error) ? pfi_allocate(1, sizeof *soft, error) : NULL;
    if (soft != NULL) *soft = asked;
    return soft;
}

void pfi_soft_destroy(pfi_soft *soft) { free(soft); }

static bool change(pfi_soft *soft, double gain, double ebn0, pfi_error *error) {
    const pfi_soft asked = {soft->channel, soft->q, soft->channel_bits, gain, ebn0};
    if (!pfi_check_soft(&asked, error)) return false;
    *soft = asked;
    return true;
}

bool pfi_soft_set_ebn0(pfi_soft *soft, double ebn0, pfi_error *error) {
    return soft->channel == PFI_AWGN ? change(soft, soft->gain, ebn0, error)
                                     : PFI_REFUSE(error, "only PFI_AWGN has an Eb/N0");
}

bool pfi_soft_set_gain(pfi_soft *soft, double gain, pfi_error *error) {
    return change(soft, gain, soft->ebn0, error);
}

double pfi_soft_gain(const pfi_soft *soft) { return soft->gain; }

int8_t pfi_soft_quantize(const pfi_soft *soft, double y) {
    const double most = pfi_most_llr(soft->channel_bits);
    return (int8_t)(isnan(y) ? 0 : fmin(fmax(round(soft->gain * y), -most), most));
}
