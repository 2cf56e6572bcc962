#include "files/frames/advice.h"

#include "base/bits.h"
#include "code/crc.h"
#include "files/syntax/npy.h"
#include "files/syntax/sheet.h"
#include "model/defaults.h"
#include "nr/plan.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The shares of the values above which a warning is given. */
static const double most_vanished = 0.8, most_clipped = 0.5;
/* The same for a list's LLRs, as a multiple of their usual magnitude. */
static const double most_over_usual = 2.5;

void pfi_llr_tally_add(pfi_llr_tally *self, double value) {
    self->count++;
    self->negative += value < 0;
    self->fractional += value != floor(value) || isinf(value);
    self->zeros += value == 0;
    self->ones += value == 1;
    for (uint64_t rest = (uint64_t)fmin(fmax(value, 0), 1e18); rest > 0 && !self->has_high_digits;
         rest /= 10)
        self->has_high_digits = rest % 10 > 1;
    if (value > self->most) self->most = value;
}

void pfi_llr_tally_scale(pfi_llr_tally *self, const pfi_frame_request *request, double value) {
    const double scaled = fabs(value) * pfi_applied_gain(request);
    self->llrs++;
    self->zero_llrs += value == 0;
    self->vanished += scaled < 0.5;
    self->clipped += scaled >= pfi_most_llr(request->system->decoder.channel_bits) + 0.5;
    if (isfinite(value)) self->magnitudes += fabs(value);
}

/* A negative word has its top bit set, so the largest word shows the width. */
static unsigned likely_bits(double most) {
    return most < 2 ? 2 : pfi_log2((uint64_t)fmin(most, UINT32_MAX)) + 1;
}

pfi_advice pfi_dump_options(bool in_hex, double most) {
    pfi_advice options = {""};
    PFI_APPEND(options.text, "--llr-format %s --llr-bits %u (or their true width)",
               in_hex ? "hex" : "unsigned", likely_bits(most));
    return options;
}

/* For values that are never negative, in a file whose format was not given. */
static pfi_advice advise_on_dump(const pfi_llr_tally *self) {
    pfi_advice advice = {"the values are two's complement"};
    if (!self->has_high_digits && !self->in_hex && self->most > 1000)
        PFI_APPEND(advice.text,
                   " in binary, write them in hex, as $writememh does, and give --llr-format hex");
    else
        PFI_APPEND(advice.text, ", give %s%s", pfi_dump_options(self->in_hex, self->most).text,
                   self->in_hex ? "" : ", or --llr-format hex if their digits are hexadecimal");
    return advice;
}

/* The mean magnitude of an LLR at the default gain. Received values have a magnitude of about 1.
 * A list's gain follows the rate, and so does the noise that adds to them, here at 3 dB. The sum of
 * repeated values has less of it. */
static double usual_magnitude(const pfi_system *system) {
    if (!pfi_is_list(&system->decoder)) return pfi_default_gain(&system->decoder);
    const uint32_t info_bits = pfi_code_info_bits(system->link.code);
    const double rate = pfi_payload_rate(system, info_bits),
                 times = pfi_nr_repetitions(&system->link.nr);
    return pfi_default_link_gain(system, info_bits) * times *
           sqrt(1 + 1 / (2 * M_PI * rate * times));
}

/* A list needs room for its messages to grow, long before the channel's LLRs are clipped. */
static bool crowds_a_list(const pfi_llr_tally *self, const pfi_frame_request *request) {
    return request->system->decoder.list > 1 &&
           pfi_applied_gain(request) * self->magnitudes >
               most_over_usual * usual_magnitude(request->system) * (double)self->llrs;
}

/* Two digits are enough. */
static double fitting_gain(const pfi_llr_tally *self, const pfi_frame_request *request) {
    const double mean = self->magnitudes / (double)self->llrs;
    const double gain = fmin(usual_magnitude(request->system) / mean, PFI_MAX_GAIN),
                 unit = pow(10, floor(log10(gain)) - 1);
    return mean > 0 ? round(gain / unit) * unit : 1;
}

pfi_advice pfi_advise_on_range(const pfi_llr_tally *self, const pfi_frame_request *request) {
    pfi_advice advice = {""};
    if (request->format == PFI_LLR_AUTO && self->negative == 0 && self->fractional == 0)
        PFI_APPEND(advice.text,
                   "if %s. Use --gain only for values that are written with their sign",
                   advise_on_dump(self).text);
    else PFI_APPEND(advice.text, "real or wider values need --gain, which scales and rounds them");
    if (pfi_reads_nr(request) && self->fractional > 0)
        PFI_APPEND(advice.text,
                   ". If a bit is sent as 1 or -1, the default for this block is --gain %g",
                   pfi_default_link_gain(request->system, 0));
    return advice;
}

