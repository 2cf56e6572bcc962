/* A batch takes the longer, the more its lanes differ in what they are busy with. So trials of
 * neighbouring flops go together, and those that derail the control hold up few others. */
#include "tb/upsets/trials.h"

#include "base/random.h"
#include "host/interrupt.h"
#include "tb/beats.h"

#include <stdlib.h>

struct trial_runner {
    const upset_target *target;
    feed frames;
    rig *struck;
    frame_truth *truths;
    trial *trials, **queue;
    size_t capacity, queue_capacity;
};

trial_runner *runner_create(const upset_target *target) {
    trial_runner *self = must_allocate(1, sizeof *self);
    self->target = target;
    feed_open(&self->frames, &target->setup.frames, script_frames(&target->script));
    self->truths = must_allocate(self->frames.count, sizeof *self->truths);
    self->struck = target_create_rig(target, &self->frames);
    return self;
}

void runner_destroy(trial_runner *self) {
    rig_destroy(self->struck);
    feed_close(&self->frames);
    free(self->truths);
    free(self->trials);
    free(self->queue);
    free(self);
}

enum { FLOP_WORD, CYCLE_WORD, SECOND_CYCLE_WORD, RANDOM_WORDS };

/* With its upset number `which`. */
static trial make_trial(const upset_target *target, uint64_t number, uint64_t which) {
    const number_list *flops = &target->flops;
    uint64_t words[RANDOM_WORDS] = {number, number / flops->count};
    if (!target->setup.exhaustive)
        pfi_keyed_words(target->setup.frames.seed, script_upsets(&target->script) * number + which,
                        PFI_STREAM_UPSETS, words, RANDOM_WORDS);
    return (trial){.number = number,
                   .first_frame = script_frames(&target->script) * number,
                   .flop = flops->items[words[FLOP_WORD] % flops->count],
                   .cycle = (uint32_t)(words[CYCLE_WORD] % target->cycles)};
}

/* For a trial whose first frame came out after only `cycles`, before the upset was due. Drawing
 * again among those leaves each equally likely. An exhaustive run keeps its cycle, and takes the
 * first frame that had the most. */
static void move_upset(const upset_target *target, trial *moved, uint64_t cycles) {
    uint64_t words[RANDOM_WORDS];
    pfi_keyed_words(target->setup.frames.seed, moved->number, PFI_STREAM_UPSETS, words,
                    RANDOM_WORDS);
    if (target->setup.exhaustive && moved->first_frame != target->longest_frame)
        moved->first_frame = target->longest_frame;
    else moved->cycle = (uint32_t)(words[SECOND_CYCLE_WORD] % cycles);
}

void trial_feed(const trial *self, const trial_script *script, feed *frames, size_t lane) {
    for (size_t frame = 0; frame < frames->count; frame++)
        *feed_number(frames, lane, frame) = trial_frame(self, script, frame);
}

static uint64_t upset_of_frame(const trial_script *script, uint64_t frame) {
    return pfi_min(frame, script_upsets(script) - 1);
}

upset trial_upset(const trial *self, const upset_target *target, uint64_t cycle) {
    const trial_script *script = &target->script;
    if (script->pile_up == 0) return (upset){self->flop, target->first_cycle + self->cycle};
    const uint64_t which = upset_of_frame(script, cycle / script->slot);
    const trial drawn = make_trial(target, self->number, which);
    return (upset){drawn.flop, which * script->slot + target->first_cycle + drawn.cycle};
}

upset trial_blamed(const trial *self, const upset_target *target) {
    return trial_upset(self, target, self->effect.worst_frame * target->script.slot);
}

void upset_strike(upset self, const upset_target *target, rig *struck, size_t lane) {
    const uint64_t now = struck->now.cycle;
    const upset_type type = target->setup.type;
    if (now < self.due || (now > self.due && type == UPSET_FLIP)) return;
    const uint32_t flops = target->circuit.flop_count;
    for (uint32_t k = 0; k < pfi_min(pfi_max(target->setup.burst, 1), flops); k++) {
        const uint32_t which = (self.flop + k) % flops;
        machine_set_flop(&struck->chip, which, lane,
                         type == UPSET_FLIP ? !machine_flop(&struck->chip, which, lane)
                                            : type == UPSET_STUCK_1);
    }
}

/* The first cycle after all upsets. */
static uint64_t calm_cycle(const upset_target *target) {
    return (script_upsets(&target->script) - 1) * target->script.slot + target->first_cycle +
           target->cycles;
}

