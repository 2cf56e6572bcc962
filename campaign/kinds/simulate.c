#include "campaign/kinds/simulate.h"

#include "campaign/measure.h"
#include "simulation/engines.h"

static bool make_engine(const fer_result *self, const pfi_code *code, pfi_kernel kernel,
                        pfi_trial_engine *engine, const pfi_watch *watch, pfi_error *error) {
    pfi_system system = fer_system(self, code);
    system.watch = watch;
    const uint64_t seed = self->common.seed;
    if (self->point.engine == ENGINE_FAST)
        return pfi_fast_engine(engine, &system, seed, kernel, error);
    if (self->point.engine == ENGINE_RARE) return pfi_rare_engine(engine, &system, seed, error);
    return pfi_model_engine(engine, &system, pfi_threshold(system.delta), seed, error);
}

static bool prepare(run_result *self, const pfi_watch *watch, pfi_error *error) {
    fer_result *fer = (fer_result *)self;
    pfi_code *code = point_stored_code(&fer->point, error);
    pfi_trial_engine engine = {0};
    const bool ok = code != NULL && fer_prepare(fer, code, watch, error) &&
                    make_engine(fer, code, PFI_KERNEL_BEST, &engine, watch, error);
    self->block_trials = engine.block_trials;
    pfi_engine_close(&engine);
    pfi_code_destroy(code);
    return ok;
}

static bool run(measurement *self, pfi_error *error) {
    const fer_result *fer = (const fer_result *)self->outcome;
    const pfi_kernel *kernel = self->task->means;
    pfi_code *code = point_stored_code(&fer->point, error);
    pfi_trial_engine engine = {0};
    const bool ok = code != NULL &&
                    make_engine(fer, code, *kernel, &engine, self->listener->watch, error) &&
                    measure_trials(self, &engine, NULL, error);
    pfi_engine_close(&engine);
    pfi_code_destroy(code);
    return ok;
}

const run_kind simulate_kind = {.command = "simulate", .prepare = prepare, .run = run, FER_KIND};
