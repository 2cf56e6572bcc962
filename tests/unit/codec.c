/* The public handle of any decoder, and the list decoder in DPI-C. */
#include "tests/support/support.h"

#include <string.h>

TestSuite(codec, .timeout = 60);

enum { N = 32, K = 20, PAYLOAD = K - 6, FRAMES = 300, SEED = 5 };

typedef struct {
    pfi_codec_setting setting;
    double value;
} choice;

static pfi_codec *codec_of(uint32_t length, uint32_t info_bits, const choice *choices,
                           size_t count) {
    pfi_error error;
    pfi_codec *codec = pfi_codec_create(NULL);
    pfi_code *code = pfi_code_construct_5g(length, info_bits, NULL);
    cr_assert(pfi_codec_set_code(codec, code, NULL));
    pfi_code_destroy(code);
    for (size_t k = 0; k < count; k++)
        cr_assert(pfi_codec_set(codec, choices[k].setting, choices[k].value, &error), "%s",
                  error.message);
    return codec;
}

#define CODEC(length, info_bits, ...) \
    codec_of(length, info_bits, (choice[]){__VA_ARGS__}, PFI_COUNT(((choice[]){__VA_ARGS__})))
#define LIST_OF_4 \
    {PFI_CODEC_LIST, 4}, {PFI_CODEC_CRC, 6}, {PFI_CODEC_PES, 4}, { PFI_CODEC_Q, 4 }
#define FAULTY \
    {PFI_CODEC_DELTA, 0.01}, {PFI_CODEC_PROTECT, 2}, { PFI_CODEC_SCHEME, PFI_DUP }

#define assert_refused(call, words) \
    do { \
        pfi_error error = {0}; \
        cr_assert_not(call); \
        cr_assert(error.status == PFI_BAD_INPUT && strstr(error.message, words), "%s", \
                  error.message); \
    } while (0)

static void run(pfi_codec *codec, pfi_codec_engine engine) {
    pfi_error error;
    cr_assert(pfi_codec_run(codec, engine, SEED, &(pfi_run){.max_frames = FRAMES}, &error), "%s",
              error.message);
    cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_FRAMES), FRAMES);
    cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_COMPLETE), 1);
}

/* The catalogues give 0x31C3 as the check value of this polynomial, under the name XMODEM. */
Test(codec, the_encoder_attaches_the_crc) {
    pfi_codec *codec = CODEC(128, 88, {PFI_CODEC_CRC, 16});
    uint64_t message[2] = {0}, expected[2], codeword[2];
    for (size_t k = 0; k < 88; k++)
        pfi_set_bit(message, k, (uint8_t) "123456789\x31\xC3"[k / 8] >> (7 - k % 8) & 1);
    pfi_encode(pfi_codec_code(codec), message, expected);
    message[1] |= ~UINT64_C(0) << 8;
    cr_assert(pfi_codec_encode(codec, message, 72, codeword, 128, NULL));
    cr_assert_arr_eq(codeword, expected, sizeof codeword);
    pfi_codec_destroy(codec);
}

Test(codec, it_has_the_counts_of_the_released_engines) {
    const pfi_soft noisy = awgn(2, 5, 4, 3), flipping = bsc(6, 6, 8);
    const pfi_soft *softs[] = {NULL, &noisy, &flipping};
    pfi_codec *codecs[] = {
        CODEC(N, K, FAULTY, {PFI_CODEC_PROBABILITY, 0.1}),
        CODEC(N, K, FAULTY, {PFI_CODEC_EBN0, 2}, {PFI_CODEC_Q, 5}, {PFI_CODEC_CHANNEL_BITS, 4},
              {PFI_CODEC_GAIN, 3}),
        CODEC(N, K, FAULTY, {PFI_CODEC_CHANNEL, PFI_BSC}, {PFI_CODEC_PROBABILITY, 0.1})};
    const pfi_point point = make_point(N, 0.1, 0.01, 2, PFI_DUP);
    for (size_t k = 0; k < PFI_COUNT(codecs); k++) {
        pfi_codec *codec = codecs[k];
        cr_assert(pfi_codec_construct(codec, N, K, NULL));
        pfi_code *code = pfi_soft_code_construct(softs[k], &point, K, NULL);
        cr_assert_eq(*pfi_code_mask(pfi_codec_code(codec)), *pfi_code_mask(code));

        pfi_engine engine;
        cr_assert(pfi_soft_engine_fast(softs[k], &engine, code, &point, SEED, 0, NULL));
        pfi_tally tally = run_engine(&engine, (pfi_run){.max_frames = FRAMES});
        run(codec, PFI_CODEC_FAST_ENGINE);
        cr_assert(tally.erased > 0 && tally.erased < FRAMES);
        cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_ERRORS), (int64_t)tally.erased);
        cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_FAULT_SUM), -1);

        cr_assert(pfi_codec_set(codec, PFI_CODEC_SCHEDULE, PFI_FAST, NULL));
        const pfi_design design = {N, N / 2, 2, PFI_DUP, PFI_FAST};
        cr_assert(pfi_soft_engine_model(softs[k], &engine, code, &design, 0.1, pfi_threshold(0.01),
                                        SEED, NULL));
        tally = run_engine(&engine, (pfi_run){.max_frames = FRAMES});
        run(codec, PFI_CODEC_MODEL_ENGINE);
        cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_ERRORS), (int64_t)tally.erased);
        cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_FAULT_SUM), (int64_t)tally.faults);
        cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_CYCLE_SUM), (int64_t)tally.cycles);
        pfi_code_destroy(code);
        pfi_codec_destroy(codec);
    }
}

