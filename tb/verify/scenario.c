#include "tb/verify/scenario.h"

#include "base/bits.h"
#include "host/files.h"
#include "tb/verify/pace.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

const traffic smooth = {0};
const traffic rough = {.gaps = 0.4, .back_pressure = 0.6, .glitches = true};

bool scenario_open(scenario *self, const shim_api *api, const stimulus_setup *setup, uint64_t index,
                   const char *trace) {
    *self = (scenario){
        .setup = setup,
        .decoder = &setup->system.decoder,
        .random = pfi_random_start(setup->seed, index, PFI_STREAM_DIRECTED),
        .leaves = must_allocate(pfi_words(setup->system.decoder.length), sizeof *self->leaves),
        .step = "after power-up"};
    bench_open(&self->rtl, api, self->decoder, 0, setup->seed, index);
    self->rtl.timing = setup->timing;
    if (trace != NULL && !api->start_trace(self->rtl.instance, trace))
        return PFI_FAIL(&self->error, "cannot write the waveform %s", trace);
    for (size_t slot = 0; slot < SCENARIO_FRAMES; slot++)
        self->frames[slot] = pfi_input_create(self->decoder, &self->error);
    self->model = pfi_golden_create(self->decoder, setup->system.link.code, &self->error);
    if (scenario_is_over(self)) return false;
    bench_expect_zero_counters(&self->rtl, "a reset");
    scenario_load_set(self, setup->system.link.code);
    return true;
}

void scenario_close(scenario *self) {
    lockstep_detach(self->steps);
    bench_close(&self->rtl);
    pfi_golden_destroy(self->model);
    for (size_t slot = 0; slot < SCENARIO_FRAMES; slot++) pfi_input_destroy(self->frames[slot]);
    for (size_t k = 0; k < self->set_count; k++) pfi_code_destroy(self->sets[k].code);
    free(self->sets);
    free(self->leaves);
}

static void report_broken_rule(scenario *self) {
    if (!scenario_is_over(self) && self->rtl.failure[0] != '\0')
        difference_add(&self->found, "%s: %s", self->step, self->rtl.failure);
}

void scenario_step(scenario *self, const char *format, ...) {
    report_broken_rule(self);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(self->step, sizeof self->step, format, arguments);
    va_end(arguments);
}

uint32_t scenario_pick(scenario *self, uint64_t count) {
    return (uint32_t)(pfi_random_word(&self->random) % count);
}

void scenario_add_leaves(scenario *self, uint32_t first, uint32_t count) {
    for (uint32_t leaf = first; leaf < first + count && leaf < self->decoder->length; leaf++)
        pfi_set_bit(self->leaves, leaf, true);
}

void scenario_add_node(scenario *self, pfi_node node) {
    const uint32_t bits = pfi_node_info_bits(node);
    scenario_add_leaves(self, node.first + node.width - bits, bits);
}

const pfi_code *scenario_make_block(scenario *self, uint32_t length,
                                    pfi_configuration configuration) {
    pfi_code *code = pfi_code_from_mask(length, self->leaves, &self->error);
    memset(self->leaves, 0, pfi_words(self->decoder->length) * sizeof *self->leaves);
    if (code == NULL)
        return self->setup->system.link.code; /* the scenario is over, and needs no check for it */
    self->sets =
        must_reserve(self->sets, &self->set_capacity, self->set_count + 1, sizeof *self->sets);
    self->sets[self->set_count++] = (scenario_set){code, configuration};
    return code;
}

const pfi_code *scenario_make_set(scenario *self) {
    const pfi_code *set = scenario_make_block(self, self->decoder->length, (pfi_configuration){0});
    const pfi_crc crc =
        pfi_crc_below((pfi_crc)(self->set_count % (PFI_CRC_24C + 1)), pfi_code_info_bits(set));
    return scenario_configure(self, set, (pfi_configuration){crc, .keeps_crc = true});
}

/* NULL for the run's own code. */
static scenario_set *find_set(const scenario *self, const pfi_code *code) {
    for (size_t k = self->set_count; k-- > 0;) {
        if (self->sets[k].code == code) return &self->sets[k];
    }
    return NULL;
}

const pfi_code *scenario_configure(scenario *self, const pfi_code *set,
                                   pfi_configuration configuration) {
    scenario_set *found = find_set(self, set);
    if (found != NULL) found->configuration = configuration;
    return set;
}

