#include "tb/verify/verify.h"

#include "base/bits.h"
#include "host/files.h"

#include <stdlib.h>

typedef struct {
    const shim_api *api;
    stimulus_setup setup;
} verify_setup;

typedef struct {
    const shim_api *api;
    stimulus source;
    bench rtl;
    difference found;
    lockstep *steps; /* NULL except in a replay */
} verifier;

static traffic choose_traffic(bench *rtl, const stimulus_setup *setup, uint64_t index) {
    rtl->random = pfi_random_start(setup->seed, index, PFI_STREAM_STALLS);
    if (pfi_random_uniform(&rtl->random) >= setup->stalls) return (traffic){0};
    /* From a hiccup now and then to a stream that mostly stands still. */
    const double gaps = 0.05 + 0.7 * pfi_random_uniform(&rtl->random);
    const double back_pressure = 0.9 * pfi_random_uniform(&rtl->random);
    return (traffic){.gaps = gaps,
                     .back_pressure = back_pressure,
                     .sink_waits = pfi_random_word(&rtl->random) % 4 == 0};
}

static void power_up(verifier *self, uint64_t index) {
    const stimulus_setup *setup = self->source.setup;
    bench_open(&self->rtl, self->api, &setup->system.decoder, stimulus_threshold(setup),
               setup->seed, index);
    self->rtl.timing = setup->timing;
    self->rtl.configuration = self->source.sender.configuration;
    bench_expect_zero_counters(&self->rtl, "a reset");
    bench_load_set(&self->rtl, setup->system.link.code);
}

static bool send_frame(verifier *self, const expectation *expected, const traffic *how,
                       transfer *seen) {
    const stimulus_setup *setup = self->source.setup;
    *seen = (transfer){.frame = self->source.frame};
    bench_clear(&self->rtl);
    if (stimulus_threshold(setup) != 0) bench_load_seeds(&self->rtl, seen->frame);
    bench_run(&self->rtl, seen, 1, setup->system.link.code, how);
    return scoreboard_check(&self->rtl, seen, expected, &self->found);
}

static void compare_steps(verifier *self, uint64_t index, const transfer *seen) {
    stimulus *source = &self->source;
    lockstep_begin_frame(self->steps, source->setup->system.link.code, source->frame,
                         seen->last_in_cycle);
    pfi_golden_observe(source->model, lockstep_observe, self->steps);
    pfi_golden_observe_forks(source->model, lockstep_observe_fork);
    const pfi_decoding result = stimulus_make(source, index);
    pfi_golden_observe(source->model, NULL, NULL);
    pfi_golden_observe_forks(source->model, NULL);
    lockstep_end_frame(self->steps, &result, true);
}

/* There must be one. */
static uint32_t first_wrong_bit(const pfi_input *frame, const uint64_t *bits) {
    uint32_t bit = 0;
    while (pfi_bit(bits, bit) == pfi_bit(frame->message, bit)) bit++;
    return bit;
}

/* Everything that is counted comes from the RTL's ports. */
static void run_frame(verifier *self, uint64_t index, bool is_last, pfi_counts *trial) {
    const stimulus_setup *setup = self->source.setup;
    const traffic how = choose_traffic(&self->rtl, setup, index);
    const bool is_soft = pfi_is_soft(&setup->system.decoder);
    bool stalled = traffic_stalls_output(&how);
    const expectation expected = {.model = stimulus_make(&self->source, index),
                                  .timed = !stalled && !setup->timing.untimed,
                                  .message = is_soft ? NULL : self->source.frame->message};
    transfer seen;
    if (self->steps != NULL) lockstep_forget_steps(self->steps);
    bool right = send_frame(self, &expected, &how, &seen);
    if (self->steps != NULL) compare_steps(self, index, &seen);
    /* Cycles are defined without stalls. The model knows those of a stalled frame, but only for the
     * shipped core; another one is measured on the same frame. */
    if (right && stalled && setup->timing.untimed) {
        right = send_frame(self, &expected, &(traffic){0}, &seen);
        stalled = false;
    }
    if (right && is_last) {
        bench_finish(&self->rtl);
        right = scoreboard_check(&self->rtl, &seen, &expected, &self->found);
    }

    const pfi_input *frame = self->source.frame;
    const uint32_t wrong = is_soft && seen.answered ? stimulus_wrong_bits(&self->source, seen.bits,
                                                                          expected.model.decoded)
                                                    : 0;
    const bool flagged = (seen.user & USER_ERASED) != 0, failed = flagged || wrong > 0;
    const bool hit =
        setup->rare && failed &&
        pfi_rare_is_hit(self->source.sampler,
                        is_soft ? first_wrong_bit(frame, seen.bits) : seen.user & USER_COUNT);
    const uint64_t cycles = !stalled && seen.answered ? seen.last_out_cycle - seen.last_in_cycle
                                                      : expected.model.cycles;
    pfi_counts_join(
        trial, &(pfi_counts){.failures = failed,
                             .weight = hit ? PFI_WEIGHT_ONE : 0,
                             .bit_errors = hit || !setup->rare ? wrong : 0,
                             .faults = seen.counted.faults,
                             .cycles = cycles,
                             .cycles_max = cycles,
                             .mismatches = !right,
                             .undetected = pfi_is_list(&frame->decoder) && failed && !flagged});
}

