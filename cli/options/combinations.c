#include "cli/options/combinations.h"

static bool check_pairs(settings *self, pfi_error *error) {
    static const struct {
        option_id option, other;
        bool needs; /* or else excludes */
    } rules[] = {
        {OPT_RATE, OPT_INFO_BITS, false},
        {OPT_ESN0, OPT_EBN0, false},
        {OPT_DESIGN_P, OPT_CODE, false},
        {OPT_DESIGN_EBN0, OPT_CODE, false},
        {OPT_DESIGN_DELTA, OPT_CODE, false},
        {OPT_REPLAY, OPT_SHARD, false},
        {OPT_REPLAY, OPT_PLOT, false},
        {OPT_SHARD, OPT_SHARDS, false},
        {OPT_SHARD, OPT_SLURM, false},
        {OPT_TRACE, OPT_NO_LOCKSTEP, false},
        {OPT_CODE_FORMAT, OPT_CODE, true},
        {OPT_CODE_BASE, OPT_CODE, true},
        {OPT_PLOT_X, OPT_PLOT, true},
        {OPT_PLOT_MIN, OPT_PLOT, true},
        {OPT_SBATCH_OPTION, OPT_SLURM, true},
        {OPT_CODE_ARRAY, OPT_CODE, true},
        {OPT_CONSTRUCTION, OPT_CODE, false},
        {OPT_UPSETS, OPT_EXHAUSTIVE, false},
        {OPT_FIT_PER_MBIT, OPT_STUCK_AT, false},
        {OPT_PILE_UP, OPT_EXHAUSTIVE, false},
        {OPT_PILE_UP, OPT_STUCK_AT, false},
        {OPT_PILE_UP, OPT_FIT_PER_MBIT, false},
        {OPT_EXHAUSTIVE, OPT_SIGN_OFF, false},
        {OPT_DURING, OPT_SIGN_OFF, false},
        {OPT_STUCK_AT, OPT_SIGN_OFF, false},
        {OPT_PILE_UP, OPT_SIGN_OFF, false},
        {OPT_BURST, OPT_SIGN_OFF, false},
        {OPT_FAIL_ON, OPT_SIGN_OFF, false},
        {OPT_FIT_PER_MBIT, OPT_SIGN_OFF, false},
        {OPT_PLOT, OPT_SIGN_OFF, false},
        {OPT_REFERENCE, OPT_SIGN_OFF, false},
        {OPT_TOP, OPT_RTL_DIR, true},
        {OPT_ALARM_DELAY, OPT_ALARM, true},
        {OPT_LLR_BITS, OPT_LLR_FORMAT, true},
    };
    for (size_t k = 0; k < PFI_COUNT(rules); k++) {
        const option_id option = rules[k].option;
        /* Without a file to read, the form can only be that of the file that `construct` writes. */
        if (option == OPT_CODE_FORMAT && self->given->command == CONSTRUCT) continue;
        if (!is_given(self, option) || is_given(self, rules[k].other) == rules[k].needs) continue;
        return REFUSE_OPTION(self, option, error, "%s --%s",
                             rules[k].needs ? "needs" : "cannot be given together with",
                             option_table[rules[k].other].name);
    }
    return true;
}

static bool check_top(settings *self, pfi_error *error) {
    const bool has_top = is_given(self, OPT_TOP), is_area = self->given->command == AREA;
    for (option_id option = 0; option < OPTION_COUNT; option++) {
        const bool is_of_sweeps =
            has_top && is_area && (option == OPT_PLOT || option == OPT_PLOT_MIN);
        if (is_given(self, option) && (!option_suits(option, has_top) || is_of_sweeps))
            return REFUSE_OPTION(self, option, error, "%s",
                                 has_top ? "is for a decoder, and cannot be given together with "
                                           "--top. Set a parameter of the top with -G"
                                         : "needs --top");
    }
    return !has_top || is_area || is_given(self, OPT_WAVEFORM) ||
           REFUSE_OPTION(self, OPT_TOP, error,
                         "needs --waveform, with a VCD or an FST from the design's testbench");
}

static bool check_nr(settings *self, pfi_error *error) {
    const bool has_nr = is_given(self, OPT_NR);
    for (option_id option = 0; option < OPTION_COUNT; option++) {
        if (!is_given(self, option) || option_suits_code(option, has_nr)) continue;
        if (!has_nr) return REFUSE_OPTION(self, option, error, "needs --nr bch, dci or uci");
        return REFUSE_OPTION(self, option, error, "cannot be given together with --nr, %s",
                             option == OPT_BIT_ORDER ? "whose bits are in the standard's order"
                             : option == OPT_LENGTH
                                 ? "as -A and -E set the block's N. --core-length sets the core's"
                                 : "which sets the whole code from -A and -E");
    }
    if (self->plot_x != OPTION_COUNT && !option_suits_code(self->plot_x, has_nr))
        return REFUSE_OPTION(self, OPT_PLOT_X, error, "cannot be %s %s --nr",
                             option_table[self->plot_x].name, has_nr ? "with" : "without");
    return !has_nr || !is_given(self, OPT_CHANNEL) || self->channel == PFI_AWGN ||
           REFUSE_OPTION(self, OPT_CHANNEL, error,
                         "must be awgn for --nr, not %s. Rate recovery adds up the values that are "
                         "received, and the list decoder ranks its paths by them",
                         channel_names[self->channel]);
}

bool check_combinations(settings *self, pfi_error *error) {
    return check_top(self, error) && check_nr(self, error) && check_pairs(self, error);
}
