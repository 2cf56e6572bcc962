/* The Karp-Luby estimator: FER = ub_union * mean(1 / information bits that fail). */
#include "base/bits.h"
#include "base/error.h"
#include "base/point.h"
#include "code/code.h"
#include "model/frame.h"
#include "simulation/engines.h"
#include "simulation/rare.h"

#include <math.h>
#include <stdlib.h>

enum { PILOT_FRAMES = 1024 };

/* A reference has this many symbols, within those limits on its frames. */
enum { REFERENCE_SYMBOLS = 1 << 22, LEAST_REFERENCE_FRAMES = 256, MOST_REFERENCE_FRAMES = 1 << 14 };

typedef struct {
    const pfi_code *code;
    pfi_point point;
    uint64_t seed;
    pfi_soft soft;
    bool counts_bits;
} rare_setup;

typedef struct {
    const rare_setup *setup;
    pfi_rare *sampler;
    pfi_model *model; /* only a real decoder knows how many bits an error takes with it */
    pfi_frame *frame;
} rare_worker;

static void destroy_worker(void *argument) {
    rare_worker *worker = argument;
    pfi_rare_destroy(worker->sampler);
    pfi_model_destroy(worker->model);
    pfi_frame_destroy(worker->frame);
    free(worker);
}

static void *create_worker(void *shared, pfi_error *error) {
    const rare_setup *setup = shared;
    rare_worker *worker = pfi_allocate(1, sizeof *worker, error);
    if (worker == NULL) return NULL;
    worker->setup = setup;
    worker->sampler = pfi_rare_create(&setup->soft, setup->code, &setup->point, error);
    const uint32_t length = setup->point.length;
    bool ok = worker->sampler != NULL;
    if (ok && setup->counts_bits && length > 1) {
        const pfi_design design = {.length = length, .pes = (uint32_t)pfi_min(length / 2, 64)};
        worker->model = pfi_soft_model_create(&setup->soft, &design, setup->code, error);
        worker->frame = pfi_frame_create(&design, error);
        ok = worker->model != NULL && worker->frame != NULL;
    }
    if (ok) return worker;
    destroy_worker(worker);
    return NULL;
}

/* Returns the bits that the decoder gets wrong, or 1 where those are not looked for. */
static uint32_t draw_frame(const rare_worker *worker, uint64_t index) {
    if (worker->model == NULL) {
        pfi_rare_draw(worker->sampler, worker->setup->seed, index);
        return 1;
    }
    pfi_rare_draw_frame(worker->sampler, 0, worker->setup->seed, index, worker->frame);
    const pfi_result result = pfi_model_decode(worker->model, worker->frame);
    return pfi_frame_wrong_bits(worker->frame, result.bits, result.decoded);
}

static bool run_block(void *argument, const pfi_trial_block *block, pfi_counts *tally,
                      pfi_error *error) {
    const rare_worker *worker = argument;
    for (; tally->trials < pfi_min(block->trials, block->max_failures); tally->trials++) {
        const uint64_t wrong = draw_frame(worker, block->first + tally->trials),
                       failed = pfi_rare_count_failed(worker->sampler);
        if (failed == 0 || wrong == 0)
            return PFI_FAIL(error, "internal error: a rare frame did not fail");
        tally->failures++;
        tally->weight += (PFI_WEIGHT_ONE + failed / 2) / failed;
        /* Rounded up, so the interval can only widen. */
        tally->weight_squares += (PFI_WEIGHT_ONE - 1) / (failed * failed) + 1;
        const uint64_t bits = failed * worker->setup->code->info_bits;
        if (worker->setup->counts_bits)
            tally->bit_weight += (wrong * PFI_WEIGHT_ONE + bits / 2) / bits;
    }
    return true;
}

bool pfi_rare_engine(const pfi_soft *soft, pfi_trial_engine *engine, const pfi_code *code,
                     const pfi_point *point, uint64_t seed, pfi_error *error) {
    if (!pfi_check_length(point->length, 1, PFI_MAX_SIMULATED_LENGTH, error) ||
        !pfi_check_code_at(code, point, error))
        return false;
    rare_setup *setup = pfi_allocate(1, sizeof *setup, error);
    if (setup == NULL) return false;
    *setup = (rare_setup){code, *point, seed, pfi_soft_copy(soft), pfi_is_soft(soft)};
    *engine = (pfi_trial_engine){64, setup, create_worker, run_block, destroy_worker, free, true};
    return true;
}

static bool run_pilot(const pfi_soft *soft, const pfi_code *code, const pfi_point *point,
                      uint64_t frames, pfi_counts *tally, pfi_error *error) {
    rare_setup setup = {code, *point, 0, pfi_soft_copy(soft), false};
    void *worker = create_worker(&setup, error);
    if (worker == NULL) return false;
    /* No run reaches these frames, whatever its seed. */
    const pfi_trial_block block = {
        .first = PFI_MAX_FRAMES, .trials = frames, .max_failures = UINT64_MAX};
    const bool ok = run_block(worker, &block, tally, error);
    destroy_worker(worker);
    return ok;
}

bool pfi_soft_reference(const pfi_soft *soft, const pfi_code *code, const pfi_point *point,
                        const pfi_bounds *bounds, pfi_estimate *reference, pfi_error *error) {
    const uint64_t frames = pfi_max(
        pfi_min(REFERENCE_SYMBOLS / code->length, MOST_REFERENCE_FRAMES), LEAST_REFERENCE_FRAMES);
    pfi_counts tally = {0};
    /* Without a lower bound there is no frame to draw, and the interval is that of the bounds. */
    if (!isinf(bounds->log10_lb) && !run_pilot(soft, code, point, frames, &tally, error))
        return false;
    *reference = pfi_failure_rate(&tally, PFI_MEAN_WEIGHT, bounds, PFI_FALSE_ALARM);
    return true;
}

bool pfi_soft_rare_frames(const pfi_soft *soft, const pfi_code *code, const pfi_point *point,
                          double precision, uint64_t *frames, pfi_error *error) {
    if (!(precision >= 0))
        return PFI_REFUSE(error, "the precision must be 0 or more, not %g", precision);
    pfi_counts pilot = {0};
    if (!run_pilot(soft, code, point, PILOT_FRAMES, &pilot, error)) return false;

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

bool pfi_rare_frames(const pfi_code *code, const pfi_point *point, double precision,
                     uint64_t *frames, pfi_error *error) {
    return pfi_soft_rare_frames(NULL, code, point, precision, frames, error);
}
