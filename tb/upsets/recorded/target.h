/* Any design, with a recording of its inputs from its own testbench. docs/any-design.md defines the
 * cycles and the outcomes. */
#ifndef POLARFI_TB_UPSETS_RECORDED_TARGET_H
#define POLARFI_TB_UPSETS_RECORDED_TARGET_H

#include "tb/upsets/recorded/monitor.h"
#include "tb/upsets/recorded/recording.h"
#include "tb/upsets/target.h"

#define NEVER UINT64_MAX

typedef struct {
    upset_target target;
    recording inputs;
    monitor outputs;
    uint64_t window; /* 0 to watch to the end */
    uint64_t alarm_delay;

    char *scope;
    bool misses_cycles;        /* as its dump began late or has gaps */
    uint64_t gaps;             /* in the dump */
    size_t flops_from_dump;    /* that had left their initial values when a late dump began */
    uint64_t unchecked_cycles; /* at the start, up to the last in which the power-up state showed */
    uint64_t unknown_inputs;   /* bits that were X or Z, added up over the cycles */
    phrase unknown_ports;      /* that had any */
    uint64_t known_outputs;    /* bits that the clean run was checked against, likewise */
} recorded_target;

/* What is seen of a trial within its window. */
typedef struct {
    uint64_t first_wrong, first_alarm; /* cycles, or NEVER */
} sighting;

static inline uint64_t due_cycle(const recorded_target *self, const trial *which) {
    return self->target.first_cycle + which->cycle;
}

/* The first cycle after its window, at whose start the state is compared. What an upset did while
 * the dump was off cannot be known, so no window goes on past a jump. */
static inline uint64_t window_end(const recorded_target *self, const trial *which) {
    const uint64_t due = due_cycle(self, which), end = recording_stretch_end(&self->inputs, due);
    return self->window > 0 ? pfi_min(due + self->window, end) : end;
}

/* `cycle` is the first that can change nothing about it. */
static inline upset_effect effect_of(const recorded_target *self, sighting seen, bool state_differs,
                                     uint64_t cycle) {
    const bool is_wrong = seen.first_wrong != NEVER,
               is_in_time = seen.first_alarm != NEVER &&
                            (!is_wrong || seen.first_alarm <= seen.first_wrong + self->alarm_delay);
    return (upset_effect){is_in_time      ? FLAGGED
                          : is_wrong      ? SILENT
                          : state_differs ? LATENT
                                          : MASKED,
                          .has_wrong_output = is_wrong, .decided_by = (uint32_t)cycle};
}

#endif