pfi_configuration scenario_configuration(const scenario *self, const pfi_code *code) {
    if (!pfi_is_list(self->decoder)) return (pfi_configuration){0};
    const scenario_set *found = find_set(self, code);
    return found != NULL ? found->configuration : pfi_link_configuration(&self->setup->system.link);
}

void scenario_fill_list(scenario *self) {
    scenario_add_leaves(self, 0, pfi_log2(pfi_decoder_paths(self->decoder)));
}

const pfi_code *scenario_first_leaves(scenario *self) {
    scenario_fill_list(self);
    return scenario_set_of(self, 0, 1);
}

const pfi_code *scenario_set_of(scenario *self, uint32_t first, uint32_t count) {
    scenario_add_leaves(self, first, count);
    return scenario_make_set(self);
}

const pfi_code *scenario_short_set(scenario *self) {
    const uint32_t half = self->decoder->length / 2, reach = (uint32_t)pfi_min(half - 1, 8);
    return scenario_set_of(self, half - reach, 2 * reach + 1);
}

static void expect_code(scenario *self, const pfi_code *code) {
    self->code = code;
    pfi_golden_use_code(self->model, code);
    pfi_golden_configure(self->model, scenario_configuration(self, code));
}

void scenario_load_set(scenario *self, const pfi_code *code) {
    expect_code(self, code);
    self->rtl.configuration = scenario_configuration(self, code);
    bench_load_set(&self->rtl, code);
}

void scenario_reset(scenario *self, unsigned cycles, bool busy) {
    bench_reset(&self->rtl, cycles, busy);
    self->counted = (counters){0};
    for (uint32_t lane = 0; lane < pfi_decoder_lanes(self->decoder); lane++)
        pfi_golden_seed(self->model, lane, 0);
}

void scenario_clear(scenario *self) {
    bench_clear(&self->rtl);
    self->counted = (counters){0};
}

void scenario_set_threshold(scenario *self, uint64_t threshold) {
    *self->rtl.ports.threshold = self->rtl.api->has_fault_port ? threshold : 0;
    pfi_golden_set_threshold(self->model, *self->rtl.ports.threshold);
}

void scenario_seed_lane(scenario *self, uint32_t lane, uint64_t seed) {
    pfi_golden_seed(self->model, lane, seed);
    bench_seed(&self->rtl, lane, seed);
}

void scenario_seed(scenario *self, double delta) {
    scenario_set_threshold(self, pfi_threshold(delta));
    for (uint32_t lane = 0; lane < pfi_decoder_lanes(self->decoder); lane++)
        scenario_seed_lane(self, lane, pfi_random_word(&self->random));
}

double scenario_mild_delta(const scenario *self) {
    return 1.0 / (self->decoder->length * pfi_log2(self->decoder->length));
}

transfer scenario_draw_for(scenario *self, size_t slot, const pfi_code *code, double p) {
    pfi_input_clear_forced(self->frames[slot]);
    pfi_input_draw(self->frames[slot], code, p, pfi_random_word(&self->random),
                   self->frames_drawn++);
    const pfi_configuration told = scenario_configuration(self, code);
    if (told.crc != PFI_NO_CRC) {
        pfi_attach_crc(told, code, self->frames[slot]->message);
        pfi_encode_message(told, code, self->frames[slot]->message, self->frames[slot]->values);
    }
    self->codeword_of[slot] = code;
    self->has_llrs[slot] = false;
    return (transfer){.frame = self->frames[slot], .length = pfi_code_length(code)};
}

transfer scenario_draw(scenario *self, size_t slot, double p) {
    return scenario_draw_for(self, slot, self->code, p);
}

transfer scenario_blank(scenario *self, size_t slot) {
    pfi_input *frame = self->frames[slot];
    pfi_input_clear_forced(frame);
    memset(frame->values, 0, pfi_words(self->decoder->length) * sizeof *frame->values);
    memset(frame->erased, 0, pfi_words(self->decoder->length) * sizeof *frame->erased);
    self->codeword_of[slot] = NULL;
    self->has_llrs[slot] = false;
    return (transfer){.frame = frame};
}

transfer scenario_blank_llrs(scenario *self, size_t slot, int8_t llr) {
    const transfer job = scenario_blank(self, slot);
    memset(job.frame->llrs, llr, self->decoder->length);
    self->has_llrs[slot] = true;
    return job;
}

