/* The blocks of 5G NR through DPI-C. */
#include "tests/unit/nr_examples.h"

TestSuite(nr_dpi, .timeout = 120);

static void assert_dpi_refused(void *board, long long status, const char *words) {
    cr_assert(status == -1 && strstr(pfi_dpi_error(board), words), "%lld for '%s': %s", status,
              words, pfi_dpi_error(board));
}

/* With a length of CORE, this is the core of small_codec. */
static void *list_board(int length) {
    void *board = pfi_dpi_create(length, 4, 0, PFI_IDEAL, PFI_SKIP);
    cr_assert(pfi_dpi_set_soft(board, 6, 6, 0) == 0 && pfi_dpi_set_list(board, 2) == 0);
    return board;
}

static int set_board_block(void *board, const example *block) {
    return pfi_dpi_set_block(board, block->kind, block->payload_bits, block->sent_bits,
                             block->rnti);
}

static int64_t faults_of_block(pfi_codec *codec, const example *block) {
    double received[MOST_E] = {0};
    uint64_t payload[A_WORDS];
    modulate(block, received);
    cr_assert(pfi_codec_decode_block(with_block(codec, block), received, block->sent_bits, payload,
                                     block->payload_bits, NULL));
    return pfi_codec_count(codec, PFI_CODEC_FAULTS);
}

/* examples/dpi/nr_tb.sv holds DPI-C's lanes to those of the RTL. */
Test(nr_dpi, dpi_and_the_codec_keep_the_same_lanes_from_block_to_block) {
    pfi_codec *codec = small_codec();
    void *board = list_board(CORE);
    int64_t first = 0;
    set(codec, PFI_CODEC_DELTA, 0.02);
    cr_assert_eq(pfi_dpi_set_threshold(board, (long long)pfi_threshold(0.02)), 0);
    for (const example *each = examples; each < examples + PFI_COUNT(examples); each++) {
        double received[MOST_E] = {0};
        int faults = 0;
        modulate(each, received);
        /* A list's lanes also run on through a word and a set of the testbench's own. */
        cr_assert(pfi_dpi_configure(board, 0) == 0 && pfi_dpi_set_info(board, 1000, 1) == 0);
        cr_assert_eq(set_board_block(board, each), each->segments);
        for (int k = 0; k < each->sent_bits; k++) pfi_dpi_set_received(board, k, received[k]);
        for (int s = 0; s < each->segments; s++) {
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

Test(nr_dpi, one_dpi_handle_sends_and_receives_each_block) {
    void *board = list_board(CORE);
    for (const example *each = examples; each < examples + PFI_COUNT(examples); each++) {
        uint64_t payload[A_WORDS], sent[E_WORDS];
        const int keeps_crc = each->kind != PFI_NR_BCH;
        int leaves = 0;
        unpack(each->payload, payload, each->payload_bits);
        unpack(each->sent, sent, each->sent_bits);
        cr_assert_eq(set_board_block(board, each), each->segments);
        cr_assert(pfi_dpi_frame_length(board) == each->length &&
                  pfi_dpi_info_words(board) == 1 + each->length / 32);
        const long long word = pfi_dpi_info_word(board, 0);
        cr_assert_eq((word & 7) == 5 ? word & 0xFF : word, each->word);
        for (int k = 0; k < CORE; k++) {
            const int bit = k < each->length && pfi_dpi_info_word(board, 1 + k / 32) >> k % 32 & 1;
            cr_assert_eq(pfi_dpi_is_info(board, k), bit);
            leaves += bit;
        }
        cr_assert_eq(leaves, each->message_bits + ((word & 7) == 5 ? 3 : 0));
        cr_assert_eq(pfi_dpi_configure(board, (int)word | keeps_crc << 3), 0);

        cr_assert_geq(pfi_dpi_encoded(board, 0), 0);
        for (int k = 0; k < each->payload_bits; k++)
            pfi_dpi_set_payload(board, k, pfi_bit(payload, k));
        for (int k = 0; k < each->sent_bits; k++) {
            cr_assert_eq(pfi_dpi_encoded(board, k), pfi_bit(sent, k));
            pfi_dpi_set_received(board, k, pfi_bit(sent, k) ? -1 : 1);
        }
        for (int s = 0; s < each->segments; s++) {
            assert_dpi_refused(board, pfi_dpi_joined(board, each->payload_bits - 1),
                               "not been given");
            cr_assert_eq(pfi_dpi_recover(board, s), 0);
            decode_segment(board, s, keeps_crc ? each->message_bits : each->output_bits);
        }
        for (int k = 0; k < each->payload_bits; k++)
            cr_assert_eq(pfi_dpi_joined(board, k), pfi_bit(payload, k));
    }
    pfi_dpi_destroy(board);
}

Test(nr_dpi, dpi_draws_the_codecs_blocks) {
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
Test(nr_dpi, dpi_has_a_short_code_as_a_core_of_that_length_has_it) {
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
    const int check = (uint8_t)word % 8, log_length = (uint8_t)word / 16,
              first = (uint8_t)(word >> 8), second = (uint8_t)(word >> 16),
              third = (uint8_t)(word >> 24), length = log_length ? 1 << log_length : core;
    const bool is_word = length <= core && (log_length == 0 || log_length >= 5) &&
                         (check < 5 ? word >> 8 == 0 : check == 5 || (first >= 25 && first <= 164));
    cr_assert_eq(pfi_dpi_configure(board, (int)word), is_word ? 0 : -1, "%08x", word);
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

Test(nr_dpi, dpi_decodes_only_a_word_that_fits_the_set) {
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

Test(nr_dpi, dpi_says_why_it_refuses) {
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
    cr_assert_eq(pfi_dpi_configure(board, (int)pfi_dpi_info_word(board, 0) | 1 << 16), 0);
    REFUSES(recover(board, 0), "no NR block");
    REFUSES(draw(board, 0, 1, 0), "checks 5 to 7");
    cr_assert(pfi_dpi_set_block(board, PFI_NR_DCI, 8, 60, 0) == 1 && pfi_dpi_decode(board) == 12 &&
              pfi_dpi_set_info(board, 63, 1) == 0);
    REFUSES(encoded(board, 0), "no NR block");
    REFUSES(decode(board), "the set has 37");
    pfi_dpi_destroy(board);
}
