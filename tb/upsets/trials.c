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
    trial *trials, **queue;
    size_t capacity, queue_capacity;
};

trial_runner *runner_create(const upset_target *target) {
    trial_runner *own = must_allocate(1, sizeof *own);
    own->target = target;
    feed_open(&own->frames, &target->setup.frames);
    own->struck = target_create_rig(target, &own->frames);
    return own;
}

void runner_destroy(trial_runner *own) {
    rig_destroy(own->struck);
    feed_close(&own->frames);
    free(own->trials);
    free(own->queue);
    free(own);
}

enum { FLOP_WORD, CYCLE_WORD, SECOND_CYCLE_WORD, RANDOM_WORDS };

static trial make_trial(const upset_target *target, uint64_t number) {
    const number_list *flops = &target->flops;
    uint64_t words[RANDOM_WORDS] = {number, number / flops->count};
    if (!target->setup.exhaustive)
        pfi_keyed_words(target->setup.frames.seed, number, PFI_STREAM_UPSETS, words, RANDOM_WORDS);
    return (trial){.number = number,
                   .first_frame = TRIAL_FRAMES * number,
                   .flop = flops->items[words[FLOP_WORD] % flops->count],
                   .cycle = (uint32_t)(words[CYCLE_WORD] % target->cycles)};
}

/* For a trial whose first frame came out after only `cycles`, before the upset was due. Drawing
 * again among those leaves each equally likely. An exhaustive run keeps its cycle, and takes the
 * first frame that had the most. */
static void move_upset(const upset_target *target, trial *own, uint64_t cycles) {
    uint64_t words[RANDOM_WORDS];
    pfi_keyed_words(target->setup.frames.seed, own->number, PFI_STREAM_UPSETS, words, RANDOM_WORDS);
    if (target->setup.exhaustive && own->first_frame != target->longest_frame)
        own->first_frame = target->longest_frame;
    else own->cycle = (uint32_t)(words[SECOND_CYCLE_WORD] % cycles);
}

void trial_feed(const trial *own, feed *frames, size_t lane) {
    for (size_t frame = 0; frame < TRIAL_FRAMES; frame++)
        frames->numbers[lane][frame] = trial_frame(own, frame);
}

void trial_strike(const trial *own, const upset_target *target, rig *struck, size_t lane) {
    const uint64_t due = target->first_in + own->cycle, now = struck->now.cycle;
    const upset_type type = target->setup.type;
    if (now < due || (now > due && type == UPSET_FLIP)) return;
    machine_set_flop(&struck->chip, own->flop, lane,
                     type == UPSET_FLIP ? !machine_flop(&struck->chip, own->flop, lane)
                                        : type == UPSET_STUCK_1);
}

/* The trials are in the order of their cycles. */
static void run_batch(trial_runner *own, trial *const *trials, size_t count) {
    const upset_target *target = own->target;
    rig *struck = own->struck;
    for (size_t lane = 0; lane < count; lane++) trial_feed(trials[lane], &own->frames, lane);
    feed_fill(&own->frames, count);
    rig_begin(struck, &target->ready, count);
    for (size_t begun = 0; any_lane(struck->now.listening) && !is_interrupted();) {
        /* Looking for lanes that have come to rest costs some cycles, so it waits for a reason. */
        const bool may_rest =
            !target->setup.without_shortcuts &&
            (!any_lane(lanes_without(struck->now.listening, struck->now.finished)) ||
             struck->now.cycle > target->first_in + TRIAL_FRAMES * target->cycles);
        if (may_rest) rig_remember(struck);
        for (uint64_t left = rig_stretch(struck); left > 0; left--) {
            size_t lane = target->setup.type == UPSET_FLIP ? begun : 0;
            for (; lane < count && target->first_in + trials[lane]->cycle <= struck->now.cycle;
                 lane++)
                trial_strike(trials[lane], target, struck, lane);
            begun = lane;
            rig_run(struck, 1);
        }
        if (may_rest) rig_end_still_lanes(struck);
        rig_check_watchdog(struck);
    }
}

/* False if the trial must be run again. */
static bool judge_lane(trial_runner *own, trial *which, size_t lane) {
    const upset_target *target = own->target;
    const trial_output seen = rig_output(own->struck, lane);
    const uint64_t first_end = own->struck->now.records[lane].first_end;
    if (seen.frames_ended > 0 && first_end < target->first_in + which->cycle && which->cycle > 0) {
        move_upset(target, which, pfi_max(first_end, target->first_in) + 1 - target->first_in);
        return false;
    }
    frame_truth truths[TRIAL_FRAMES];
    for (size_t frame = 0; frame < TRIAL_FRAMES; frame++) {
        const bool by_model =
            target->setup.without_shortcuts || (seen.frames[frame].user & USER_ERASED) != 0;
        truths[frame] = feed_truth(&own->frames, lane, frame, by_model);
    }
    which->effect = judge_trial(&seen, truths);
    return true;
}

static int compare(uint64_t a, uint64_t b) { return (a > b) - (a < b); }

static int by_cycle(const void *a, const void *b) {
    return compare((*(trial *const *)a)->cycle, (*(trial *const *)b)->cycle);
}

static int by_flop(const void *a, const void *b) {
    return compare((*(trial *const *)a)->flop, (*(trial *const *)b)->flop);
}

/* Runs the queue's first `count` trials, and leaves there those that must be run again. */
static size_t run_queue(trial_runner *own, size_t count) {
    size_t again = 0;
    qsort(own->queue, count, sizeof(trial *), by_flop);
    for (size_t first = 0; first < count; first += LANE_COUNT) {
        trial **batch = own->queue + first;
        const size_t size = pfi_min(LANE_COUNT, count - first);
        qsort(batch, size, sizeof(trial *), by_cycle);
        run_batch(own, batch, size);
        if (is_interrupted()) return 0;
        for (size_t lane = 0; lane < size; lane++) {
            if (!judge_lane(own, batch[lane], lane)) own->queue[again++] = batch[lane];
        }
    }
    return again;
}

const trial *runner_run(trial_runner *own, uint64_t first, size_t count) {
    own->trials = must_reserve(own->trials, &own->capacity, count, sizeof *own->trials);
    own->queue = must_reserve(own->queue, &own->queue_capacity, count, sizeof(trial *));
    for (size_t k = 0; k < count; k++) {
        own->trials[k] = make_trial(own->target, first + k);
        own->queue[k] = &own->trials[k];
    }
    while (count > 0) count = run_queue(own, count);
    return is_interrupted() ? NULL : own->trials;
}
