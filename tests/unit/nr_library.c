/* The blocks of 5G NR through the public handle and through DPI-C. */
#include "tests/support/support.h"

#include <string.h>

TestSuite(nr_library, .timeout = 120);

enum { MOST_A = 361, MOST_E = 1089, A_WORDS = 6, E_WORDS = 18, CORE = 1024, SEED = 5 };

typedef struct {
    pfi_nr_kind kind;
    uint32_t payload_bits, sent_bits, rnti;
    /* Worked out from the rules of TS 38.212 and the word's table in docs/list.md */
    uint32_t segments, length, message_bits, output_bits;
    pfi_rate_matching matching;
    uint32_t word; /* without the leaves of any parity-check bits */
    /* From R. Maunder's encoder, with the first bit in the top bit of the first digit */
    const char *payload, *sent;
} example;

static const example examples[] = {
    {PFI_NR_BCH, 32, 864, 0, 1, 512, 56, 32, PFI_REPETITION_OF_BITS, 0x3896, "69c03017",
     "97237fcb0e102c9819073b8f4a54a2bc68dc5bef7fcbb307f1efc2dc1907d5cbd367e0543b8ff743b5ab8698a2bc"
     "6e70a410b3073d231fabd5cbf74379676e7097237fcb0e102c9819073b8f4a54a2bc68dc5bef7fcbb307f1efc2dc"
     "1907d5cbd367e0543b8ff743b5ab8698"},
    {PFI_NR_DCI, 8, 108, 4660, 1, 128, 36, 12, PFI_PUNCTURING, 0x12342477, "04",
     "0402daa4baad200b4002a4da0b0"},
    {PFI_NR_UCI, 14, 36, 0, 1, 32, 20, 14, PFI_REPETITION_OF_BITS, 0x55, "67e8", "d02fb847a"},
    {PFI_NR_UCI, 19, 48, 0, 1, 64, 25, 19, PFI_SHORTENING, 0x65, "78016", "e8579a09168b"},
    {PFI_NR_UCI, 361, 1089, 0, 2, 512, 192, 181, PFI_REPETITION_OF_BITS, 0x92,
     "a0624486af61acae4dfd15abc80864a81fb36603ed63e5b7c0a25448029faeb2fdb3005d082e53d3d6b1d9fe3b0",
     "491edd04051246b1e727df21738032e5758e83a1bb108e4a3760ec112d542ee3bc3d729d4c3b0213b4485928ee2e3"
     "dde2ac2740bba9ba227e98a0a43b28a07f3d220152ac542ac93982d6bf8d338cdb1311e85f5d0dbdc787630203f50"
     "cefe3f19f5bccf6f3e6c612f954f771879e0d513ee2fe19b8eadcf6e0093fcfe4050ee661377a09b29e28b0"}};

static const example *const short_dci = &examples[1], *const shortened = &examples[3],
                            *const segmented = &examples[4];

#define assert_refused(call, words) \
    do { \
        pfi_error error = {0}; \
        cr_assert_not(call); \
        cr_assert(error.status == PFI_BAD_INPUT && strstr(error.message, words), "%s", \
                  error.message); \
    } while (0)

static void assert_dpi_refused(void *board, long long status, const char *words) {
    cr_assert(status == -1 && strstr(pfi_dpi_error(board), words), "%lld for '%s': %s", status,
              words, pfi_dpi_error(board));
}

static void unpack(const char *digits, uint64_t *bits, size_t count) {
    cr_assert_eq(strlen(digits), (count + 3) / 4);
    memset(bits, 0, pfi_words(count) * sizeof *bits);
    for (size_t k = 0; k < count; k++)
        pfi_set_bit(bits, k, strtol((char[]){digits[k / 4], 0}, NULL, 16) >> (3 - k % 4) & 1);
}

static void modulate(const example *block, double *received) {
    uint64_t sent[E_WORDS];
    unpack(block->sent, sent, block->sent_bits);
    for (size_t k = 0; k < block->sent_bits; k++) received[k] = pfi_bit(sent, k) ? -1 : 1;
}

static void set(pfi_codec *codec, pfi_codec_setting setting, double value) {
    cr_assert(pfi_codec_set(codec, setting, value, NULL));
}

static pfi_codec *with_block(pfi_codec *codec, const example *block) {
    cr_assert(pfi_codec_set_block(codec, block->kind, block->payload_bits, block->sent_bits,
                                  block->rnti, NULL));
    return codec;
}

