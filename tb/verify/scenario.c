#include "tb/verify/scenario.h"

#include "base/bits.h"
#include "host/files.h"
#include "model/model.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

const traffic smooth = {0};
const traffic rough = {.gaps = 0.4, .back_pressure = 0.6, .glitches = true};

bool scenario_open(scenario *own, const shim_api *api, const stimulus_setup *setup, uint64_t index,
                   const char *trace) {
    *own = (scenario){.setup = setup,
                      .design = &setup->design,
                      .random = pfi_random_start(setup->seed, index, PFI_STREAM_DIRECTED),
                      .leaves = must_allocate(pfi_words(setup->design.length), sizeof *own->leaves),
                      .step = "after power-up"};
    bench_open(&own->rtl, api, own->design, stimulus_variant(setup), 0, setup->seed, index);
    own->rtl.timing = setup->timing;
    if (trace != NULL && !api->start_trace(own->rtl.instance, trace))
        return PFI_FAIL(&own->error, "cannot write the waveform %s", trace);
    for (size_t slot = 0; slot < SCENARIO_FRAMES; slot++)
        own->frames[slot] = pfi_frame_create(own->design, &own->error);
    own->model = pfi_soft_model_create(&setup->soft, own->design, setup->code, &own->error);
    if (scenario_is_over(own)) return false;
    bench_expect_zero_counters(&own->rtl, "a reset");
    scenario_load_set(own, setup->code);
    return true;
}

void scenario_close(scenario *own) {
    bench_close(&own->rtl);
    pfi_model_destroy(own->model);
    for (size_t slot = 0; slot < SCENARIO_FRAMES; slot++) pfi_frame_destroy(own->frames[slot]);
    for (size_t k = 0; k < own->set_count; k++) pfi_code_destroy(own->sets[k]);
    free(own->sets);
    free(own->leaves);
}

static void report_broken_rule(scenario *own) {
    if (!scenario_is_over(own) && own->rtl.failure[0] != '\0')
        difference_add(&own->found, "%s: %s", own->step, own->rtl.failure);
}

void scenario_step(scenario *own, const char *format, ...) {
    report_broken_rule(own);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(own->step, sizeof own->step, format, arguments);
    va_end(arguments);
}

uint32_t scenario_pick(scenario *own, uint64_t count) {
    return (uint32_t)(pfi_random_word(&own->random) % count);
}

void scenario_add_leaves(scenario *own, uint32_t first, uint32_t count) {
    for (uint32_t leaf = first; leaf < first + count && leaf < own->design->length; leaf++)
        pfi_set_bit(own->leaves, leaf, true);
}

const pfi_code *scenario_make_set(scenario *own) {
    pfi_code *code = pfi_code_from_mask(own->design->length, own->leaves, &own->error);
    memset(own->leaves, 0, pfi_words(own->design->length) * sizeof *own->leaves);
    if (code == NULL) return own->setup->code; /* the scenario is over, and needs no check for it */
    own->sets = must_reserve(own->sets, &own->set_capacity, own->set_count + 1, sizeof(pfi_code *));
    return own->sets[own->set_count++] = code;
}

const pfi_code *scenario_set_of(scenario *own, uint32_t first, uint32_t count) {
    scenario_add_leaves(own, first, count);
    return scenario_make_set(own);
}

const pfi_code *scenario_short_set(scenario *own) {
    const uint32_t half = own->design->length / 2, reach = (uint32_t)pfi_min(half - 1, 8);
    return scenario_set_of(own, half - reach, 2 * reach + 1);
}

static void expect_code(scenario *own, const pfi_code *code) {
    own->code = code;
    pfi_model_use_code(own->model, code);
}

void scenario_load_set(scenario *own, const pfi_code *code) {
    expect_code(own, code);
    bench_load_set(&own->rtl, code);
}

void scenario_reset(scenario *own, unsigned cycles, bool busy) {
    bench_reset(&own->rtl, cycles, busy);
    own->counted = (counters){0};
    for (uint32_t lane = 0; lane < pfi_design_lanes(own->design); lane++)
        pfi_model_seed(own->model, lane, 0);
}

