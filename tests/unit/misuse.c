/* A caller's slip gives a refusal or a result that says so: never a hang, nor a stray access, which
 * the sanitizers' run of these tests would show. */
#include "tests/support/support.h"

TestSuite(misuse, .timeout = 60);

static const pfi_design small = {8, 2, 0, PFI_IDEAL, PFI_SKIP},
                        large = {4096, 2048, 13, PFI_TMR, PFI_SKIP};

static pfi_code *code_for(const pfi_design *design) {
    const pfi_point point = make_point(design->length, 0.3, 0, 0, PFI_IDEAL);
    return make_code(&point, design->length / 2);
}

Test(misuse, a_code_of_another_length_gives_an_erased_frame) {
    for (int longer = 0; longer < 2; longer++) {
        pfi_frame *frame = pfi_frame_create(longer ? &small : &large, NULL);
        pfi_code *code = code_for(longer ? &large : &small);
        pfi_frame_draw(frame, code, 0, 1, 0);
        for (uint32_t k = 0; k < frame->design.length; k++) cr_assert(pfi_bit(frame->erased, k));
        pfi_code_destroy(code);
        pfi_frame_destroy(frame);
    }
}

Test(misuse, a_frame_of_another_length_is_not_decoded) {
    for (int longer = 0; longer < 2; longer++) {
        const pfi_design *design = longer ? &small : &large;
        pfi_code *code = code_for(design);
        pfi_model *model = pfi_model_create(design, code, NULL);
        pfi_frame *frame = pfi_frame_create(longer ? &large : &small, NULL);
        pfi_model_load_seeds(model, frame);
        const pfi_result result = pfi_model_decode(model, frame);
        cr_assert(result.erased && result.decoded == 0 && result.cycles == 0);
        pfi_frame_destroy(frame);
        pfi_model_destroy(model);
        pfi_code_destroy(code);
    }
}

Test(misuse, a_frame_with_fewer_lanes_seeds_only_those) {
    pfi_code *code = code_for(&large);
    pfi_model *model = pfi_model_create(&large, code, NULL);
    pfi_frame *frame = pfi_frame_create(&(pfi_design){4096, 1, 0, PFI_IDEAL, PFI_SKIP}, NULL);
    pfi_frame_draw(frame, code, 0, 1, 0);
    pfi_model_load_seeds(model, frame);
    cr_assert_eq(pfi_model_decode(model, frame).decoded, 2048);
    cr_assert_null(pfi_frame_forced(frame, 0, 0));
    cr_assert_null(pfi_frame_forced(frame, 13, 0));
    cr_assert_null(pfi_frame_forced(frame, 1, PFI_MAX_COPIES));
    pfi_frame_destroy(frame);
    pfi_model_destroy(model);
    pfi_code_destroy(code);
}

static bool is_undefined(pfi_interval interval) {
    return isnan(interval.low) && isnan(interval.high);
}

Test(misuse, impossible_counts_have_no_interval) {
    const double impossible[] = {NAN, INFINITY, -INFINITY, -1, 101};
    for (size_t k = 0; k < PFI_COUNT(impossible); k++) {
        cr_assert(is_undefined(pfi_mean_interval(impossible[k], 1, 100, 0.05)));
        cr_assert(is_undefined(pfi_mean_interval(5, impossible[k], 100, 0.05)));
        cr_assert(is_undefined(pfi_mean_interval(5, 1, 100, impossible[k])));
        cr_assert(is_undefined(pfi_binomial_interval(5, 100, impossible[k])));
    }
    cr_assert(is_undefined(pfi_binomial_interval(101, 100, 0.05)));
    const pfi_bounds any = {.ub = 1, .log10_lb = -INFINITY};
    cr_assert_not(
        pfi_estimate_fer(&(pfi_tally){.frames = 1, .erased = 2}, PFI_COUNT_ERASED, &any, 0.05)
            .within_bounds);
}

Test(misuse, illegal_sizes_give_no_number) {
    cr_assert(isnan(pfi_rate_loss(&(pfi_point){.length = 0})));
    cr_assert(isnan(pfi_rate_loss(&(pfi_point){.length = UINT32_C(1) << 31})));
    cr_assert_eq(pfi_reverse_index(1, UINT32_MAX), UINT32_C(1) << 31);
    cr_assert_eq(pfi_design_lanes(&(pfi_design){0}), 0);
    cr_assert_eq(pfi_design_lanes(&(pfi_design){8, 2, 40, PFI_TMR, PFI_SKIP}), 0);
}

static bool stop_at_once(void *context, const pfi_progress *progress) {
    (void)context, (void)progress;
    return false;
}

Test(misuse, the_limit_on_rare_frames_holds_in_the_library) {
    const pfi_point point = make_point(8, 0.3, 0, 0, PFI_IDEAL);
    pfi_code *code = make_code(&point, 4);
    pfi_engine engine;
    pfi_error error;
    uint64_t frames = 0;
    cr_assert(pfi_engine_rare(&engine, code, &point, 1, NULL));
    pfi_run run = {.max_frames = PFI_MAX_RARE_FRAMES + 1, .report = stop_at_once};
    cr_assert_not(pfi_run_engine(&engine, &run, &(pfi_progress){0}, &error));
    cr_assert_eq(error.status, PFI_BAD_INPUT);
    run.max_erased = 10; /* which ends it in time */
    cr_assert(pfi_run_engine(&engine, &run, &(pfi_progress){0}, NULL));
    cr_assert_not(pfi_rare_frames(code, &point, NAN, &frames, NULL));
    engine.block_frames = 0;
    cr_assert_not(pfi_run_engine(&engine, &run, &(pfi_progress){0}, NULL));
    pfi_engine_destroy(&engine);
    pfi_code_destroy(code);
}

static void *no_worker(void *shared, pfi_error *error) {
    (void)error;
    return shared;
}

static void keep(void *worker) { (void)worker; }

static bool weigh_one_each(void *worker, const pfi_block *block, pfi_tally *tally,
                           pfi_error *error) {
    (void)worker, (void)error;
    *tally = (pfi_tally){.frames = block->frames, .weight = block->frames * PFI_WEIGHT_ONE};
    return true;
}

Test(misuse, the_weights_of_a_callers_engine_do_not_wrap) {
    const pfi_engine engine = {1 << 30, &(int){0}, no_worker, weigh_one_each, keep, keep};
    cr_assert(
        pfi_run_engine(&engine, &(pfi_run){.max_frames = UINT32_MAX}, &(pfi_progress){0}, NULL));
    cr_assert_not(pfi_run_engine(&engine, &(pfi_run){.max_frames = PFI_WEIGHT_ONE},
                                 &(pfi_progress){0}, NULL));
}
