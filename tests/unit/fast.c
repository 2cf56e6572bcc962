#include "simulation/fast.h"

#include "tests/support/support.h"

#include <stdlib.h>
#include <string.h>

static pfi_engine fast_engine(const pfi_code *code, const pfi_point *point, pfi_kernel kernel) {
    pfi_engine engine;
    cr_assert(pfi_engine_fast(&engine, code, point, 7, kernel, NULL));
    return engine;
}

static void force_all_copies(void *context, unsigned level, uint32_t position, unsigned frame) {
    pfi_frame *struck = ((pfi_frame **)context)[frame];
    for (unsigned copy = 0; copy < pfi_design_copies(&struck->design, level); copy++)
        pfi_frame_force(struck, level, position, copy, NULL);
}

Test(fast, agrees_with_the_model_frame_by_frame) {
    pfi_random random = seeded(8);
    unsigned erased = 0, whole = 0;
    for (unsigned round = 0; round < 120; round++) {
        const unsigned levels = 1 + round % 10;
        const bool has_nodes = round >= 60;
        const pfi_design design = {1U << levels, has_nodes ? 1U << round / 10 % levels : 1,
                                   below(&random, levels), (pfi_scheme)below(&random, 4),
                                   has_nodes ? PFI_FAST : PFI_SKIP};
        const double delta = pow(design.length, -0.6 - 2 * pfi_random_uniform(&random));
        const pfi_point point = make_point(design.length, round % 3 ? 0.37 : 0.5 / design.length,
                                           delta, design.protect, design.scheme);
        pfi_code *code =
            round % 3 ? make_code(&point, design.length / 2) : random_code(&random, design.length);
        pfi_trial_engine engine = bare_fast_engine(NULL, code, &point, design.pes, PFI_KERNEL_BEST);
        pfi_fast_batch *batch = engine.create_worker(engine.shared, NULL);
        pfi_frame *frames[PFI_BATCH_FRAMES];

        pfi_fast_start(batch, round);
        batch->plan->kernel->draw_channel(batch);
        for (unsigned k = 0; k < PFI_BATCH_FRAMES; k++) {
            frames[k] = pfi_frame_create(&design, NULL);
            pfi_frame_draw(frames[k], code, 0, round, k);
            for (size_t symbol = 0; symbol < design.length; symbol++)
                pfi_set_bit(frames[k]->erased, symbol,
                            pfi_bit(batch->elements, symbol * PFI_BATCH_FRAMES + k));
        }
        batch->on_fault = force_all_copies;
        batch->context = frames;
        batch->plan->kernel->decode(batch);

        pfi_model *model = pfi_model_create(&design, code, NULL);
        for (unsigned k = 0; k < PFI_BATCH_FRAMES; k++) {
            if (pfi_model_decode(model, frames[k]).erased != pfi_bit(batch->erased, k))
                cr_assert_fail("round %u, frame %u", round, k);
            *(pfi_bit(batch->erased, k) ? &erased : &whole) += 1;
            pfi_frame_destroy(frames[k]);
        }
        pfi_model_destroy(model);
        engine.destroy_worker(batch);
        pfi_engine_close(&engine);
        pfi_code_destroy(code);
    }
    cr_assert(erased > 10000 && whole > 10000, "%u erased, %u whole", erased, whole);
}

Test(fast, has_the_exact_fer_at_any_p_and_delta) {
    const double cases[][2] = {{0.5, 0},     {0.35, 1e-3}, {1.0 / 3, 0.05}, {0.001, 0.02},
                               {0.61, 1e-7}, {0.97, 0},    {0, 0.3},        {0, 0},
                               {1, 0},       {0, 1}};
    for (size_t k = 0; k < PFI_COUNT(cases); k++) {
        const pfi_point point =
            make_point(16, cases[k][0], cases[k][1], (unsigned)k % 3, (pfi_scheme)(k % 4));
        pfi_code *code = make_code(&point, 5);
        pfi_engine engine = fast_engine(code, &point, PFI_KERNEL_BEST);
        const pfi_tally tally = run_engine(&engine, (pfi_run){.max_frames = 300001});
        cr_assert_eq(tally.frames, 300001);
        assert_binomial(tally.erased, tally.frames, exact_fer(code, &point), "erased frames");
        pfi_code_destroy(code);
    }
}

