/* What the kinds of `upsets` run with. A job's means are a pointer to these. */
#ifndef POLARFI_CAMPAIGN_KINDS_UPSET_MEANS_H
#define POLARFI_CAMPAIGN_KINDS_UPSET_MEANS_H

#include "campaign/kinds/point.h"
#include "campaign/measure.h"
#include "host/hashed_file.h"
#include "synth/flow.h"
#include "tb/upsets/frames/survey.h"

#define COUNTS_OF_OTHER_NETLIST \
    "the saved counts come from a different netlist. Delete the folder state/ in --out, and run " \
    "again"

/* The last point, which its next shard need not load again. */
typedef struct {
    digest settings;
    pfi_code *code;
    string_list only;
    void *netlists; /* as the kind has them */
    void (*close)(void *netlists);
} loaded_point;

typedef struct {
    synth_flow flow;
    hashed_file waveform; /* of a user's top */
    pfi_kernel kernel;
    bool without_shortcuts;
    uint64_t replay; /* the one trial to run, or NO_INDEX */
    loaded_point loaded;
} upset_means;

/* `list` says whether the points have list decoders. */
upset_means *upset_means_open(const rtl_request *rtl, bool list, pfi_error *error);
void upset_means_close(upset_means *self);

static inline upset_means *upset_means_of(const job *task) {
    return *(upset_means *const *)task->means;
}

/* How a kind gets from a point to what its trials run on. */
typedef struct {
    size_t size;
    /* `setup` has the seed, the chosen flops and the kernel. `close` follows whatever the result.
     */
    bool (*open)(void *netlists, upset_means *means, const run_result *asked, upset_setup setup,
                 pfi_error *error);
    void (*close)(void *netlists);
} netlist_loader;

/* NULL after an error. `only` is a list with commas, or NULL. */
void *upset_means_load(upset_means *self, const netlist_loader *loader, const run_result *asked,
                       const char *only, const pfi_watch *watch, pfi_error *error);

/* For the loader of a decoder. The point's code lasts as long as its netlists. */
bool upset_means_frames(upset_means *self, const run_point *point, upset_setup upsets,
                        frame_setup *setup, pfi_error *error);

/* `decoder` is NULL for a user's top. */
bool upset_means_synthesize(const upset_means *self, const pfi_decoder *decoder, path *netlist_file,
                            pfi_error *error);

/* Notes the registers of a user's RTL that synthesis merged or removed. */
void upset_means_tell_losses(const upset_means *self, const netlist *circuit);

/* Runs the trial that the means name, and keeps its account. That stays NULL after an interruption.
 * False also if only the waveform could not be written, and then the trial still counts. */
bool upset_means_replay(const measurement *running, const upset_target *target, trial *found,
                        char **account, pfi_error *error);

#endif
