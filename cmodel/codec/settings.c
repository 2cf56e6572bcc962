#include "codec/settings.h"

#include "base/bits.h"
#include "base/error.h"
#include "base/point.h"
#include "model/defaults.h"

#include <float.h>
#include <math.h>

static const double none = (double)NAN;

static bool is_whole(double value) { return value == floor(value); }
static bool is_power_of_two(double value) {
    return is_whole(value) && pfi_is_power_of_two((uint64_t)value);
}
static bool is_list_size(double value) { return value == 0 || is_power_of_two(value); }

/* PFI_NO_CRC also if there is none of that size. */
static pfi_crc crc_of(double bits) {
    pfi_crc crc = PFI_CRC_24C;
    while (crc != PFI_NO_CRC && pfi_crc_bits(crc) != bits) crc--;
    return crc;
}
static bool is_crc_size(double value) { return pfi_crc_bits(crc_of(value)) == value; }

#define RULE(setting, ...) [setting] = {#setting, __VA_ARGS__}
static const struct {
    const char *name, *legal;
    double least, most;
    bool (*fits)(double value); /* NULL for any number between those */
} rules[PFI_SETTING_COUNT] = {
    RULE(PFI_CODEC_PES, "a power of two from 1 to N/2", 1, PFI_MAX_LENGTH, is_power_of_two),
    RULE(PFI_CODEC_SCHEDULE, "PFI_SKIP, PFI_FULL or PFI_FAST", 0, PFI_FAST, is_whole),
    RULE(PFI_CODEC_PROTECT, "a whole number from 0 to log2(N) + 1", 0, PFI_MAX_LEVELS + 1,
         is_whole),
    RULE(PFI_CODEC_SCHEME, "PFI_IDEAL, PFI_DUP, PFI_TRIPLE or PFI_TMR", 0, PFI_TMR, is_whole),
    RULE(PFI_CODEC_LIST, "0, 1, 2, 4 or 8", 0, PFI_MAX_LIST, is_list_size),
    RULE(PFI_CODEC_CRC, "0, 6, 11, 16 or 24", 0, PFI_CRC_REGISTER_BITS, is_crc_size),
    RULE(PFI_CODEC_KEEPS_CRC, "0 or 1", 0, 1, is_whole),
    RULE(PFI_CODEC_Q, "a whole number from 2 to 8", PFI_ERASURE_BITS, PFI_MAX_SOFT_BITS, is_whole),
    RULE(PFI_CODEC_CHANNEL_BITS, "a whole number from 2 to Q", 2, PFI_MAX_SOFT_BITS, is_whole),
    RULE(PFI_CODEC_GAIN, "above 0 and at most 1e6", DBL_MIN, PFI_MAX_GAIN, NULL),
    RULE(PFI_CODEC_CHANNEL, "PFI_BEC, PFI_AWGN or PFI_BSC", 0, PFI_BSC, is_whole),
    RULE(PFI_CODEC_PROBABILITY, "from 0 to 1", 0, 1, NULL),
    RULE(PFI_CODEC_EBN0, "from -20 to 30 dB", PFI_MIN_EBN0, PFI_MAX_EBN0, NULL),
    RULE(PFI_CODEC_DELTA, "from 0 to 1", 0, 1, NULL),
    RULE(PFI_CODEC_CORE_LENGTH, "a power of two from 32 to 4096", PFI_LEAST_SHORT_LENGTH,
         PFI_MAX_LIST_LENGTH, is_power_of_two)};

static bool is_known(pfi_codec_setting setting, pfi_error *error) {
    return (unsigned)setting < PFI_SETTING_COUNT ||
           PFI_REFUSE(error, "the setting must be from 0 to %d in libpolarfi %s, not %d",
                      PFI_SETTING_COUNT - 1, PFI_VERSION, (int)setting);
}

bool pfi_settings_set(pfi_settings *self, pfi_codec_setting setting, double value,
                      pfi_error *error) {
    if (!is_known(setting, error)) return false;
    if (!(value >= rules[setting].least && value <= rules[setting].most) ||
        (rules[setting].fits != NULL && !rules[setting].fits(value)))
        return PFI_REFUSE(error, "%s must be %s, not %g", rules[setting].name, rules[setting].legal,
                          value);
    self->values[setting] = value;
    self->is_set[setting] = true;
    return true;
}

