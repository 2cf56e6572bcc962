/* Flips of chosen flops in the guarded netlist, for which more is promised than an outcome. */
#include "tb/upsets/frames/survey.h"
#include "tests/support/netlists.h"

#include <criterion/parameterized.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    frame_target of;
    frame_batch *batch;
} bench_of_lanes;

static bench_of_lanes *open_lanes(const frame_source *source) {
    bench_of_lanes *self = must_allocate(1, sizeof *self);
    pfi_error error;
    cr_assert(frame_target_open(&self->of, synthesize(&source->system.decoder).text,
                                &(frame_setup){.frames = *source}, &error),
              "%s", error.message);
    cr_assert_str_empty(self->of.target.disagreement.text);
    self->batch = frame_workload.open(&self->of.target, &self->of.target.code);
    for (size_t lane = 0; lane < LANE_COUNT; lane++) {
        for (size_t frame = 0; frame < self->batch->frames.count; frame++)
            *feed_number(&self->batch->frames, lane, frame) =
                self->batch->frames.count * lane + frame;
    }
    feed_fill(&self->batch->frames, LANE_COUNT);

    return self;
}

static void close_lanes(bench_of_lanes *self) {
    frame_workload.close(self->batch);
    target_close(&self->of.target);
    free(self);
}

static uint32_t flop_named(const bench_of_lanes *self, const char *name) {
    const netlist *circuit = &self->of.target.circuit;
    uint32_t which = 0;
    while (which < circuit->flop_count && strcmp(circuit->flops[which].name, name) != 0) which++;
    cr_assert(which < circuit->flop_count, "the netlist has no %s", name);
    return which;
}

static void flip(rig *struck, uint32_t which, size_t lane) {
    machine_set_flop(&struck->chip, which, lane, !machine_flop(&struck->chip, which, lane));
}

static void run_until(rig *struck, const lanes *done) {
    while (count_lanes(*done) < LANE_COUNT) {
        cr_assert(struck->now.cycle < 10000, "a lane hangs");
        rig_run(struck, 1);
    }
}

enum { LENGTH = 32, PES = 2, LEVELS = 5, RAILS = 3, MOST_SITES = LENGTH * (1 + 3 * LEVELS) };

typedef struct {
    unsigned level, copy; /* level 0 is the channel */
    uint32_t position;
    uint64_t written; /* in this cycle of the rig */
} site;

typedef struct {
    site items[MOST_SITES];
    size_t count;
} site_list;

static void note_sites(void *context, const pfi_stored *write) {
    site_list *list = context;
    for (unsigned k = 0; k < write->count; k++)
        list->items[list->count++] =
            (site){write->level, write->copy, write->position + k, LENGTH / PES - 1 + write->cycle};
}

/* Where polar_message_store keeps it. */
static phrase flop_of_site(const pfi_decoder *decoder, site at, unsigned rail) {
    const phrase store = phrase_of("g_core.u_memory.g_copy[%u].u_store", at.copy);
    const uint32_t width = LENGTH >> at.level, half = width / 2;
    if (half == 0) return phrase_of("%s.root_q[%u]", store.text, rail);
    const char *side = at.position % width < half ? "low" : "high";
    const uint32_t index = at.position % half;
    if (half <= PES)
        return phrase_of("%s.g_level[%u].g_halves.g_rail[%u].%s_q%s", store.text, LEVELS - at.level,
                         rail, side, half > 1 ? phrase_of("[%u]", index).text : "");
    const uint32_t widest = 1U << ((at.copy == 0 ? LEVELS : decoder->protect) - 1),
                   address = at.level == 0 ? index / PES : (widest - 1 - half - index) / PES;
    return phrase_of("%s.%s.u_banks.u_%s.g_ram.u_ram.words_q[%u][%u]", store.text,
                     at.level == 0 ? "g_channel" : "g_wide", side, address,
                     rail * PES + index % PES);
}