Test(codec, single_frames_add_up_to_the_model_engines_run) {
    pfi_codec *codecs[] = {CODEC(N, K, FAULTY, {PFI_CODEC_PROBABILITY, 0.1}),
                           CODEC(N, K, FAULTY, {PFI_CODEC_EBN0, 2}),
                           CODEC(N, K, FAULTY, LIST_OF_4, {PFI_CODEC_EBN0, 1})};
    for (size_t k = 0; k < PFI_COUNT(codecs); k++) {
        pfi_codec *codec = codecs[k];
        const uint32_t bits = pfi_codec_payload_bits(codec);
        int64_t errors = 0, undetected = 0, bit_errors = 0, faults = 0, cycles = 0;
        for (uint64_t frame = 0; frame < FRAMES; frame++) {
            uint64_t sent, decoded;
            int8_t llrs[N];
            cr_assert(pfi_codec_draw(codec, SEED, frame, &sent, bits, llrs, N, NULL) &&
                      pfi_codec_seed_lanes(codec, SEED, frame, NULL) &&
                      pfi_codec_decode(codec, llrs, N, &decoded, bits, NULL));
            const uint64_t known = pfi_ones((size_t)pfi_codec_count(codec, PFI_CODEC_DECODED_BITS));
            const bool flagged = pfi_codec_count(codec, PFI_CODEC_ERASED) ||
                                 pfi_codec_count(codec, PFI_CODEC_CRC_FAILED);
            cr_assert(sent >> bits == 0 && (decoded & ~known) == 0);
            errors += flagged || decoded != sent;
            undetected += !flagged && decoded != sent;
            bit_errors += pfi_count_ones((decoded ^ sent) & known);
            faults += pfi_codec_count(codec, PFI_CODEC_FAULTS);
            cycles += pfi_codec_count(codec, PFI_CODEC_CYCLES);
        }
        run(codec, PFI_CODEC_MODEL_ENGINE);
        cr_assert(errors > 0 && (undetected > 0) == (k > 0) && (undetected == errors) == (k == 1));
        cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_ERRORS), errors);
        cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_UNDETECTED), undetected);
        cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_BIT_ERRORS), bit_errors);
        cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_FAULT_SUM), faults);
        cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_CYCLE_SUM), cycles);
        pfi_codec_destroy(codec);
    }
}

/* No path forks on a saturated message, so the decoder has only the codeword that was sent. */
Test(codec, a_wrong_crc_is_flagged_and_can_be_put_out) {
    pfi_codec *codec = CODEC(N, K, LIST_OF_4, {PFI_CODEC_GAIN, 100});
    const uint64_t message = UINT64_C(1) << (K - 1);
    uint64_t codeword, output;
    uint32_t word;
    double received[N];
    int8_t llrs[N];
    pfi_encode(pfi_codec_code(codec), &message, &codeword);
    for (size_t k = 0; k < N; k++) received[k] = pfi_bit(&codeword, k) ? -1 : 1;
    cr_assert(pfi_codec_quantize(codec, received, llrs, N, NULL) && abs(llrs[0]) == 7);
    for (unsigned keeps = 0; keeps < 2; keeps++) {
        cr_assert(pfi_codec_set(codec, PFI_CODEC_KEEPS_CRC, keeps, NULL));
        cr_assert(pfi_codec_configuration_word(codec, &word, NULL) && word == (keeps ? 9 : 1));
        cr_assert_eq(pfi_codec_output_bits(codec), keeps ? K : PAYLOAD);
        cr_assert(pfi_codec_decode(codec, llrs, N, &output, keeps ? K : PAYLOAD, NULL));
        cr_assert_eq(output, keeps ? message : 0);
        cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_CRC_FAILED), 1);
    }
    pfi_codec_destroy(codec);
}

