/* The blocks of 5G NR through the public handle. */
#include "tests/unit/nr_examples.h"

TestSuite(nr_codec, .timeout = 120);

#define assert_refused(call, words) \
    do { \
        pfi_error error = {0}; \
        cr_assert_not(call); \
        cr_assert(error.status == PFI_BAD_INPUT && strstr(error.message, words), "%s", \
                  error.message); \
    } while (0)

Test(nr_codec, one_codec_sends_and_receives_each_block) {
    pfi_codec *codec = pfi_codec_create(NULL);
    const double q = pfi_codec_get(with_block(codec, segmented), PFI_CODEC_Q);
    for (const example *each = examples; each < examples + PFI_COUNT(examples); each++) {
        const uint32_t a = each->payload_bits, e = each->sent_bits;
        uint64_t payload[A_WORDS], expected[E_WORDS], bits[E_WORDS];
        uint32_t word;
        double received[MOST_E] = {0};
        with_block(codec, each);
        cr_assert(pfi_codec_payload_bits(codec) == a && pfi_codec_sent_bits(codec) == e);
        cr_assert((int)pfi_codec_segments(codec) == each->segments &&
                  (int)pfi_codec_frame_length(codec) == each->length &&
                  (int)pfi_codec_message_bits(codec) == each->message_bits &&
                  (int)pfi_codec_output_bits(codec) == each->output_bits &&
                  pfi_codec_rate_matching(codec) == each->matching);
        cr_assert(pfi_codec_get(codec, PFI_CODEC_CORE_LENGTH) == 1024 &&
                  pfi_codec_get(codec, PFI_CODEC_Q) == q && pfi_codec_lanes(codec) == 8 * 64 &&
                  pfi_codec_get(codec, PFI_CODEC_CRC) == each->message_bits - each->output_bits);
        cr_assert(pfi_codec_configuration_word(codec, &word, NULL));
        const bool has_parity = (each->word & 7) == 5;
        cr_assert_eq(has_parity ? word & 0xFF : word, each->word);
        cr_assert_eq((int)pfi_code_info_bits(pfi_codec_code(codec)),
                     each->message_bits + 3 * has_parity);

        unpack(each->payload, payload, a);
        unpack(each->sent, expected, e);
        cr_assert(pfi_codec_encode(codec, payload, a, bits, e, NULL));
        cr_assert(memcmp(bits, expected, 8 * pfi_words(e)) == 0);
        modulate(each, received);
        memset(bits, 0xFF, sizeof bits);
        cr_assert(pfi_codec_decode_block(codec, received, e, bits, a, NULL));
        cr_assert(memcmp(bits, payload, 8 * pfi_words(a)) == 0);
        cr_assert(pfi_codec_count(codec, PFI_CODEC_CRC_FAILED) == 0 &&
                  pfi_codec_count(codec, PFI_CODEC_DECODED_BITS) == a);
    }
    pfi_codec_destroy(codec);
}

static int count_llrs(pfi_codec *codec, const example *block, double value, int llr) {
    double received[MOST_E] = {0};
    int8_t llrs[CORE];
    int found = 0;
    for (int k = 0; k < block->sent_bits; k++) received[k] = value;
    cr_assert(pfi_codec_recover(with_block(codec, block), received, block->sent_bits, 0, llrs,
                                block->length, NULL));
    for (int k = 0; k < block->length; k++) found += llrs[k] == llr;
    return found;
}

/* Alone, 0.1 rounds to 0 at this gain. bch sends 864 - 512 of its bits twice. */
Test(nr_codec, recovery_adds_before_it_quantizes) {
    pfi_codec *codec = small_codec();
    set(codec, PFI_CODEC_GAIN, 4);
    set(codec, PFI_CODEC_CHANNEL_BITS, 5);
    cr_assert_eq(count_llrs(codec, &examples[0], 0.1, 1), 864 - 512);
    cr_assert_eq(count_llrs(codec, &examples[0], 0.1, 0), 2 * 512 - 864);
    cr_assert_eq(count_llrs(codec, short_dci, -1, 0), 128 - 108);
    cr_assert_eq(count_llrs(codec, shortened, -1, 15), 64 - 48);
    cr_assert_eq(count_llrs(codec, shortened, -1, -4), 48);
    pfi_codec_destroy(codec);
}

