#include "cli/commands/commands.h"
#include "cli/frame_file.h"
#include "cli/output/console.h"
#include "model/model.h"
#include "nr/chain.h"
#include "tb/verify/build.h"
#include "tb/verify/traffic.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    const pfi_code *code;
    pfi_configuration configuration;
    pfi_input *frame;
    pfi_golden *model; /* NULL when the RTL decodes */
    bench rtl;
    uint64_t seed, threshold, frames;
    uint64_t lines, flagged; /* an NR block has one line for all its frames */
    pfi_nr_plan plan;
    int8_t segments[PFI_NR_MOST_SEGMENTS * PFI_MAX_5G_LENGTH];
} decode_run;

/* The levels above a short block only copy it down, and have no fault sites. */
static bool check_site(const decode_run *self, uint64_t level, uint64_t position,
                       pfi_error *error) {
    const uint32_t length = pfi_code_length(self->code), core_length = self->frame->decoder.length;
    const unsigned first = pfi_log2(core_length / length) + 1, last = pfi_log2(core_length);
    return length == core_length || (level >= first && level <= last && position < length) ||
           PFI_REFUSE(error,
                      "a block of N = %u on a core of N = %u has the levels %u to %u, and the "
                      "positions 0 to %u",
                      length, core_length, first, last, length - 1);
}

static bool add_fault(const decode_run *self, const char *text, pfi_error *error) {
    pfi_input *frame = self->frame;
    phrase copy = phrase_of("%s", text);
    char *rest = copy.text;
    const bool is_list = pfi_is_list(&frame->decoder);
    uint64_t parts[4] = {0};
    size_t count = 0;
    bool ok = true;
    for (; ok && rest != NULL; count++)
        ok = count < (is_list ? 4 : 3) &&
             parse_count(strsep(&rest, ":"), 0, UINT32_MAX, &parts[count], NULL);
    if (!ok || count < 2)
        pfi_set_error(error, PFI_BAD_INPUT, "must be LEVEL:POSITION%s, in whole numbers",
                      is_list ? ", LEVEL:POSITION:COPY or LEVEL:POSITION:COPY:PLACE"
                              : " or LEVEL:POSITION:COPY");
    else if (check_site(self, parts[0], parts[1], error) &&
             pfi_input_force_on(frame, (unsigned)parts[3], (unsigned)parts[0], (uint32_t)parts[1],
                                (unsigned)parts[2], error))
        return true;
    pfi_error_context(error, "--fault %s", text);
    return false;
}

static bool decode_on_rtl(decode_run *self, pfi_decoding *result, pfi_error *error) {
    transfer seen = {.frame = self->frame};
    bench_clear(&self->rtl);
    if (self->threshold != 0) bench_load_seeds(&self->rtl, self->frame);
    const bool ended = bench_run(&self->rtl, &seen, 1, self->code, &(traffic){0});
    *result = (pfi_decoding){.bits = seen.bits,
                             .decoded = seen.user & USER_COUNT,
                             .crc_failed = pfi_is_list(&self->frame->decoder) &&
                                           (seen.user & USER_CRC_FAILED) != 0};
    if (ended && (seen.user & (USER_DROPPED | USER_UPSET)) == 0) return true;
    pfi_set_error(error, PFI_CHECK_FAILED, "the RTL failed: %s",
                  !ended                            ? self->rtl.failure
                  : (seen.user & USER_DROPPED) != 0 ? "it dropped the frame"
                                                    : "it flagged an upset, and there was none");
    return false;
}

static bool decode_frame(decode_run *self, pfi_decoding *result, pfi_error *error) {
    pfi_keyed_words(self->seed, self->frames++, PFI_STREAM_LANE_SEEDS, self->frame->seeds,
                    pfi_decoder_lanes(&self->frame->decoder));
    if (self->model == NULL) return decode_on_rtl(self, result, error);
    pfi_golden_load_seeds(self->model, self->frame);
    *result = pfi_golden_decode(self->model, self->frame);
    return true;
}

static void print_result(decode_run *self, const pfi_decoding *result, uint32_t count,
                         FILE *output) {
    for (uint32_t k = 0; k < count; k++)
        putc_unlocked(k < result->decoded ? '0' + pfi_bit(result->bits, k) : '?', output);
    if (result->crc_failed) fputs(" ?", output);
    self->lines++;
    self->flagged += result->crc_failed;
}