/* With LLRs of 0 every path forks, so 1, 2, 4 and 4 paths write the first four leaves. */
Test(codec, a_forced_fault_strikes_its_place_in_one_frame) {
    pfi_codec *codec = CODEC(N, N, {PFI_CODEC_LIST, 4});
    const int8_t llrs[N] = {0};
    uint64_t output;
    for (unsigned place = 0; place < 4; place++) {
        for (uint32_t leaf = 0; leaf < 4; leaf++)
            cr_assert(pfi_codec_force(codec, 5, leaf, 0, place, NULL));
        for (int again = 0; again < 2; again++) {
            cr_assert(pfi_codec_decode(codec, llrs, N, &output, N, NULL));
            cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_FAULTS), again ? 0 : "4322"[place] - '0');
        }
    }
    pfi_codec_destroy(codec);
}

Test(codec, defaults_follow_the_other_settings) {
    pfi_codec *codec = pfi_codec_create(NULL);
    cr_assert(pfi_codec_get(codec, PFI_CODEC_CHANNEL) == PFI_BEC);
    cr_assert(pfi_codec_get(codec, PFI_CODEC_Q) == 2 && isnan(pfi_codec_get(codec, PFI_CODEC_PES)));
    cr_assert(pfi_codec_set(codec, PFI_CODEC_CRC, 24, NULL));
    cr_assert(pfi_codec_get(codec, PFI_CODEC_LIST) == 1);
    cr_assert(pfi_codec_get(codec, PFI_CODEC_CHANNEL) == PFI_AWGN);
    cr_assert(isnan(pfi_codec_get(codec, PFI_CODEC_GAIN)));
    cr_assert(pfi_codec_set(codec, PFI_CODEC_EBN0, 3, NULL));
    cr_assert(pfi_codec_construct(codec, 512, 40, NULL));
    cr_assert(pfi_codec_get(codec, PFI_CODEC_Q) == 8 && pfi_codec_lanes(codec) == 64);
    cr_assert(pfi_codec_get(codec, PFI_CODEC_GAIN) == 2.5);
    cr_assert(pfi_codec_payload_bits(codec) == 16 && pfi_codec_sent_bits(codec) == 512);
    cr_assert(pfi_codec_unset(codec, PFI_CODEC_CRC, NULL));
    cr_assert(pfi_codec_set_code(codec, pfi_codec_code(codec), NULL));
    cr_assert(pfi_codec_get(codec, PFI_CODEC_Q) == 6 && pfi_codec_get(codec, PFI_CODEC_GAIN) == 8);
    cr_assert(pfi_codec_get(codec, PFI_CODEC_LIST) == 0 && pfi_codec_payload_bits(codec) == 40);
    pfi_codec_destroy(codec);
}

static bool stop(void *context, const pfi_progress *progress) {
    *(uint64_t *)context = progress->tally.erased;
    return false;
}

Test(codec, a_run_keeps_to_its_limits_and_can_be_stopped) {
    pfi_codec *codec = CODEC(N, K, LIST_OF_4, {PFI_CODEC_EBN0, 1});
    uint64_t reported = 0;
    cr_assert(pfi_codec_run(codec, PFI_CODEC_FAST_ENGINE, SEED,
                            &(pfi_run){.max_frames = 100000, .max_erased = 200, .threads = 2},
                            NULL));
    cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_ERRORS), 200);
    const int64_t undetected = pfi_codec_count(codec, PFI_CODEC_UNDETECTED);
    cr_assert(undetected > 0 && undetected < 200);
    cr_assert(pfi_codec_run(
        codec, PFI_CODEC_MODEL_ENGINE, SEED,
        &(pfi_run){.max_frames = PFI_MAX_FRAMES, .report = stop, .context = &reported}, NULL));
    cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_COMPLETE), 0);
    cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_ERRORS), (int64_t)reported);
    pfi_codec_destroy(codec);
}

