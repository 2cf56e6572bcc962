/* The Karp-Luby estimator: FER = ub_union * mean(1 / information bits that fail). */
#include "base/bits.h"
#include "base/error.h"
#include "base/point.h"
#include "code/nodes.h"
#include "model/model.h"
#include "simulation/engines.h"
#include "simulation/rare.h"

#include <math.h>
#include <stdlib.h>

enum { PILOT_FRAMES = 1024 };

/* A reference has this many symbols, within those limits on its frames. */
enum { REFERENCE_SYMBOLS = 1 << 22, LEAST_REFERENCE_FRAMES = 256, MOST_REFERENCE_FRAMES = 1 << 14 };

typedef struct {
    pfi_system system;
    uint64_t seed;
    bool counts_bits;
} rare_setup;

typedef struct {
    const rare_setup *setup;
    pfi_rare *sampler;
    pfi_golden *model; /* only a real decoder knows how many bits an error takes with it */
    pfi_input *frame;
} rare_worker;

static void destroy_worker(void *argument) {
    rare_worker *worker = argument;
    pfi_rare_destroy(worker->sampler);
    pfi_golden_destroy(worker->model);
    pfi_input_destroy(worker->frame);
    free(worker);
}

static void *create_worker(void *shared, pfi_error *error) {
    const rare_setup *setup = shared;
    rare_worker *worker = pfi_allocate(1, sizeof *worker, error);
    if (worker == NULL) return NULL;
    worker->setup = setup;
    worker->sampler = pfi_rare_create(&setup->system, error);
    const pfi_decoder *asked = &setup->system.decoder;
    bool ok = worker->sampler != NULL;
    if (ok && setup->counts_bits && asked->length > 1) {
        const pfi_decoder decoder = pfi_quickest_alike(asked);
        worker->model = pfi_golden_create(&decoder, setup->system.link.code, error);
        worker->frame = pfi_input_create(&decoder, error);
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
    pfi_rare_draw_frame(worker->sampler, worker->setup->seed, index, worker->frame);
    const pfi_decoding result = pfi_golden_decode(worker->model, worker->frame);
    return pfi_input_wrong_bits(worker->frame, result.bits, result.decoded);
}

static bool run_block(void *argument, const pfi_trial_block *block, pfi_counts *tally,
                      pfi_error *error) {
    const rare_worker *worker = argument;
    for (; tally->trials < pfi_min(block->trials, block->max_failures); tally->trials++) {
        if (!pfi_watch_step(block->watch, "drawing rare frames", tally->trials, block->trials,
                            worker->setup->system.decoder.length, NULL))
            break;
        const uint64_t wrong = draw_frame(worker, block->first + tally->trials),
                       failed = pfi_rare_count_failed(worker->sampler);
        if (failed == 0 || wrong == 0)
            return PFI_FAIL(error, "internal error: a rare frame did not fail");
        tally->failures++;
        tally->weight += (PFI_WEIGHT_ONE + failed / 2) / failed;
        /* Rounded up, so the interval can only widen. */
        tally->weight_squares += (PFI_WEIGHT_ONE - 1) / (failed * failed) + 1;
        const uint64_t bits = failed * worker->setup->system.link.code->info_bits;
        if (worker->setup->counts_bits)
            tally->bit_weight += (wrong * PFI_WEIGHT_ONE + bits / 2) / bits;
    }
    return true;
}

bool pfi_rare_engine(pfi_trial_engine *engine, const pfi_system *system, uint64_t seed,
                     pfi_error *error) {
    if (!pfi_check_length(system->decoder.length, 1, PFI_MAX_SIMULATED_LENGTH, error) ||
        !pfi_system_check(system, error))
        return false;
    rare_setup *setup = pfi_allocate(1, sizeof *setup, error);
    if (setup == NULL) return false;
    *setup = (rare_setup){*system, seed, pfi_is_soft(&system->decoder)};
    *engine = (pfi_trial_engine){64, setup, create_worker, run_block, destroy_worker, free, true};
    return true;
}

static bool run_pilot(const pfi_system *system, uint64_t frames, pfi_counts *tally,
                      pfi_error *error) {
    rare_setup setup = {*system, 0, false};
    void *worker = create_worker(&setup, error);
    if (worker == NULL) return false;
    /* No run reaches these frames, whatever its seed. */
    const pfi_trial_block block = {.first = PFI_MAX_FRAMES,
                                   .trials = frames,
                                   .max_failures = UINT64_MAX,
                                   .watch = system->watch};
    const bool ok = run_block(worker, &block, tally, error) &&
                    (tally->trials == frames || PFI_FAIL(error, "interrupted"));
    destroy_worker(worker);
    return ok;
}

bool pfi_rare_reference(const pfi_system *system, const pfi_bounds *bounds, pfi_estimate *reference,
                        pfi_error *error) {
    const uint64_t frames =
        pfi_max(pfi_min(REFERENCE_SYMBOLS / system->link.code->length, MOST_REFERENCE_FRAMES),
                LEAST_REFERENCE_FRAMES);
    pfi_counts tally = {0};
    /* Without a lower bound there is no frame to draw, and the interval is that of the bounds. */
    if (!isinf(bounds->log10_lb) && !run_pilot(system, frames, &tally, error)) return false;
    *reference = pfi_failure_rate(&tally, PFI_MEAN_WEIGHT, bounds, PFI_FALSE_ALARM);
    return true;
}

bool pfi_rare_trials(const pfi_system *system, double precision, uint64_t *frames,
                     pfi_error *error) {
    if (!(precision >= 0))
        return PFI_REFUSE(error, "the precision must be 0 or more, not %g", precision);
    pfi_counts pilot = {0};
    if (!run_pilot(system, PILOT_FRAMES, &pilot, error)) return false;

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
