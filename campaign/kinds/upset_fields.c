#include "campaign/kinds/upset_fields.h"

#include <math.h>

#define IN_ROW(member, ...) FIELD(upset_row, member, #member, __VA_ARGS__)
#define ROW_COUNT(member, key) \
    FIELD(upset_row, counts.member, key, FIELD_COUNT, ROLE_SHARD, .most = PFI_MAX_FRAMES)
#define HARM_IN_ROW \
    ROW_COUNT(of[HARMFUL], "harmful"), \
        FIELD(upset_row, counts.first[HARMFUL], "first_harmful", FIELD_INDEX, ROLE_SHARD)
#define DECODER_COUNTS \
    ROW_COUNT(upsets, "upsets"), ROW_COUNT(of[MASKED], "masked"), \
        ROW_COUNT(of[FLAGGED], "flagged"), ROW_COUNT(of[SILENT], "silent"), \
        ROW_COUNT(of[HANG], "hang"), ROW_COUNT(of[LASTING], "lasting"), HARM_IN_ROW
#define RECORDED_COUNTS \
    ROW_COUNT(upsets, "upsets"), ROW_COUNT(of[MASKED], "masked"), ROW_COUNT(of[LATENT], "latent"), \
        ROW_COUNT(of[FLAGGED], "flagged"), ROW_COUNT(of[SILENT], "silent"), \
        ROW_COUNT(of[WRONG], "wrong"), HARM_IN_ROW
#define NAME_IN_ROW IN_ROW(name, FIELD_TEXT, ROLE_PREPARED)
#define FLOPS_IN_ROW IN_ROW(flops, FIELD_COUNT, ROLE_PREPARED)
#define REGISTER_IN_ROW NAME_IN_ROW, IN_ROW(block, FIELD_TEXT, ROLE_PREPARED), FLOPS_IN_ROW
#define CYCLES_IN_ROW \
    IN_ROW(first_cycle, FIELD_COUNT, ROLE_PREPARED), IN_ROW(last_cycle, FIELD_COUNT, ROLE_PREPARED)

static const field register_fields[] = {REGISTER_IN_ROW, DECODER_COUNTS, {0}};
static const field block_fields[] = {NAME_IN_ROW, FLOPS_IN_ROW, DECODER_COUNTS, {0}};
static const field cycle_fields[] = {CYCLES_IN_ROW, DECODER_COUNTS, {0}};
static const field recorded_register_fields[] = {REGISTER_IN_ROW, RECORDED_COUNTS, {0}};
static const field recorded_block_fields[] = {NAME_IN_ROW, FLOPS_IN_ROW, RECORDED_COUNTS, {0}};
static const field recorded_cycle_fields[] = {CYCLES_IN_ROW, RECORDED_COUNTS, {0}};

#define AS(member, ...) FIELD(upset_result, member, __VA_ARGS__)
#define OWN(member, ...) AS(member, #member, __VA_ARGS__)
#define ROWS(member, table) \
    OWN(member, FIELD_ROWS, ROLE_PREPARED, .row_fields = (table), .row_size = sizeof(upset_row))
#define COUNT(outcome, key) \
    AS(counts.of[outcome], key, FIELD_COUNT, ROLE_SHARD, .most = PFI_MAX_FRAMES)
#define RATE(outcome, member, key, presence) \
    AS(rates[outcome].member, key, FIELD_REAL, ROLE_SHARD, presence)
#define RATES(outcome, key) \
    RATE(outcome, share, key "_share", OPTIONAL), RATE(outcome, low, key "_ci_low", OPTIONAL), \
        RATE(outcome, high, key "_ci_high", OPTIONAL), RATE(outcome, fit, key "_fit", IF_SET), \
        RATE(outcome, fit_low, key "_fit_low", IF_SET), \
        RATE(outcome, fit_high, key "_fit_high", IF_SET), \
        AS(counts.first[outcome], "first_" key, FIELD_INDEX, ROLE_SHARD)

#define FIELDS_OF_UPSETS \
    AS(type, "upset", FIELD_NAME, ROLE_SETTING, .names = upset_names), \
        OWN(exhaustive, FIELD_FLAG, ROLE_SETTING), OWN(only, FIELD_TEXT, ROLE_SETTING, IF_SET), \
        OWN(fail_on, FIELD_TEXT, ROLE_SETTING, IF_SET), \
        OWN(fit_per_mbit, FIELD_REAL, ROLE_SETTING, IF_SET)
#define FIELDS_OF_NETLIST \
    OWN(netlist_agrees, FIELD_FLAG, ROLE_PREPARED), OWN(flops, FIELD_COUNT, ROLE_PREPARED), \
        OWN(netlist_flops, FIELD_COUNT, ROLE_PREPARED), \
        OWN(cycles, FIELD_COUNT, ROLE_PREPARED, .most = UINT32_MAX), \
        TALLY_FIELD(trials, "upsets", REQUIRED)
#define FIELDS_OF_RUN \
    FIELDS_OF_VERDICT, COMMON_FIELD(failure, FIELD_TEXT, ROLE_SHARD, IF_SET), FIELDS_OF_REPLAY, \
        OWN(replayed, FIELD_TEXT, ROLE_SHARD, IF_SET), \
        AS(common.max_trials, "max_upsets", FIELD_COUNT, ROLE_PREPARED, .most = PFI_MAX_FRAMES), \
        AS(common.block_trials, "block_upsets", FIELD_COUNT, ROLE_PREPARED, .most = UINT32_MAX), \
        AS(common.progress.next_trial, "next_upset", FIELD_COUNT, ROLE_SHARD), FIELD_OF_END, \
        FIELDS_OF_SHARD, FIELDS_OF_VERSION, OWN(yosys_version, FIELD_TEXT, ROLE_ORIGIN), \
        OWN(rtl_hash, FIELD_TEXT, ROLE_ORIGIN)
