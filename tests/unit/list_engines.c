/* The fast engine's list kernel, against the golden model. */
#include "model/model.h"
#include "simulation/fast.h"
#include "tests/support/list_references.h"

enum { SEED = 7, BATCH_LANES = PFI_SOFT_BATCH_FRAMES };

static void force_site(void *context, unsigned level, uint32_t position, unsigned lane) {
    pfi_input **frames = context;
    const unsigned list = frames[0]->decoder.list;
    pfi_input_force_on(frames[lane / list], lane % list, level, position, 0, NULL);
}

typedef struct {
    unsigned right, flagged, undetected, faulty;
    list_events events;
} seen_cases;

static void compare_frame(const pfi_fast_batch *batch, uint64_t lanes, const pfi_input *frame,
                          pfi_decoding expected, seen_cases *seen) {
    bool is_wrong = false;
    for (uint32_t k = 0; k < batch->plan->length; k++) {
        const bool wrong =
            k < expected.decoded && pfi_bit(expected.bits, k) != pfi_bit(frame->message, k);
        if (pfi_count_ones(batch->wrong[k] & lanes) != wrong)
            cr_assert_fail("batch %u, bit %u", (unsigned)batch->index, k);
        is_wrong = is_wrong || wrong;
    }
    if (pfi_count_ones(batch->flagged & lanes) != expected.crc_failed ||
        pfi_count_ones(batch->erased[0] & lanes) != (is_wrong || expected.crc_failed))
        cr_assert_fail("batch %u has a wrong verdict", (unsigned)batch->index);
    *(expected.crc_failed ? &seen->flagged : is_wrong ? &seen->undetected : &seen->right) += 1;
    seen->faulty += expected.faults > 0;
}

/* The batch's faults are forced in the model. */
static void compare_batch(const pfi_system *system, pfi_kernel kernel, uint64_t index,
                          seen_cases *seen) {
    static textbook_list unused;
    const pfi_decoder *decoder = &system->decoder;
    const unsigned count = BATCH_LANES / decoder->list;
    const pfi_sender sender = pfi_sender_of(system);
    pfi_input *frames[BATCH_LANES];
    for (unsigned k = 0; k < count; k++) {
        frames[k] = pfi_input_create(decoder, NULL);
        pfi_sender_draw(&sender, frames[k], SEED, index * count + k);
    }
    pfi_trial_engine engine;
    cr_assert(pfi_fast_engine(&engine, system, SEED, kernel, NULL));
    pfi_fast_batch *batch = engine.create_worker(engine.shared, NULL);
    batch->on_fault = force_site;
    batch->context = frames;
    pfi_fast_start(batch, index);
    batch->plan->kernel->draw_channel(batch);
    batch->plan->kernel->decode(batch);

    if (decoder->length <= TEXTBOOK_LENGTH)
        textbook_list_decode(system->link.code, system->link.crc, frames[0], &unused,
                             &seen->events);
    pfi_golden *model = pfi_golden_create(decoder, system->link.code, NULL);
    pfi_golden_configure(model, (pfi_configuration){.crc = system->link.crc});
    for (unsigned k = 0; k < count; k++) {
        compare_frame(batch, pfi_ones(decoder->list) << k * decoder->list, frames[k],
                      pfi_golden_decode(model, frames[k]), seen);
        pfi_input_destroy(frames[k]);
    }
    pfi_golden_destroy(model);
    engine.destroy_worker(batch);
    pfi_engine_close(&engine);
}

static void compare_kernel(pfi_kernel kernel) {
    if (!pfi_kernel_available(kernel)) cr_skip_test("this processor lacks the kernel");
    pfi_random random = seeded(294);
    seen_cases seen = {0};
    for (unsigned round = 0; round < 800; round++) {
        const unsigned levels = 3 + (round < 40 ? round / 4 : round / 4 % 6),
                       q = 3 + below(&random, below(&random, 2) ? 6 : 2);
        pfi_system system = {{1U << levels, 1U << (levels - 1), .q = q,
                              .channel_bits = q - below(&random, 2), .list = 1U << round % 4},
                             {.channel = round % 7 == 0 ? PFI_BSC : PFI_AWGN,
                              .p = 0.01 * below(&random, 30),
                              .ebn0 = (int)below(&random, 12) - 4,
                              .gain = 1 << below(&random, q),
                              .crc = (pfi_crc)below(&random, levels > 4 ? 5 : levels - 1)},
                             .delta =
                                 round % 3 == 0 ? exp2(-(double)(levels + below(&random, 4))) : 0};
        pfi_code *code = random_list_code(&random, system.decoder.length,
                                          pfi_crc_bits(system.link.crc), round % 5 > 1);
        system.link.code = code;
        compare_batch(&system, kernel, round, &seen);
        pfi_code_destroy(code);
    }
    const list_events *events = &seen.events;
    cr_assert(seen.right > 1000 && seen.flagged > 1000 && seen.undetected > 1000 &&
                  seen.faulty > 1000 && events->ties > 100 && events->saturated > 100 &&
                  events->too_dear > 0 && events->clipped > 10 && events->rescued > 10,
              "%u %u %u %u, %u %u %u %u %u", seen.right, seen.flagged, seen.undetected, seen.faulty,
              events->ties, events->saturated, events->too_dear, events->clipped, events->rescued);
}

Test(list_engines, the_portable_kernel_equals_the_model_frame_by_frame) {
    compare_kernel(PFI_KERNEL_PORTABLE);
}

