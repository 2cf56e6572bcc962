/* Blocks of 5G NR whose sizes and bits are known, for the tests of the codec and of DPI-C. */
#ifndef POLARFI_TESTS_NR_EXAMPLES_H
#define POLARFI_TESTS_NR_EXAMPLES_H

#include "tests/support/support.h"

#include <string.h>

enum { MOST_A = 361, MOST_E = 1089, A_WORDS = 6, E_WORDS = 18, CORE = 1024, SEED = 5 };

typedef struct {
    pfi_nr_kind kind;
    int payload_bits, sent_bits, rnti;
    /* Worked out from the rules of TS 38.212 and the word's table in docs/list.md */
    int segments, length, message_bits, output_bits;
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

static inline void unpack(const char *digits, uint64_t *bits, size_t count) {
    cr_assert_eq(strlen(digits), (count + 3) / 4);
    memset(bits, 0, pfi_words(count) * sizeof *bits);
    for (size_t k = 0; k < count; k++)
        pfi_set_bit(bits, k, strtol((char[]){digits[k / 4], 0}, NULL, 16) >> (3 - k % 4) & 1);
}

static inline void modulate(const example *block, double *received) {
    uint64_t sent[E_WORDS];
    unpack(block->sent, sent, block->sent_bits);
    for (int k = 0; k < block->sent_bits; k++) received[k] = pfi_bit(sent, k) ? -1 : 1;
}

static inline void set(pfi_codec *codec, pfi_codec_setting setting, double value) {
    cr_assert(pfi_codec_set(codec, setting, value, NULL));
}

static inline pfi_codec *with_block(pfi_codec *codec, const example *block) {
    cr_assert(pfi_codec_set_block(codec, block->kind, block->payload_bits, block->sent_bits,
                                  block->rnti, NULL));
    return codec;
}

static inline pfi_codec *small_codec(void) {
    pfi_codec *codec = pfi_codec_create(NULL);
    set(codec, PFI_CODEC_PES, 4);
    set(codec, PFI_CODEC_Q, 6);
    set(codec, PFI_CODEC_LIST, 2);
    return codec;
}

#endif