void scenario_clear(scenario *own) {
    bench_clear(&own->rtl);
    own->counted = (counters){0};
}

void scenario_set_threshold(scenario *own, uint64_t threshold) {
    *own->rtl.ports.threshold = own->rtl.api->has_fault_port ? threshold : 0;
    pfi_model_set_threshold(own->model, *own->rtl.ports.threshold);
}

void scenario_seed_lane(scenario *own, uint32_t lane, uint64_t seed) {
    pfi_model_seed(own->model, lane, seed);
    bench_seed(&own->rtl, lane, seed);
}

void scenario_seed(scenario *own, double delta) {
    scenario_set_threshold(own, pfi_threshold(delta));
    for (uint32_t lane = 0; lane < pfi_design_lanes(own->design); lane++)
        scenario_seed_lane(own, lane, pfi_random_word(&own->random));
}

double scenario_mild_delta(const scenario *own) {
    return 1.0 / (own->design->length * pfi_log2(own->design->length));
}

transfer scenario_draw_for(scenario *own, size_t slot, const pfi_code *code, double p) {
    pfi_frame_clear_forced(own->frames[slot]);
    pfi_frame_draw(own->frames[slot], code, p, pfi_random_word(&own->random), own->frames_drawn++);
    own->codeword_of[slot] = code;
    own->has_llrs[slot] = false;
    return (transfer){.frame = own->frames[slot]};
}

transfer scenario_draw(scenario *own, size_t slot, double p) {
    return scenario_draw_for(own, slot, own->code, p);
}

transfer scenario_blank(scenario *own, size_t slot) {
    pfi_frame *frame = own->frames[slot];
    pfi_frame_clear_forced(frame);
    memset(frame->values, 0, pfi_words(own->design->length) * sizeof *frame->values);
    memset(frame->erased, 0, pfi_words(own->design->length) * sizeof *frame->erased);
    own->codeword_of[slot] = NULL;
    own->has_llrs[slot] = false;
    return (transfer){.frame = frame};
}

transfer scenario_blank_llrs(scenario *own, size_t slot, int8_t llr) {
    const transfer job = scenario_blank(own, slot);
    memset(pfi_frame_llrs(job.frame), llr, own->design->length);
    own->has_llrs[slot] = true;
    return job;
}

int8_t scenario_pick_llr(scenario *own, bool negative) {
    const uint32_t most = (uint32_t)pfi_most_llr(own->setup->soft.channel_bits),
                   ranges[] = {(uint32_t)pfi_min(most, 3), most, most,
                               PFI_MAX_LLR + (uint32_t)negative},
                   kind = scenario_pick(own, PFI_COUNT(ranges) + 1);
    const int size = (int)(kind < PFI_COUNT(ranges) ? 1 + scenario_pick(own, ranges[kind]) : most);
    return (int8_t)(negative ? -size : size);
}

/* A test that is written in symbols serves a soft decoder too: an erasure is an LLR of 0. */
static void fit_llrs(scenario *own, const pfi_frame *frame) {
    for (size_t slot = 0; slot < SCENARIO_FRAMES; slot++) {
        if (own->frames[slot] != frame || own->has_llrs[slot]) continue;
        int8_t *llrs = pfi_frame_llrs(frame);
        for (uint32_t k = 0; k < own->design->length; k++)
            llrs[k] = (int8_t)(pfi_bit(frame->erased, k)
                                   ? 0
                                   : scenario_pick_llr(own, pfi_bit(frame->values, k)));
        own->has_llrs[slot] = true;
    }
}

/* What one frame promises for the next, while nothing stalls. Cycles are 0 where it makes none. */
typedef struct {
    uint32_t length;
    uint64_t channel_read; /* when level 1 ends its g pass, counted from the frame's start */
    uint64_t load_by, start_at;
} pace;

static void watch_channel(void *context, const pfi_write *write) {
    pace *own = context;
    if (write->level == 1 && write->position >= own->length / 2) own->channel_read = write->cycle;
}