bool pfi_settings_unset(pfi_settings *self, pfi_codec_setting setting, pfi_error *error) {
    if (!is_known(setting, error)) return false;
    self->values[setting] = 0;
    self->is_set[setting] = false;
    return true;
}

static void suggest(pfi_settings *all, pfi_codec_setting setting, double value) {
    if (!all->is_set[setting]) all->values[setting] = value;
}

static double or_zero(double value) { return isnan(value) ? 0 : value; }

static pfi_system system_of(const double *values, pfi_code_outline code) {
    return (pfi_system){{.length = (uint32_t)or_zero(values[PFI_CODEC_CORE_LENGTH]),
                         .pes = (uint32_t)or_zero(values[PFI_CODEC_PES]),
                         .protect = (unsigned)values[PFI_CODEC_PROTECT],
                         .scheme = (pfi_scheme)values[PFI_CODEC_SCHEME],
                         .schedule = (pfi_schedule)values[PFI_CODEC_SCHEDULE],
                         .q = (unsigned)or_zero(values[PFI_CODEC_Q]),
                         .channel_bits = (unsigned)or_zero(values[PFI_CODEC_CHANNEL_BITS]),
                         .list = (unsigned)values[PFI_CODEC_LIST]},
                        {.channel = (pfi_channel)values[PFI_CODEC_CHANNEL],
                         .p = or_zero(values[PFI_CODEC_PROBABILITY]),
                         .ebn0 = or_zero(values[PFI_CODEC_EBN0]),
                         .gain = or_zero(values[PFI_CODEC_GAIN]),
                         .crc = crc_of(values[PFI_CODEC_CRC]),
                         .nr = code.block != NULL ? code.block->block : (pfi_nr_block){0}},
                        .delta = values[PFI_CODEC_DELTA]};
}

/* A list's widths and gain follow from its payload, so it has none until it has a payload. */
static void suggest_converter(pfi_settings *all, pfi_code_outline code) {
    const double *values = all->values;
    pfi_system system = system_of(values, code);
    const bool is_soft = system.link.channel != PFI_BEC,
               is_open =
                   pfi_is_list(&system.decoder) && code.block == NULL &&
                   (code.length == 0 || pfi_payload_bits(code.info_bits, system.link.crc) == 0);
    if (!is_soft) suggest(all, PFI_CODEC_Q, PFI_ERASURE_BITS);
    else suggest(all, PFI_CODEC_Q, is_open ? none : pfi_default_bits(&system, code.info_bits));
    suggest(all, PFI_CODEC_CHANNEL_BITS, values[PFI_CODEC_Q]);
    system = system_of(values, code);
    suggest(all, PFI_CODEC_GAIN,
            is_soft && !is_open ? pfi_default_link_gain(&system, code.info_bits) : none);
}

/* A default may follow from those above it. The ones that are left out are 0. */
static pfi_settings with_defaults(const pfi_settings *self, pfi_code_outline code) {
    pfi_settings all = *self;
    const double *values = all.values;
    if (code.block != NULL) {
        suggest(&all, PFI_CODEC_CORE_LENGTH, PFI_DEFAULT_LENGTH);
        suggest(&all, PFI_CODEC_CRC, pfi_crc_bits(code.block->configuration.crc));
    } else {
        suggest(&all, PFI_CODEC_CORE_LENGTH, code.length > 0 ? code.length : none);
    }
    const pfi_system so_far = system_of(values, code);
    const uint32_t length = so_far.decoder.length;
    suggest(&all, PFI_CODEC_PES, length > 0 ? pfi_default_pes(length) : none);
    suggest(&all, PFI_CODEC_LIST, pfi_default_list(&so_far.link));
    const bool is_soft = self->is_set[PFI_CODEC_EBN0] || values[PFI_CODEC_LIST] > 0 ||
                         values[PFI_CODEC_Q] > PFI_ERASURE_BITS;
    suggest(&all, PFI_CODEC_CHANNEL, is_soft ? PFI_AWGN : PFI_BEC);
    suggest(&all, PFI_CODEC_PROBABILITY, values[PFI_CODEC_CHANNEL] == PFI_BEC ? 0.5 : none);
    suggest(&all, PFI_CODEC_EBN0, none);
    suggest_converter(&all, code);
    return all;
}

double pfi_settings_get(const pfi_settings *self, pfi_code_outline code,
                        pfi_codec_setting setting) {
    return is_known(setting, NULL) ? with_defaults(self, code).values[setting] : none;
}

