#include "cli/options/channel.h"

#include "base/point.h"
#include "cli/output/console.h"

enum { DEFAULT_SOFT_BITS = 6 };
static const double default_p = 0.5, area_ebn0 = 2.5;

static bool names_a_channel(const settings *self) {
    return is_given(self, OPT_CHANNEL) || is_given(self, OPT_EBN0) ||
           is_given(self, OPT_DESIGN_EBN0);
}

/* A core's size does not depend on the channel, so -Q is enough to ask for it. */
static bool assumes_awgn(const settings *self, const sweep_point *point) {
    return self->given->command == AREA && !names_a_channel(self) && !is_given(self, OPT_ERASURE) &&
           !is_given(self, OPT_DESIGN_P) && axis_value(self, point, OPT_Q, 0) > PFI_ERASURE_BITS;
}

static pfi_channel choose_channel(const settings *self, const sweep_point *point) {
    if (is_given(self, OPT_CHANNEL)) return (pfi_channel)self->channel;
    if (names_a_channel(self) || assumes_awgn(self, point)) return PFI_AWGN;
    /* `decode` has frames in place of a channel, so any soft one will do. */
    const bool takes_llrs = is_given(self, OPT_Q)
                                ? axis_value(self, point, OPT_Q, 0) > PFI_ERASURE_BITS
                                : is_given(self, OPT_CHANNEL_BITS) || is_given(self, OPT_GAIN);
    return self->given->command == DECODE && takes_llrs ? PFI_BSC : PFI_BEC;
}

void fill_channel(const settings *self, sweep_point *point) {
    pfi_soft *soft = &point->soft;
    soft->channel = choose_channel(self, point);
    soft->q = (unsigned)axis_value(self, point, OPT_Q,
                                   pfi_is_soft(soft) ? DEFAULT_SOFT_BITS : PFI_ERASURE_BITS);
    soft->channel_bits = (unsigned)axis_value(self, point, OPT_CHANNEL_BITS, soft->q);
    soft->gain = axis_value(self, point, OPT_GAIN, pfi_default_gain(soft->q, soft->channel_bits));
    soft->ebn0 = axis_value(
        self, point, OPT_EBN0,
        axis_value(self, point, OPT_DESIGN_EBN0, assumes_awgn(self, point) ? area_ebn0 : 0));
    point->design_ebn0 = axis_value(self, point, OPT_DESIGN_EBN0, soft->ebn0);
    point->p = axis_value(self, point, OPT_ERASURE, soft->channel == PFI_AWGN ? 0 : default_p);
    point->design_p = axis_value(self, point, OPT_DESIGN_P, point->p);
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
                {OPT_DESIGN_EBN0, AWGN, "use --design-p"},
                {OPT_CHANNEL_BITS, AWGN | BSC, for_soft},
                {OPT_GAIN, AWGN | BSC, for_soft},
                {OPT_ERASURES, BEC, "a soft decoder erases no frame, so use --errors"},
                {OPT_ERRORS, AWGN | BSC, "its decoder makes no errors, so use --erasures"}};
    for (size_t k = 0; k < PFI_COUNT(fits); k++) {
        if (!is_given(self, fits[k].option) || (fits[k].channels >> channel & 1) != 0) continue;
        pfi_set_error(error, PFI_BAD_INPUT, "does not fit the channel %s: %s",
                      channel_names[channel],
                      self->given->command == DECODE ? "it needs -Q from 3 to 8" : fits[k].advice);
        return blame_option(self, fits[k].option, error);
    }
    return true;
}

static bool check_noise(settings *self, pfi_channel channel, pfi_error *error) {
    const bool is_awgn = channel == PFI_AWGN;
    const option_id noise = is_awgn ? OPT_EBN0 : OPT_ERASURE,
                    design = is_awgn ? OPT_DESIGN_EBN0 : OPT_DESIGN_P;
    /* A code can be constructed for a channel that it is never used on. */
    if (channel == PFI_BEC || !names_a_channel(self) || is_given(self, noise) ||
        (self->given->command == CONSTRUCT && is_awgn && is_given(self, design)))
        return true;
    pfi_set_error(error, PFI_BAD_INPUT, "the channel %s needs %s", channel_names[channel],
                  is_awgn ? "--ebn0, from -20 to 30 dB" : "-p, the chance of a flip, from 0 to 1");
    return blame_option(self, is_given(self, OPT_CHANNEL) ? OPT_CHANNEL : design, error);
}

bool check_channel(settings *self, const sweep_point *point, pfi_error *error) {
    const pfi_soft *soft = &point->soft;
    if (!check_misfits(self, soft->channel, error) || !check_noise(self, soft->channel, error))
        return false;
    if (!pfi_is_soft(soft)) {
        return soft->q == PFI_ERASURE_BITS ||
               PFI_REFUSE(
                   error,
                   "must be 2 on the channel bec, not %u; for 3 to 8, give --ebn0 or --channel bsc",
                   soft->q) ||
               blame_option(self, OPT_Q, error);
    }
    if (!pfi_check_soft(soft, error))
        return blame_option(self, soft->q == PFI_ERASURE_BITS ? OPT_Q : OPT_CHANNEL_BITS, error);
    const bool searches = self->given->command == BLOCKLENGTH;
    if (self->given->command != DECODE &&
        !pfi_check_length(searches ? self->max_length : point->design.length, 1,
                          PFI_MAX_SOFT_LENGTH, error)) {
        pfi_error_context(error, "on the channel %s", channel_names[soft->channel]);
        return blame_option(self,
                            searches                     ? OPT_MAX_LENGTH
                            : is_given(self, OPT_LENGTH) ? OPT_LENGTH
                                                         : OPT_CODE,
                            error);
    }
    if (assumes_awgn(self, point) && (point == self->points || !pfi_is_soft(&point[-1].soft)))
        console_note(
            "for soft messages, the code and its FER are for awgn at %g dB; --ebn0 sets that",
            area_ebn0);
    return true;
}
