/* Here each trial has a lane of its own through its whole window, which is how a replay and a run
 * without shortcuts go. relay.c gives the same effects faster. */
#include "tb/upsets/recorded/batch.h"

#include "tb/upsets/recorded/relay.h"

#include <inttypes.h>
#include <stdlib.h>

/* The cycles that a replay shows before the upset, and after the outcome is decided. */
enum { REPLAY_MARGIN = 1000 };

typedef struct {
    const recorded_target *of;
    player playing;
    trial *const *trials;
    size_t count;
    sighting seen[LANE_COUNT];
    lanes watched; /* whose windows have not ended */
    lanes ended_differing;
    phrase first_wrong; /* how the outputs of lane 0 then differ */
} recorded_batch;

static void *open_batch(const upset_target *target, const program *code) {
    recorded_batch *self = must_allocate(1, sizeof *self);
    self->of = (const recorded_target *)target;
    player_open(&self->playing, &self->of->inputs, code, target->setup.kernel);
    return self;
}

static void close_batch(void *batch) {
    player_close(&((recorded_batch *)batch)->playing);
    free(batch);
}

static machine *start(void *batch, trial *const *trials, size_t count) {
    recorded_batch *self = batch;
    self->trials = trials;
    self->count = count;
    self->watched = first_lanes(count);
    for (size_t lane = 0; lane < count; lane++) self->seen[lane] = (sighting){NEVER, NEVER};
    player_seek(&self->playing, 0);
    return &self->playing.chip;
}

static void begin_cycle(void *batch) {
    recorded_batch *self = batch;
    lanes ending = {0};
    for (size_t lane = 0; lane < self->count; lane++) {
        if (window_end(self->of, self->trials[lane]) == self->playing.cycle)
            lane_set(&ending, lane, true);
    }
    ending = lanes_in_both(ending, self->watched);
    if (any_lane(ending))
        self->ended_differing =
            lanes_in_either(lanes_without(self->ended_differing, ending),
                            lanes_in_both(machine_flop_spread(&self->playing.chip).some, ending));
    self->watched = lanes_without(self->watched, ending);
    if (self->playing.cycle < self->of->inputs.cycles) player_apply_inputs(&self->playing);
}

/* The first of the alarms, or of the other outputs, in which lane 0 differs; or "". */
static phrase tell_port(const recorded_batch *self, bool of_alarms) {
    const machine *chip = &self->playing.chip;
    const monitor *outputs = &self->of->outputs;
    for (const watched_port *each = outputs->ports; each < outputs->ports + outputs->count;
         each++) {
        const lanes differing = machine_wire_spread(chip, each->port);
        if (each->is_alarm == of_alarms && port_counts(each, chip, LAST_LANE) &&
            lane_is_set(&differing, 0))
            return phrase_of("%s is %s, not %s", each->port->name,
                             port_value_in_lane(each->port, chip, 0).text,
                             port_value_in_lane(each->port, chip, LAST_LANE).text);
    }
    return (phrase){""};
}

static void drive(void *batch) {
    recorded_batch *self = batch;
    const uint64_t now = self->playing.cycle;
    if (now == self->of->inputs.cycles) return;
    const port_events events = monitor_look(&self->of->outputs, &self->playing.chip);
    uint16_t list[LANE_COUNT];
    for (size_t k = list_lanes(
             lanes_in_both(lanes_in_either(events.wrong, events.alarmed), self->watched), list);
         k-- > 0;) {
        sighting *seen = &self->seen[list[k]];
        if (lane_is_set(&events.wrong, list[k]))
            seen->first_wrong = pfi_min(seen->first_wrong, now);
        if (lane_is_set(&events.alarmed, list[k]))
            seen->first_alarm = pfi_min(seen->first_alarm, now);
    }
    if (self->seen[0].first_wrong == now) self->first_wrong = tell_port(self, false);
    player_clock(&self->playing);
}

static bool observe(void *batch, bool is_calm) {
    (void)is_calm;
    return any_lane(((recorded_batch *)batch)->watched);
}

static uint64_t judge(void *batch, size_t lane, trial *which) {
    const recorded_batch *self = batch;
    which->effect = effect_of(self->of, self->seen[lane], lane_is_set(&self->ended_differing, lane),
                              window_end(self->of, which));
    return 0;
}

static void run_faster(void *batch, trial *const *trials, size_t count, const pfi_watch *watch) {
    recorded_batch *self = batch;
    relay_run(self->of, &self->playing, trials, count, watch);
}

static cycle_span begin_replay(void *batch, const trial *which) {
    recorded_batch *self = batch;
    const uint64_t due = due_cycle(self->of, which);
    player_seek(&self->playing, saved_cycle(&self->of->inputs, due - pfi_min(due, REPLAY_MARGIN)));
    return (cycle_span){
        self->playing.cycle,
        pfi_min(window_end(self->of, which), (uint64_t)which->effect.decided_by + REPLAY_MARGIN)};
}

static phrase compare(void *struck, void *clean) {
    (void)clean;
    const phrase wrong = tell_port(struck, false);
    return wrong.text[0] != '\0' ? wrong : tell_port(struck, true);
}

static phrase explain(void *struck, void *clean, const trial *which) {
    (void)clean;
    const recorded_batch *self = struck;
    const sighting seen = self->seen[0];
    phrase text = {""};
    if (seen.first_wrong == NEVER) phrase_add(&text, "\n  no output is wrong");
    else if (seen.first_alarm < seen.first_wrong)
        phrase_add(&text, "\n  the first wrong output is in cycle %" PRIu64 ": %s",
                   seen.first_wrong, self->first_wrong.text);
    if (seen.first_alarm != NEVER)
        phrase_add(&text, "\n  the alarm is raised in cycle %" PRIu64 "%s", seen.first_alarm,
                   which->effect.outcome == SILENT ? ", which is too late" : "");
    return text;
}

const workload recorded_workload = {.spare_lanes = 1,
                                    .open = open_batch,
                                    .close = close_batch,
                                    .start = start,
                                    .begin_cycle = begin_cycle,
                                    .drive = drive,
                                    .observe = observe,
                                    .judge = judge,
                                    .run_faster = run_faster,
                                    .begin_replay = begin_replay,
                                    .compare = compare,
                                    .explain = explain};