Test(codec, a_value_out_of_range_changes_nothing) {
    static const choice bad[] = {
        {PFI_CODEC_PES, 3},       {PFI_CODEC_SCHEDULE, 3},     {PFI_CODEC_PROTECT, 0.5},
        {PFI_CODEC_SCHEME, -1},   {PFI_CODEC_LIST, 3},         {PFI_CODEC_LIST, 16},
        {PFI_CODEC_CRC, 2},       {PFI_CODEC_KEEPS_CRC, 2},    {PFI_CODEC_Q, 9},
        {PFI_CODEC_GAIN, 0},      {PFI_CODEC_CHANNEL_BITS, 1}, {PFI_CODEC_CHANNEL, 3},
        {PFI_CODEC_EBN0, 31},     {PFI_CODEC_PROBABILITY, 2},  {PFI_CODEC_DELTA, NAN},
        {PFI_CODEC_PES, INFINITY}};
    pfi_codec *codec = CODEC(N, K, LIST_OF_4, {PFI_CODEC_EBN0, 1});
    run(codec, PFI_CODEC_FAST_ENGINE);
    for (size_t k = 0; k < PFI_COUNT(bad); k++)
        assert_refused(pfi_codec_set(codec, bad[k].setting, bad[k].value, &error), " must be ");
    assert_refused(pfi_codec_set(codec, (pfi_codec_setting)PFI_CODEC_FAULTS, 1, &error), "setting");
    assert_refused(pfi_codec_unset(codec, (pfi_codec_setting)-1, &error), "setting");
    assert_refused(pfi_codec_construct(codec, 48, K, &error), "power of two");
    assert_refused(pfi_codec_construct(codec, N, N + 1, &error), "at most N");
    cr_assert(isnan(pfi_codec_get(codec, (pfi_codec_setting)99)));
    cr_assert(pfi_codec_check(codec, NULL) && pfi_codec_count(codec, PFI_CODEC_FRAMES) == FRAMES);
    pfi_codec_destroy(codec);
}

Test(codec, settings_that_do_not_fit_together_are_refused) {
    const struct {
        pfi_codec *codec;
        const char *words;
    } cases[] = {
        {CODEC(N, K, {PFI_CODEC_CRC, 6}, {PFI_CODEC_LIST, 0}), "needs a list"},
        {CODEC(N, K, {PFI_CODEC_KEEPS_CRC, 1}), "needs a list"},
        {CODEC(N, 6, LIST_OF_4), "above the CRC's 6 bits"},
        {CODEC(4, 2, {PFI_CODEC_LIST, 2}), "from 8 to 4096"},
        {CODEC(N, K, {PFI_CODEC_LIST, 2}, {PFI_CODEC_CHANNEL, PFI_BEC}), "soft messages"},
        {CODEC(N, K, LIST_OF_4, {PFI_CODEC_SCHEDULE, PFI_FAST}), "must be skip"},
        {CODEC(N, K, LIST_OF_4, {PFI_CODEC_CHANNEL_BITS, 5}), "to Q = 4"},
        {CODEC(N, K, LIST_OF_4, {PFI_CODEC_PROBABILITY, 0.1}), "PFI_BEC or PFI_BSC"},
        {CODEC(N, K, {PFI_CODEC_CHANNEL, PFI_BSC}, {PFI_CODEC_EBN0, 1}), "needs the channel"},
        {CODEC(N, K, {PFI_CODEC_CHANNEL, PFI_BEC}, {PFI_CODEC_Q, 4}), "must be 2"},
        {CODEC(N, K, {PFI_CODEC_EBN0, 1}, {PFI_CODEC_Q, 2}), "from 3 to 8"},
        {CODEC(N, K, {PFI_CODEC_GAIN, 2}), "PFI_CODEC_GAIN needs"},
        {CODEC(N, K, {PFI_CODEC_PES, N}), "from 1 to 16"},
        {CODEC(N, K, {PFI_CODEC_PROTECT, 7}), "from 0 to 6"}};
    for (size_t k = 0; k < PFI_COUNT(cases); k++) {
        assert_refused(pfi_codec_check(cases[k].codec, &error), cases[k].words);
        cr_assert_eq(pfi_codec_sent_bits(cases[k].codec), 0);
        pfi_codec_destroy(cases[k].codec);
    }
}

