/* Soft decoding by its definition, which shares nothing with the library's. */
#include "tests/support/min_sum.h"
#include "tests/support/support.h"

#include <gsl/gsl_cdf.h>
#include <stdlib.h>

pfi_soft awgn(double ebn0, unsigned q, unsigned channel_bits, double gain) {
    return (pfi_soft){PFI_AWGN, q, channel_bits, gain, ebn0};
}

pfi_soft bsc(unsigned q, unsigned channel_bits, double gain) {
    return (pfi_soft){PFI_BSC, q, channel_bits, gain, 0};
}

pfi_bounds soft_bounds_of(const pfi_soft *soft, const pfi_code *code, const pfi_point *point) {
    pfi_bounds bounds;
    cr_assert(pfi_soft_bounds_compute(soft, code, point, &bounds, NULL));
    return bounds;
}

static int limit_of(unsigned bits) { return (1 << bits) / 2 - 1; }

typedef struct {
    const pfi_code *code;
    int limit;
    const pfi_frame *frame; /* with its forced faults, or else */
    uint32_t faults;        /* bit N * (level - 1) + position */
    char *bits;
} textbook;

/* `messages` has room for as many again. Fills `sums` with the re-encoded decisions. */
static void decode_node(textbook *self, int *messages, uint32_t width, unsigned level,
                        uint32_t first, int *sums) {
    for (uint32_t k = 0; level > 0 && k < width; k++) {
        if (self->frame != NULL
                ? site_is_lost(self->frame, level, first + k)
                : self->faults >> (pfi_code_length(self->code) * (level - 1) + first + k) & 1)
            messages[k] = 0;
    }
    if (width == 1) {
        const bool is_info = pfi_bit(pfi_code_mask(self->code), first);
        sums[0] = is_info && messages[0] < 0;
        if (is_info) *self->bits++ = (char)('0' + sums[0]);
        return;
    }
    const uint32_t half = width / 2;
    const int *a = messages, *b = messages + half;
    int *child = messages + width;
    for (uint32_t k = 0; k < half; k++) child[k] = min_sum(a[k], b[k]);
    decode_node(self, child, half, level + 1, first, sums);
    for (uint32_t k = 0; k < half; k++)
        child[k] = clip((sums[k] ? -a[k] : a[k]) + b[k], self->limit);
    decode_node(self, child, half, level + 1, first + half, sums + half);
    for (uint32_t k = 0; k < half; k++) sums[k] ^= sums[half + k];
}

void textbook_soft_decode(const pfi_soft *soft, const pfi_code *code, const pfi_frame *frame,
                          char *bits) {
    const size_t length = pfi_code_length(code);
    int *messages = calloc(3 * length, sizeof *messages);
    for (size_t k = 0; k < length; k++)
        messages[k] = clip(pfi_frame_llrs(frame)[k], limit_of(soft->channel_bits));
    decode_node(&(textbook){code, limit_of(soft->q), frame, 0, bits}, messages, (uint32_t)length, 0,
                0, messages + 2 * length);
    free(messages);
}

double llr_chance(const pfi_soft *soft, double p, double rate, int llr) {
    const int limit = limit_of(soft->channel_bits), size = clip((int)lround(soft->gain), limit);
    if (abs(llr) > limit) return 0;
    if (soft->channel == PFI_BSC) return (llr == size) * (1 - p) + (llr == -size) * p;
    const double sigma = sqrt(1 / (2 * rate * pow(10, soft->ebn0 / 10)));
    return (llr == limit ? 1 : gsl_cdf_gaussian_P((llr + 0.5) / soft->gain - 1, sigma)) -
           (llr == -limit ? 0 : gsl_cdf_gaussian_P((llr - 0.5) / soft->gain - 1, sigma));
}

/* The mean over all messages, for LLRs that are relative to the codeword. */
static error_rates try_messages(const pfi_soft *soft, const pfi_code *code, const int *noise,
                                uint32_t faults) {
    const uint32_t length = pfi_code_length(code), info_bits = pfi_code_info_bits(code);
    error_rates mean = {0, 0};
    for (uint32_t message = 0; message < 1U << info_bits; message++) {
        int messages[8] = {0}, sums[4] = {0};
        for (uint32_t j = 0; j < length; j++) {
            messages[j] = noise[j];
            for (uint32_t k = 0; k < info_bits; k++) {
                if ((message >> k & 1) && (pfi_code_info_set(code)[k] & j) == j) messages[j] *= -1;
            }
        }
        char bits[4] = {0};
        decode_node(&(textbook){code, limit_of(soft->q), NULL, faults, bits}, messages, length, 0,
                    0, sums);
        unsigned wrong = 0;
        for (uint32_t k = 0; k < info_bits; k++) wrong += bits[k] != '0' + (int)(message >> k & 1);
        mean.fer += (double)(wrong > 0) / (1 << info_bits);
        mean.ber += (double)wrong / (1 << info_bits) / info_bits;
    }
    return mean;
}

error_rates exact_soft_rates(const pfi_soft *soft, const pfi_code *code, const pfi_point *point,
                             double rate) {
    const uint32_t length = point->length, sites = length * pfi_log2(length);
    const int limit = limit_of(soft->channel_bits), values = 2 * limit + 1;
    double chances[256] = {0};
    for (int k = 0; k < values; k++) chances[k] = llr_chance(soft, point->p, rate, k - limit);
    error_rates sum = {0, 0};
    for (uint32_t faults = 0; faults < 1U << sites; faults++) {
        double of_faults = 1;
        for (uint32_t site = 0; site < sites; site++) {
            const double delta = point->delta[1 + site / length];
            of_faults *= faults >> site & 1 ? delta : 1 - delta;
        }
        for (int word = 0; of_faults > 0 && word < (int)pow(values, length); word++) {
            int noise[4] = {0}, rest = word;
            double chance = of_faults;
            for (uint32_t j = 0; j < length; j++, rest /= values) {
                noise[j] = rest % values - limit;
                chance *= chances[rest % values];
            }
            if (chance == 0) continue;
            const error_rates mean = try_messages(soft, code, noise, faults);
            sum.fer += chance * mean.fer;
            sum.ber += chance * mean.ber;
        }
    }
    return sum;
}
