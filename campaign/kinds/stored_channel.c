#include "campaign/kinds/stored_channel.h"

#include "host/numbers.h"

path noise_title(const pfi_soft *soft, double p) {
    if (soft->channel == PFI_AWGN)
        return path_format("Eb/N0 = %s dB", exact_number(soft->ebn0).text);
    return path_format("%sp = %s", soft->channel == PFI_BSC ? "bsc with " : "",
                       exact_number(p).text);
}

path channel_title(const pfi_soft *soft, double p) {
    const path noise = noise_title(soft, p);
    if (!pfi_is_soft(soft)) return noise;
    return path_format("%s, Q = %u, channel bits = %u, gain = %s", noise.text, soft->q,
                       soft->channel_bits, exact_number(soft->gain).text);
}