static bool answer_frame(void *context, FILE *output, pfi_error *error) {
    decode_run *self = context;
    pfi_decoding result;
    if (!decode_frame(self, &result, error)) return false;
    print_result(self, &result,
                 pfi_bits_put_out(self->configuration, pfi_code_info_bits(self->code)), output);
    return true;
}

static bool answer_block(void *context, FILE *output, pfi_error *error) {
    decode_run *self = context;
    const pfi_nr_plan *plan = &self->plan;
    uint64_t payload[(PFI_NR_MOST_PAYLOAD + 63) / 64] = {0};
    pfi_decoding block = {.bits = payload, .decoded = plan->block.payload_bits}, frame;
    for (unsigned segment = 0; segment < plan->segments; segment++) {
        memcpy(self->frame->llrs, self->segments + (size_t)segment * plan->length, plan->length);
        if (!decode_frame(self, &frame, error)) return false;
        if (frame.decoded != plan->padded_bits) {
            pfi_set_error(error, PFI_CHECK_FAILED, "the RTL failed: it put out %u bits, and not %u",
                          frame.decoded, plan->padded_bits);
            return false;
        }
        pfi_nr_join(plan, segment, frame.bits, payload);
        block.crc_failed |= frame.crc_failed;
    }
    print_result(self, &block, block.decoded, output);
    return true;
}

static bool start_engine(const settings *self, decode_run *state, pfi_error *error) {
    const run_point *point = &self->points[0];
    const pfi_decoder *decoder = &point->decoder;
    if (self->engine == ENGINE_MODEL) {
        static const option_id for_rtl[] = {OPT_RTL_DIR, OPT_INCLUDE_DIR, OPT_DEFINE,
                                            OPT_VERILATOR_OPTION, OPT_WATCHDOG};
        for (size_t k = 0; k < PFI_COUNT(for_rtl); k++) {
            if (is_given(self, for_rtl[k]))
                return PFI_REFUSE(error, "--%s needs --engine rtl", option_table[for_rtl[k]].name);
        }
        state->model = pfi_golden_create(decoder, state->code, error);
        if (state->model == NULL) return false;
        pfi_golden_set_threshold(state->model, state->threshold);
        pfi_golden_configure(state->model, state->configuration);
        return true;
    }
    rtl_snapshot rtl;
    const rtl_request request = settings_rtl(self);
    const bool found = rtl_snapshot_take(&rtl, &request, error);
    const shim_api *api = found ? rtl_load(&rtl, decoder, false, error) : NULL;
    rtl_snapshot_free(&rtl);
    if (api == NULL) return false;
    if (!api->has_fault_port && (state->threshold != 0 || state->frame->has_forced))
        return PFI_REFUSE(error, RTL_TOP " has no fault port, so it takes neither -d nor --fault");
    bench_open(&state->rtl, api, decoder, state->threshold, state->seed, 0);
    state->rtl.timing = (timing_rules){.untimed = true, .watchdog = self->watchdog};
    state->rtl.configuration = state->configuration;
    bench_load_set(&state->rtl, state->code);
    return true;
}

static bool decode_file(const settings *self, decode_run *state, pfi_error *error) {
    const pfi_system system = point_system(&self->points[0], state->code);
    const bool is_nr = point_is_nr(&self->points[0]);
    const frame_filter filter = {
        .wanted = {.kind = pfi_is_soft(&system.decoder) ? PFI_OF_LLRS : PFI_OF_SYMBOLS,
                   .count = is_nr ? system.link.nr.sent_bits : system.decoder.length,
                   .format = (pfi_llr_format)self->llr_format,
                   .word_bits = self->llr_bits,
                   .system = &system,
                   .has_gain = is_given(self, OPT_GAIN)},
        .reversed = self->reversed != 0,
        .values = state->frame->values,
        .erased = state->frame->erased,
        .llrs = is_nr ? state->segments : state->frame->llrs,
        .handle = is_nr ? answer_block : answer_frame,
        .context = state};
    return frames_filter(self, &filter, error);
}

