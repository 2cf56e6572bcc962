/* Monte Carlo runs. Frame i depends on the seed, i and the configuration alone, so counts are the
 * same for any number of threads and shards, and on any instruction set. */
#ifndef POLARFI_SIMULATION_H
#define POLARFI_SIMULATION_H

#include "polarfi/analysis.h"
#include "polarfi/model.h"

#define PFI_MAX_SIMULATED_LENGTH (UINT32_C(1) << 20)
#define PFI_MAX_FRAMES UINT64_C(1000000000000000)
#define PFI_MAX_RARE_FRAMES UINT64_C(1000000000)

/* Weights are fixed-point numbers, so that their sums do not depend on the order of adding. */
#define PFI_WEIGHT_ONE (UINT64_C(1) << 32)

typedef struct {
    uint64_t frames, erased;
    uint64_t weight, weight_squares;     /* rare-event runs */
    uint64_t faults, cycles, cycles_max; /* runs of the model or the RTL */
    uint64_t mismatches, first_mismatch; /* runs of the RTL; the latter is a frame number */
} pfi_tally;

PFI_API void pfi_tally_add(pfi_tally *sum, const pfi_tally *part);

/* Frames to run in order, stopping right after the one that makes `max_erased` erased. */
typedef struct {
    uint64_t first, frames, max_erased;
    bool scouting; /* another shard's block: only `frames` and `erased` are wanted */
} pfi_block;

/* A source of frames. Each thread has a worker of its own. */
typedef struct {
    uint64_t block_frames;
    void *shared;
    void *(*create_worker)(void *shared, pfi_error *error);
    bool (*run_block)(void *worker, const pfi_block *block, pfi_tally *tally, pfi_error *error);
    void (*destroy_worker)(void *worker);
    void (*destroy_shared)(void *shared);
} pfi_engine;

typedef enum {
    PFI_KERNEL_BEST,
    PFI_KERNEL_PORTABLE,
    PFI_KERNEL_AVX2,
    PFI_KERNEL_AVX512
} pfi_kernel;

/* Whether this build and this processor can run the kernel. */
PFI_API bool pfi_kernel_available(pfi_kernel kernel);

/* In all three, `code` must outlive the engine. */
PFI_API bool pfi_engine_fast(pfi_engine *engine, const pfi_code *code, const pfi_point *point,
                             uint64_t seed, pfi_kernel kernel, pfi_error *error);
PFI_API bool pfi_engine_rare(pfi_engine *engine, const pfi_code *code, const pfi_point *point,
                             uint64_t seed, pfi_error *error);
PFI_API bool pfi_engine_model(pfi_engine *engine, const pfi_code *code, const pfi_design *design,
                              double p, uint64_t threshold, uint64_t seed, pfi_error *error);
PFI_API void pfi_engine_destroy(pfi_engine *engine);

/* The frames that the rare engine needs for a 95% interval within `precision` (say 0.01) of the
 * estimate. It comes from a pilot run on other frames, which keeps the final interval honest. */
PFI_API bool pfi_rare_frames(const pfi_code *code, const pfi_point *point, double precision,
                             uint64_t *frames, pfi_error *error);

/* All zero at the start. A run given a saved one goes on from there, also a complete one under
 * higher limits. One of several shards cannot take a limit on erasures that it began without. */
typedef struct {
    pfi_tally tally;      /* of this shard's frames */
    uint64_t next_frame;  /* all of this shard's frames below it are counted */
    uint64_t erased_seen; /* below next_frame, in all shards; kept only under max_erased */
    bool complete;
} pfi_progress;

typedef struct {
    uint64_t max_frames;    /* up to PFI_MAX_FRAMES; a rare run must end by PFI_MAX_RARE_FRAMES */
    uint64_t max_erased;    /* over all shards; 0 for no limit */
    uint32_t shard, shards; /* blocks are dealt out in turn; 0 shards means 1 */
    unsigned threads;       /* 0 means 1 */
    /* May be NULL. Called several times a second; false stops the run, incomplete. */
    bool (*report)(void *context, const pfi_progress *progress);
    void *context;
} pfi_run;

PFI_API bool pfi_run_engine(const pfi_engine *engine, const pfi_run *run, pfi_progress *progress,
                            pfi_error *error);

typedef enum {
    PFI_COUNT_ERASED, /* plain Monte Carlo */
    PFI_MEAN_WEIGHT,  /* rare frames, weighted by 1 / (erased information bits) */
    PFI_COUNT_HITS    /* rare frames, weighted 1 if the chosen bit is the first erased one */
} pfi_estimator;

#define PFI_FALSE_ALARM 1e-6

typedef struct {
    double fer, low, high; /* the interval is at the level asked for */
    double log10_fer, log10_low, log10_high;
    bool within_bounds; /* an interval at level PFI_FALSE_ALARM overlaps [lb, ub] */
    bool resolved;      /* long enough that a run without events would have failed that check */
} pfi_estimate;

PFI_API pfi_estimate pfi_estimate_fer(const pfi_tally *tally, pfi_estimator estimator,
                                      const pfi_bounds *bounds, double alpha);

typedef struct {
    uint32_t length, info_bits;
    pfi_bounds bounds;
    uint64_t frames; /* 0 unless the length was simulated */
    pfi_estimate estimate;
    bool contender; /* not shown to be worse than another length */
} pfi_length_candidate;

typedef struct {
    double rate, p, delta;
    unsigned protect; /* a length with fewer levels has them all protected */
    pfi_scheme scheme;
    uint32_t max_length;
    uint64_t max_frames; /* per length */
    uint64_t seed;
    unsigned threads;
} pfi_length_search;

typedef struct {
    pfi_length_candidate candidates[PFI_MAX_LEVELS + 1]; /* N = 1, 2, 4, ... */
    unsigned count;
    unsigned contenders; /* 1 if the best length is known */
    bool simulated;
} pfi_length_choice;

/* Finds the length of least FER by the bounds, and where they overlap by simulation. */
PFI_API bool pfi_choose_length(const pfi_length_search *search, pfi_length_choice *choice,
                               pfi_error *error);

#endif