Test(list_engines, the_avx2_kernel_equals_the_model_frame_by_frame) {
    compare_kernel(PFI_KERNEL_AVX2);
}

static pfi_system small_list(const pfi_code *code, unsigned list, double ebn0) {
    return (pfi_system){{32, 16, .q = 5, .channel_bits = 5, .list = list},
                        {code, PFI_AWGN, .ebn0 = ebn0, .gain = 3, .crc = PFI_CRC_6},
                        .delta = 0};
}

/* Runs on from `state`, and closes the engine. */
static void run_on(pfi_trial_engine *engine, pfi_run_plan plan, pfi_run_state *state) {
    cr_assert(pfi_run_trials(engine, &plan, state, NULL) && state->complete);
    pfi_engine_close(engine);
}

static pfi_counts run_model(const pfi_system *system, uint64_t seed, pfi_run_plan plan) {
    pfi_trial_engine engine;
    pfi_run_state state = {0};
    cr_assert(pfi_model_engine(&engine, system, pfi_threshold(system->delta), seed, NULL));
    run_on(&engine, plan, &state);
    return state.tally;
}

static pfi_counts run_fast(const pfi_system *system, pfi_kernel kernel, pfi_run_plan plan,
                           pfi_run_state *state) {
    pfi_trial_engine engine;
    cr_assert(pfi_fast_engine(&engine, system, SEED, kernel, NULL));
    run_on(&engine, plan, state);
    return state->tally;
}

static void assert_same_counts(pfi_counts a, pfi_counts b) {
    cr_assert(a.trials == b.trials && a.failures == b.failures && a.bit_errors == b.bit_errors &&
              a.undetected == b.undetected);
    cr_assert(a.undetected > 0 && a.undetected < a.failures);
}

Test(list_engines, fast_counts_as_the_model_does_wherever_a_run_ends) {
    pfi_code *code = pfi_code_construct_5g(32, 20, NULL);
    for (unsigned list = 1; list <= PFI_MAX_LIST; list *= 2) {
        const pfi_system system = small_list(code, list, 0);
        /* The second of each pair extends the first, which has ended within a block. */
        const pfi_run_plan plans[2][2] = {{{901, .threads = 1}, {1203, .threads = 3}},
                                          {{9000, 555, .threads = 2}, {9000, 777, .threads = 1}}};
        for (size_t pair = 0; pair < 2; pair++) {
            pfi_run_state state = {0};
            for (const pfi_run_plan *plan = plans[pair]; plan < plans[pair] + 2; plan++)
                assert_same_counts(run_fast(&system, PFI_KERNEL_BEST, *plan, &state),
                                   run_model(&system, SEED, *plan));
        }
    }
    pfi_code_destroy(code);
}

/* The channel is so quiet that the faults cause nearly every error. Two runs of the same length and
 * FER share their errors as tosses of a coin do, or more evenly. */
Test(list_engines, fast_has_the_models_fer_under_faults_and_protection) {
    static const struct {
        unsigned list, protect;
        pfi_scheme scheme;
        double delta;
    } cases[] = {{8, 0, PFI_IDEAL, 0.06},
                 {4, 2, PFI_IDEAL, 0.08},
                 {2, 5, PFI_DUP, 0.15},
                 {4, 4, PFI_TMR, 0.12},
                 {1, 3, PFI_TRIPLE, 0.06}};
    const pfi_run_plan plan = {12000, .threads = 1};
    pfi_code *code = pfi_code_construct_5g(32, 20, NULL);
    for (size_t k = 0; k < PFI_COUNT(cases); k++) {
        pfi_system system = small_list(code, cases[k].list, 9);
        system.decoder.protect = cases[k].protect;
        system.decoder.scheme = cases[k].scheme;
        system.delta = cases[k].delta;
        const pfi_counts fast = run_fast(&system, PFI_KERNEL_BEST, plan, &(pfi_run_state){0}),
                         model = run_model(&system, SEED + 1, plan);
        cr_assert(model.failures > 500 && model.failures < 6000, "case %zu has %u errors", k,
                  (unsigned)model.failures);
        assert_binomial(fast.failures, fast.failures + model.failures, 0.5,
                        "the fast one's errors");
        assert_same_counts(fast, run_fast(&system, PFI_KERNEL_PORTABLE, plan, &(pfi_run_state){0}));
    }
    pfi_code_destroy(code);
}

static bool stop(void *context, const char *task, double done) {
    (void)context, (void)task, (void)done;
    return false;
}

Test(list_engines, the_reference_brackets_the_models_fer_and_can_be_stopped) {
    pfi_code *code = pfi_code_construct_5g(32, 20, NULL);
    pfi_system system = small_list(code, 4, 2);
    pfi_estimate reference;
    cr_assert(pfi_fast_reference(&system, &reference, NULL));
    const pfi_counts model = run_model(&system, SEED, (pfi_run_plan){.max_trials = 20000});
    const pfi_interval seen = pfi_binomial_interval(model.failures, model.trials, FALSE_ALARM);
    cr_assert(reference.low < seen.high && seen.low < reference.high);
    cr_assert_lt(reference.high, 1.25 * reference.low);

    system.watch = &(pfi_watch){stop, NULL};
    cr_assert_not(pfi_fast_reference(&system, &reference, NULL));
    pfi_code_destroy(code);
}