static void *list_board(int length) {
    void *board = pfi_dpi_create(length, 4, 0, PFI_IDEAL, PFI_SKIP);
    cr_assert(pfi_dpi_set_soft(board, 6, 6, 0) == 0 && pfi_dpi_set_list(board, 2) == 0);
    return board;
}

static int set_board_block(void *board, const example *block) {
    return pfi_dpi_set_block(board, block->kind, block->payload_bits, block->sent_bits,
                             block->rnti);
}

/* The same core as that of list_board(CORE). */
static pfi_codec *small_codec(void) {
    pfi_codec *codec = pfi_codec_create(NULL);
    set(codec, PFI_CODEC_PES, 4);
    set(codec, PFI_CODEC_Q, 6);
    set(codec, PFI_CODEC_LIST, 2);
    return codec;
}

Test(nr_library, one_codec_sends_and_receives_each_block) {
    pfi_codec *codec = pfi_codec_create(NULL);
    const double q = pfi_codec_get(with_block(codec, segmented), PFI_CODEC_Q);
    for (const example *each = examples; each < examples + PFI_COUNT(examples); each++) {
        const uint32_t a = each->payload_bits, e = each->sent_bits;
        uint64_t payload[A_WORDS], expected[E_WORDS], bits[E_WORDS];
        uint32_t word;
        double received[MOST_E];
        with_block(codec, each);
        cr_assert(pfi_codec_payload_bits(codec) == a && pfi_codec_sent_bits(codec) == e);
        cr_assert(pfi_codec_segments(codec) == each->segments &&
                  pfi_codec_frame_length(codec) == each->length &&
                  pfi_codec_message_bits(codec) == each->message_bits &&
                  pfi_codec_output_bits(codec) == each->output_bits &&
                  pfi_codec_rate_matching(codec) == each->matching);
        cr_assert(pfi_codec_get(codec, PFI_CODEC_CORE_LENGTH) == 1024 &&
                  pfi_codec_get(codec, PFI_CODEC_Q) == q && pfi_codec_lanes(codec) == 8 * 64 &&
                  pfi_codec_get(codec, PFI_CODEC_CRC) == each->message_bits - each->output_bits);
        cr_assert(pfi_codec_configuration_word(codec, &word, NULL));
        const bool has_parity = (each->word & 7) == 5;
        cr_assert_eq(has_parity ? word & 0xFF : word, each->word);
        cr_assert_eq(pfi_code_info_bits(pfi_codec_code(codec)),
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
    double received[MOST_E];
    int8_t llrs[CORE];
    int found = 0;
    for (size_t k = 0; k < block->sent_bits; k++) received[k] = value;
    cr_assert(pfi_codec_recover(with_block(codec, block), received, block->sent_bits, 0, llrs,
                                block->length, NULL));
    for (size_t k = 0; k < block->length; k++) found += llrs[k] == llr;
    return found;
}

/* Alone, 0.1 rounds to 0 at this gain. bch sends 864 - 512 of its bits twice. */
Test(nr_library, recovery_adds_before_it_quantizes) {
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

Test(nr_library, a_block_fails_with_either_segment_or_another_rnti) {
    pfi_codec *codec = with_block(small_codec(), segmented);
    double received[MOST_E];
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

Test(nr_library, drawn_blocks_add_up_to_the_model_engines_run) {
    enum { BLOCKS = 40 };
    for (const example *each = short_dci; each <= segmented; each++) {
        pfi_codec *codec = with_block(small_codec(), each);
        const uint32_t a = each->payload_bits, n = each->length, segments = each->segments;
        int64_t errors = 0, bit_errors = 0, faults = 0;
        set(codec, PFI_CODEC_EBN0, each == short_dci ? 6 : 2);
        set(codec, PFI_CODEC_DELTA, 1e-3);
        set(codec, PFI_CODEC_KEEPS_CRC, 1);
        for (uint64_t block = 0; block < BLOCKS; block++) {
            uint64_t sent[A_WORDS], joined[A_WORDS] = {0}, output[A_WORDS];
            int8_t llrs[CORE];
            bool failed = false;
            int wrong = 0;
            cr_assert(pfi_codec_draw(codec, SEED, block, sent, a, llrs, segments * n, NULL));
            for (uint32_t s = 0; s < segments; s++) {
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

static int64_t faults_of_block(pfi_codec *codec, const example *block) {
    double received[MOST_E];
    uint64_t payload[A_WORDS];
    modulate(block, received);
    cr_assert(pfi_codec_decode_block(with_block(codec, block), received, block->sent_bits, payload,
                                     block->payload_bits, NULL));
    return pfi_codec_count(codec, PFI_CODEC_FAULTS);
}

/* examples/dpi/nr_tb.sv holds DPI-C's lanes to those of the RTL. */
Test(nr_library, dpi_and_the_codec_keep_the_same_lanes_from_block_to_block) {
    pfi_codec *codec = small_codec();
    void *board = list_board(CORE);
    int64_t first = 0;
    set(codec, PFI_CODEC_DELTA, 0.02);
    cr_assert_eq(pfi_dpi_set_threshold(board, pfi_threshold(0.02)), 0);
    for (const example *each = examples; each < examples + PFI_COUNT(examples); each++) {
        double received[MOST_E];
        int faults = 0;
        modulate(each, received);
        /* A list's lanes also run on through a word and a set of the testbench's own. */
        cr_assert(pfi_dpi_configure(board, 0) == 0 && pfi_dpi_set_info(board, 1000, 1) == 0);
        cr_assert_eq(set_board_block(board, each), (int)each->segments);
        for (uint32_t k = 0; k < each->sent_bits; k++) pfi_dpi_set_received(board, k, received[k]);
        for (uint32_t s = 0; s < each->segments; s++) {
            cr_assert(pfi_dpi_recover(board, s) == 0 && pfi_dpi_decode(board) > 0);
            faults += pfi_dpi_faults(board);
        }
        set(codec, PFI_CODEC_EBN0, 3);
        cr_assert_eq(faults_of_block(codec, each), faults);
        if (each == examples) first = faults;
    }
    cr_assert_neq(faults_of_block(codec, examples), first);
    set(codec, PFI_CODEC_DELTA, 0);
    cr_assert_eq(faults_of_block(codec, examples), 0);
    set(codec, PFI_CODEC_DELTA, 0.02);
    cr_assert_eq(faults_of_block(codec, examples), first);
    pfi_dpi_destroy(board);
    pfi_codec_destroy(codec);
}

static void decode_segment(void *board, int segment, int output_bits) {
    cr_assert(pfi_dpi_decode(board) == output_bits && pfi_dpi_crc_failed(board) == 0);
    for (int k = 0; k < output_bits; k++)
        cr_assert_eq(pfi_dpi_set_output(board, segment, k, pfi_dpi_bit(board, k)), 0);
}

Test(nr_library, one_dpi_handle_sends_and_receives_each_block) {
    void *board = list_board(CORE);
    for (const example *each = examples; each < examples + PFI_COUNT(examples); each++) {
        uint64_t payload[A_WORDS], sent[E_WORDS];
        const int keeps_crc = each->kind != PFI_NR_BCH;
        int leaves = 0;
        unpack(each->payload, payload, each->payload_bits);
        unpack(each->sent, sent, each->sent_bits);
        cr_assert_eq(set_board_block(board, each), (int)each->segments);
        cr_assert(pfi_dpi_frame_length(board) == (int)each->length &&
                  pfi_dpi_info_words(board) == 1 + (int)each->length / 32);
        const long long word = pfi_dpi_info_word(board, 0);
        cr_assert_eq((word & 7) == 5 ? word & 0xFF : word, each->word);
        for (int k = 0; k < CORE; k++) {
            const int bit =
                k < (int)each->length && pfi_dpi_info_word(board, 1 + k / 32) >> k % 32 & 1;
            cr_assert_eq(pfi_dpi_is_info(board, k), bit);
            leaves += bit;
        }
        cr_assert_eq(leaves, (int)each->message_bits + ((word & 7) == 5 ? 3 : 0));
        cr_assert_eq(pfi_dpi_configure(board, word | keeps_crc << 3), 0);

        cr_assert_geq(pfi_dpi_encoded(board, 0), 0);
        for (uint32_t k = 0; k < each->payload_bits; k++)
            pfi_dpi_set_payload(board, k, pfi_bit(payload, k));
        for (uint32_t k = 0; k < each->sent_bits; k++) {
            cr_assert_eq(pfi_dpi_encoded(board, k), pfi_bit(sent, k));
            pfi_dpi_set_received(board, k, pfi_bit(sent, k) ? -1 : 1);
        }
        for (uint32_t s = 0; s < each->segments; s++) {
            assert_dpi_refused(board, pfi_dpi_joined(board, each->payload_bits - 1),
                               "not been given");
            cr_assert_eq(pfi_dpi_recover(board, s), 0);
            decode_segment(board, s, keeps_crc ? each->message_bits : each->output_bits);
        }
        for (uint32_t k = 0; k < each->payload_bits; k++)
            cr_assert_eq(pfi_dpi_joined(board, k), pfi_bit(payload, k));
    }
    pfi_dpi_destroy(board);
}

Test(nr_library, dpi_draws_the_codecs_blocks) {
    pfi_codec *codec = with_block(small_codec(), segmented);
    void *board = list_board(CORE);
    uint64_t payload[A_WORDS], sent[E_WORDS];
    int8_t llrs[2 * 512];
    set(codec, PFI_CODEC_EBN0, 4);
    cr_assert(pfi_codec_draw(codec, SEED, 3, payload, MOST_A, llrs, sizeof llrs, NULL) &&
              pfi_codec_encode(codec, payload, MOST_A, sent, MOST_E, NULL));
    cr_assert(set_board_block(board, segmented) == 2 && pfi_dpi_encoded(board, 0) == 0);
    assert_dpi_refused(board, pfi_dpi_draw(board, 0, SEED, 6), "pfi_dpi_set_ebn0");
    cr_assert_eq(pfi_dpi_set_ebn0(board, 4), 0);
    for (int s = 0; s < 2; s++) {
        cr_assert_eq(pfi_dpi_draw(board, 0, SEED, 6 + s), 0);
        for (int k = 0; k < 512; k++)
            cr_assert_eq(pfi_dpi_llr(board, k), (uint8_t)llrs[512 * s + k]);
        decode_segment(board, s, 181);
    }
    for (int k = 0; k < MOST_A; k++)
        cr_assert(pfi_dpi_payload(board, k) == pfi_bit(payload, k) &&
                  pfi_dpi_joined(board, k) == pfi_bit(payload, k));
    for (int k = 0; k < MOST_E; k++) cr_assert_eq(pfi_dpi_encoded(board, k), pfi_bit(sent, k));
    pfi_dpi_destroy(board);
    pfi_codec_destroy(codec);
}

/* Both cores have metrics of the same width. */
Test(nr_library, dpi_has_a_short_code_as_a_core_of_that_length_has_it) {
    void *longer = list_board(256), *exact = list_board(32);
    cr_assert(pfi_dpi_configure(longer, 0x51) == 0 && pfi_dpi_configure(exact, 0x01) == 0);
    for (int k = 0; k < 2; k++) {
        void *board = k ? longer : exact;
        cr_assert(pfi_dpi_set_ebn0(board, 0) == 0 && pfi_dpi_construct(board, 10, 0, 0) == 0);
        cr_assert(pfi_dpi_draw(board, 0, SEED, 0) == 0 && pfi_dpi_decode(board) == 4);
    }
    cr_assert_eq(pfi_dpi_info_word(longer, 1), pfi_dpi_info_word(exact, 1));
    for (int k = 0; k < 32; k++) cr_assert_eq(pfi_dpi_llr(longer, k), pfi_dpi_llr(exact, k));
    for (int k = 0; k < 4; k++) cr_assert_eq(pfi_dpi_bit(longer, k), pfi_dpi_bit(exact, k));
    pfi_dpi_destroy(longer);
    pfi_dpi_destroy(exact);
}

/* The verdicts are those of the tables in docs/list.md. The sanitizers watch the model. */
static void try_word(void *board, int core, uint32_t word, int leaves) {
    const int check = word & 7, log_length = word >> 4 & 15, first = word >> 8 & 0xFF,
              second = word >> 16 & 0xFF, third = word >> 24,
              length = log_length ? 1 << log_length : core;
    const bool is_word = length <= core && (log_length == 0 || log_length >= 5) &&
                         (check < 5 ? word >> 8 == 0 : check == 5 || (first >= 25 && first <= 164));
    cr_assert_eq(pfi_dpi_configure(board, word), is_word ? 0 : -1, "%08x", word);
    if (!is_word) return;
    if (leaves > length) leaves = length;
    const bool has_parity_leaves = first != second && first != third && second != third &&
                                   first < leaves && second < leaves && third < leaves &&
                                   leaves > 3,
               fits =
                   check < 5 || (core >= 32 && (check == 5 ? has_parity_leaves : first == leaves));
    cr_assert_eq(pfi_dpi_decode(board) >= 0, fits, "%08x with %d leaves", word, leaves);
    cr_assert_eq(pfi_dpi_crc_failed(board) >= 0, fits);
}

Test(nr_library, dpi_decodes_only_a_word_that_fits_the_set) {
    static const int cores[] = {16, 32, 256}, sizes[] = {0, 3, 4, 25, 32, 164, 256};
    static const uint32_t arguments[] = {0,        0x020100, 0x020101, 0x0201FF, 0x000018,
                                         0xFFFF19, 0x010220, 0x0000A4, 0x0000A5};
    for (size_t c = 0; c < PFI_COUNT(cores); c++) {
        void *board = list_board(cores[c]);
        for (size_t s = 0; s < PFI_COUNT(sizes); s++) {
            for (int k = 0; k < cores[c]; k++) pfi_dpi_set_info(board, k, k < sizes[s]);
            for (uint32_t k = 0; k < 256 * PFI_COUNT(arguments); k++)
                try_word(board, cores[c], arguments[k / 256] << 8 | k % 256, sizes[s]);
        }
        pfi_dpi_destroy(board);
    }
}

Test(nr_library, dpi_says_why_it_refuses) {
    void *board = pfi_dpi_create(128, 4, 0, 0, 0);
    cr_assert(strstr(pfi_dpi_error(NULL), "null") && *pfi_dpi_error(board) == 0);
    cr_assert(pfi_dpi_info_words(board) == 4 && pfi_dpi_set_info(board, 63, 1) == 0 &&
              pfi_dpi_info_word(board, 1) == 0x80000000LL);
#define REFUSES(call, words) assert_dpi_refused(board, pfi_dpi_##call, words)
    REFUSES(set_block(board, PFI_NR_DCI, 8, 108, 0), "needs a list");
    cr_assert(pfi_dpi_set_soft(board, 6, 6, 0) == 0 && pfi_dpi_set_list(board, 2) == 0);
    REFUSES(payload(board, 0), "no NR block");
    cr_assert_eq(pfi_dpi_set_block(board, PFI_NR_DCI, 8, 60, 0), 1);
    REFUSES(set_block(board, PFI_NO_NR, 8, 108, 0), "bch, dci or uci");
    REFUSES(set_block(board, PFI_NR_DCI, -1, 108, 0), "from 1 to 140");
    REFUSES(set_block(board, PFI_NR_DCI, 8, 108, -1), "from 0 to 65535");
    REFUSES(set_block(board, PFI_NR_BCH, 32, 864, 0), "from 512 to 4096, not 128");
    REFUSES(configure(board, 0x80), "N = 256");
    REFUSES(construct(board, 30, 0, 0), "checks 5 to 7");
    REFUSES(set_threshold(board, -1), "from 0 to 2^32");
    REFUSES(info_word(board, 3), "from 0 to 2");
    REFUSES(set_payload(board, 8, 0), "from 0 to 7");
    REFUSES(set_payload(board, 0, 2), "from 0 to 1");
    REFUSES(payload(board, -1), "from 0 to 7");
    REFUSES(encoded(board, 60), "from 0 to 59");
    REFUSES(set_received(board, -1, 0), "from 0 to 59");
    REFUSES(recover(board, 1), "the segment");
    REFUSES(set_output(board, -1, 0, 0), "the segment");
    REFUSES(set_output(board, 0, 12, 0), "from 0 to 11");
    REFUSES(set_output(board, 0, 0, -1), "from 0 to 1");
    REFUSES(joined(board, 8), "from 0 to 7");
    REFUSES(force(board, 7, 64, 0), "from 0 to 63");
    REFUSES(symbol(board, 0), "takes LLRs");
    REFUSES(crc_failed(board), "no frame");
    cr_assert_eq(pfi_dpi_configure(board, pfi_dpi_info_word(board, 0) | 1 << 16), 0);
    REFUSES(recover(board, 0), "no NR block");
    REFUSES(draw(board, 0, 1, 0), "checks 5 to 7");
    cr_assert(pfi_dpi_set_block(board, PFI_NR_DCI, 8, 60, 0) == 1 && pfi_dpi_decode(board) == 12 &&
              pfi_dpi_set_info(board, 63, 1) == 0);
    REFUSES(encoded(board, 0), "no NR block");
    REFUSES(decode(board), "the set has 37");
    pfi_dpi_destroy(board);
}

Test(nr_library, the_codec_refuses_what_does_not_suit_a_block) {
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

Test(nr_library, another_code_ends_the_block_and_is_one_segment) {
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
