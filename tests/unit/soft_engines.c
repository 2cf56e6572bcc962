/* The three engines with soft messages. */
#include "simulation/fast.h"
#include "tests/support/support.h"

#include <stdlib.h>
#include <string.h>

static pfi_engine fast_engine(const pfi_soft *soft, const pfi_code *code, const pfi_point *point,
                              pfi_kernel kernel) {
    pfi_engine engine;
    cr_assert(pfi_soft_engine_fast(soft, &engine, code, point, 5, kernel, NULL));
    return engine;
}

static pfi_tally run_fast(const pfi_soft *soft, const pfi_code *code, const pfi_point *point,
                          uint64_t frames) {
    pfi_engine engine = fast_engine(soft, code, point, PFI_KERNEL_BEST);
    return run_engine(&engine, (pfi_run){.max_frames = frames, .threads = 2});
}

static pfi_tally run_rare(const pfi_soft *soft, const pfi_code *code, const pfi_point *point,
                          uint64_t frames) {
    pfi_engine engine;
    cr_assert(pfi_soft_engine_rare(soft, &engine, code, point, 5, NULL));
    return run_engine(&engine, (pfi_run){.max_frames = frames, .threads = 2});
}

static const int8_t *channel_of(const pfi_fast_batch *batch) {
    return (const int8_t *)batch->elements + (size_t)batch->plan->length * PFI_SOFT_BATCH_FRAMES;
}

static void force_site(void *context, unsigned level, uint32_t position, unsigned frame) {
    pfi_frame_force(((pfi_frame **)context)[frame], level, position, 0, NULL);
}

static pfi_frame *frame_of(const pfi_fast_batch *batch, const pfi_design *design,
                           const pfi_code *code, unsigned lane) {
    const uint32_t length = pfi_code_length(code);
    pfi_frame *frame = pfi_frame_create(design, NULL);
    for (size_t k = 0; k < pfi_code_info_bits(code); k++)
        pfi_set_bit(frame->message, k, pfi_bit(&batch->message[pfi_code_info_set(code)[k]], lane));
    for (size_t k = 0; k < length; k++)
        pfi_frame_llrs(frame)[k] = channel_of(batch)[k * PFI_SOFT_BATCH_FRAMES + lane];
    pfi_input input = pfi_input_of(frame);
    pfi_input_modulate(&input, (pfi_configuration){0}, code);
    return frame;
}

Test(soft_engines, fast_agrees_with_the_model_bit_by_bit) {
    pfi_random random = seeded(171);
    unsigned failed = 0, right = 0;
    for (unsigned round = 0; round < 300; round++) {
        const uint32_t length = 2U << round % 10;
        const bool has_nodes = round >= 120;
        const pfi_design design = {
            length, has_nodes ? (uint32_t)pfi_min(length / 2, 2U << round / 10 % 5) : 1,
            .schedule = has_nodes ? PFI_FAST : PFI_SKIP};
        const unsigned q = 3 + below(&random, 6), bits = 2 + below(&random, q - 1);
        const pfi_soft soft =
            round % 7 == 0 ? bsc(q, bits, 100) : awgn(below(&random, 5), q, bits, 1 << (bits - 2));
        const pfi_point point = make_point(length, 0.03, round % 4 < 2 ? 0.1 / length : 0, 0, 0);
        pfi_code *code = round % 3 ? pfi_code_construct_5g(length, length / 2, NULL)
                                   : random_code(&random, length);
        pfi_trial_engine engine =
            bare_fast_engine(&soft, code, &point, design.pes,
                             round % 11 < 4 ? PFI_KERNEL_PORTABLE : PFI_KERNEL_BEST);
        pfi_fast_batch *batch = engine.create_worker(engine.shared, NULL);
        pfi_frame *frames[PFI_SOFT_BATCH_FRAMES];
        pfi_fast_start(batch, round);
        batch->plan->kernel->draw_channel(batch);
        for (unsigned k = 0; k < PFI_SOFT_BATCH_FRAMES; k++)
            frames[k] = frame_of(batch, &design, code, k);
        batch->on_fault = force_site;
        batch->context = frames;
        batch->plan->kernel->decode(batch);

        pfi_model *model = pfi_soft_model_create(&soft, &design, code, NULL);
        for (unsigned lane = 0; lane < PFI_SOFT_BATCH_FRAMES; lane++) {
            const pfi_result result = pfi_model_decode(model, frames[lane]);
            bool fails = false;
            for (uint32_t k = 0; k < result.decoded; k++) {
                const bool wrong = pfi_bit(result.bits, k) != pfi_bit(frames[lane]->message, k);
                if (wrong != pfi_bit(&batch->wrong[pfi_code_info_set(code)[k]], lane))
                    cr_assert_fail("round %u, frame %u, bit %u", round, lane, k);
                fails = fails || wrong;
            }
            cr_assert_eq(pfi_bit(batch->erased, lane), fails);
            *(fails ? &failed : &right) += 1;
            pfi_frame_destroy(frames[lane]);
        }
        pfi_model_destroy(model);
        engine.destroy_worker(batch);
        pfi_engine_close(&engine);
        pfi_code_destroy(code);
    }
    cr_assert(failed > 3750 && right > 3750, "%u failed, %u right", failed, right);
}

