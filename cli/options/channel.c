#include "cli/options/channel.h"

#include "analysis/law.h"
#include "base/point.h"
#include "cli/output/console.h"
#include "model/defaults.h"

#include <math.h>

static const double default_p = 0.5, area_ebn0 = 2.5;

static bool names_a_channel(const settings *self) {
    return is_given(self, OPT_CHANNEL) || is_given(self, snr_option(self)) ||
           is_given(self, OPT_DESIGN_EBN0);
}

/* A core's size does not depend on the channel, so -Q or a list is enough to ask for it. */
static bool assumes_awgn(const settings *self, const run_point *point) {
    return self->given->command == AREA && !names_a_channel(self) && !is_given(self, OPT_ERASURE) &&
           !is_given(self, OPT_DESIGN_P) &&
           (pfi_is_soft(&point->decoder) || pfi_is_list(&point->decoder));
}

static pfi_channel choose_channel(const settings *self, const run_point *point) {
    if (is_given(self, OPT_CHANNEL)) return (pfi_channel)self->channel;
    return names_a_channel(self) || assumes_awgn(self, point) || point_is_nr(point) ? PFI_AWGN
                                                                                    : PFI_BEC;
}

/* For the point's widths. */
static double default_gain(const run_point *point) {
    const pfi_system system = point_system(point, NULL);
    return pfi_default_link_gain(&system, point->info_bits);
}

void fill_channel(const settings *self, run_point *point) {
    pfi_decoder *decoder = &point->decoder;
    pfi_link *link = &point->link;
    link->channel = choose_channel(self, point);
    /* `decode` has frames in place of a channel. */
    const bool takes_llrs = self->given->command == DECODE
                                ? is_given(self, OPT_CHANNEL_BITS) || is_given(self, OPT_GAIN) ||
                                      is_given(self, OPT_LLR_FORMAT) || pfi_is_list(decoder)
                                : link->channel != PFI_BEC;
    const double rate = point_payload_rate(point);
    const pfi_system system = point_system(point, NULL);
    if (!is_given(self, OPT_Q) && takes_llrs)
        decoder->q = pfi_default_bits(&system, point->info_bits);
    if (!is_given(self, OPT_CHANNEL_BITS)) decoder->channel_bits = decoder->q;
    if (!is_given(self, OPT_GAIN)) link->gain = default_gain(point);
    if (!is_given(self, OPT_ERASURE) && link->channel != PFI_AWGN) link->p = default_p;
    if (is_given(self, OPT_ESN0)) link->ebn0 = point->esn0 - pfi_rate_in_db(rate);
    else if (!is_given(self, OPT_EBN0))
        link->ebn0 =
            axis_value(self, point, OPT_DESIGN_EBN0, assumes_awgn(self, point) ? area_ebn0 : 0);
}

static bool check_misfits(settings *self, pfi_channel channel, pfi_error *error) {
    enum { BEC = 1 << PFI_BEC, AWGN = 1 << PFI_AWGN, BSC = 1 << PFI_BSC };
    static const char for_soft[] = "it needs --ebn0 or --channel bsc";
    static const struct {
        option_id option;
        unsigned channels;
        const char *advice;
    } fits[] = {{OPT_ERASURE, BEC | BSC, "--ebn0 sets its noise"},
                {OPT_DESIGN_P, BEC | BSC, "use --design-ebn0"},
                {OPT_EBN0, AWGN, "-p sets its noise"},
                {OPT_ESN0, AWGN, "-p sets its noise"},
                {OPT_DESIGN_EBN0, AWGN, "use --design-p"},
                {OPT_CHANNEL_BITS, AWGN | BSC, for_soft},
                {OPT_GAIN, AWGN | BSC, for_soft},
                {OPT_ERASURES, BEC, "a soft decoder never erases a frame, so use --errors"},
                {OPT_ERRORS, AWGN | BSC,
                 "the erasure decoder never outputs a wrong bit, so use --erasures"}};
    for (size_t k = 0; k < PFI_COUNT(fits); k++) {
        if (!is_given(self, fits[k].option) || (fits[k].channels >> channel & 1) != 0) continue;
        return REFUSE_OPTION(
            self, fits[k].option, error, "does not fit the channel %s: %s", channel_names[channel],
            self->given->command == DECODE ? "it needs -Q from 3 to 8" : fits[k].advice);
    }
    return true;
}

static bool check_search(settings *self, pfi_channel channel, pfi_error *error) {
    if (channel != PFI_AWGN)
        pfi_set_error(error, PFI_BAD_INPUT, "finds an Eb/N0, so it needs --channel awgn");
    else if (is_given(self, snr_option(self)))
        pfi_set_error(error, PFI_BAD_INPUT,
                      "finds the Eb/N0, so give --channel awgn in place of --%s",
                      option_table[snr_option(self)].name);
    else if (is_given(self, OPT_PLOT))
        pfi_set_error(error, PFI_BAD_INPUT,
                      "has no plot. To draw the bounds, sweep --ebn0 instead");
    else return true;
    return blame_option(self, OPT_TARGET_FER, error);
}