static void advise_on_signs(const pfi_llr_tally *self, const pfi_frame_request *request,
                            pfi_advice *advice) {
    PFI_APPEND(advice->text,
               "no LLR is negative, so every frame is read as the all-zero codeword. ");
    if (self->fractional > 0)
        PFI_APPEND(advice->text,
                   "If the values are probabilities of a 1, give log((1 - p) / p) instead");
    else if (pfi_is_dump(request->format))
        PFI_APPEND(advice->text, "If the words are narrower than %u bits, give %s",
                   request->word_bits,
                   pfi_dump_options(request->format == PFI_LLR_HEX, self->most).text);
    else if (pfi_is_raw(request->format))
        PFI_APPEND(advice->text,
                   "If the values are narrower two's complement, write them as text and give %s",
                   pfi_dump_options(false, self->most).text);
    else PFI_APPEND(advice->text, "If %s", advise_on_dump(self).text);
}

pfi_advice pfi_advise_on_values(const pfi_llr_tally *self, const pfi_frame_request *request) {
    pfi_advice advice = {""};
    const double count = (double)self->llrs;
    const unsigned bits = request->system->decoder.channel_bits;
    const char *llrs = pfi_nr_repetitions(&request->system->link.nr) > 1
                           ? "LLRs, with the repeated ones added up,"
                           : "LLRs";
    if (self->llrs == 0) return advice;
    if (self->zeros + self->ones == self->count && self->ones > 0) {
        PFI_APPEND(advice.text,
                   "the values are only 0 and 1, so they look like bits and not like LLRs. %s a 0 "
                   "bit as a positive LLR and a 1 bit as a negative one",
                   pfi_reads_nr(request)
                       ? "Write"
                       : "Decode bits without -Q and the other options of LLRs, or write");
    } else if ((double)self->vanished > most_vanished * count) {
        PFI_APPEND(advice.text, "%.0f%% of the %s round to 0, which carries no information. ",
                   100 * (double)self->vanished / count, llrs);
        if (self->zero_llrs < self->vanished)
            PFI_APPEND(advice.text, "Raise the gain, for example to --gain %.7g",
                       fitting_gain(self, request));
        else
            PFI_APPEND(advice.text, "They are 0 in the file already, so write them with more "
                                    "digits, or scale them up before they are rounded");
    } else if (self->negative == 0) {
        advise_on_signs(self, request, &advice);
    } else if ((double)self->clipped > most_clipped * count) {
        PFI_APPEND(advice.text,
                   "%.0f%% of the %s saturate: they are clipped to +-%d, the limit of %u bits, "
                   "and lose their reliability. Scale them down, for example with --gain %.7g, or "
                   "widen the decoder's input",
                   100 * (double)self->clipped / count, llrs, pfi_most_llr(bits), bits,
                   fitting_gain(self, request));
    } else if (crowds_a_list(self, request)) {
        PFI_APPEND(advice.text,
                   "the %s are large for a list with Q = %u. Its messages will saturate, and no "
                   "path forks on a saturated message. Scale them down, for example with --gain "
                   "%.7g%s",
                   llrs, request->system->decoder.q, fitting_gain(self, request),
                   request->system->decoder.q < PFI_MAX_SOFT_BITS ? ", or raise -Q" : "");
    }
    return advice;
}

/* Text has no control characters, and few bytes beyond ASCII unless they are UTF-8. Zero bytes
 * count neither way, because wide text has them too. */
static bool is_text(const unsigned char *bytes, size_t size) {
    size_t plain = 0, odd = 0;
    for (size_t k = size >= 2 && bytes[0] + bytes[1] == 0xFE + 0xFF ? 2 : 0; k < size; k++) {
        const unsigned char byte = bytes[k];
        const bool is_utf8 = byte >= 0xC2 ? byte < 0xF5 && (k + 1 == size || bytes[k + 1] >> 6 == 2)
                                          : byte >= 0x80 && k > 0 && bytes[k - 1] >= 0x80;
        if (is_utf8 || (byte >= ' ' && byte < 0x7F) || (byte >= '\t' && byte <= '\r')) plain++;
        else odd += byte != 0;
    }
    return size == 0 || plain > 7 * odd;
}

/* Whether nearly all are of a size that an LLR could have, which other bytes hardly ever are. */
static bool are_reals(const unsigned char *bytes, size_t size, size_t width) {
    size_t likely = 0, unlikely = 0;
    for (size_t k = 0; k + width <= size; k += width) {
        const double value =
            fabs(pfi_element_value((const char *)bytes + k, (pfi_element_type){'f', width, false}));
        /* A float64 with few digits looks like a 0 and a float32. */
        if (value > 1e-8 && value < 1e8) likely += width == 8 || k % 8 == 0;
        else unlikely += value != 0 && !isinf(value);
    }
    return likely > 4 * unlikely;
}

pfi_llr_format pfi_guess_format(const unsigned char *bytes, size_t size) {
    if (is_text(bytes, size)) return PFI_LLR_AUTO;
    int sums[2] = {0};
    for (size_t k = 0; k < size; k++) sums[k % 2] += abs((int8_t)bytes[k]);
    /* Bytes of +-64 look like real numbers. */
    if (sums[0] == sums[1]) return PFI_LLR_INT8;
    if (are_reals(bytes, size, 4)) return PFI_LLR_FLOAT32;
    if (are_reals(bytes, size, 8)) return PFI_LLR_FLOAT64;
    return sums[0] > 4 * sums[1] ? PFI_LLR_INT16 : PFI_LLR_INT8;
}