pfi_configuration pfi_settings_configuration(const pfi_settings *self, pfi_code_outline code) {
    pfi_configuration configuration = {.crc = crc_of(self->values[PFI_CODEC_CRC])};
    if (code.block != NULL) configuration = code.block->configuration;
    configuration.keeps_crc = self->values[PFI_CODEC_KEEPS_CRC] > 0;
    return configuration;
}

/* A setting that has no effect is more likely a mistake than meant. */
static bool check_misfits(const pfi_settings *all, bool has_block, pfi_error *error) {
    const double *values = all->values, channel = values[PFI_CODEC_CHANNEL];
    static const char for_soft[] = "needs the channel PFI_AWGN or PFI_BSC",
                      for_lists[] = "needs a list decoder, so PFI_CODEC_LIST must be 1, 2, 4 or 8";
    const bool is_sc = values[PFI_CODEC_LIST] == 0;
    const struct {
        pfi_codec_setting setting;
        bool is_idle;
        const char *complaint;
    } misfits[] = {
        {PFI_CODEC_CORE_LENGTH, !has_block,
         "needs an NR block, as any other code has a core of its own length"},
        {PFI_CODEC_CRC, has_block, "must not be set for an NR block, which has its own CRC"},
        {PFI_CODEC_LIST, has_block && is_sc, "must be 1, 2, 4 or 8 for an NR block"},
        {PFI_CODEC_CHANNEL, has_block && channel != PFI_AWGN, "must be PFI_AWGN for an NR block"},
        {PFI_CODEC_CRC, is_sc && values[PFI_CODEC_CRC] > 0, for_lists},
        {PFI_CODEC_KEEPS_CRC, is_sc && values[PFI_CODEC_KEEPS_CRC] > 0, for_lists},
        {PFI_CODEC_EBN0, channel != PFI_AWGN, "needs the channel PFI_AWGN"},
        {PFI_CODEC_PROBABILITY, channel == PFI_AWGN, "needs the channel PFI_BEC or PFI_BSC"},
        {PFI_CODEC_Q, channel == PFI_BEC && values[PFI_CODEC_Q] > PFI_ERASURE_BITS,
         "must be 2 on the channel PFI_BEC"},
        {PFI_CODEC_CHANNEL_BITS,
         channel == PFI_BEC && values[PFI_CODEC_CHANNEL_BITS] > PFI_ERASURE_BITS,
         "must be 2 on the channel PFI_BEC"},
        {PFI_CODEC_GAIN, channel == PFI_BEC, for_soft}};
    for (size_t k = 0; k < PFI_COUNT(misfits); k++) {
        if (all->is_set[misfits[k].setting] && misfits[k].is_idle)
            return PFI_REFUSE(error, "%s %s", rules[misfits[k].setting].name, misfits[k].complaint);
    }
    return true;
}

bool pfi_settings_describe(const pfi_settings *self, pfi_code_outline code, pfi_system *system,
                           pfi_error *error) {
    const pfi_settings all = with_defaults(self, code);
    const bool is_soft = all.values[PFI_CODEC_CHANNEL] != PFI_BEC;
    *system = system_of(all.values, code);
    if (!pfi_check_length(code.length, 2, is_soft ? PFI_MAX_SOFT_LENGTH : PFI_MAX_LENGTH, error) ||
        !pfi_check_info_bits(code.length, code.info_bits, error) ||
        !check_misfits(&all, code.block != NULL, error) ||
        !pfi_check_payload(code.info_bits, system->link.crc, error))
        return false;
    if (system->decoder.length < code.length)
        return PFI_REFUSE(error,
                          "PFI_CODEC_CORE_LENGTH must be from this block's N = %u to %d, not %u",
                          code.length, PFI_MAX_LIST_LENGTH, system->decoder.length);
    return pfi_decoder_check(&system->decoder, error) &&
           pfi_check_soft(&system->decoder, &system->link, error);
}

bool pfi_settings_have_noise(const pfi_settings *self, pfi_code_outline code, pfi_error *error) {
    const pfi_settings all = with_defaults(self, code);
    const pfi_codec_setting noise =
        all.values[PFI_CODEC_CHANNEL] == PFI_AWGN ? PFI_CODEC_EBN0 : PFI_CODEC_PROBABILITY;
    return !isnan(all.values[noise]) ||
           PFI_REFUSE(error, "the channel has no noise yet, so set %s %s", rules[noise].name,
                      rules[noise].legal);
}
