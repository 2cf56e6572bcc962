/* A codec's run, which takes its limits and its reports in the released structs. */
#include "base/error.h"
#include "codec/codec.h"
#include "compat/runs.h"
#include "simulation/engines.h"

static bool open_engine(pfi_trial_engine *opened, const pfi_system *system, pfi_codec_engine engine,
                        uint64_t seed, pfi_error *error) {
    uint64_t threshold = 0;
    if (engine == PFI_CODEC_FAST_ENGINE)
        return pfi_fast_engine(opened, system, seed, PFI_KERNEL_BEST, error);
    if (engine != PFI_CODEC_MODEL_ENGINE)
        return PFI_REFUSE(
            error, "the engine must be PFI_CODEC_FAST_ENGINE or PFI_CODEC_MODEL_ENGINE, not %d",
            (int)engine);
    return pfi_codec_threshold(system, &threshold, error) &&
           pfi_model_engine(opened, system, threshold, seed, error);
}

bool pfi_codec_run(pfi_codec *codec, pfi_codec_engine engine, uint64_t seed, const pfi_run *run,
                   pfi_error *error) {
    pfi_system system;
    pfi_trial_engine opened = {0};
    if (!pfi_check_given(codec, "the codec", error)) return false;
    pfi_codec_state *state = &codec->state;
    state->has_run = false;
    state->engine = engine;
    state->run = (pfi_run_state){0};
    if (!pfi_codec_describe(codec, &system, error) || !pfi_check_given(run, "the run", error) ||
        !pfi_codec_has_noise(codec, error) || !open_engine(&opened, &system, engine, seed, error))
        return false;
    state->has_run = pfi_run_as_released(&opened, run, &state->run, &(pfi_progress){0}, error);
    pfi_engine_close(&opened);
    return state->has_run;
}
