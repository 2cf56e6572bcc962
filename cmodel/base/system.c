#include "base/system.h"

#include "base/bits.h"
#include "base/error.h"
#include "base/point.h"
#include "code/code.h"

#include <float.h>
#include <math.h>

static bool check_list(const pfi_decoder *self, pfi_error *error) {
    if (!pfi_is_power_of_two(self->list) || self->list > PFI_MAX_LIST)
        return PFI_REFUSE(error, "the list size must be 1, 2, 4 or 8, not %u", self->list);
    if (!pfi_is_soft(self))
        return PFI_REFUSE(error, "a list decoder ranks its paths by soft messages, so it needs the "
                                 "awgn or bsc channel, and Q from 3 to 8");
    if (!pfi_is_power_of_two(self->length) || self->length < PFI_MIN_LIST_LENGTH ||
        self->length > PFI_MAX_LIST_LENGTH)
        return PFI_REFUSE(error, "N of a list decoder must be a power of two from %d to %d, not %u",
                          PFI_MIN_LIST_LENGTH, PFI_MAX_LIST_LENGTH, self->length);
    if (self->schedule != PFI_SKIP)
        return PFI_REFUSE(error, "the schedule of a list decoder must be skip, as it forks at each "
                                 "information bit and descends into no frozen subtree");
    return self->guard != PFI_GUARD_FULL ||
           PFI_REFUSE(error, "the guard of a list decoder must be none or control, as its CRC "
                             "takes the place of the full guard's check bits");
}

uint32_t pfi_most_metric(const pfi_decoder *self) {
    return (uint32_t)pfi_ones(self->q + (self->length > 256 ? pfi_log2(self->length) - 6 : 2));
}

bool pfi_decoder_check(const pfi_decoder *self, pfi_error *error) {
    if (pfi_is_list(self) && !check_list(self, error)) return false;
    if (!pfi_check_length(self->length, 2, PFI_MAX_LENGTH, error) ||
        !pfi_check_protection(self->length, self->protect, self->scheme, error)) {
        return false;
    }
    if (!pfi_is_power_of_two(self->pes) || self->pes > self->length / 2) {
        return PFI_REFUSE(error, "P must be a power of two from 1 to %u at N = %u, not %u",
                          self->length / 2, self->length, self->pes);
    }
    return (unsigned)self->schedule <= PFI_FAST ||
           PFI_REFUSE(error, "the schedule must be 0 (skip), 1 (full) or 2 (fast)");
}

unsigned pfi_decoder_copies(const pfi_decoder *self, unsigned level) {
    if (self->length == 0 || level + self->protect <= pfi_log2(self->length) ||
        self->scheme == PFI_IDEAL)
        return 1;
    return self->scheme == PFI_DUP ? 2 : 3;
}

uint32_t pfi_decoder_first_lane(const pfi_decoder *self, unsigned copy) {
    if (copy == 0 || self->protect > PFI_MAX_LEVELS + 1) return 0;
    const uint32_t widest_protected = (UINT32_C(1) << self->protect) / 2;
    return self->pes + (copy - 1) * (uint32_t)pfi_min(self->pes, widest_protected);
}

uint32_t pfi_decoder_lanes(const pfi_decoder *self) {
    return pfi_decoder_paths(self) * pfi_decoder_path_lanes(self);
}

uint32_t pfi_decoder_path_lanes(const pfi_decoder *self) {
    if (self->length == 0) return 0;
    return pfi_decoder_first_lane(self, pfi_decoder_copies(self, pfi_log2(self->length)));
}

uint64_t pfi_threshold(double delta) { return (uint64_t)round(fmin(fmax(delta, 0), 1) * 0x1p32); }
double pfi_threshold_delta(uint64_t threshold) { return (double)threshold * 0x1p-32; }