static void assert_unusable(pfi_codec *codec, const char *words) {
    uint64_t bits = 0;
    int8_t llrs[N] = {0};
    assert_refused(pfi_codec_check(codec, &error), words);
    assert_refused(pfi_codec_configuration_word(codec, &(uint32_t){0}, &error), words);
    assert_refused(pfi_codec_encode(codec, &bits, PAYLOAD, &bits, N, &error), words);
    assert_refused(pfi_codec_quantize(codec, (double[N]){0}, llrs, N, &error), words);
    assert_refused(pfi_codec_draw(codec, 1, 0, &bits, PAYLOAD, llrs, N, &error), words);
    assert_refused(pfi_codec_seed_lane(codec, 0, 1, &error), words);
    assert_refused(pfi_codec_seed_lanes(codec, 1, 0, &error), words);
    assert_refused(pfi_codec_force(codec, 1, 0, 0, 0, &error), words);
    assert_refused(pfi_codec_decode(codec, llrs, N, &bits, PAYLOAD, &error), words);
    assert_refused(pfi_codec_run(codec, PFI_CODEC_FAST_ENGINE, 1, &(pfi_run){0}, &error), words);
    cr_assert(pfi_codec_code(codec) == NULL && pfi_codec_count(codec, PFI_CODEC_CRC_FAILED) == -1);
    cr_assert(pfi_codec_payload_bits(codec) == 0 && pfi_codec_output_bits(codec) == 0 &&
              pfi_codec_sent_bits(codec) == 0 && pfi_codec_lanes(codec) == 0);
}

Test(codec, nothing_works_without_a_codec_or_its_code) {
    assert_unusable(NULL, "the codec must not be NULL");
    assert_refused(pfi_codec_set(NULL, PFI_CODEC_LIST, 1, &error), "NULL");
    assert_refused(pfi_codec_unset(NULL, PFI_CODEC_LIST, &error), "NULL");
    assert_refused(pfi_codec_construct(NULL, N, K, &error), "NULL");
    cr_assert(isnan(pfi_codec_get(NULL, PFI_CODEC_LIST)));
    pfi_codec_destroy(NULL);
    pfi_codec *codec = pfi_codec_create(NULL);
    assert_refused(pfi_codec_set_code(codec, NULL, &error), "the code must not be NULL");
    assert_unusable(codec, "no code yet");
    pfi_codec_destroy(codec);
}

Test(codec, buffers_and_the_order_of_calls_are_checked) {
    pfi_codec *codec = CODEC(N, K, LIST_OF_4);
    uint64_t bits = 0;
    int8_t llrs[N] = {0};
    assert_refused(pfi_codec_draw(codec, 1, 0, &bits, PAYLOAD, llrs, N, &error), "PFI_CODEC_EBN0");
    assert_refused(pfi_codec_run(codec, 0, 1, &(pfi_run){0}, &error), "PFI_CODEC_EBN0");
    assert_refused(pfi_codec_construct(codec, N, K, &error), "PFI_CODEC_EBN0");
    cr_assert(pfi_codec_decode(codec, llrs, N, &bits, PAYLOAD, NULL));
    cr_assert(pfi_codec_count(codec, PFI_CODEC_CYCLES) > 0);
    cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_ERRORS), -1);
    cr_assert(pfi_codec_set(codec, PFI_CODEC_EBN0, 1, NULL));
    cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_CYCLES), -1);

    cr_assert(pfi_codec_decode(codec, llrs, N, &bits, PAYLOAD, NULL));
    assert_refused(pfi_codec_decode(codec, llrs, N - 1, &bits, PAYLOAD, &error), "32, not 31");
    cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_CRC_FAILED), -1);
    assert_refused(pfi_codec_decode(codec, llrs, N, &bits, K, &error), "14, not 20");
    assert_refused(pfi_codec_decode(codec, NULL, N, &bits, PAYLOAD, &error), "NULL");
    assert_refused(pfi_codec_decode(codec, llrs, N, NULL, PAYLOAD, &error), "NULL");
    assert_refused(pfi_codec_encode(codec, &bits, K, &bits, N, &error), "14, not 20");
    assert_refused(pfi_codec_encode(codec, &bits, PAYLOAD, &bits, 64, &error), "32, not 64");
    assert_refused(pfi_codec_draw(codec, 1, 0, &bits, K, llrs, N, &error), "14, not 20");
    assert_refused(pfi_codec_draw(codec, 1, 0, &bits, PAYLOAD, llrs, 0, &error), "32, not 0");
    assert_refused(pfi_codec_quantize(codec, NULL, llrs, N, &error), "NULL");
    assert_refused(pfi_codec_quantize(codec, (double[N]){0}, llrs, 8, &error), "32, not 8");
    assert_refused(pfi_codec_configuration_word(codec, NULL, &error), "NULL");
    assert_refused(pfi_codec_seed_lane(codec, 16, 1, &error), "from 0 to 15");
    assert_refused(pfi_codec_force(codec, 1, 0, 0, 4, &error), "from 0 to 3");

    run(codec, PFI_CODEC_FAST_ENGINE);
    assert_refused(pfi_codec_run(codec, PFI_CODEC_FAST_ENGINE, 1, NULL, &error), "NULL");
    cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_ERRORS), -1);
    assert_refused(pfi_codec_run(codec, 2, 1, &(pfi_run){0}, &error), "the engine must be");
    cr_assert(pfi_codec_set(codec, PFI_CODEC_DELTA, 1e-12, NULL));
    assert_refused(pfi_codec_decode(codec, llrs, N, &bits, PAYLOAD, &error), "round 1e-12 to 0");
    assert_refused(pfi_codec_run(codec, PFI_CODEC_MODEL_ENGINE, 1, &(pfi_run){0}, &error), "round");
    pfi_codec_destroy(codec);

    codec = CODEC(N, K, {PFI_CODEC_LIST, 0});
    assert_refused(pfi_codec_configuration_word(codec, &(uint32_t){0}, &error), "SC core");
    assert_refused(pfi_codec_quantize(codec, (double[N]){0}, llrs, N, &error), "no converter");
    pfi_codec_destroy(codec);
}