/* A mismatch ends the trial, so that its report is not lost to the next segment. */
static void run_trial(verifier *self, uint64_t index, bool is_last, pfi_counts *tally) {
    const unsigned segments = pfi_sender_segments(&self->source.sender);
    pfi_counts trial = {0};
    unsigned sent = 0;
    for (; sent < segments && trial.mismatches == 0; sent++)
        run_frame(self, index * segments + sent, is_last && sent + 1 == segments, &trial);
    if (trial.mismatches > 0 && segments > 1)
        difference_add(&self->found, "this is segment %u of %u", sent, segments);
    trial.first_mismatch = index;
    pfi_counts_add(tally, &trial);
}

static bool fails_on_the_model(stimulus *source, uint64_t index) {
    const unsigned segments = pfi_sender_segments(&source->sender);
    for (unsigned segment = 0; segment < segments; segment++) {
        const pfi_decoding result = stimulus_make(source, index * segments + segment);
        if (stimulus_fails(source, &result)) return true;
    }
    return false;
}

/* After a mismatch the RTL's state is suspect, and must not fail the next frame too. */
static void recover(verifier *self, uint64_t next_index) {
    if (self->found.text[0] == '\0') return;
    bench_close(&self->rtl);
    power_up(self, next_index);
}

static bool run_block(void *argument, const pfi_trial_block *block, pfi_counts *tally,
                      pfi_error *error) {
    (void)error;
    verifier *self = argument;
    if (!block->scouting) power_up(self, block->first);
    while (tally->trials < block->trials && tally->failures < block->max_failures &&
           pfi_watch_tell(block->watch, "verifying", (double)tally->trials / (double)block->trials,
                          NULL)) {
        const uint64_t index = block->first + tally->trials;
        if (block->scouting) {
            tally->failures += fails_on_the_model(&self->source, index);
            tally->trials++;
        } else {
            run_trial(self, index, tally->trials + 1 == block->trials, tally);
            recover(self, index + 1);
        }
    }
    if (!block->scouting) bench_close(&self->rtl);
    return true;
}

static void destroy_worker(void *argument) {
    stimulus_close(&((verifier *)argument)->source);
    free(argument);
}

static void *create_worker(void *shared, pfi_error *error) {
    const verify_setup *setup = shared;
    verifier *self = must_allocate(1, sizeof *self);
    self->api = setup->api;
    if (stimulus_open(&self->source, &setup->setup, error)) return self;
    destroy_worker(self);
    return NULL;
}

void verify_engine(pfi_trial_engine *engine, const shim_api *api, const stimulus_setup *setup) {
    verify_setup *shared = must_allocate(1, sizeof *shared);
    *shared = (verify_setup){api, *setup};
    *engine = (pfi_trial_engine){VERIFY_BLOCK_FRAMES, shared, create_worker, run_block,
                                 destroy_worker,      free,   false};
}

bool verify_replay(const shim_api *api, const stimulus_setup *setup, uint64_t index,
                   const char *trace, replay_report *report, pfi_error *error) {
    verify_setup shared = {api, *setup};
    verifier *self = create_worker(&shared, error);
    if (self == NULL) return false;
    *report = (replay_report){0};
    const uint64_t first = index - index % VERIFY_BLOCK_FRAMES;
    power_up(self, first);
    for (uint64_t earlier = first; earlier < index; earlier++) {
        run_trial(self, earlier, false, &(pfi_counts){0});
        recover(self, earlier + 1);
    }
    const bool ok = trace == NULL || api->start_trace(self->rtl.instance, trace) ||
                    PFI_FAIL(error, "cannot write the waveform %s", trace);
    if (ok) {
        self->steps = lockstep_attach(&self->rtl);
        run_trial(self, index, true, &report->tally);
        report->at_ports = self->found;
        if (self->steps != NULL) report->steps = self->steps->report;
        lockstep_detach(self->steps);
    }
    bench_close(&self->rtl);
    destroy_worker(self);
    return ok;
}
