/* Monte Carlo on the golden model, with the frames that `verify` gives the RTL. */
#include "base/bits.h"
#include "base/error.h"
#include "base/point.h"
#include "model/model.h"
#include "simulation/engines.h"
#include "simulation/segments.h"

#include <stdlib.h>

typedef struct {
    pfi_sender sender;
    pfi_decoder decoder;
    uint64_t threshold, seed;
} model_setup;

typedef struct {
    const model_setup *setup;
    pfi_golden *model;
    pfi_input *frame;
} model_worker;

static void destroy_worker(void *argument) {
    model_worker *worker = argument;
    pfi_golden_destroy(worker->model);
    pfi_input_destroy(worker->frame);
    free(worker);
}

static void *create_worker(void *shared, pfi_error *error) {
    const model_setup *setup = shared;
    model_worker *worker = pfi_allocate(1, sizeof *worker, error);
    if (worker == NULL) return NULL;
    *worker =
        (model_worker){setup, pfi_golden_create(&setup->decoder, setup->sender.link.code, error),
                       pfi_input_create(&setup->decoder, error)};
    if (worker->model == NULL || worker->frame == NULL) {
        destroy_worker(worker);
        return NULL;
    }
    pfi_golden_set_threshold(worker->model, setup->threshold);
    pfi_golden_configure(worker->model, setup->sender.configuration);
    return worker;
}

/* Returns false if the watch has stopped it. */
static bool run_frame(const model_worker *worker, uint64_t index, pfi_counts *trial) {
    const model_setup *setup = worker->setup;
    pfi_sender_draw(&setup->sender, worker->frame, setup->seed, index);
    pfi_golden_load_seeds(worker->model, worker->frame);
    const pfi_decoding result = pfi_golden_decode(worker->model, worker->frame);
    if (result.is_void) return false;
    const uint32_t wrong =
        pfi_wrong_payload_bits(&setup->sender, worker->frame, index, result.bits, result.decoded);
    pfi_counts_join(
        trial,
        &(pfi_counts){.failures = result.erased || result.crc_failed || wrong > 0,
                      .undetected = pfi_is_list(&setup->decoder) && !result.crc_failed && wrong > 0,
                      .bit_errors = wrong,
                      .faults = result.faults,
                      .cycles = result.cycles,
                      .cycles_max = result.cycles});
    return true;
}

static bool run_block(void *argument, const pfi_trial_block *block, pfi_counts *tally,
                      pfi_error *error) {
    (void)error;
    const model_worker *worker = argument;
    const unsigned segments = pfi_sender_segments(&worker->setup->sender);
    while (tally->trials < block->trials && tally->failures < block->max_failures &&
           pfi_watch_step(block->watch, "simulating", tally->trials, block->trials,
                          worker->setup->decoder.length, NULL)) {
        pfi_counts trial = {0};
        pfi_golden_watch(worker->model, block->watch,
                         (double)tally->trials / (double)block->trials);
        for (unsigned segment = 0; segment < segments; segment++) {
            if (!run_frame(worker, (block->first + tally->trials) * segments + segment, &trial))
                return true;
        }
        pfi_counts_add(tally, &trial);
    }
    return true;
}

bool pfi_model_engine(pfi_trial_engine *engine, const pfi_system *system, uint64_t threshold,
                      uint64_t seed, pfi_error *error) {
    const pfi_decoder *decoder = &system->decoder;
    if (!pfi_check_length(decoder->length, 2, PFI_MAX_SIMULATED_LENGTH, error) ||
        !pfi_decoder_check(decoder, error) || !pfi_check_probability("p", system->link.p, error) ||
        !pfi_sender_check(system, error)) {
        return false;
    }
    model_setup *setup = pfi_allocate(1, sizeof *setup, error);
    if (setup == NULL) return false;
    *setup = (model_setup){pfi_sender_of(system), *decoder, threshold, seed};
    *engine = (pfi_trial_engine){32, setup, create_worker, run_block, destroy_worker, free, false};
    return true;
}