/* GSL's beta function gives up on counts so large that they are normal. 4.9 sigma is FALSE_ALARM.
 */
static void assert_count(uint64_t events, uint32_t trials, double p) {
    const double variance = trials * p * (1 - p);
    if (variance < 1e5) assert_binomial(events, trials, p, "an LLR");
    else assert_close((double)events, trials * p, 4.9 * sqrt(variance) / (trials * p));
}

/* The coarse table leaves out the tails, which only the hits supply. */
Test(soft_engines, fast_draws_the_channels_law) {
    const pfi_soft channels[] = {awgn(2.5, 6, 6, 8), awgn(7, 6, 4, 4),   awgn(1, 7, 7, 16),
                                 awgn(-4, 8, 8, 32), awgn(-9, 8, 8, 20), bsc(8, 8, 100)};
    const pfi_point point = make_point(1024, 1e-4, 0, 0, PFI_IDEAL);
    pfi_code *code = pfi_code_construct_5g(1024, 512, NULL);
    for (const pfi_soft *soft = channels; soft < channels + PFI_COUNT(channels); soft++) {
        pfi_trial_engine engine = bare_fast_engine(soft, code, &point, 1, PFI_KERNEL_BEST);
        pfi_fast_batch *batch = engine.create_worker(engine.shared, NULL);
        uint64_t counts[256] = {0}, ones = 0;
        for (unsigned index = 0; index < 256; index++) {
            pfi_fast_start(batch, index);
            batch->plan->kernel->draw_channel(batch);
            for (size_t k = 0; k < 65536; k++) counts[128 + channel_of(batch)[k]]++;
            for (size_t k = 0; k < 1024; k++) ones += pfi_count_ones(batch->message[k]);
        }
        for (int llr = -128; llr < 128; llr++)
            assert_count(counts[128 + llr], 1 << 24, llr_chance(soft, 1e-4, 0.5, llr));
        assert_count(ones, 1 << 24, 0.5);
        engine.destroy_worker(batch);
        pfi_engine_close(&engine);
    }
    pfi_code_destroy(code);
}