Test(codec, dpi_gives_the_same_list_decoder) {
    pfi_codec *codec = CODEC(N, K, FAULTY, LIST_OF_4, {PFI_CODEC_Q, 5}, {PFI_CODEC_EBN0, 1},
                             {PFI_CODEC_KEEPS_CRC, 1});
    void *board = pfi_dpi_create(N, 4, 2, PFI_DUP, PFI_SKIP);
    cr_assert_eq(pfi_dpi_set_list(board, 4), -1);
    cr_assert_eq(pfi_dpi_set_soft(board, 5, 5, 0), 0);
    cr_assert(pfi_dpi_configure(board, 9) == -1 && pfi_dpi_set_list(board, 3) == -1);
    cr_assert(pfi_dpi_set_list(board, 4) == 0 && pfi_dpi_configure(board, 9) == 0);
    cr_assert(pfi_dpi_configure(board, 257) == -1 && pfi_dpi_configure(board, 17) == -1);
    cr_assert(pfi_dpi_set_ebn0(board, 1) == 0 && pfi_dpi_draw(board, 0, SEED, 0) == -1);
    cr_assert_eq(pfi_dpi_construct(board, 6, 0, 0.01), -1);
    cr_assert(pfi_dpi_construct(board, K, 0, 0.01) == 0 && pfi_codec_construct(codec, N, K, NULL));
    cr_assert_eq(pfi_dpi_set_threshold(board, (long long)pfi_threshold(0.01)), 0);
    const uint32_t last_lane = pfi_codec_lanes(codec) - 1;
    cr_assert(pfi_dpi_seed(board, (int)last_lane, 77) == 0 &&
              pfi_codec_seed_lane(codec, last_lane, 77, NULL));
    cr_assert_eq(pfi_dpi_force_on(board, 1, 0, 0, 4), -1);
    int flagged = 0;
    for (unsigned frame = 0; frame < 50; frame++) {
        uint64_t sent, output;
        int8_t llrs[N];
        cr_assert(pfi_codec_draw(codec, SEED, frame, &sent, PAYLOAD, llrs, N, NULL) &&
                  pfi_codec_force(codec, 5, frame % N, 1, frame % 4, NULL) &&
                  pfi_codec_decode(codec, llrs, N, &output, K, NULL));
        cr_assert(pfi_dpi_draw(board, 0, SEED, frame) == 0 &&
                  pfi_dpi_force_on(board, 5, (int)frame % N, 1, (int)frame % 4) == 0);
        cr_assert_eq(pfi_dpi_decode(board), K);
        for (int k = 0; k < N; k++) cr_assert_eq(pfi_dpi_llr(board, k), (uint8_t)llrs[k]);
        for (int k = 0; k < K; k++) cr_assert_eq(pfi_dpi_bit(board, k), (int)(output >> k & 1));
        cr_assert_eq(pfi_dpi_crc_failed(board), pfi_codec_count(codec, PFI_CODEC_CRC_FAILED));
        cr_assert_eq(pfi_dpi_faults(board), pfi_codec_count(codec, PFI_CODEC_FAULTS));
        flagged += pfi_dpi_crc_failed(board);
    }
    cr_assert(flagged > 0 && flagged < 50);
    pfi_dpi_destroy(board);
    pfi_codec_destroy(codec);
}
