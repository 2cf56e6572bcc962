/* What goes on around a netlist in a trial. The rest of this folder draws the upsets, strikes them
 * and replays them, and knows of a workload only what is here. frames/ is that of a decoder,
 * and recorded/ that of any design with a waveform. */
#ifndef POLARFI_TB_UPSETS_WORKLOAD_H
#define POLARFI_TB_UPSETS_WORKLOAD_H

#include "host/phrase.h"
#include "tb/gates/machine.h"

/* From best to worst. docs/upsets.md has a decoder's, and docs/any-design.md those of others. */
typedef enum { MASKED, LATENT, FLAGGED, SILENT, HANG } upset_outcome;

/* Theirs, and then those of a campaign's further counts. The list ends in NULL. */
extern const char *const outcome_names[];

typedef struct {
    upset_outcome outcome;
    bool lasting;
    uint32_t worst_input;  /* the first with the worst outcome of any */
    bool clean_run_errs;   /* the same inputs go wrong without the upset, which is not blamed */
    uint32_t broken_rules; /* a bit for each, if the workload has rules of its own */
    /* Of a recording: */
    bool has_wrong_output; /* whether or not it is flagged */
    uint32_t decided_by;   /* a cycle from which on nothing could change this */
} upset_effect;

/* A trial's inputs, such as frames, are numbered through the whole run. */
typedef struct {
    uint64_t number, first_input;
    /* Of the upset. Where they pile up, it is the last one up to the worst input. */
    uint32_t flop;
    uint32_t cycle; /* from the first in which it may fall */
    upset_effect effect;
} trial;

struct upset_target;

typedef struct {
    uint64_t first, end;
} cycle_span;

/* A batch is one thread's machine, with whatever drives and watches each of its lanes. */
typedef struct {
    size_t spare_lanes; /* the last ones, which get no trial */
    void *(*open)(const struct upset_target *target, const program *code);
    void (*close)(void *batch);
    /* Puts a trial into each lane, at cycle 0. */
    machine *(*start)(void *batch, trial *const *trials, size_t count);
    /* May be NULL. For trials that have more to them than one flip: called in each cycle, after
     * that flip if it is due, and before the logic settles. */
    void (*strike_again)(void *batch);
    /* May be NULL. Called in each cycle after that, and in a run without upsets too. */
    void (*begin_cycle)(void *batch);
    /* Takes the outputs of a cycle that has settled, clocks it, and gives the next its inputs. */
    void (*drive)(void *batch);
    /* Whether any lane goes on. `is_calm` says that no upset is still to come. */
    bool (*observe)(void *batch, bool is_calm);
    /* Sets the effect and gives 0; or, for an input that was over before its upset, its cycles. */
    uint64_t (*judge)(void *batch, size_t lane, trial *which);
    /* For a workload that judges by a model, or else NULL. Sets the effect anew, where the same
     * lane of `clean`, which had no upset, was not masked either. */
    void (*judge_beside)(void *batch, void *clean, size_t lane, trial *which);

    /* May be NULL. A shortcut that sets the same effects as all of the above, for any number of
     * trials. `watch` may be NULL. */
    void (*run_faster)(void *batch, trial *const *trials, size_t count, const pfi_watch *watch);

    /* May be NULL, for a replay from cycle 0 until `observe` ends it. After `start`, it gives the
     * cycles that are worth showing of a trial that has its effect, and moves to the first. */
    cycle_span (*begin_replay)(void *batch, const trial *which);
    /* For a replay in lane 0: how the ports differ in this cycle, or ""; and what came of it. */
    phrase (*compare)(void *struck, void *clean);
    phrase (*explain)(void *struck, void *clean, const trial *which);
} workload;

/* How many cycles to run before the next look at the lanes, so that looking costs little. */
static inline uint64_t stretch_from(uint64_t cycle) { return 16 * (1 + cycle / 2048); }

#endif