Test(nr_codec, a_block_fails_with_either_segment_or_another_rnti) {
    pfi_codec *codec = with_block(small_codec(), segmented);
    double received[MOST_E] = {0};
    uint64_t payload[A_WORDS];
    for (size_t spoiled = 0; spoiled < 2; spoiled++) {
        modulate(segmented, received);
        for (size_t k = 0; k < 544; k += 3) received[544 * spoiled + k] *= -1;
        cr_assert(pfi_codec_decode_block(codec, received, MOST_E, payload, MOST_A, NULL));
        cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_CRC_FAILED), 1);
    }
    modulate(short_dci, received);
    cr_assert(pfi_codec_set_block(codec, PFI_NR_DCI, 8, 108, 4661, NULL) &&
              pfi_codec_decode_block(codec, received, 108, payload, 8, NULL));
    cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_CRC_FAILED), 1);
    pfi_codec_destroy(codec);
}

Test(nr_codec, drawn_blocks_add_up_to_the_model_engines_run) {
    enum { BLOCKS = 40 };
    for (const example *each = short_dci; each <= segmented; each++) {
        pfi_codec *codec = with_block(small_codec(), each);
        const size_t a = each->payload_bits, n = each->length, segments = each->segments;
        int64_t errors = 0, bit_errors = 0, faults = 0;
        set(codec, PFI_CODEC_EBN0, each == short_dci ? 6 : 2);
        set(codec, PFI_CODEC_DELTA, 1e-3);
        set(codec, PFI_CODEC_KEEPS_CRC, 1);
        for (uint64_t block = 0; block < BLOCKS; block++) {
            uint64_t sent[A_WORDS], joined[A_WORDS] = {0}, output[A_WORDS];
            int8_t llrs[CORE];
            bool failed = false;
            int64_t wrong = 0;
            cr_assert(pfi_codec_draw(codec, SEED, block, sent, a, llrs, segments * n, NULL));
            for (size_t s = 0; s < segments; s++) {
                cr_assert(
                    pfi_codec_seed_lanes(codec, SEED, block * segments + s, NULL) &&
                    pfi_codec_decode(codec, llrs + s * n, n, output, each->message_bits, NULL) &&
                    pfi_codec_join(codec, s, output, each->message_bits, joined, a, NULL));
                failed |= pfi_codec_count(codec, PFI_CODEC_CRC_FAILED);
                faults += pfi_codec_count(codec, PFI_CODEC_FAULTS);
            }
            for (size_t k = 0; k < pfi_words(a); k++) wrong += pfi_count_ones(sent[k] ^ joined[k]);
            errors += failed || wrong > 0;
            bit_errors += wrong;
        }
        cr_assert(pfi_codec_run(codec, PFI_CODEC_MODEL_ENGINE, SEED,
                                &(pfi_run){.max_frames = BLOCKS}, NULL));
        cr_assert(errors > 0 && errors < BLOCKS, "%ld", errors);
        cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_ERRORS), errors);
        cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_BIT_ERRORS), bit_errors);
        cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_FAULT_SUM), faults);
        pfi_codec_destroy(codec);
    }
}