int8_t scenario_pick_llr(scenario *self, bool negative) {
    const uint32_t most = (uint32_t)pfi_most_llr(self->decoder->channel_bits),
                   ranges[] = {(uint32_t)pfi_min(most, 3), most, most,
                               PFI_MAX_LLR + (uint32_t)negative},
                   kind = scenario_pick(self, PFI_COUNT(ranges) + 1);
    const int size = (int)(kind < PFI_COUNT(ranges) ? 1 + scenario_pick(self, ranges[kind]) : most);
    return (int8_t)(negative ? -size : size);
}

static int largest_symbol(const scenario *self) {
    return pfi_is_soft(self->decoder) ? pfi_most_llr(self->decoder->channel_bits) : 1;
}

int scenario_largest_sum(const scenario *self, uint32_t width) {
    return pfi_clip(largest_symbol(self) * (int)(self->decoder->length / width),
                    pfi_is_soft(self->decoder) ? pfi_most_llr(self->decoder->q) : 1);
}

/* A list takes the last symbols first, as scenario_fill_list needs the first ones to be 0. */
void scenario_set_sum(const scenario *self, uint32_t width, uint32_t element, int value) {
    const uint32_t reversed = pfi_is_list(self->decoder) ? self->decoder->length - width : 0;
    for (uint32_t symbol = element; value != 0; symbol += width) {
        self->frames[0]->llrs[symbol ^ reversed] = pfi_clip(value, largest_symbol(self));
        value -= self->frames[0]->llrs[symbol ^ reversed];
    }
}

void scenario_set_f_result(const scenario *self, uint32_t width, uint32_t element, int value) {
    scenario_set_sum(self, 2 * width, element, value);
    scenario_set_sum(self, 2 * width, width + element, scenario_largest_sum(self, 2 * width));
}

void scenario_force(scenario *self, unsigned place, unsigned level, uint32_t position,
                    unsigned copy) {
    pfi_input_force_on(self->frames[0], place, level, position, copy, &self->error);
}

/* A test that is written in symbols serves a soft decoder too: an erasure is an LLR of 0. */
static void fit_llrs(scenario *self, const pfi_input *frame) {
    for (size_t slot = 0; slot < SCENARIO_FRAMES; slot++) {
        if (self->frames[slot] != frame || self->has_llrs[slot]) continue;
        int8_t *llrs = frame->llrs;
        for (uint32_t k = 0; k < self->decoder->length; k++)
            llrs[k] = (int8_t)(pfi_bit(frame->erased, k)
                                   ? 0
                                   : scenario_pick_llr(self, pfi_bit(frame->values, k)));
        self->has_llrs[slot] = true;
    }
}

/* The other way round. */
static void fit_symbols(const scenario *self, const pfi_input *frame) {
    for (size_t slot = 0; slot < SCENARIO_FRAMES; slot++) {
        if (self->frames[slot] != frame || !self->has_llrs[slot]) continue;
        for (uint32_t k = 0; k < self->decoder->length; k++) {
            pfi_set_bit(frame->values, k, frame->llrs[k] < 0);
            pfi_set_bit(frame->erased, k, frame->llrs[k] == 0);
        }
    }
}

typedef struct {
    pace flow;
    lockstep *steps; /* may be NULL */
} write_watch;

static void watch_write(void *context, const pfi_stored *write) {
    write_watch *self = context;
    pace_observe(&self->flow, write);
    if (self->steps != NULL) lockstep_observe(self->steps, write);
}

static void watch_fork(void *context, const pfi_fork *fork) {
    lockstep_observe_fork(((write_watch *)context)->steps, fork);
}

/* A frame may also have the beats of another block's length. */
static bool is_dropped(const scenario *self, const transfer *job) {
    return transfer_beats(job) != beats_of_frame(self->decoder, pfi_code_length(self->code));
}

static expectation predict(scenario *self, const transfer *job, const traffic *how, bool is_last) {
    expectation expected = {.dropped = is_dropped(self, job), .before = self->counted};
    const bool never_errs = !expected.dropped && !pfi_is_soft(self->decoder);
    for (size_t slot = 0; slot < SCENARIO_FRAMES && never_errs; slot++) {
        if (self->frames[slot] == job->frame && self->codeword_of[slot] == self->code)
            expected.message = job->frame->message;
    }
    if (self->steps != NULL)
        lockstep_begin_frame(self->steps, self->code, job->frame, job->last_in_cycle);
    if (!expected.dropped)
        expected.model = self->result = pfi_golden_decode(self->model, job->frame);
    if (self->steps != NULL) lockstep_end_frame(self->steps, &expected.model, is_last);
    expected.cleared = how->clearing;
    self->counted = counters_after(&expected);
    return expected;
}

