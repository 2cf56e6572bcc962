/* All lanes go through the recording together, in passes. A lane without a trial follows the clean
 * run, so a trial that falls due can board it as it is. The trial leaves when its outcome is
 * decided, and the lane is made clean for the next. One that finds no lane waits for the next pass.
 *
 * A lane in which only the struck flop differs has the very state that a new upset of that flop
 * would give. So such a trial rides along in it, and the flips of a resting register are run once.
 */
#include "tb/upsets/recorded/relay.h"

#include "host/interrupt.h"
#include "tb/upsets/trials.h"

#include <stdlib.h>

/* Comparing the state costs a good part of a cycle, so without a reason it is done only so often.
 */
enum { CYCLES_BETWEEN_LOOKS = 8, CYCLES_UNWATCHED = 1024 };

typedef struct rider {
    trial *which;
    sighting seen;
    struct rider *next; /* in its lane, or among those that wait */
} rider;

/* Its riders are in the order in which they boarded. So are their first wrong outputs, their first
 * alarms and their deadlines, and those that still lack an event are the last ones. */
typedef struct {
    rider *first, *last;
    rider *first_not_wrong, *first_not_alarmed; /* or NULL */
    uint32_t flop;
} lane_load;

typedef struct {
    const recorded_target *of;
    player *playing;
    bool has_alarm, is_stuck;
    rider *waiting;   /* by their cycles */
    rider **next_due; /* among those, in this pass */
    lane_load loads[LANE_COUNT];
    uint16_t *lane_of; /* each flop's latest */
    lanes taken;
    lanes spoiled;                  /* they have no rider, and are not yet clean */
    lanes await_wrong, await_alarm; /* a rider lacks that event */
    uint64_t next_deadline;         /* no rider's is earlier */
} relay;

/* The cycle at whose start it is decided, as far as is known. One that is flagged goes on, since
 * the coverage needs to know whether it ever has a wrong output. */
static uint64_t deadline_of(const relay *self, const rider *who) {
    const uint64_t end = window_end(self->of, who->which);
    if (who->seen.first_wrong == NEVER) return end;
    const bool waits = self->has_alarm && who->seen.first_alarm == NEVER;
    return pfi_min(end, who->seen.first_wrong + 1 + (waits ? self->of->alarm_delay : 0));
}

/* Lets off the riders whose deadlines have come, or all if the lane is clean for good. */
static void let_off(relay *self, size_t lane, bool state_differs, bool all) {
    lane_load *load = &self->loads[lane];
    const uint64_t now = self->playing->cycle;
    for (rider *who = load->first; who != NULL && (all || deadline_of(self, who) <= now);
         who = load->first) {
        who->which->effect = effect_of(self->of, who->seen, state_differs, now);
        load->first = who->next;
        if (load->first_not_wrong == who) load->first_not_wrong = who->next;
        if (load->first_not_alarmed == who) load->first_not_alarmed = who->next;
    }
    if (load->first != NULL) {
        self->next_deadline = pfi_min(self->next_deadline, deadline_of(self, load->first));
        return;
    }
    lane_set(&self->taken, lane, false);
    lane_set(&self->spoiled, lane, state_differs);
}

static void free_lanes(relay *self, lanes differing) {
    const bool has_deadline = self->next_deadline <= self->playing->cycle;
    const lanes cleaned = self->is_stuck ? (lanes){0} : lanes_without(self->taken, differing);
    if (has_deadline) self->next_deadline = NEVER;
    uint16_t list[LANE_COUNT];
    for (size_t k = list_lanes(has_deadline ? self->taken : cleaned, list); k-- > 0;)
        let_off(self, list[k], lane_is_set(&differing, list[k]), lane_is_set(&cleaned, list[k]));
    if (any_lane(self->spoiled)) machine_restore_lanes(&self->playing->chip, self->spoiled);
    self->spoiled = (lanes){0};
}

static void board(relay *self, rider *who, size_t lane) {
    lane_load *load = &self->loads[lane];
    if (load->first == NULL) *load = (lane_load){who, .flop = who->which->flop};
    else load->last->next = who;
    load->last = who;
    who->next = NULL;
    if (load->first_not_wrong == NULL) load->first_not_wrong = who;
    if (load->first_not_alarmed == NULL) load->first_not_alarmed = who;
    lane_set(&self->taken, lane, true);
    lane_set(&self->await_wrong, lane, true);
    lane_set(&self->await_alarm, lane, true);
    self->lane_of[who->which->flop] = (uint16_t)lane;
    self->next_deadline = pfi_min(self->next_deadline, deadline_of(self, who));
}

/* `sharable` has the lanes that were taken when `spread` was found, and differ in one flop at most.
 */
static bool can_ride_along(const relay *self, uint32_t struck, const lanes *sharable,
                           const lane_spread *spread) {
    const size_t lane = self->lane_of[struck];
    const machine *chip = &self->playing->chip;
    return lane_is_set(sharable, lane) && self->loads[lane].flop == struck &&
           (machine_flop(chip, struck, lane) != machine_flop(chip, struck, LAST_LANE) ||
            !lane_is_set(&spread->some, lane));
}

static bool is_due(const relay *self) {
    return *self->next_due != NULL &&
           due_cycle(self->of, (*self->next_due)->which) == self->playing->cycle;
}