static void strike_lanes(trial_runner *self, trial *const *trials, upset *upsets, size_t count) {
    const upset_target *target = self->target;
    const uint64_t now = self->struck->now.cycle, slot = target->script.slot;
    const bool stays = target->setup.type != UPSET_FLIP;
    if (now >= calm_cycle(target) && !stays) return;
    if (now == 0 || (slot > 0 && now % slot == 0)) {
        for (size_t lane = 0; lane < count; lane++)
            upsets[lane] = trial_upset(trials[lane], target, now);
    }
    for (size_t lane = 0; lane < count; lane++) {
        if (upsets[lane].due == now || stays)
            upset_strike(upsets[lane], target, self->struck, lane);
    }
}

/* Looking for lanes that have come to rest costs some cycles, so it waits for a reason. */
static bool may_rest(const upset_target *target, const rig *struck) {
    const rig_progress *now = &struck->now;
    const uint64_t overdue =
        struck->frames->count * pfi_max(target->first_end, target->script.slot);
    return !target->setup.without_shortcuts && now->cycle >= calm_cycle(target) &&
           (!any_lane(lanes_without(now->listening, now->finished)) || now->cycle > overdue);
}

static void run_batch(trial_runner *self, trial *const *trials, size_t count) {
    const upset_target *target = self->target;
    rig *struck = self->struck;
    upset upsets[LANE_COUNT] = {0};
    for (size_t lane = 0; lane < count; lane++)
        trial_feed(trials[lane], &target->script, &self->frames, lane);
    feed_fill(&self->frames, count);
    rig_begin(struck, &target->ready, count);
    while (any_lane(struck->now.listening) && !is_interrupted()) {
        for (uint64_t left = rig_stretch(struck); left > 0; left--) {
            strike_lanes(self, trials, upsets, count);
            rig_run(struck, 1);
        }
        if (may_rest(target, struck)) rig_end_still_lanes(struck);
        rig_check_watchdog(struck);
    }
}

/* False if the trial must be run again. */
static bool judge_lane(trial_runner *self, trial *which, size_t lane) {
    const upset_target *target = self->target;
    const trial_script *script = &target->script;
    const trial_output seen = rig_output(self->struck, lane);
    const uint64_t first_end = self->struck->now.records[lane].first_end,
                   first = target->first_cycle;
    if (script->pile_up == 0 && seen.frames_ended > 0 && first_end < first + which->cycle &&
        which->cycle > 0) {
        move_upset(target, which, pfi_max(first_end, first) + 1 - first);
        return false;
    }
    for (size_t frame = 0; frame < seen.frames_sent; frame++) {
        const bool by_model =
            target->setup.without_shortcuts || (seen.frames[frame].user & USER_ERASED) != 0;
        self->truths[frame] = feed_truth(&self->frames, lane, frame, by_model);
    }
    const upset_effect effect = judge_trial(&seen, self->truths);
    if (script->pile_up > 0)
        *which = make_trial(target, which->number, upset_of_frame(script, effect.worst_frame));
    which->effect = effect;
    return true;
}

static int compare(uint64_t a, uint64_t b) { return (a > b) - (a < b); }

static int by_flop(const void *a, const void *b) {
    return compare((*(trial *const *)a)->flop, (*(trial *const *)b)->flop);
}

/* Runs the queue's first `count` trials, and leaves there those that must be run again. */
static size_t run_queue(trial_runner *self, size_t count) {
    size_t again = 0;
    qsort(self->queue, count, sizeof(trial *), by_flop);
    for (size_t first = 0; first < count; first += LANE_COUNT) {
        trial **batch = self->queue + first;
        const size_t size = pfi_min(LANE_COUNT, count - first);
        run_batch(self, batch, size);
        if (is_interrupted()) return 0;
        for (size_t lane = 0; lane < size; lane++) {
            if (!judge_lane(self, batch[lane], lane)) self->queue[again++] = batch[lane];
        }
    }
    return again;
}

const trial *runner_run(trial_runner *self, uint64_t first, size_t count) {
    self->trials = must_reserve(self->trials, &self->capacity, count, sizeof *self->trials);
    self->queue = must_reserve(self->queue, &self->queue_capacity, count, sizeof(trial *));
    for (size_t k = 0; k < count; k++) {
        self->trials[k] = make_trial(self->target, first + k, 0);
        self->queue[k] = &self->trials[k];
    }
    while (count > 0) count = run_queue(self, count);
    return is_interrupted() ? NULL : self->trials;
}