#define FIELD_OF_BURST OWN(burst, FIELD_COUNT, ROLE_SETTING, IF_SET, .most = MOST_BURST)

/* New keys go last, so that CSV columns stay where they are. */
static const field listed[] = {
    FIELDS_OF_NAME,
    POINT_KEYS("N K rate p protect scheme construction design_p design_delta"),
    FIELDS_OF_SEED,
    POINT_KEYS("P schedule"),
    FIELDS_OF_UPSETS,
    OWN(watchdog, FIELD_COUNT, ROLE_SETTING, IF_SET),
    OWN(top, FIELD_TEXT, ROLE_PREPARED),
    FIELDS_OF_NETLIST,
    COUNT(MASKED, "masked"),
    COUNT(FLAGGED, "flagged"),
    COUNT(SILENT, "silent"),
    COUNT(HANG, "hang"),
    COUNT(LASTING, "lasting"),
    COUNT(HARMFUL, "harmful"),
    RATES(MASKED, "masked"),
    RATES(FLAGGED, "flagged"),
    RATES(SILENT, "silent"),
    RATES(HANG, "hang"),
    RATES(LASTING, "lasting"),
    RATES(HARMFUL, "harmful"),
    FIELDS_OF_RUN,
    POINT_KEYS("code"),
    FIELDS_OF_REPORT,
    ROWS(blocks, block_fields),
    ROWS(registers, register_fields),
    ROWS(by_cycle, cycle_fields),
    POINT_KEYS("guard during"),
    OWN(pile_up, FIELD_COUNT, ROLE_SETTING, IF_SET, .most = MOST_PILED_UPSETS),
    FIELD_OF_BURST,
    POINT_KEYS(CHANNEL_KEYS),
    TALLY_FIELD(mismatches, "mismatches", IF_SET),
    TALLY_FIELD(first_mismatch, "first_mismatch", REQUIRED, upset_has_mismatch),
    OWN(reference, FIELD_NAME, ROLE_SETTING, IF_SET, .names = reference_names),
    {0}};

#define RECORDED(member, ...) AS(recorded.member, #member, __VA_ARGS__)

/* A waveform is known by its hash, as its path may differ from one machine to the next. */
const field recorded_fields[] = {
    FIELDS_OF_NAME,
    OWN(top, FIELD_TEXT, ROLE_SETTING),
    RECORDED(parameters, FIELD_TEXT, ROLE_SETTING, IF_SET),
    RECORDED(waveform, FIELD_TEXT, ROLE_VERDICT),
    RECORDED(scope, FIELD_TEXT, ROLE_PREPARED),
    RECORDED(clock, FIELD_TEXT, ROLE_PREPARED),
    RECORDED(first_cycle, FIELD_COUNT, ROLE_PREPARED, .most = UINT32_MAX),
    RECORDED(last_cycle, FIELD_INDEX, ROLE_PREPARED, .most = UINT32_MAX),
    RECORDED(window, FIELD_COUNT, ROLE_SETTING, IF_SET),
    RECORDED(valid, FIELD_TEXT, ROLE_SETTING, IF_SET),
    RECORDED(ignore, FIELD_TEXT, ROLE_SETTING, IF_SET),
    RECORDED(alarm, FIELD_TEXT, ROLE_SETTING, IF_SET),
    RECORDED(alarm_delay, FIELD_COUNT, ROLE_SETTING, IF_SET),
    FIELDS_OF_SEED,
    FIELDS_OF_UPSETS,
    FIELD_OF_BURST,
    RECORDED(waveform_cycles, FIELD_COUNT, ROLE_PREPARED),
    RECORDED(unknown_inputs, FIELD_COUNT, ROLE_PREPARED),
    FIELDS_OF_NETLIST,
    COUNT(MASKED, "masked"),
    COUNT(LATENT, "latent"),
    COUNT(FLAGGED, "flagged"),
    COUNT(SILENT, "silent"),
    COUNT(WRONG, "wrong"),
    COUNT(HARMFUL, "harmful"),
    RATES(MASKED, "masked"),
    RATES(LATENT, "latent"),
    RATES(FLAGGED, "flagged"),
    RATES(SILENT, "silent"),
    RATES(HARMFUL, "harmful"),
    AS(recorded.coverage.share, "diagnostic_coverage", FIELD_REAL, ROLE_SHARD, IF_SET),
    AS(recorded.coverage.low, "diagnostic_coverage_ci_low", FIELD_REAL, ROLE_SHARD, IF_SET),
    AS(recorded.coverage.high, "diagnostic_coverage_ci_high", FIELD_REAL, ROLE_SHARD, IF_SET),
    FIELDS_OF_RUN,
    RECORDED(waveform_hash, FIELD_TEXT, ROLE_ORIGIN),
    FIELDS_OF_REPORT,
    ROWS(blocks, recorded_block_fields),
    ROWS(registers, recorded_register_fields),
    ROWS(by_cycle, recorded_cycle_fields),
    {0}};

field upset_fields[MOST_FIELDS];
upset_result upset_blank = {.reference = REFERENCE_UNSAID, .fit_per_mbit = (double)NAN};

__attribute__((constructor)) static void make_tables(void) {
    point_expand_fields(upset_fields, listed, offsetof(upset_result, point));
    upset_blank.point = usual_point(ENGINE_RTL);
}