/* A step that differs is the cause of whatever the ports show. */
static void judge_steps(scenario *self) {
    const char *cause = self->steps->report.first_difference;
    if (cause[0] == '\0') return;
    const bool shows = self->found.text[0] != '\0';
    self->found = (difference){.names_its_cause = true};
    difference_add(&self->found, "%s: %s differs%s\n  %s", self->step,
                   self->steps->report.is_in_a_sort ? "the list of paths" : "an internal message",
                   shows ? ", and so does the output" : ", though this frame's output does not",
                   cause);
}

void scenario_run(scenario *self, transfer *transfers, size_t count, const traffic *how) {
    report_broken_rule(self);
    if (scenario_is_over(self)) return;
    for (size_t k = 0; k < count; k++) {
        if (pfi_is_soft(self->decoder)) fit_llrs(self, transfers[k].frame);
        else fit_symbols(self, transfers[k].frame);
        if (transfers[k].new_set != NULL)
            transfers[k].configuration = scenario_configuration(self, transfers[k].new_set);
    }
    if (self->steps != NULL) lockstep_restart(self->steps);
    bench_run(&self->rtl, transfers, count, self->forced_ahead ? NULL : self->code, how);
    report_broken_rule(self);
    const bool timed = !self->setup->timing.untimed && !traffic_stalls_output(how),
               steady = timed && how->gaps <= 0 && how->last_beat_gap == 0;
    write_watch watch = {{.core_length = self->decoder->length}, self->steps};
    pace *flow = &watch.flow;
    pfi_golden_observe(self->model,
                       (steady && count > 1) || self->steps != NULL ? watch_write : NULL, &watch);
    pfi_golden_observe_forks(self->model, self->steps != NULL ? watch_fork : NULL);
    for (size_t k = 0; k < count && !scenario_is_over(self); k++) {
        const transfer *job = &transfers[k];
        if (job->new_set != NULL && !job->set_came_after) expect_code(self, job->new_set);
        const bool is_plain = job->new_set == NULL && job->frame != NULL &&
                              !is_dropped(self, job) && job->frame_delay == 0;
        pace_begin_frame(flow, pfi_code_length(self->code));
        if (job->frame != NULL) {
            expectation expected = predict(self, job, how, k + 1 == count);
            expected.timed = timed && is_plain && k == 0;
            difference found;
            if (scoreboard_check(&self->rtl, job, &expected, &found) && steady && is_plain)
                pace_check(flow, job, &expected.model, &found);
            if (found.text[0] != '\0')
                difference_add(&self->found, "%s, frame %zu of %zu: %s", self->step, k + 1, count,
                               found.text);
        }
        if (!is_plain) flow->load_by = flow->start_at = 0;
        if (job->set_came_after) expect_code(self, job->new_set);
    }
    pfi_golden_observe(self->model, NULL, NULL);
    pfi_golden_observe_forks(self->model, NULL);
    if (self->steps != NULL && self->judges_steps) judge_steps(self);
}

void scenario_run_one(scenario *self, double p, const traffic *how) {
    transfer one = scenario_draw(self, 0, p);
    scenario_run(self, &one, 1, how);
}

void scenario_run_train(scenario *self, const traffic *how) {
    transfer train[SCENARIO_FRAMES];
    for (size_t slot = 0; slot < SCENARIO_FRAMES; slot++) {
        train[slot] = scenario_draw(self, slot, slot == 0 ? 0 : self->setup->system.link.p);
        if (slot == 0 || !pfi_is_soft(self->decoder)) continue;
        pfi_system system = self->setup->system;
        if (self->code != system.link.code) system.link.nr = (pfi_nr_block){0};
        system.link.code = self->code;
        system.link.crc = scenario_configuration(self, self->code).crc;
        const pfi_sender sender = pfi_sender_of(&system);
        pfi_sender_draw(&sender, self->frames[slot], pfi_random_word(&self->random), 0);
        self->has_llrs[slot] = true;
    }
    scenario_seed(self, scenario_mild_delta(self));
    scenario_run(self, train, SCENARIO_FRAMES, how);
}