static bool check_noise(settings *self, pfi_channel channel, pfi_error *error) {
    if (seeks_ebn0(self)) return check_search(self, channel, error);
    const bool is_awgn = channel == PFI_AWGN;
    const option_id noise = is_awgn ? snr_option(self) : OPT_ERASURE,
                    design = is_awgn ? OPT_DESIGN_EBN0 : OPT_DESIGN_P;
    if (is_given(self, OPT_NR) && !is_given(self, noise)) {
        /* The code does not depend on the channel, and `area` assumes one. */
        const command_id command = self->given->command;
        return command == CONSTRUCT || command == ENCODE ||
               (command == AREA && !names_a_channel(self)) ||
               REFUSE_OPTION(self, OPT_NR, error,
                             "its channel awgn needs --ebn0, from -20 to 30 dB, or --esn0");
    }
    /* A code can be constructed for a channel that it is never used on. */
    if (channel == PFI_BEC || !names_a_channel(self) || is_given(self, noise) ||
        (self->given->command == CONSTRUCT && is_awgn && is_given(self, design)))
        return true;
    return REFUSE_OPTION(self, is_given(self, OPT_CHANNEL) ? OPT_CHANNEL : design, error,
                         "the channel %s needs %s", channel_names[channel],
                         is_awgn ? "--ebn0, from -20 to 30 dB, or --esn0"
                                 : "-p, the probability of a flipped bit, from 0 to 1");
}

/* `blocklength` also tries an uncoded bit, whose Eb/N0 is the Es/N0. */
static bool check_esn0(settings *self, const run_point *point, pfi_error *error) {
    const double shift = pfi_rate_in_db(point_payload_rate(point)), most = PFI_MAX_EBN0 + shift,
                 least = PFI_MIN_EBN0 + (self->given->command == BLOCKLENGTH ? 0 : shift);
    return !is_given(self, OPT_ESN0) || (point->esn0 >= least && point->esn0 <= most) ||
           REFUSE_OPTION(self, OPT_ESN0, error,
                         "must be from %.2f to %.2f dB at the rate %g, so that Eb/N0 is from %d to "
                         "%d dB, not %g",
                         ceil(100 * least) / 100, floor(100 * most) / 100, point->rate,
                         PFI_MIN_EBN0, PFI_MAX_EBN0, point->esn0);
}

/* Each warning is given once in a sweep. Two bits have no magnitude that could saturate. */
static void warn_of_gain(const run_point *point) {
    static const double nearly_all = 2.0 / 3, most_of_them = 0.5;
    static bool told_low, told_high;
    /* The sum of repeated values is a multiple of one with less noise. */
    const double times = pfi_nr_repetitions(&point->link.nr);
    pfi_system system = point_system(point, NULL);
    system.link.gain *= times;
    const double usual = default_gain(point), gain = point->link.gain;
    const int limit = pfi_most_llr(point->decoder.channel_bits);
    pfi_law law;
    pfi_law_of_channel(&law, &system, times * point_payload_rate(point));
    const double zeros = (double)pfi_masses(&law)[0],
                 saturated = (double)(pfi_masses(&law)[limit] + pfi_masses(&law)[-limit]);
    const bool is_low = !told_low && zeros > nearly_all,
               is_high = !told_high && gain > usual && limit > 1 && saturated > most_of_them;
    if (!is_low && !is_high) return;
    *(is_low ? &told_low : &told_high) = true;
    console_warning("with --gain %g and %s, %.0f%% of the channel's LLRs %s, which raises the FER. "
                    "The default gain for these widths%s is %g",
                    gain, noise_title(point).text, 100 * (is_low ? zeros : saturated),
                    is_low ? "round to 0" : phrase_of("saturate at -%d or %d", limit, limit).text,
                    pfi_is_list(&point->decoder) ? " and this rate" : "", usual);
}

/* At a low rate the messages saturate long before the channel's LLRs do. */
static void warn_of_list_gain(const run_point *point) {
    static bool told;
    const double usual = default_gain(point);
    if (told || usual == pfi_default_gain(&point->decoder) || point->link.gain <= 2 * usual) return;
    told = true;
    console_warning("with --gain %g, a list's messages saturate while they are still in doubt, "
                    "which raises the FER. The default gain for these widths and this rate is %g",
                    point->link.gain, usual);
}

bool check_channel(settings *self, const run_point *point, pfi_error *error) {
    const pfi_decoder *decoder = &point->decoder;
    const pfi_channel channel = point->link.channel;
    const bool decodes_llrs = self->given->command == DECODE && pfi_is_soft(decoder);
    if (!decodes_llrs && (!check_misfits(self, channel, error) ||
                          !check_noise(self, channel, error) || !check_esn0(self, point, error)))
        return false;
    if (channel == PFI_BEC && !decodes_llrs) {
        return !pfi_is_soft(decoder) ||
               PFI_REFUSE(
                   error,
                   "must be 2 on the channel bec, not %u; for 3 to 8, give --ebn0 or --channel bsc",
                   decoder->q) ||
               blame_option(self, OPT_Q, error);
    }
    if (!pfi_check_soft(decoder, &point->link, error))
        return blame_option(self, pfi_is_soft(decoder) ? OPT_CHANNEL_BITS : OPT_Q, error);
    const bool searches = self->given->command == BLOCKLENGTH;
    if (self->given->command != DECODE &&
        !pfi_check_length(searches ? self->max_length : point->decoder.length, 1,
                          PFI_MAX_SOFT_LENGTH, error)) {
        pfi_error_context(error, "on the channel %s", channel_names[channel]);
        return blame_option(self,
                            searches                     ? OPT_MAX_LENGTH
                            : is_given(self, OPT_LENGTH) ? OPT_LENGTH
                                                         : OPT_CODE,
                            error);
    }
    if (!decodes_llrs && is_given(self, OPT_GAIN) && !seeks_ebn0(self)) {
        warn_of_gain(point);
        warn_of_list_gain(point);
    }
    if (assumes_awgn(self, point) && (point == self->points || !pfi_is_soft(&point[-1].decoder)))
        console_note("no channel was given, so the code and its FER are for awgn at %g dB; use "
                     "--ebn0 for another Eb/N0",
                     area_ebn0);
    return true;
}
