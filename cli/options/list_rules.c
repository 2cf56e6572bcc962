#include "cli/options/list_rules.h"

#include "base/bits.h"
#include "cli/output/console.h"
#include "code/crc.h"
#include "files/read.h"
#include "model/defaults.h"

void fill_list(const settings *self, run_point *point) {
    if (!is_given(self, OPT_LIST)) point->decoder.list = pfi_default_list(&point->link);
}

/* The user who gave only --crc or --nr may not know that it has selected a list. */
static const char *decoder_name(const settings *self) {
    return is_given(self, OPT_LIST) ? "a list decoder"
           : is_given(self, OPT_NR) ? "the list decoder that --nr selects"
                                    : "the list decoder that --crc selects";
}

static bool check_length(settings *self, const run_point *point, pfi_error *error) {
    const uint32_t length = point->decoder.length;
    return (length >= PFI_MIN_LIST_LENGTH && length <= PFI_MAX_LIST_LENGTH) ||
           REFUSE_OPTION(self, is_given(self, OPT_LENGTH) ? OPT_LENGTH : OPT_CODE, error,
                         "N must be a power of two from %d to %d for %s, not %u",
                         PFI_MIN_LIST_LENGTH, PFI_MAX_LIST_LENGTH, decoder_name(self), length);
}

static bool check_payload(settings *self, const run_point *point, pfi_error *error) {
    const uint32_t length = point->decoder.length, crc_bits = pfi_crc_bits(point->link.crc);
    const char *crc = crc_names[point->link.crc];
    if (crc_bits == 0 || (point->info_bits > crc_bits && point->info_bits <= length)) return true;
    if (length <= crc_bits)
        return REFUSE_OPTION(self, OPT_CRC, error,
                             "%s takes %u of the information bits, so N must be from %u to %d, not "
                             "%u",
                             crc, crc_bits, 2U << pfi_log2(crc_bits), PFI_MAX_LIST_LENGTH, length);
    const option_id source = is_given(self, OPT_INFO_BITS) ? OPT_INFO_BITS
                             : is_given(self, OPT_RATE)    ? OPT_RATE
                             : is_given(self, OPT_CODE)    ? OPT_CODE
                                                           : OPT_CRC;
    return REFUSE_OPTION(self, source, error,
                         "K counts the payload and the %u bits of --crc %s, so it must be from %u "
                         "to N = %u, not %u%s",
                         crc_bits, crc, crc_bits + 1, length, point->info_bits,
                         source == OPT_CRC ? ", which the default rate gives. Give -K" : "");
}

static bool check_messages(settings *self, const run_point *point, pfi_error *error) {
    const command_id command = self->given->command;
    /* A code serves on any channel, whichever it was constructed for. */
    if (command == ENCODE || command == CONSTRUCT) return true;
    if (command != DECODE && point->link.channel == PFI_BEC) {
        const option_id cause = is_given(self, OPT_CHANNEL) ? OPT_CHANNEL
                                : is_given(self, OPT_LIST)  ? OPT_LIST
                                                            : OPT_CRC;
        return REFUSE_OPTION(self, cause, error,
                             "%s ranks its paths by soft messages, which the channel bec does not "
                             "give. Give --ebn0, --esn0, or --channel bsc with -p",
                             decoder_name(self));
    }
    return pfi_is_soft(&point->decoder) ||
           REFUSE_OPTION(self, OPT_Q, error,
                         "must be from %d to %d for %s, which ranks its paths by soft messages, "
                         "not %u",
                         PFI_MIN_SOFT_BITS, PFI_MAX_SOFT_BITS, decoder_name(self),
                         point->decoder.q);
}

static bool check_choices(settings *self, const run_point *point, pfi_error *error) {
    static const char no_rare_frames[] =
        "Rare frames are drawn from the exact error probability of each bit, which a list lacks";
    const struct {
        bool is_broken;
        option_id option;
        const char *legal, *given, *reason;
    } rules[] = {
        {point->decoder.schedule != PFI_SKIP, OPT_SCHEDULE, "skip",
         schedule_names[point->decoder.schedule],
         "A list forks at each information bit, and descends into no frozen subtree"},
        {point->decoder.guard == PFI_GUARD_FULL, OPT_GUARD, "none or control", "full",
         "Its CRC takes the place of the full guard's check bits"},
        {point->engine == ENGINE_RARE, OPT_ENGINE, "fast or model", "rare", no_rare_frames},
        {self->rare_stimulus != 0, OPT_STIMULUS, "random", "rare", no_rare_frames}};
    for (size_t k = 0; k < PFI_COUNT(rules); k++) {
        if (rules[k].is_broken)
            return REFUSE_OPTION(self, rules[k].option, error, "must be %s for %s, not %s. %s",
                                 rules[k].legal, decoder_name(self), rules[k].given,
                                 rules[k].reason);
    }
    return true;
}

/* Papers on list decoding mostly give the payload's rate, which -R is not. */
static void note_rate(const settings *self, const run_point *point) {
    static bool noted;
    if (noted || !is_given(self, OPT_RATE) || point->link.crc == PFI_NO_CRC) return;
    noted = true;
    console_note("-R gives K, which includes the CRC, so K = %u leaves a payload of %u bits",
                 point->info_bits, pfi_payload_bits(point->info_bits, point->link.crc));
}

/* Synthesis reads the sources of one decoder for the whole sweep. */
static bool check_same_decoder(settings *self, const run_point *point, pfi_error *error) {
    const command_id command = self->given->command;
    return (command != AREA && command != UPSETS) ||
           pfi_is_list(&point->decoder) == pfi_is_list(&self->points[0].decoder) ||
           REFUSE_OPTION(
               self, OPT_CRC, error,
               "none selects the SC decoder and a CRC the list decoder, but a sweep of %s "
               "has only one of them. Give --list, or run the two separately",
               command_name(command));
}

bool check_list(settings *self, const run_point *point, pfi_error *error) {
    if (!check_same_decoder(self, point, error)) return false;
    if (!pfi_is_list(&point->decoder)) return true;
    if (!check_length(self, point, error) || !check_payload(self, point, error) ||
        !check_messages(self, point, error) || !check_choices(self, point, error))
        return false;
    note_rate(self, point);
    return true;
}

void warn_of_configuration(const settings *self, const pfi_code_file *file,
                           const run_point *point) {
    pfi_configuration stated;
    if (!pfi_code_file_configuration(file, &stated)) return;
    if (stated.variant != PFI_CRC_ALONE || stated.log_length != 0) {
        console_warning(
            "%s: its configuration word is that of a 5G NR block, but only the mask is taken from "
            "the file. The code then has no rate matching, interleaver, RNTI or parity-check bits. "
            "For the whole block, give --nr, -A and -E in place of --code",
            self->given->text[OPT_CODE]);
        return;
    }
    if (stated.crc == point->link.crc || !command_takes(self->given->command, OPT_CRC) ||
        self->axes[OPT_CRC].count > 1)
        return;
    console_warning("%s: its configuration word is for --crc %s, but this command has --crc %s. "
                    "Only the mask is taken from the file",
                    self->given->text[OPT_CODE], crc_names[stated.crc], crc_names[point->link.crc]);
}