static pfi_decoding decode_with_erasure(pfi_golden *model, pfi_input *frame, site at) {
    if (at.level == 0) pfi_set_bit(frame->erased, at.position, true);
    else cr_assert(pfi_input_force(frame, at.level, at.position, at.copy, NULL));
    const pfi_decoding result = pfi_golden_decode(model, frame);
    pfi_input_clear_forced(frame);
    return result;
}

ParameterizedTestParameters(guards, a_flipped_message_is_an_erasure_at_its_site) {
    static pfi_decoder designs[] = {{LENGTH, PES, 4, PFI_IDEAL, PFI_FULL, .guard = PFI_GUARD_FULL},
                                    {LENGTH, PES, 4, PFI_DUP, PFI_FULL, .guard = PFI_GUARD_FULL},
                                    {LENGTH, PES, 4, PFI_TRIPLE, PFI_SKIP, .guard = PFI_GUARD_FULL},
                                    {LENGTH, PES, 4, PFI_TMR, PFI_FULL, .guard = PFI_GUARD_FULL}};
    return cr_make_param_array(pfi_decoder, designs, PFI_COUNT(designs));
}

/* Each site and rail, in LANE_COUNT frames: the bits, TUSER and the cycle of the last beat. */
ParameterizedTest(pfi_decoder *decoder, guards, a_flipped_message_is_an_erasure_at_its_site) {
    const pfi_point point = make_point(LENGTH, 0.25, 0, 0, PFI_IDEAL);
    pfi_code *code = make_code(&point, 18);
    const frame_source source = {{*decoder, .link = {code, .p = 0.25}}, .seed = 11};
    bench_of_lanes *self = open_lanes(&source);

    /* The model's `ideal` levels take no fault, but their flops are like any others. */
    pfi_decoder exposed = *decoder;
    if (decoder->scheme == PFI_IDEAL) exposed.protect = 0;
    pfi_golden *model = pfi_golden_create(&exposed, code, NULL);
    pfi_input *frame = pfi_input_create(&exposed, NULL);
    site_list sites = {.count = LENGTH};
    for (uint32_t k = 0; k < LENGTH; k++) sites.items[k] = (site){0, 0, k, k / PES};
    pfi_golden_observe(model, note_sites, &sites);
    pfi_golden_decode(model, frame);
    pfi_golden_observe(model, NULL, NULL);
    const size_t copies = pfi_decoder_copies(decoder, LEVELS);
    cr_assert(decoder->schedule == PFI_SKIP || sites.count == LENGTH * (2 + 4 * copies));

    size_t changed[LEVELS + 1] = {0};
    for (const site *at = sites.items; at < sites.items + sites.count; at++) {
        for (unsigned rail = 0; rail < RAILS; rail++) {
            const phrase name = flop_of_site(decoder, *at, rail);
            const uint32_t which = flop_named(self, name.text);
            rig_begin(self->batch->driven, &self->batch->ready, LANE_COUNT);
            rig_run(self->batch->driven, at->written + 1);
            for (size_t lane = 0; lane < LANE_COUNT; lane++) flip(self->batch->driven, which, lane);
            run_until(self->batch->driven, &self->batch->driven->now.answered);
            for (size_t lane = 0; lane < LANE_COUNT; lane++) {
                frame_truth truth = feed_truth(&self->batch->frames, lane, 0, true);
                pfi_input_draw(frame, code, source.system.link.p, source.seed,
                               *feed_number(&self->batch->frames, lane, 0));
                const pfi_decoding expected = decode_with_erasure(model, frame, *at);
                changed[at->level] += expected.decoded != truth.decoded;
                truth.decoded = expected.decoded;
                if (!frame_is_clean(&rig_output(self->batch->driven, lane).frames[0], &truth) ||
                    self->batch->driven->now.records[lane].first_end !=
                        LENGTH / PES - 1 + expected.cycles)
                    cr_assert_fail("%s, position %u, lane %zu", name.text, at->position, lane);
            }
        }
    }
    for (unsigned level = 0; level <= LEVELS; level++)
        cr_assert_eq(changed[level] > 0, level <= 1 || copies == 1, "level %u", level);
    pfi_input_destroy(frame);
    pfi_golden_destroy(model);
    close_lanes(self);
    pfi_code_destroy(code);
}
