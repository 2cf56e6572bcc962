/* Trials of the synthesized core, against the same netlist in Icarus. */
#include "host/cache.h"
#include "host/locate.h"
#include "host/output.h"
#include "host/scratch.h"
#include "tests/rtl/frame_trials.h"

#include <criterion/parameterized.h>
#include <string.h>

static void write_trials(const campaign *self, pfi_input *frame, const char *name) {
    const frame_source *source = &self->setup.frames;
    FILE *file = fopen(name, "we");
    for (const trial *each = self->trials; each < self->trials + self->count; each++) {
        unsigned long long values = 0, erased = 0;
        for (size_t k = 0; k < TRIAL_FRAMES; k++) {
            draw_frame(frame, source, trial_frame(each, &self->of.script, k));
            values |= frame->values[0] << k * source->system.decoder.length;
            erased |= frame->erased[0] << k * source->system.decoder.length;
        }
        fprintf(file, "%u %u %llx %llx\n", each->flop, (unsigned)each->cycle, values, erased);
    }
    fclose(file);
}

/* A hash of all that decides what Icarus prints. */
static digest hash_simulation(const char *folder, const char *bench, const string_list *words) {
    static const char *const read[] = {"gates.v", "cells.v", "flops.svh", "trials.txt"};
    source_set inputs = {0};
    for (size_t k = 0; k < PFI_COUNT(read); k++)
        cr_assert(
            sources_add_file(&inputs, read[k], path_format("%s/%s", folder, read[k]).text, NULL));
    cr_assert(sources_add_file(&inputs, "bench", bench, NULL));
    sources_add_lines(&inputs, "arguments", words);
    char *version = run_tool("vvp", folder, (const char *[]){"-V", NULL});
    sources_add_text(&inputs, "version", version);
    free(version);
    const digest hash = sources_digest(&inputs);
    sources_free(&inputs);
    return hash;
}

/* Icarus is slow, and the sanitized build and each planted bug ask it the same, so its answers are
 * cached. */
static char *simulate(const char *folder, const char *bench, const string_list *words) {
    cache_section cache;
    cache_open(&cache, "icarus");
    cr_assert(cache_check_writable(&cache, NULL));
    const path kept =
        path_format("%s/%s", cache.writable, hash_simulation(folder, bench, words).text);
    cache_close(&cache);
    char *printed = read_file(kept.text, NULL, NULL);
    if (printed != NULL) return printed;
    free(run_tool("iverilog", folder, (const char *const *)words->items));
    printed = run_tool("vvp", folder, (const char *[]){"a.out", NULL});
    cr_assert(write_file(kept.text, printed, strlen(printed), NULL));
    return printed;
}

/* What tests/upsets/upset_tb.sv prints. */
static char *run_in_icarus(const campaign *self, pfi_input *frame) {
    const frame_setup *setup = &self->setup;
    const pfi_decoder *decoder = &setup->frames.system.decoder;
    const netlist *circuit = &self->of.target.circuit;
    scratch work;
    path tests;
    cr_assert(scratch_open(&work, NULL, NULL) && locate_data("tests/upsets", &tests, NULL));
    const char *folder = work.folder.text;
    FILE *names = fopen(path_format("%s/names.txt", folder).text, "we");
    for (uint32_t k = 0; k < circuit->flop_count; k++)
        fprintf(names, "%s\n", circuit->flops[k].name);
    fclose(names);
    write_trials(self, frame, path_format("%s/trials.txt", folder).text);
    cr_assert(copy_file(synthesize(decoder).text, path_format("%s/in.json", folder).text, NULL));
    free(run_tool(
        "yosys", folder,
        (const char *[]){"-q", "-p",
                         "read_json in.json; rename -enumerate t:*; write_json cells.json; "
                         "opt_clean -purge; splitnets; write_verilog -noattr -noexpr gates.v; "
                         "write_file cells.v +/simcells.v",
                         NULL}));
    char *tasks =
        run_tool("jq", folder,
                 (const char *[]){"-r", "--rawfile", "names", "names.txt", "-f",
                                  path_format("%s/flops.jq", tests.text).text, "cells.json", NULL});
    cr_assert(write_file(path_format("%s/flops.svh", folder).text, tasks, strlen(tasks), NULL));
    free(tasks);
    string_list words = {0};
    list_add(&words, "-g2012");
    list_add(&words, "-supset_tb");
    list_add(&words, "-Pupset_tb.N=%u", decoder->length);
    list_add(&words, "-Pupset_tb.P=%u", decoder->pes);
    list_add(&words, "-Pupset_tb.INFO=%u",
             (unsigned)pfi_code_mask(setup->frames.system.link.code)[0]);
    list_add(&words, "-Pupset_tb.FLOPS=%u", circuit->flop_count);
    list_add(&words, "-Pupset_tb.STUCK_AT=%d", (int)setup->upsets.type - UPSET_STUCK_0);
    list_add(&words, "-Pupset_tb.WATCHDOG=%u", (unsigned)setup->watchdog);
    list_add(&words, "-Pupset_tb.USER_BITS=%u", decoder->guard == PFI_GUARD_NONE ? 18 : 19);
    list_add(&words, "-Pupset_tb.DURING=%d", (int)setup->during);
    list_add(&words, "-Pupset_tb.BURST=%u", setup->upsets.burst > 0 ? setup->upsets.burst : 1);
    const path bench = path_format("%s/upset_tb.sv", tests.text);
    list_add(&words, "%s", bench.text);
    list_add(&words, "gates.v");
    list_add(&words, "cells.v");
    char *printed = simulate(folder, bench.text, &words);
    list_free(&words);
    scratch_close(&work, false);
    return printed;
}

