#include "campaign/kinds/stored_channel.h"

#include "host/numbers.h"

phrase noise_title(const pfi_soft *soft, double p) {
    if (soft->channel == PFI_AWGN) return phrase_of("Eb/N0 = %s dB", exact_number(soft->ebn0).text);
    return phrase_of("%sp = %s", soft->channel == PFI_BSC ? "bsc with " : "", exact_number(p).text);
}

phrase channel_title(const pfi_soft *soft, double p) {
    const phrase noise = noise_title(soft, p);
    if (!pfi_is_soft(soft)) return noise;
    return phrase_of("%s, Q = %u, channel bits = %u, gain = %s", noise.text, soft->q,
                     soft->channel_bits, exact_number(soft->gain).text);
}
