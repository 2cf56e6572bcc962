/* Monte Carlo on the golden model, with the frames that `verify` gives the RTL. */
#include "base/bits.h"
#include "base/error.h"
#include "base/point.h"
#include "model/frame.h"
#include "simulation/engines.h"

#include <stdlib.h>

typedef struct {
    pfi_soft soft;
    pfi_sender sender;
    pfi_design design;
    uint64_t threshold, seed;
} model_setup;

typedef struct {
    const model_setup *setup;
    pfi_model *model;
    pfi_frame *frame;
} model_worker;

static void destroy_worker(void *argument) {
    model_worker *worker = argument;
    pfi_model_destroy(worker->model);
    pfi_frame_destroy(worker->frame);
    free(worker);
}

static void *create_worker(void *shared, pfi_error *error) {
    const model_setup *setup = shared;
    model_worker *worker = pfi_allocate(1, sizeof *worker, error);
    if (worker == NULL) return NULL;
    *worker = (model_worker){
        setup, pfi_soft_model_create(&setup->soft, &setup->design, setup->sender.code, error),
        pfi_frame_create(&setup->design, error)};
    if (worker->model == NULL || worker->frame == NULL) {
        destroy_worker(worker);
        return NULL;
    }
    pfi_model_set_threshold(worker->model, setup->threshold);
    return worker;
}

static bool run_block(void *argument, const pfi_trial_block *block, pfi_counts *tally,
                      pfi_error *error) {
    (void)error;
    const model_worker *worker = argument;
    const model_setup *setup = worker->setup;
    for (; tally->trials < block->trials && tally->failures < block->max_failures;
         tally->trials++) {
        pfi_sender_draw(&setup->sender, worker->frame, setup->seed, block->first + tally->trials);
        pfi_model_load_seeds(worker->model, worker->frame);
        const pfi_result result = pfi_model_decode(worker->model, worker->frame);
        const uint32_t wrong = pfi_frame_wrong_bits(worker->frame, result.bits, result.decoded);
        tally->failures += result.erased || wrong > 0;
        tally->bit_errors += wrong;
        tally->faults += result.faults;
        tally->cycles += result.cycles;
        tally->cycles_max = pfi_max(tally->cycles_max, result.cycles);
    }
    return true;
}

bool pfi_model_engine(const pfi_soft *soft, pfi_trial_engine *engine, const pfi_code *code,
                      const pfi_design *design, double p, uint64_t threshold, uint64_t seed,
                      pfi_error *error) {
    if (!pfi_check_length(design->length, 2, PFI_MAX_SIMULATED_LENGTH, error) ||
        !pfi_design_check(design, error) || !pfi_check_probability("p", p, error)) {
        return false;
    }
    model_setup *setup = pfi_allocate(1, sizeof *setup, error);
    if (setup == NULL) return false;
    *setup = (model_setup){
        .soft = pfi_soft_copy(soft), .design = *design, .threshold = threshold, .seed = seed};
    pfi_sender_init(&setup->sender, soft, code, p);
    *engine = (pfi_trial_engine){32, setup, create_worker, run_block, destroy_worker, free, false};
    return true;
}
