#include "tb/scenario.h"

#include <inttypes.h>
#include <stdio.h>

bool scenario_open(scenario *own, const shim_api *api, const stimulus_setup *setup, uint64_t index,
                   const char *trace) {
    *own = (scenario){.setup = setup,
                      .random = pfi_random_start(setup->seed, index, PFI_STREAM_DIRECTED),
                      .step = ""};
    bench_open(&own->rtl, api, &setup->design, 0, setup->seed, index);
    if (trace != NULL && !api->start_trace(own->rtl.instance, trace))
        return PFI_FAIL(&own->error, "cannot write the waveform %s", trace);
    for (size_t slot = 0; slot < SCENARIO_FRAMES; slot++)
        own->frames[slot] = pfi_frame_create(&setup->design, &own->error);
    scenario_expect_code(own, setup->code);
    bench_load_set(&own->rtl, setup->code);
    return !scenario_is_over(own);
}

void scenario_close(scenario *own) {
    bench_close(&own->rtl);
    pfi_model_destroy(own->model);
    for (size_t slot = 0; slot < SCENARIO_FRAMES; slot++) pfi_frame_destroy(own->frames[slot]);
}

void scenario_expect_code(scenario *own, const pfi_code *code) {
    pfi_model *model = pfi_model_create(&own->setup->design, code, &own->error);
    if (model == NULL) return;
    pfi_model_destroy(own->model);
    own->model = model;
    own->code = code;
    pfi_model_set_threshold(model, own->threshold);
}

void scenario_seed(scenario *own, double delta, size_t slot) {
    own->threshold = *own->rtl.ports.threshold = pfi_threshold(delta);
    pfi_model_set_threshold(own->model, own->threshold);
    pfi_model_load_seeds(own->model, own->frames[slot]);
    bench_load_seeds(&own->rtl, own->frames[slot]);
}

transfer scenario_draw(scenario *own, size_t slot, double p) {
    pfi_frame_clear_forced(own->frames[slot]);
    pfi_frame_draw(own->frames[slot], own->code, p, pfi_random_word(&own->random),
                   own->frames_drawn++);
    own->is_codeword[slot] = true;
    return (transfer){.frame = own->frames[slot]};
}

void scenario_run(scenario *own, transfer *transfers, size_t count, const traffic *how) {
    if (scenario_is_over(own)) return;
    bench_run(&own->rtl, transfers, count, own->code, how);
    const bool unstalled = !traffic_stalls_output(how);
    uint64_t due = 0; /* the start that the frame before predicts, or 0 */
    for (size_t k = 0; k < count && !scenario_is_over(own); k++) {
        const transfer *job = &transfers[k];
        if (job->new_set != NULL) scenario_expect_code(own, job->new_set);
        expectation expected = {.dropped = job->wrong_beats != 0};
        if (!expected.dropped) {
            expected.model = pfi_model_decode(own->model, job->frame);
            expected.timed = unstalled && k == 0 && job->new_set == NULL;
            expected.message = own->is_codeword[k] ? job->frame->message : NULL;
        }
        difference found;
        if (scoreboard_check(&own->rtl, job, &expected, &found) && due != 0 && !expected.dropped &&
            job->new_set == NULL) {
            /* The frames may differ in length, so compare when each began to decode. */
            const uint64_t began = job->last_out_cycle - expected.model.cycles;
            if (began != due)
                snprintf(found.text, sizeof found.text,
                         "its start: expected at cycle %" PRIu64 ", seen at %" PRIu64, due, began);
        }
        if (found.text[0] != '\0')
            snprintf(own->found.text, sizeof own->found.text, "%.60s, frame %zu of %zu: %.900s",
                     own->step, k + 1, count, found.text);
        const bool steady = unstalled && how->gaps <= 0 && !expected.dropped;
        due = steady ? job->last_out_cycle - expected.model.cycles + expected.model.period : 0;
    }
}