bool pfi_check_soft(const pfi_decoder *decoder, const pfi_link *link, pfi_error *error) {
    if (!pfi_is_soft(decoder) && link->channel == PFI_BEC) return true;
    if (decoder->q < PFI_MIN_SOFT_BITS || decoder->q > PFI_MAX_SOFT_BITS)
        return PFI_REFUSE(error, "Q must be from %d to %d on the awgn and bsc channels, not %u",
                          PFI_MIN_SOFT_BITS, PFI_MAX_SOFT_BITS, decoder->q);
    if (decoder->channel_bits < 2 || decoder->channel_bits > decoder->q)
        return PFI_REFUSE(error,
                          "the number of bits in a channel LLR must be from 2 to Q = %u, not %u",
                          decoder->q, decoder->channel_bits);
    if (!(link->gain > 0 && link->gain <= PFI_MAX_GAIN))
        return PFI_REFUSE(error, "the gain must be above 0 and at most %d, not %g", PFI_MAX_GAIN,
                          link->gain);
    return (link->ebn0 >= PFI_MIN_EBN0 && link->ebn0 <= PFI_MAX_EBN0) ||
           PFI_REFUSE(error, "Eb/N0 must be from %d to %d dB, not %g", PFI_MIN_EBN0, PFI_MAX_EBN0,
                      link->ebn0);
}

double pfi_residual_delta(pfi_scheme scheme, double delta) {
    switch (scheme) {
    case PFI_DUP: return delta * delta;
    case PFI_TRIPLE: return delta * delta * delta;
    case PFI_TMR:
        return delta < 0.5 ? delta * delta * (3 - 2 * delta)
                           : 1 - (1 - delta) * (1 - delta) * (1 + 2 * delta);
    default: return 0;
    }
}

static bool is_protected(const pfi_system *self, unsigned level) {
    return level + self->decoder.protect > pfi_log2(self->decoder.length);
}

double pfi_level_delta(const pfi_system *self, unsigned level) {
    if (self->level_deltas != NULL) return self->level_deltas[level];
    return is_protected(self, level) ? pfi_residual_delta(self->decoder.scheme, self->delta)
                                     : self->delta;
}

double pfi_log10_level_delta(const pfi_system *self, unsigned level) {
    const pfi_scheme scheme = self->decoder.scheme;
    const double delta = pfi_level_delta(self, level);
    if (delta >= DBL_MIN || self->level_deltas != NULL || !is_protected(self, level) ||
        scheme == PFI_IDEAL)
        return log10(delta);
    /* Only the leading term of pfi_residual_delta counts here. */
    return (scheme == PFI_TRIPLE ? 3 : 2) * log10(self->delta) + (scheme == PFI_TMR ? log10(3) : 0);
}

bool pfi_check_code_length(const pfi_decoder *decoder, uint32_t length, pfi_error *error) {
    return length == decoder->length ||
           (pfi_is_list(decoder) && length >= PFI_LEAST_SHORT_LENGTH && length < decoder->length) ||
           PFI_REFUSE(error, "the code has N = %u, but the design has N = %u", length,
                      decoder->length);
}

bool pfi_system_check(const pfi_system *self, pfi_error *error) {
    const uint32_t length = self->decoder.length;
    const pfi_code *code = self->link.code;
    bool ok = pfi_check_length(length, 1, PFI_MAX_LENGTH, error) &&
              (self->decoder.schedule != PFI_FAST || pfi_decoder_check(&self->decoder, error)) &&
              pfi_check_probability("p", self->link.p, error) &&
              pfi_check_probability("delta", self->delta, error);
    for (unsigned level = 1; ok && level <= pfi_log2(length); level++)
        ok = pfi_check_probability("delta", pfi_level_delta(self, level), error);
    if (!ok || code == NULL) return ok;
    if (pfi_is_list(&self->decoder))
        return pfi_check_code_length(&self->decoder, code->length, error);
    return code->length == length ||
           PFI_REFUSE(error, "the code has N = %u, but the point has N = %u", code->length, length);
}

double pfi_rate_in_db(double rate) { return 10 * log10(rate); }

/* Near the best at 3 and 5 dB. Min-sum ignores scale, so it need not follow the noise. */
double pfi_default_gain(const pfi_decoder *decoder) {
    return fmax(1.5, fmin(exp2((double)decoder->q - 3), exp2((double)decoder->channel_bits - 2)));
}

int8_t pfi_quantize(const pfi_system *self, double y) {
    const double most = pfi_most_llr(self->decoder.channel_bits);
    return (int8_t)(isnan(y) ? 0 : fmin(fmax(round(self->link.gain * y), -most), most));
}
