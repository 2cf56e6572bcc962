/* A batch takes the longer, the more its lanes differ in what they are busy with. So trials of
 * neighbouring flops go together, and those that derail the control hold up few others. */
#include "tb/upsets/trials.h"

#include "base/random.h"
#include "host/interrupt.h"

#include <stdlib.h>

const char *const outcome_names[] = {"masked",  "latent",  "flagged", "silent", "hang",
                                     "lasting", "harmful", "wrong",   NULL};

struct trial_runner {
    const upset_target *target;
    void *batch;
    void *second_batch; /* NULL until a run without upsets goes wrong */
    trial *trials, **queue;
    size_t capacity, queue_capacity;
    const pfi_watch *watch;
};

trial_runner *runner_create(const upset_target *target) {
    trial_runner *self = must_allocate(1, sizeof *self);
    self->target = target;
    self->batch = target->work->open(target, &target->code);
    return self;
}

void runner_destroy(trial_runner *self) {
    self->target->work->close(self->batch);
    if (self->second_batch != NULL) self->target->work->close(self->second_batch);
    free(self->trials);
    free(self->queue);
    free(self);
}

void runner_watch(trial_runner *self, const pfi_watch *watch) { self->watch = watch; }

enum { FLOP_WORD, CYCLE_WORD, SECOND_CYCLE_WORD, RANDOM_WORDS };

/* With its upset number `which`. */
static trial make_trial(const upset_target *target, uint64_t number, uint64_t which) {
    const number_list *flops = &target->flops;
    const uint64_t place = number - target->first_trial;
    uint64_t words[RANDOM_WORDS] = {place, place / flops->count};
    if (!target->setup.exhaustive)
        pfi_keyed_words(target->setup.seed, target->upsets * number + which, PFI_STREAM_UPSETS,
                        words, RANDOM_WORDS);
    return (trial){.number = number,
                   .first_input = target->inputs * number,
                   .flop = flops->items[words[FLOP_WORD] % flops->count],
                   .cycle = (uint32_t)(words[CYCLE_WORD] % target->cycles)};
}

/* For a trial whose first input was over after only `cycles`, before the upset was due. Drawing
 * again among those leaves each equally likely. An exhaustive run keeps its cycle, and takes the
 * first input that had the most. */
static void move_upset(const upset_target *target, trial *moved, uint64_t cycles) {
    uint64_t words[RANDOM_WORDS];
    pfi_keyed_words(target->setup.seed, moved->number, PFI_STREAM_UPSETS, words, RANDOM_WORDS);
    if (target->setup.exhaustive && moved->first_input != target->longest_input)
        moved->first_input = target->longest_input;
    else moved->cycle = (uint32_t)(words[SECOND_CYCLE_WORD] % cycles);
}

upset trial_upset(const trial *self, const upset_target *target, uint64_t cycle) {
    if (target->slot == 0) return (upset){self->flop, target->first_cycle + self->cycle};
    const uint64_t which = pfi_min(cycle / target->slot, target->upsets - 1);
    const trial drawn = make_trial(target, self->number, which);
    return (upset){drawn.flop, which * target->slot + target->first_cycle + drawn.cycle};
}

upset trial_blamed(const trial *self, const upset_target *target) {
    return trial_upset(self, target, self->effect.worst_input * target->slot);
}

bool upset_reaches(upset self, const upset_target *target, uint32_t which) {
    return which == self.flop ||
           (which > self.flop && which - self.flop < target->setup.burst &&
            which < target->circuit.flop_count && pfi_bit(target->is_chosen, which));
}

void upset_strike(upset self, const upset_target *target, uint64_t now, machine *chip,
                  size_t lane) {
    const upset_type type = target->setup.type;
    if (now < self.due || (now > self.due && type == UPSET_FLIP)) return;
    for (uint32_t which = self.flop; which < self.flop + pfi_max(target->setup.burst, 1); which++) {
        if (!upset_reaches(self, target, which)) continue;
        machine_set_flop(chip, which, lane,
                         type == UPSET_FLIP ? !machine_flop(chip, which, lane)
                                            : type == UPSET_STUCK_1);
    }
}

/* The first cycle after all upsets. */
static uint64_t calm_cycle(const upset_target *target) {
    return (target->upsets - 1) * target->slot + target->first_cycle + target->cycles;
}