/* A dense draw of 12 digits or fewer cannot give these. Sampling shows it to 1e-4, the plan
 * exactly. */
Test(fast, does_not_round_p) {
    const double probabilities[] = {0.35, 0.5001, 0.4999, 1e-5, 1 - 1e-5, 0.123456789, 1e-30};
    for (size_t k = 0; k < PFI_COUNT(probabilities); k++) {
        const pfi_point point = make_point(1024, probabilities[k], 0, 0, PFI_IDEAL);
        pfi_code *code = make_code(&point, 1);
        pfi_trial_engine engine = bare_fast_engine(NULL, code, &point, 1, PFI_KERNEL_BEST);
        pfi_fast_batch *batch = engine.create_worker(engine.shared, NULL);
        const pfi_channel_plan *plan = &batch->plan->channel;
        double mean_hits = 0;
        for (size_t hits = 0; hits < plan->survival_count; hits++)
            mean_hits += plan->survival[hits];
        const double dense = ldexp(plan->numerator, -(int)plan->digits),
                     hit = -expm1(-mean_hits / (PFI_CHUNK_ELEMENTS * PFI_BATCH_FRAMES));
        assert_close(plan->hits_erase ? dense + (1 - dense) * hit : dense * (1 - hit), point.p,
                     1e-11);

        uint64_t ones = 0;
        for (unsigned index = 0; index < 400; index++) {
            pfi_fast_start(batch, index);
            batch->plan->kernel->draw_channel(batch);
            for (size_t word = 0; word < (size_t)1024 * PFI_BATCH_WORDS; word++)
                ones += pfi_count_ones(batch->elements[word]);
        }
        const double trials = 400.0 * 1024 * PFI_BATCH_FRAMES;
        /* 4.9 standard deviations are the level FALSE_ALARM. */
        cr_assert_leq(fabs((double)ones - trials * point.p),
                      4.9 * sqrt(trials * point.p * (1 - point.p)), "p = %g", point.p);
        engine.destroy_worker(batch);
        pfi_engine_close(&engine);
        pfi_code_destroy(code);
    }
}

Test(fast, every_kernel_gives_the_same_counts) {
    if (!pfi_kernel_available(PFI_KERNEL_AVX2))
        cr_skip_test("this processor has only the portable kernel");
    for (uint32_t length = 1; length <= 4096; length *= 8) {
        const pfi_point point = make_point(length, length == 64 ? 0.5 : 0.41, 1e-4, 0, PFI_IDEAL);
        pfi_code *code = make_code(&point, length / 3 + 1);
        uint64_t first = 0;
        for (pfi_kernel kernel = PFI_KERNEL_PORTABLE;
             kernel <= PFI_KERNEL_AVX512 && pfi_kernel_available(kernel); kernel++) {
            pfi_engine engine = fast_engine(code, &point, kernel);
            const uint64_t erased = run_engine(&engine, (pfi_run){.max_frames = 20000}).erased;
            if (kernel == PFI_KERNEL_PORTABLE) first = erased;
            cr_assert(erased == first && erased > 100);
        }
        pfi_code_destroy(code);
    }
}

/* AFF3CT's published curve for (1024, 512). It guesses an erased bit, so its rate of frame errors
 * is from half to all of the FER. */
Test(fast, agrees_with_aff3ct) {
    static const published_point curve[] = {{0.45, 570, 507},    {0.4, 1738, 502},
                                            {0.38, 4407, 502},   {0.35, 21920, 501},
                                            {0.32, 162279, 502}, {0.3, 744296, 500}};
    for (const published_point *at = curve; at < curve + PFI_COUNT(curve); at++) {
        const pfi_point point = make_point(1024, at->noise, 0, 0, PFI_IDEAL);
        pfi_code *code = make_code(&point, 512);
        pfi_engine engine = fast_engine(code, &point, PFI_KERNEL_BEST);
        const pfi_tally tally =
            run_engine(&engine, (pfi_run){.max_frames = 10000000, .max_erased = 1500});
        const pfi_interval ours = pfi_binomial_interval(tally.erased, tally.frames, FALSE_ALARM),
                           theirs = pfi_binomial_interval(at->errors, at->frames, FALSE_ALARM);
        cr_assert(theirs.high >= ours.low / 2 && theirs.low <= ours.high, "p = %g", point.p);
        pfi_code_destroy(code);
    }
}