static void board_those_due(relay *self, const lane_spread *spread) {
    const upset_target *target = &self->of->target;
    const uint64_t now = self->playing->cycle;
    const lanes sharable =
        target->setup.burst > 1 ? (lanes){0} : lanes_without(self->taken, spread->several);
    uint16_t free_list[LANE_COUNT];
    size_t free_count = list_lanes(lanes_without(first_lanes(LAST_LANE), self->taken), free_list);
    while (is_due(self)) {
        rider *who = *self->next_due;
        const uint32_t struck = who->which->flop;
        const bool rides_along = can_ride_along(self, struck, &sharable, spread);
        if (!rides_along && free_count == 0) {
            self->next_due = &who->next;
            continue;
        }
        const size_t lane = rides_along ? self->lane_of[struck] : free_list[--free_count];
        *self->next_due = who->next;
        board(self, who, lane);
        if (!rides_along)
            upset_strike((upset){struck, now}, target, now, &self->playing->chip, lane);
    }
}

static void hold_stuck_flops(const relay *self) {
    uint16_t list[LANE_COUNT];
    for (size_t k = list_lanes(self->taken, list); k-- > 0;)
        upset_strike((upset){self->loads[list[k]].flop, 0}, &self->of->target, self->playing->cycle,
                     &self->playing->chip, list[k]);
}

static void note_events(relay *self, lanes happened, bool is_alarm) {
    lanes *awaiting = is_alarm ? &self->await_alarm : &self->await_wrong;
    happened = lanes_in_both(lanes_in_both(happened, self->taken), *awaiting);
    *awaiting = lanes_without(*awaiting, happened);
    uint16_t list[LANE_COUNT];
    for (size_t k = list_lanes(happened, list); k-- > 0;) {
        lane_load *load = &self->loads[list[k]];
        rider **lacking = is_alarm ? &load->first_not_alarmed : &load->first_not_wrong;
        for (; *lacking != NULL; *lacking = (*lacking)->next)
            *(is_alarm ? &(*lacking)->seen.first_alarm : &(*lacking)->seen.first_wrong) =
                self->playing->cycle;
        self->next_deadline = pfi_min(self->next_deadline, deadline_of(self, load->first));
    }
}

static void exchange_riders(relay *self) {
    const uint64_t now = self->playing->cycle;
    if (self->is_stuck) hold_stuck_flops(self);
    if (!is_due(self) && self->next_deadline > now &&
        (self->is_stuck || now % CYCLES_BETWEEN_LOOKS != 0))
        return;
    const lane_spread spread =
        any_lane(self->taken) ? machine_flop_spread(&self->playing->chip) : (lane_spread){0};
    free_lanes(self, spread.some);
    if (is_due(self)) board_those_due(self, &spread);
}

static void run_cycle(relay *self) {
    player_apply_inputs(self->playing);
    machine_settle(&self->playing->chip);
    if (any_lane(self->taken)) {
        const port_events events = monitor_look(&self->of->outputs, &self->playing->chip);
        note_events(self, events.wrong, false);
        if (self->has_alarm) note_events(self, events.alarmed, true);
    }
    player_clock(self->playing);
}

static void run_pass(relay *self, const pfi_watch *watch) {
    const recording *inputs = &self->of->inputs;
    self->next_due = &self->waiting;
    player_seek(self->playing, saved_cycle(inputs, due_cycle(self->of, self->waiting->which)));
    for (uint64_t steps = 0; !is_interrupted(); steps++) {
        if (steps % CYCLES_UNWATCHED == 0)
            pfi_watch_tell(watch, "upsetting", 0, NULL); /* which keeps a bar alive */
        exchange_riders(self);
        const bool is_idle = !any_lane(self->taken);
        const rider *next = *self->next_due;
        if (is_idle && next == NULL) return;
        const uint64_t shortcut =
            is_idle ? saved_cycle(inputs, due_cycle(self->of, next->which)) : 0;
        if (shortcut > self->playing->cycle) player_seek(self->playing, shortcut);
        else run_cycle(self);
    }
}

static int by_cycle_and_flop(const void *a, const void *b) {
    const trial *left = ((const rider *)a)->which, *right = ((const rider *)b)->which;
    const uint64_t first = (uint64_t)left->cycle << 32 | left->flop,
                   second = (uint64_t)right->cycle << 32 | right->flop;
    return (first > second) - (first < second);
}

void relay_run(const recorded_target *target, player *playing, trial *const *trials, size_t count,
               const pfi_watch *watch) {
    rider *riders = must_allocate(count, sizeof *riders);
    for (size_t k = 0; k < count; k++) riders[k] = (rider){trials[k], {NEVER, NEVER}, NULL};
    qsort(riders, count, sizeof *riders, by_cycle_and_flop);
    for (size_t k = 1; k < count; k++) riders[k - 1].next = &riders[k];
    relay self = {target,
                  playing,
                  .is_stuck = target->target.setup.type != UPSET_FLIP,
                  .waiting = count > 0 ? riders : NULL,
                  .lane_of = must_allocate(target->target.circuit.flop_count, sizeof(uint16_t)),
                  .next_deadline = NEVER};
    for (size_t k = 0; k < target->outputs.count; k++)
        self.has_alarm |= target->outputs.ports[k].is_alarm;
    while (self.waiting != NULL && !is_interrupted()) run_pass(&self, watch);
    free(self.lane_of);
    free(riders);
}