/* A frame as text: its bits, padding and all. */
typedef struct {
    char bits[256];
    unsigned long user;
} printed_frame;

static bool is_frame_of(const printed_frame *seen, const char *bits, size_t count, bool erased) {
    const size_t padded = count == 0 ? 8 : (count + 7) / 8 * 8;
    return seen->user == count + (erased ? 1UL << 16 : 0) && strlen(seen->bits) == padded &&
           strncmp(seen->bits, bits, count) == 0 && strchr(seen->bits + count, '1') == NULL;
}

/* The definitions once more, on text and with the textbook's decoder. */
static upset_outcome name_frame(const printed_frame *seen, const pfi_code *code,
                                const pfi_input *frame) {
    char sent[64] = "", clean[64] = "";
    const size_t all = pfi_code_info_bits(code),
                 decoded = textbook_decode_input(code, frame, clean), said = seen->user % 65536;
    for (size_t k = 0; k < all; k++) sent[k] = "01"[pfi_bit(frame->message, k)];
    if (is_frame_of(seen, clean, decoded, decoded < all) || is_frame_of(seen, sent, all, false))
        return MASKED;
    if (seen->user >> 17 != 0) return FLAGGED;
    return seen->user >> 16 == 1 && said <= all && strncmp(seen->bits, sent, said) == 0 ? FLAGGED
                                                                                        : SILENT;
}

/* Takes one trial's lines. */
static upset_effect name_trial(char **text, const frame_source *source, const trial *which,
                               pfi_input *frame) {
    printed_frame frames[TRIAL_FRAMES + 1] = {0};
    size_t ended = 0;
    bool breaks_a_rule = false;
    for (; has_prefix(*text, "beat"); ++*text) {
        const unsigned long cycle = strtoul(*text + strlen("beat"), text, 10),
                            data = strtoul(*text, text, 10), last = strtoul(*text, text, 10),
                            user = strtoul(*text, text, 10);
        cr_assert(ended <= TRIAL_FRAMES && **text == '\n');
        for (unsigned bit = 0; bit < 8; bit++)
            strncat(frames[ended].bits, &"01"[data >> bit & 1], 1);
        breaks_a_rule = breaks_a_rule || ended == TRIAL_FRAMES || (last == 0 && user != 0);
        if (last != 0 && ended == 0)
            cr_assert(which->cycle <= cycle, "the upset came after the first frame");
        if (last != 0) frames[ended++].user = user;
    }
    cr_assert(has_prefix(*text, "end"), "%.200s", *text);
    const bool took_all = strtoul(*text + strlen("end"), text, 10) ==
                          TRIAL_FRAMES * (size_t)input_beats(&source->system.decoder);
    const bool was_unsteady = strtoul(*text, text, 10) != 0;
    ++*text;
    upset_effect effect = {.outcome = breaks_a_rule || was_unsteady || !took_all ? HANG : MASKED};
    for (size_t k = 0; k < TRIAL_FRAMES; k++) {
        draw_frame(frame, source, trial_frame(which, &(trial_script){0}, k));
        const upset_outcome outcome =
            k < ended ? name_frame(&frames[k], source->system.link.code, frame) : HANG;
        effect = (upset_effect){outcome > effect.outcome ? outcome : effect.outcome,
                                .lasting = outcome != MASKED};
    }
    return effect;
}