static void check_pace(pace *own, const transfer *job, const pfi_result *model, uint32_t beats,
                       difference *found) {
    /* The frames may differ in length, so compare when each began to decode. */
    const uint64_t began = job->last_out_cycle - model->cycles,
                   loading = job->last_in_cycle - job->first_in_cycle + 1;
    if (loading != beats)
        difference_add(found, "cycles to load: expected %u, seen %" PRIu64, beats, loading);
    if (own->load_by != 0 && job->first_in_cycle > own->load_by)
        difference_add(found, "its first beat: expected by cycle %" PRIu64 ", seen at %" PRIu64,
                       own->load_by, job->first_in_cycle);
    if (own->start_at != 0 && began != own->start_at)
        difference_add(found, "its start: expected at cycle %" PRIu64 ", seen at %" PRIu64,
                       own->start_at, began);
    own->load_by = own->channel_read != 0 ? began + own->channel_read + 1 : 0;
    own->start_at = began + model->period;
}

static expectation predict(scenario *own, const transfer *job, const traffic *how) {
    expectation expected = {.dropped = job->wrong_beats != 0, .before = own->counted};
    const bool never_errs = !expected.dropped && !pfi_is_soft(&own->setup->soft);
    for (size_t slot = 0; slot < SCENARIO_FRAMES && never_errs; slot++) {
        if (own->frames[slot] == job->frame && own->codeword_of[slot] == own->code)
            expected.message = job->frame->message;
    }
    if (!expected.dropped) expected.model = own->result = pfi_model_decode(own->model, job->frame);
    expected.cleared = how->clearing;
    own->counted = counters_after(&expected);
    return expected;
}

void scenario_run(scenario *own, transfer *transfers, size_t count, const traffic *how) {
    report_broken_rule(own);
    if (scenario_is_over(own)) return;
    for (size_t k = 0; k < count && pfi_is_soft(&own->setup->soft); k++)
        fit_llrs(own, transfers[k].frame);
    bench_run(&own->rtl, transfers, count, own->forced_ahead ? NULL : own->code, how);
    report_broken_rule(own);
    const bool timed = !own->setup->timing.untimed && !traffic_stalls_output(how),
               steady = timed && how->gaps <= 0 && how->last_beat_gap == 0;
    pace flow = {.length = own->design->length};
    pfi_model_observe(own->model, steady && count > 1 ? watch_channel : NULL, &flow);
    for (size_t k = 0; k < count && !scenario_is_over(own); k++) {
        const transfer *job = &transfers[k];
        if (job->new_set != NULL && !job->set_came_after) expect_code(own, job->new_set);
        const bool is_plain =
            job->new_set == NULL && job->wrong_beats == 0 && job->frame_delay == 0;
        flow.channel_read = 0;
        if (job->frame != NULL) {
            expectation expected = predict(own, job, how);
            expected.timed = timed && is_plain && k == 0;
            difference found;
            if (scoreboard_check(&own->rtl, job, &expected, &found) && steady && is_plain)
                check_pace(&flow, job, &expected.model, input_beats(own->design), &found);
            if (found.text[0] != '\0')
                difference_add(&own->found, "%s, frame %zu of %zu: %s", own->step, k + 1, count,
                               found.text);
        }
        if (!is_plain) flow.load_by = flow.start_at = 0;
        if (job->set_came_after) expect_code(own, job->new_set);
    }
    pfi_model_observe(own->model, NULL, NULL);
}

void scenario_run_one(scenario *own, double p, const traffic *how) {
    transfer one = scenario_draw(own, 0, p);
    scenario_run(own, &one, 1, how);
}

void scenario_run_train(scenario *own, const traffic *how) {
    transfer train[SCENARIO_FRAMES];
    for (size_t slot = 0; slot < SCENARIO_FRAMES; slot++) {
        train[slot] = scenario_draw(own, slot, slot == 0 ? 0 : own->setup->p);
        if (slot == 0 || !pfi_is_soft(&own->setup->soft)) continue;
        pfi_soft_frame_draw(&own->setup->soft, own->frames[slot], own->code, own->setup->p,
                            pfi_random_word(&own->random), 0);
        own->has_llrs[slot] = true;
    }
    scenario_seed(own, scenario_mild_delta(own));
    scenario_run(own, train, SCENARIO_FRAMES, how);
}