Test(nr_codec, the_codec_refuses_what_does_not_suit_a_block) {
    static const struct {
        pfi_codec_setting setting;
        double value;
        const char *words;
    } misfits[] = {{PFI_CODEC_CRC, 24, "its own CRC"},
                   {PFI_CODEC_LIST, 0, "1, 2, 4 or 8 for an NR block"},
                   {PFI_CODEC_CHANNEL, PFI_BSC, "must be PFI_AWGN"},
                   {PFI_CODEC_SCHEDULE, PFI_FAST, "must be skip"},
                   {PFI_CODEC_CORE_LENGTH, 64, "N = 128 to 4096, not 64"}};
    pfi_codec *codec = with_block(pfi_codec_create(NULL), short_dci);
    for (size_t k = 0; k < PFI_COUNT(misfits); k++) {
        set(codec, misfits[k].setting, misfits[k].value);
        assert_refused(pfi_codec_check(codec, &error), misfits[k].words);
        cr_assert(pfi_codec_segments(codec) == 0 && pfi_codec_frame_length(codec) == 0 &&
                  pfi_codec_message_bits(codec) == 0 && pfi_codec_rate_matching(codec) == 0);
        cr_assert(pfi_codec_unset(codec, misfits[k].setting, NULL));
    }
    assert_refused(pfi_codec_set(codec, PFI_CODEC_CORE_LENGTH, 96, &error), "power of two");
    assert_refused(pfi_codec_set_block(NULL, PFI_NR_BCH, 32, 864, 0, &error), "NULL");
    assert_refused(pfi_codec_set_block(codec, 4, 32, 864, 0, &error), "bch, dci or uci");
    assert_refused(pfi_codec_set_block(codec, PFI_NR_UCI, 12, 20, 0, &error), "from 21 to 8192");
    assert_refused(pfi_codec_set_block(codec, PFI_NR_UCI, 12, 54, 1, &error), "only dci");

    double values[128] = {0};
    int8_t llrs[128] = {0};
    uint64_t bits[2] = {0};
    assert_refused(pfi_codec_encode(codec, bits, 12, bits, 108, &error), "8, not 12");
    assert_refused(pfi_codec_encode(codec, bits, 8, bits, 128, &error), "108, not 128");
    assert_refused(pfi_codec_quantize(codec, values, llrs, 108, &error), "pfi_codec_recover");
    assert_refused(pfi_codec_recover(codec, values, 128, 0, llrs, 128, &error), "108, not 128");
    assert_refused(pfi_codec_recover(codec, values, 108, 1, llrs, 128, &error), "must be 0 for");
    assert_refused(pfi_codec_recover(codec, values, 108, 0, llrs, 108, &error), "128, not 108");
    assert_refused(pfi_codec_decode(codec, llrs, 108, bits, 12, &error), "128, not 108");
    assert_refused(pfi_codec_join(codec, 1, bits, 12, bits, 8, &error), "must be 0 for");
    assert_refused(pfi_codec_join(codec, 0, bits, 8, bits, 8, &error), "12, not 8");
    assert_refused(pfi_codec_join(codec, 0, bits, 12, NULL, 8, &error), "NULL");
    assert_refused(pfi_codec_force(codec, 10, 128, 0, 0, &error), "from 0 to 127");
    assert_refused(pfi_codec_draw(codec, 1, 0, bits, 8, llrs, 128, &error), "PFI_CODEC_EBN0");
    assert_refused(pfi_codec_decode_block(NULL, values, 108, bits, 8, &error), "NULL");
    assert_refused(pfi_codec_decode_block(codec, values, 108, bits, 12, &error), "8, not 12");
    cr_assert(pfi_codec_decode_block(codec, values, 108, bits, 8, NULL));
    assert_refused(pfi_codec_decode_block(codec, values, 128, bits, 8, &error), "108, not 128");
    cr_assert_eq(pfi_codec_count(codec, PFI_CODEC_CRC_FAILED), -1);
    pfi_codec_destroy(codec);
}

Test(nr_codec, another_code_ends_the_block_and_is_one_segment) {
    pfi_codec *codec = with_block(small_codec(), shortened);
    set(codec, PFI_CODEC_CORE_LENGTH, 64);
    cr_assert(pfi_codec_check(codec, NULL) &&
              pfi_codec_set_code(codec, pfi_codec_code(codec), NULL));
    assert_refused(pfi_codec_check(codec, &error), "needs an NR block");
    cr_assert(pfi_codec_unset(codec, PFI_CODEC_CORE_LENGTH, NULL));
    set(codec, PFI_CODEC_CRC, 11);
    cr_assert(pfi_codec_segments(codec) == 1 && pfi_codec_message_bits(codec) == 28 &&
              pfi_codec_rate_matching(codec) == PFI_REPETITION_OF_BITS);
    uint64_t sent, decoded = UINT64_MAX;
    double received[64];
    cr_assert(pfi_codec_encode(codec, &(uint64_t){0x1ACE5}, 17, &sent, 64, NULL));
    for (size_t k = 0; k < 64; k++) received[k] = pfi_bit(&sent, k) ? -1 : 1;
    cr_assert(pfi_codec_decode_block(codec, received, 64, &decoded, 17, NULL));
    cr_assert_eq(decoded, 0x1ACE5);
    pfi_codec_destroy(codec);
}