Test(soft_engines, fast_counts_the_same_on_every_kernel_and_shard) {
    const pfi_soft soft = awgn(2, 7, 7, 16);
    const pfi_point point = make_point(256, 0, 1e-4, 0, PFI_IDEAL);
    pfi_code *code = pfi_code_construct_5g(256, 128, NULL);
    pfi_engine engine = fast_engine(&soft, code, &point, PFI_KERNEL_PORTABLE);
    const pfi_tally stopped =
                        run_engine(&engine, (pfi_run){.max_frames = 99999, .max_erased = 777}),
                    whole = run_fast(&soft, code, &point, stopped.frames);
    cr_assert(stopped.erased == 777 && memcmp(&stopped, &whole, sizeof whole) == 0);
    for (pfi_kernel kernel = PFI_KERNEL_PORTABLE; kernel <= PFI_KERNEL_AVX512; kernel++) {
        pfi_tally sum = {0};
        for (uint32_t shard = 0; shard < 3 && pfi_kernel_available(kernel); shard++) {
            engine = fast_engine(&soft, code, &point, kernel);
            const pfi_tally part = run_engine(
                &engine,
                (pfi_run){.max_frames = 99999, .max_erased = 777, .shard = shard, .shards = 3});
            pfi_tally_add(&sum, &part);
        }
        cr_assert(!pfi_kernel_available(kernel) || memcmp(&sum, &whole, sizeof sum) == 0);
    }
    pfi_code_destroy(code);
}

/* Hoeffding's bound at the level FALSE_ALARM, for a mean of shares times `scale`. */
static void assert_mean(double seen, double expected, uint64_t frames, double scale) {
    cr_assert_leq(fabs(seen - expected),
                  scale * sqrt(log(2 / FALSE_ALARM) / (2.0 * (double)frames)), "%g, expected %g",
                  seen, expected);
}

Test(soft_engines, all_have_the_fer_and_ber_of_enumeration) {
    const struct {
        const char *code;
        pfi_soft soft;
        double p, delta;
    } cases[] = {{"11", awgn(1, 3, 3, 1.5), 0, 0.05},   {"0011", awgn(0, 3, 3, 1.5), 0, 0},
                 {"0101", awgn(3, 4, 3, 2), 0, 0.0625}, {"1111", awgn(2, 3, 2, 1), 0, 0.25},
                 {"1010", bsc(3, 3, 2), 0.1, 0.125},    {"0111", bsc(4, 2, 1), 0, 0.03125},
                 {"1", awgn(0, 3, 3, 1.5), 0, 0},       {"0111", awgn(12, 4, 4, 3), 0, 0}};
    enum { FRAMES = 200000 };
    for (size_t k = 0; k < PFI_COUNT(cases); k++) {
        const pfi_soft *soft = &cases[k].soft;
        pfi_code *code = code_of(cases[k].code);
        const uint32_t length = pfi_code_length(code), info_bits = pfi_code_info_bits(code);
        const pfi_point point = make_point(length, cases[k].p, cases[k].delta, 0, PFI_IDEAL);
        const error_rates exact = exact_soft_rates(soft, code, &point, (double)info_bits / length);
        const pfi_bounds bounds = soft_bounds_of(soft, code, &point);
        pfi_tally counted[2] = {run_fast(soft, code, &point, FRAMES)};
        pfi_engine engine;
        const bool has_model =
            pfi_soft_engine_model(soft, &engine, code, &(pfi_design){.length = length, .pes = 1},
                                  point.p, pfi_threshold(cases[k].delta), 5, NULL);
        cr_assert_eq(has_model, length > 1);
        if (has_model) counted[1] = run_engine(&engine, (pfi_run){.max_frames = FRAMES});
        for (const pfi_tally *tally = counted; tally <= counted + has_model; tally++) {
            assert_binomial(tally->erased, FRAMES, exact.fer, cases[k].code);
            assert_mean(pfi_estimate_ber(tally, PFI_COUNT_ERASED, &bounds, info_bits), exact.ber,
                        FRAMES, 1);
        }
        const pfi_tally rare = run_rare(soft, code, &point, FRAMES);
        const pfi_estimate estimate =
            pfi_estimate_fer(&rare, PFI_MEAN_WEIGHT, &bounds, FALSE_ALARM);
        cr_assert(estimate.low <= exact.fer && exact.fer <= estimate.high * (1 + 1e-6),
                  "case %zu: %g, expected %g", k, estimate.fer, exact.fer);
        assert_mean(pfi_estimate_ber(&rare, PFI_MEAN_WEIGHT, &bounds, info_bits), exact.ber, FRAMES,
                    bounds.ub_union);
        pfi_code_destroy(code);
    }
}

