#include "cli/options/channel.h"

#include "base/point.h"
#include "cli/output/console.h"

enum { DEFAULT_SOFT_BITS = 6 };
static const double default_p = 0.5, area_ebn0 = 2.5;

static bool names_a_channel(const settings *own) {
    return is_given(own, OPT_CHANNEL) || is_given(own, OPT_EBN0) || is_given(own, OPT_DESIGN_EBN0);
}

/* A core's size does not depend on the channel, so -Q is enough to ask for it. */
static bool assumes_awgn(const settings *own, const sweep_point *point) {
    return own->given->command == AREA && !names_a_channel(own) && !is_given(own, OPT_ERASURE) &&
           !is_given(own, OPT_DESIGN_P) && axis_value(own, point, OPT_Q, 0) > PFI_ERASURE_BITS;
}

static pfi_channel choose_channel(const settings *own, const sweep_point *point) {
    if (is_given(own, OPT_CHANNEL)) return (pfi_channel)own->channel;
    if (names_a_channel(own) || assumes_awgn(own, point)) return PFI_AWGN;
    /* `decode` has frames in place of a channel, so any soft one will do. */
    const bool takes_llrs = is_given(own, OPT_Q)
                                ? axis_value(own, point, OPT_Q, 0) > PFI_ERASURE_BITS
                                : is_given(own, OPT_CHANNEL_BITS) || is_given(own, OPT_GAIN);
    return own->given->command == DECODE && takes_llrs ? PFI_BSC : PFI_BEC;
}

void fill_channel(const settings *own, sweep_point *point) {
    pfi_soft *soft = &point->soft;
    soft->channel = choose_channel(own, point);
    soft->q = (unsigned)axis_value(own, point, OPT_Q,
                                   pfi_is_soft(soft) ? DEFAULT_SOFT_BITS : PFI_ERASURE_BITS);
    soft->channel_bits = (unsigned)axis_value(own, point, OPT_CHANNEL_BITS, soft->q);
    soft->gain = axis_value(own, point, OPT_GAIN, pfi_default_gain(soft->q, soft->channel_bits));
    soft->ebn0 = axis_value(
        own, point, OPT_EBN0,
        axis_value(own, point, OPT_DESIGN_EBN0, assumes_awgn(own, point) ? area_ebn0 : 0));
    point->design_ebn0 = axis_value(own, point, OPT_DESIGN_EBN0, soft->ebn0);
    point->p = axis_value(own, point, OPT_ERASURE, soft->channel == PFI_AWGN ? 0 : default_p);
    point->design_p = axis_value(own, point, OPT_DESIGN_P, point->p);
}

static bool check_misfits(settings *own, pfi_channel channel, pfi_error *error) {
    enum { BEC = 1 << PFI_BEC, AWGN = 1 << PFI_AWGN, BSC = 1 << PFI_BSC };
    static const char for_soft[] = "it needs --ebn0 or --channel bsc";
    static const struct {
        option_id option;
        unsigned channels;
        const char *advice;
    } fits[] = {{OPT_ERASURE, BEC | BSC, "--ebn0 sets its noise"},
                {OPT_DESIGN_P, BEC | BSC, "use --design-ebn0"},
                {OPT_EBN0, AWGN, "-p sets its noise"},
                {OPT_DESIGN_EBN0, AWGN, "use --design-p"},
                {OPT_CHANNEL_BITS, AWGN | BSC, for_soft},
                {OPT_GAIN, AWGN | BSC, for_soft},
                {OPT_ERASURES, BEC, "a soft decoder erases no frame, so use --errors"},
                {OPT_ERRORS, AWGN | BSC, "its decoder makes no errors, so use --erasures"}};
    for (size_t k = 0; k < PFI_COUNT(fits); k++) {
        if (!is_given(own, fits[k].option) || (fits[k].channels >> channel & 1) != 0) continue;
        pfi_set_error(error, PFI_BAD_INPUT, "does not fit the channel %s: %s",
                      channel_names[channel],
                      own->given->command == DECODE ? "it needs -Q from 3 to 8" : fits[k].advice);
        return blame_option(own, fits[k].option, error);
    }
    return true;
}

static bool check_noise(settings *own, pfi_channel channel, pfi_error *error) {
    const bool is_awgn = channel == PFI_AWGN;
    const option_id noise = is_awgn ? OPT_EBN0 : OPT_ERASURE,
                    design = is_awgn ? OPT_DESIGN_EBN0 : OPT_DESIGN_P;
    /* A code can be constructed for a channel that it is never used on. */
    if (channel == PFI_BEC || !names_a_channel(own) || is_given(own, noise) ||
        (own->given->command == CONSTRUCT && is_awgn && is_given(own, design)))
        return true;
    pfi_set_error(error, PFI_BAD_INPUT, "the channel %s needs %s", channel_names[channel],
                  is_awgn ? "--ebn0, from -20 to 30 dB" : "-p, the chance of a flip, from 0 to 1");
    return blame_option(own, is_given(own, OPT_CHANNEL) ? OPT_CHANNEL : design, error);
}

bool check_channel(settings *own, const sweep_point *point, pfi_error *error) {
    const pfi_soft *soft = &point->soft;
    if (!check_misfits(own, soft->channel, error) || !check_noise(own, soft->channel, error))
        return false;
    if (!pfi_is_soft(soft)) {
        return soft->q == PFI_ERASURE_BITS ||
               PFI_REFUSE(
                   error,
                   "must be 2 on the channel bec, not %u; for 3 to 8, give --ebn0 or --channel bsc",
                   soft->q) ||
               blame_option(own, OPT_Q, error);
    }
    if (!pfi_check_soft(soft, error))
        return blame_option(own, soft->q == PFI_ERASURE_BITS ? OPT_Q : OPT_CHANNEL_BITS, error);
    const bool searches = own->given->command == BLOCKLENGTH;
    if (own->given->command != DECODE &&
        !pfi_check_length(searches ? own->max_length : point->design.length, 1, PFI_MAX_SOFT_LENGTH,
                          error)) {
        pfi_error_context(error, "on the channel %s", channel_names[soft->channel]);
        return blame_option(own,
                            searches                    ? OPT_MAX_LENGTH
                            : is_given(own, OPT_LENGTH) ? OPT_LENGTH
                                                        : OPT_CODE,
                            error);
    }
    if (assumes_awgn(own, point) && (point == own->points || !pfi_is_soft(&point[-1].soft)))
        console_note(
            "for soft messages, the code and its FER are for awgn at %g dB; --ebn0 sets that",
            area_ebn0);
    return true;
}