static void run_batch(const trial_runner *self, void *batch, trial *const *trials, size_t count,
                      bool strikes) {
    const upset_target *target = self->target;
    const uint64_t slot = target->slot, calm = calm_cycle(target);
    const bool stays = target->setup.type != UPSET_FLIP;
    machine *chip = target->work->start(batch, trials, count);
    upset upsets[LANE_COUNT] = {0};
    uint64_t now = 0;
    do {
        for (const uint64_t end = now + stretch_from(now); now < end; now++) {
            const bool draws = now == 0 || (slot > 0 && now % slot == 0);
            for (size_t lane = 0; strikes && (now < calm || stays) && lane < count; lane++) {
                if (draws) upsets[lane] = trial_upset(trials[lane], target, now);
                if (upsets[lane].due == now || stays)
                    upset_strike(upsets[lane], target, now, chip, lane);
            }
            if (strikes && target->work->strike_again != NULL) target->work->strike_again(batch);
            if (target->work->begin_cycle != NULL) target->work->begin_cycle(batch);
            machine_settle(chip);
            target->work->drive(batch);
        }
        pfi_watch_tell(self->watch, "upsetting", 0, NULL); /* which keeps a bar alive */
    } while (target->work->observe(batch, now >= calm || !strikes) && !is_interrupted());
}

static void blame_worst_input(const upset_target *target, trial *which) {
    if (target->slot == 0) return;
    const upset_effect effect = which->effect;
    *which = make_trial(target, which->number, pfi_min(effect.worst_input, target->upsets - 1));
    which->effect = effect;
}

/* False if the trial must be run again. */
static bool judge_lane(trial_runner *self, trial *which, size_t lane) {
    const upset_target *target = self->target;
    const uint64_t too_few = target->work->judge(self->batch, lane, which);
    if (too_few > 0) move_upset(target, which, too_few);
    else blame_worst_input(target, which);
    return too_few == 0;
}

static int compare(uint64_t a, uint64_t b) { return (a > b) - (a < b); }

static int by_flop(const void *a, const void *b) {
    return compare((*(trial *const *)a)->flop, (*(trial *const *)b)->flop);
}

/* Runs the queue's first `count` trials, and leaves there those that must be run again. */
static size_t run_queue(trial_runner *self, size_t count) {
    const workload *work = self->target->work;
    if (work->run_faster != NULL && !self->target->setup.without_shortcuts) {
        work->run_faster(self->batch, self->queue, count, self->watch);
        return 0;
    }
    size_t again = 0;
    qsort(self->queue, count, sizeof(trial *), by_flop);
    for (size_t first = 0, size = 0; first < count; first += size) {
        trial **batch = self->queue + first;
        size = pfi_min(LANE_COUNT - work->spare_lanes, count - first);
        run_batch(self, self->batch, batch, size, true);
        if (is_interrupted()) return 0;
        for (size_t lane = 0; lane < size; lane++) {
            if (!judge_lane(self, batch[lane], lane)) self->queue[again++] = batch[lane];
        }
    }
    return again;
}

/* The netlist may differ from the model in inputs so rare that no check before the trials met one.
 * So these, which were not masked, are run again without their upsets. Where the model is not the
 * judge, they are all the trials. */
static void check_clean_runs(trial_runner *self, trial *const *trials, size_t count) {
    const upset_target *target = self->target;
    run_batch(self, self->batch, trials, count, false);
    bool has_second_run = false;
    for (size_t lane = 0; lane < count && !is_interrupted(); lane++) {
        trial clean = {.cycle = 0};
        target->work->judge(self->batch, lane, &clean);
        if (clean.effect.outcome == MASKED && !target->setup.by_clean_run) continue;
        if (self->second_batch == NULL)
            self->second_batch = target->work->open(target, &target->code);
        if (!has_second_run) run_batch(self, self->second_batch, trials, count, true);
        has_second_run = true;
        target->work->judge_beside(self->second_batch, self->batch, lane, trials[lane]);
        trials[lane]->effect.clean_run_errs = !target->setup.by_clean_run;
        blame_worst_input(target, trials[lane]);
    }
}

const trial *runner_run(trial_runner *self, uint64_t first, size_t count) {
    self->trials = must_reserve(self->trials, &self->capacity, count, sizeof *self->trials);
    self->queue = must_reserve(self->queue, &self->queue_capacity, count, sizeof(trial *));
    for (size_t k = 0; k < count; k++) {
        self->trials[k] = make_trial(self->target, first + k, 0);
        self->queue[k] = &self->trials[k];
    }
    for (size_t left = count; left > 0;) left = run_queue(self, left);
    size_t suspects = 0;
    for (size_t k = 0; self->target->work->judge_beside != NULL && k < count; k++) {
        if (self->trials[k].effect.outcome != MASKED || self->target->setup.by_clean_run)
            self->queue[suspects++] = &self->trials[k];
    }
    for (size_t done = 0; done < suspects && !is_interrupted(); done += LANE_COUNT)
        check_clean_runs(self, self->queue + done, pfi_min(LANE_COUNT, suspects - done));
    return is_interrupted() ? NULL : self->trials;
}
