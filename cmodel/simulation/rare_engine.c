/* The Karp-Luby estimator: FER = ub_union * mean(1 / erased information bits). */
#include "simulation/rare_engine.h"

#include "base/bits.h"
#include "base/error.h"
#include "base/point.h"
#include "code/code.h"
#include "simulation/rare.h"

#include <math.h>
#include <stdlib.h>

enum { PILOT_FRAMES = 1024 };

typedef struct {
    const pfi_code *code;
    pfi_point point;
    uint64_t seed;
} rare_setup;

typedef struct {
    pfi_rare *sampler;
    uint64_t seed;
} rare_worker;

static void destroy_worker(void *argument) {
    pfi_rare_destroy(((rare_worker *)argument)->sampler);
    free(argument);
}

static void *create_worker(void *shared, pfi_error *error) {
    const rare_setup *setup = shared;
    rare_worker *worker = pfi_allocate(1, sizeof *worker, error);
    if (worker == NULL) return NULL;
    *worker = (rare_worker){pfi_rare_create(setup->code, &setup->point, error), setup->seed};
    if (worker->sampler != NULL) return worker;
    free(worker);
    return NULL;
}

static bool run_block(void *argument, const pfi_block *block, pfi_tally *tally, pfi_error *error) {
    const rare_worker *worker = argument;
    for (; tally->frames < pfi_min(block->frames, block->max_erased); tally->frames++) {
        pfi_rare_draw(worker->sampler, worker->seed, block->first + tally->frames);
        const uint64_t erased = pfi_rare_count_erased(worker->sampler);
        if (erased == 0) return PFI_FAIL(error, "internal error: a rare frame was not erased");
        tally->erased++;
        tally->weight += (PFI_WEIGHT_ONE + erased / 2) / erased;
        /* Rounded up, so the interval can only widen. */
        tally->weight_squares += (PFI_WEIGHT_ONE - 1) / (erased * erased) + 1;
    }
    return true;
}

bool pfi_engine_rare(pfi_engine *engine, const pfi_code *code, const pfi_point *point,
                     uint64_t seed, pfi_error *error) {
    if (!pfi_check_length(point->length, 1, PFI_MAX_SIMULATED_LENGTH, error) ||
        !pfi_check_code_at(code, point, error))
        return false;
    rare_setup *setup = pfi_allocate(1, sizeof *setup, error);
    if (setup == NULL) return false;
    *setup = (rare_setup){code, *point, seed};
    *engine = (pfi_engine){64, setup, create_worker, run_block, destroy_worker, free};
    return true;
}

bool pfi_engine_is_rare(const pfi_engine *engine) { return engine->run_block == run_block; }

bool pfi_rare_frames(const pfi_code *code, const pfi_point *point, double precision,
                     uint64_t *frames, pfi_error *error) {
    if (!(precision >= 0))
        return PFI_REFUSE(error, "the precision must be 0 or more, not %g", precision);
    rare_setup setup = {code, *point, 0};
    void *worker = create_worker(&setup, error);
    if (worker == NULL) return false;
    /* No run reaches these frames, whatever its seed. */
    const pfi_block block = {
        .first = PFI_MAX_FRAMES, .frames = PILOT_FRAMES, .max_erased = UINT64_MAX};
    pfi_tally pilot = {0};
    const bool ok = run_block(worker, &block, &pilot, error);
    destroy_worker(worker);
    if (!ok) return false;

    const double scale = (double)PFI_WEIGHT_ONE * PILOT_FRAMES;
    const double mean = (double)pilot.weight / scale,
                 mean_square = (double)pilot.weight_squares / scale;
    /* The margin covers the pilot's own noise. */
    const double reach = 0.7 * precision * mean;
    for (*frames = PILOT_FRAMES; *frames < PFI_MAX_RARE_FRAMES / 2; *frames += *frames / 4) {
        const double n = (double)*frames;
        const pfi_interval interval = pfi_mean_interval(n * mean, n * mean_square, *frames, 0.05);
        if (fmax(mean - interval.low, interval.high - mean) <= reach) break;
    }
    return true;
}