Test(soft_engines, rare_and_its_reference_agree_with_fast) {
    const struct {
        uint32_t length, info_bits;
        pfi_soft soft;
        double p, delta;
    } cases[] = {{1024, 512, awgn(2.5, 6, 6, 8), 0, 1e-5},
                 {256, 128, awgn(2, 3, 3, 1.5), 0, 0},
                 {128, 40, awgn(1, 8, 7, 32), 0, 1e-3},
                 {128, 64, bsc(5, 3, 2), 0.04, 1e-3}};
    for (size_t k = 0; k < PFI_COUNT(cases); k++) {
        const pfi_soft *soft = &cases[k].soft;
        const pfi_point point = make_point(cases[k].length, cases[k].p, cases[k].delta, 2, PFI_TMR);
        pfi_code *code = pfi_code_construct_5g(cases[k].length, cases[k].info_bits, NULL);
        const pfi_bounds bounds = soft_bounds_of(soft, code, &point);
        const pfi_tally fast = run_fast(soft, code, &point, 300000),
                        rare = run_rare(soft, code, &point, 10000);
        const pfi_estimate counted =
            pfi_estimate_fer(&fast, PFI_COUNT_ERASED, &bounds, FALSE_ALARM);
        pfi_estimate drawn[2] = {pfi_estimate_fer(&rare, PFI_MEAN_WEIGHT, &bounds, FALSE_ALARM)};
        cr_assert(pfi_soft_reference(soft, code, &point, &bounds, &drawn[1], NULL));
        for (size_t j = 0; j < 2; j++) {
            cr_assert(drawn[j].low <= counted.high && counted.low <= drawn[j].high,
                      "case %zu: %g and %g", k, drawn[j].fer, counted.fer);
            cr_assert_lt(drawn[j].high / drawn[j].low, 1.12);
        }
        pfi_code_destroy(code);
    }
}

/* AFF3CT's published curve for 5G's (1024, 512) code. Its decoder has floating-point messages. */
Test(soft_engines, eight_bits_have_the_fer_of_aff3ct) {
    static const published_point curve[] = {
        {1, 682, 519},    {1.5, 5058, 1870},   {2, 13400, 1371},  {2.5, 31983, 501},
        {3, 323674, 500}, {3.5, 2700393, 500}, {4, 25834672, 500}};
    const pfi_point point = make_point(1024, 0, 0, 0, PFI_IDEAL);
    pfi_code *code = pfi_code_construct_5g(1024, 512, NULL);
    for (const published_point *at = curve; at < curve + PFI_COUNT(curve); at++) {
        const pfi_soft soft = awgn(at->noise, 8, 8, 32);
        const pfi_bounds bounds = soft_bounds_of(&soft, code, &point);
        const bool is_rare = bounds.ub < 0.01;
        const pfi_tally tally =
            is_rare ? run_rare(&soft, code, &point, 2000) : run_fast(&soft, code, &point, 50000);
        const pfi_estimate ours = pfi_estimate_fer(
            &tally, is_rare ? PFI_MEAN_WEIGHT : PFI_COUNT_ERASED, &bounds, FALSE_ALARM);
        const pfi_interval theirs = pfi_binomial_interval(at->errors, at->frames, FALSE_ALARM);
        cr_assert(ours.low <= theirs.high && theirs.low <= ours.high, "%g dB: %g", at->noise,
                  ours.fer);
    }
    pfi_code_destroy(code);
}
