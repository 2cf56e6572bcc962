/* The fast engine's list kernel, against the golden model. */
#include "model/model.h"
#include "nr/chain.h"
#include "simulation/fast.h"
#include "tests/support/nr_references.h"

enum { SEED = 7, BATCH_LANES = PFI_SOFT_BATCH_FRAMES };

static void force_site(void *context, unsigned level, uint32_t position, unsigned lane) {
    pfi_input **frames = context;
    const unsigned list = frames[0]->decoder.list;
    pfi_input_force_on(frames[lane / list], lane % list, level, position, 0, NULL);
}

typedef struct {
    unsigned right, flagged, undetected, faulty, wrong_padding;
    list_events events;
} seen_cases;

static bool is_padding(const pfi_nr_block *block, unsigned frame, uint32_t bit) {
    if (block->kind == PFI_NR_DCI) return bit >= block->payload_bits;
    return bit == 0 && frame % 2 == 0 && block->payload_bits % 2 == 1 &&
           textbook_nr_rules(*block).segments == 2;
}

static void compare_frame(const pfi_fast_batch *batch, unsigned number, const pfi_input *frame,
                          pfi_decoding expected, seen_cases *seen) {
    const uint64_t lanes = pfi_ones(frame->decoder.list) << number * frame->decoder.list;
    bool is_wrong = false;
    for (uint32_t k = 0; k < batch->plan->length; k++) {
        const bool differs = k < expected.decoded &&
                             pfi_bit(expected.bits, k) != pfi_bit(frame->message, k),
                   wrong = differs && !is_padding(&batch->plan->sender.link.nr, number, k);
        seen->wrong_padding += differs && !wrong;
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

    if (decoder->length <= TEXTBOOK_LENGTH && system->link.nr.kind == PFI_NO_NR)
        textbook_list_decode(system->link.code, (textbook_checks){.crc = system->link.crc},
                             frames[0], &unused, &seen->events);
    pfi_golden *model = pfi_golden_create(decoder, system->link.code, NULL);
    pfi_golden_configure(model, sender.configuration);
    for (unsigned k = 0; k < count; k++) {
        compare_frame(batch, k, frames[k], pfi_golden_decode(model, frames[k]), seen);
        pfi_input_destroy(frames[k]);
    }
    pfi_golden_destroy(model);
    engine.destroy_worker(batch);
    pfi_engine_close(&engine);
}

static void compare_on_nr_blocks(pfi_kernel kernel) {
    pfi_random random = seeded(301);
    seen_cases seen = {0};
    for (unsigned round = 0; round < 300; round++) {
        const pfi_nr_block block =
            round % 50 < 4 ? (pfi_nr_block){PFI_NR_UCI, 360 + round % 7, 1088 + round, 0}
                           : random_nr_block(&random, round % 3 == 0 ? 512 : 64);
        const uint32_t length = textbook_nr_rules(block).length;
        pfi_system system = nr_system(block, length << below(&random, 3), 1U << round % 4,
                                      (int)below(&random, 10) - 2);
        system.decoder.q = system.decoder.channel_bits = 4 + below(&random, 5);
        system.link.gain = pfi_default_link_gain(&system, 0) * (1 + below(&random, 3));
        system.delta = round % 5 < 2 ? 0.5 / length : 0;
        compare_batch(&system, kernel, round, &seen);
        close_nr_system(&system);
    }
    cr_assert(seen.right > 1000 && seen.flagged > 1000 && seen.undetected > 10 &&
                  seen.faulty > 1000 && seen.wrong_padding > 100,
              "%u %u %u %u %u", seen.right, seen.flagged, seen.undetected, seen.faulty,
              seen.wrong_padding);
}

static void compare_kernel(pfi_kernel kernel) {
    if (!pfi_kernel_available(kernel)) cr_skip_test("this processor lacks the kernel");
    compare_on_nr_blocks(kernel);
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

/* The expected counts come from single frames, joined as a receiver joins them. */
static pfi_counts count_blocks(const pfi_system *system, pfi_run_plan plan) {
    const pfi_sender sender = pfi_sender_of(system);
    const pfi_nr_plan *nr = &sender.nr;
    pfi_input *frame = pfi_input_create(&system->decoder, NULL);
    pfi_golden *model = pfi_golden_create(&system->decoder, system->link.code, NULL);
    pfi_golden_configure(model, sender.configuration);
    pfi_counts sum = {0};
    for (; sum.trials < plan.max_trials && sum.failures < plan.max_failures; sum.trials++) {
        uint64_t sent[NR_PAYLOAD_WORDS] = {0}, decoded[NR_PAYLOAD_WORDS] = {0}, wrong = 0;
        bool is_flagged = false;
        for (unsigned segment = 0; segment < nr->segments; segment++) {
            pfi_sender_draw(&sender, frame, SEED, sum.trials * nr->segments + segment);
            const pfi_decoding result = pfi_golden_decode(model, frame);
            pfi_nr_join(nr, segment, frame->message, sent);
            pfi_nr_join(nr, segment, result.bits, decoded);
            is_flagged |= result.crc_failed;
            sum.cycles += segment == 0 ? result.cycles : 0;
        }
        for (size_t k = 0; k < NR_PAYLOAD_WORDS; k++) wrong += pfi_count_ones(sent[k] ^ decoded[k]);
        sum.failures += is_flagged || wrong > 0;
        sum.undetected += !is_flagged && wrong > 0;
        sum.bit_errors += wrong;
    }
    pfi_golden_destroy(model);
    pfi_input_destroy(frame);
    return sum;
}

Test(list_engines, both_engines_count_nr_blocks_and_not_their_segments_or_padding) {
    static const struct {
        pfi_nr_block block;
        unsigned list;
        double ebn0;
        pfi_run_plan plan;
    } cases[] = {{{PFI_NR_UCI, 361, 1089, 0}, 8, 0.5, {9000, 501, .threads = 2}},
                 {{PFI_NR_UCI, 1013, 1100, 0}, 1, 5, {601, 601, .threads = 1}},
                 {{PFI_NR_UCI, 19, 30, 0}, 4, 3, {1203, 1203, .threads = 1}},
                 {{PFI_NR_DCI, 5, 60, 17921}, 2, 9, {9000, 333, .threads = 3}}};
    uint64_t undetected_of_two = 0;
    for (size_t k = 0; k < PFI_COUNT(cases); k++) {
        pfi_system system = nr_system(cases[k].block, 1024, cases[k].list, cases[k].ebn0);
        const pfi_counts expected = count_blocks(&system, cases[k].plan);
        pfi_counts both[2];
        both[0] = run_model(&system, SEED, cases[k].plan);
        both[1] = run_fast(&system, PFI_KERNEL_BEST, cases[k].plan, &(pfi_run_state){0});
        for (const pfi_counts *seen = both; seen < both + 2; seen++)
            cr_assert(seen->trials == expected.trials && seen->failures == expected.failures &&
                          seen->bit_errors == expected.bit_errors &&
                          seen->undetected == expected.undetected,
                      "case %zu, engine %td", k, seen - both);
        cr_assert(both[0].cycles == expected.cycles && expected.failures > expected.trials / 20 &&
                      expected.failures < expected.trials,
                  "case %zu", k);
        undetected_of_two += k < 2 ? expected.undetected : 0;
        close_nr_system(&system);
    }
    cr_assert_gt(undetected_of_two, 0);
}

/* The channel is so quiet that the faults cause nearly every error. Two runs of the same length and
 * FER share their errors as tosses of a coin do, or more evenly. */
Test(list_engines, fast_has_the_models_fer_under_faults_and_protection) {
    static const struct {
        unsigned list, protect;
        pfi_scheme scheme;
        double delta;
        uint32_t core_length;
    } cases[] = {{8, 0, PFI_IDEAL, 0.06, 32},  {4, 2, PFI_IDEAL, 0.08, 32},
                 {2, 5, PFI_DUP, 0.15, 32},    {4, 4, PFI_TMR, 0.12, 32},
                 {1, 3, PFI_TRIPLE, 0.06, 32}, {2, 3, PFI_DUP, 0.08, 256}};
    const pfi_run_plan plan = {12000, .threads = 1};
    pfi_code *code = pfi_code_construct_5g(32, 20, NULL);
    for (size_t k = 0; k < PFI_COUNT(cases); k++) {
        pfi_system system = small_list(code, cases[k].list, 9);
        system.decoder.length = cases[k].core_length;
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