typedef struct {
    size_t of[HANG + 1], lasting;
} outcome_counts;

static outcome_counts compare_with_icarus(const frame_setup *setup, size_t trials) {
    campaign *self = run_campaign(setup, trials);
    pfi_input *frame = pfi_input_create(&setup->frames.system.decoder, NULL);
    char *printed = run_in_icarus(self, frame), *next = printed;
    outcome_counts seen = {0};
    for (const trial *each = self->trials; each < self->trials + self->count; each++) {
        const upset_effect expected = name_trial(&next, &setup->frames, each, frame);
        cr_assert(same_effect(each->effect, expected),
                  "trial %zu, %s in cycle %zu: %s, but %s in Icarus; lasting %d and %d",
                  (size_t)each->number, self->of.target.circuit.flops[each->flop].name,
                  (size_t)each->cycle, outcome_names[each->effect.outcome],
                  outcome_names[expected.outcome], each->effect.lasting, expected.lasting);
        seen.of[expected.outcome]++;
        seen.lasting += expected.lasting;
    }
    free(printed);
    pfi_input_destroy(frame);
    end_campaign(self);
    return seen;
}

typedef struct {
    pfi_decoder decoder;
    char mask[17];
    double p;
    upset_type type;
    size_t trials;
    upset_phase during;
    pfi_guard guard;
    uint32_t burst;
} icarus_case;

#define TINY TINY_DESIGN, TINY_MASK, 0.3

ParameterizedTestParameters(upsets, every_trial_ends_as_it_does_in_icarus) {
    static icarus_case cases[] = {{TINY, UPSET_FLIP, 0, DURING_FRAME, PFI_GUARD_NONE, 0},
                                  {{16, 2, 0, PFI_IDEAL, .schedule = PFI_SKIP},
                                   "0001011101111111",
                                   0.15,
                                   UPSET_FLIP,
                                   300,
                                   DURING_FRAME,
                                   PFI_GUARD_NONE,
                                   0},
                                  {TINY, UPSET_STUCK_0, 250, DURING_FRAME, PFI_GUARD_NONE, 0},
                                  {TINY, UPSET_STUCK_1, 250, DURING_FRAME, PFI_GUARD_NONE, 0},
                                  {TINY, UPSET_FLIP, 0, DURING_LOAD, PFI_GUARD_NONE, 0},
                                  {TINY, UPSET_FLIP, 300, DURING_IDLE, PFI_GUARD_NONE, 0},
                                  {TINY, UPSET_FLIP, 400, DURING_STALL, PFI_GUARD_NONE, 0},
                                  {TINY, UPSET_FLIP, 200, DURING_FRAME, PFI_GUARD_FULL, 2}};
    return cr_make_param_array(icarus_case, cases, PFI_COUNT(cases));
}

ParameterizedTest(icarus_case *given, upsets, every_trial_ends_as_it_does_in_icarus) {
    pfi_code *code = code_of(given->mask);
    const frame_setup setup = {source_of(given->decoder, given->guard, code, given->p, 5),
                               {given->type, given->trials == 0, .burst = given->burst},
                               .during = given->during,
                               .watchdog = 5 * (uint64_t)given->decoder.length};
    const outcome_counts seen = compare_with_icarus(&setup, given->trials);
    cr_assert(seen.of[MASKED] > 0 && seen.of[FLAGGED] > 0 && seen.lasting > 0);
    cr_assert(given->guard != PFI_GUARD_NONE || (seen.of[SILENT] > 0 && seen.of[HANG] > 0));
    pfi_code_destroy(code);
}

/* A frame of two beats ends without its first, so only the stream's rule makes that a hang. */
Test(upsets, a_beat_that_is_withdrawn_is_a_hang_as_in_icarus) {
    pfi_code *code = code_of("0001011101111111");
    string_list only = {0};
    list_add(&only, "*m_axis_tvalid");
    const frame_setup setup = {source_of((pfi_decoder){16, .pes = 2}, PFI_GUARD_NONE, code, 0, 5),
                               {UPSET_FLIP, true, .only = &only},
                               .during = DURING_STALL,
                               .watchdog = 80};
    cr_assert_geq(compare_with_icarus(&setup, 0).of[HANG], 2 * (size_t)STALL_CYCLES);
    list_free(&only);
    pfi_code_destroy(code);
}