static bool check_format(const settings *self, pfi_error *error) {
    if (is_given(self, OPT_LLR_FORMAT) && !pfi_is_soft(&self->points[0].decoder))
        return PFI_REFUSE(error,
                          "--llr-format is for a decoder of LLRs, so it needs -Q from 3 to 8");
    return !is_given(self, OPT_LLR_BITS) || pfi_is_dump((pfi_llr_format)self->llr_format) ||
           PFI_REFUSE(error, "--llr-bits is only for --llr-format hex or unsigned, and not for %s",
                      pfi_llr_format_names[self->llr_format]);
}

static int run(settings *self) {
    pfi_error error;
    pfi_code *code = check_format(self, &error) ? frames_code(self, &error) : NULL;
    if (code == NULL) return console_error(&error);
    const run_point *point = &self->points[0];
    decode_run state = {.code = code,
                        .configuration = pfi_link_configuration(&point->link),
                        .frame = pfi_input_create(&point->decoder, &error),
                        .seed = self->seed,
                        .threshold = pfi_threshold(point->delta),
                        .plan = point_plan(point)};
    bool ok = state.frame != NULL;
    const string_list *faults = &self->given->repeated[OPT_FAULT];
    for (size_t k = 0; ok && k < faults->count; k++)
        ok = add_fault(&state, faults->items[k], &error);
    ok = ok && start_engine(self, &state, &error) && decode_file(self, &state, &error);
    if (ok && state.flagged > 0)
        console_note("the CRC failed in %" PRIu64 " of %" PRIu64 " %s, whose lines end in ?",
                     state.flagged, state.lines, point_is_nr(point) ? "blocks" : "frames");
    if (state.rtl.api != NULL) bench_close(&state.rtl);
    pfi_golden_destroy(state.model);
    pfi_input_destroy(state.frame);
    pfi_code_destroy(code);
    return ok ? PFI_OK : console_error(&error);
}

const command decode_command = {
    .summary = "decode your own frames, on the model or on the RTL",
    .details =
        "Reads frames from FILE or standard input, and prints the K decoded bits of each.\n"
        "\n"
        "By default, a frame is a line of N symbols: 0, 1, or one of ? e x for an erasure. "
        "The result has ?\n"
        "from the first information bit that cannot be recovered.\n"
        "\n"
        "With -Q from 3 to 8, a frame is N LLRs, which are positive for a 0 bit. They must "
        "be whole numbers\n"
        "from -128 to 127, unless --gain is given to scale and round them. The file may be "
        "plain text, CSV,\n"
        "JSON or .npy. Raw binary files and a testbench's two's-complement dumps need "
        "--llr-format.\n"
        "\n"
        "With --list or --crc, a frame is N LLRs too, and the result is the payload. If\n"
        "the CRC fails on every path, the result is the best path's payload, followed by\n"
        "a space and a ?. The exit code is still 0.\n"
        "\n"
        "With --nr, a frame is the E LLRs of one block as they were received, and the result is\n"
        "the A bits of its payload. Repeated LLRs are added up before the gain is applied, and\n"
        "before they are rounded and clipped. The ? follows if the CRC of any segment fails.\n",
    .examples = "  polarfi construct -N 8 -K 4 -o code8.txt\n"
                "  echo '1?10010?' | polarfi decode --code code8.txt\n"
                "  echo '10100101' | polarfi decode --code code8.txt --engine rtl --fault 3:6\n"
                "  echo '-9 7 -12 -1 4 -15 0 -6' | polarfi decode --code code8.txt -Q 5\n"
                "  echo 'f7 07 f4 ff 04 f1 00 fa' | polarfi decode --code code8.txt -Q 5 "
                "--llr-format hex\n"
                "  echo '-2 0 -3 4 -1 0 2 2 2 -3 5 -1 -4 -1 0 -4' >llrs.txt\n"
                "  polarfi decode -N 16 -K 10 --construction 5g --crc 6 --list 4 llrs.txt\n"
                "  echo 101100111000 | polarfi encode --nr uci -A 12 -E 54 >sent.txt\n"
                "  sed 's/0/4 /g; s/1/-4 /g' sent.txt | polarfi decode --nr uci -A 12 -E 54\n",
    .arguments = " [FILE]",
    .most_arguments = 1,
    .run = run,
};
