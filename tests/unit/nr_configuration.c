/* The list decoder's configuration word, against the tables in docs/list.md. */
#include "code/configuration.h"
#include "tests/support/support.h"

#include <string.h>

Test(nr_configuration, each_field_has_its_bits) {
    static const struct {
        uint32_t word;
        pfi_configuration meant;
    } cases[] = {
        {0x00000000, {.crc = PFI_NO_CRC}},
        {0x0000000A, {PFI_CRC_11, .keeps_crc = true}},
        {0x000000C4, {PFI_CRC_24C, .log_length = 12}},
        {0xF81E0785, {PFI_CRC_6, .log_length = 8, PFI_PARITY_BITS, .parity_leaves = {7, 30, 248}}},
        {0x00003896, {PFI_CRC_24C, .log_length = 9, PFI_INTERLEAVED, .interleaved_bits = 56}},
        {0xC601A45F,
         {PFI_CRC_24C, true, 5, PFI_INTERLEAVED_AFTER_ONES, .interleaved_bits = 164,
          .rnti = 0xC601}}};
    for (size_t k = 0; k < PFI_COUNT(cases); k++) {
        const pfi_configuration meant = cases[k].meant, read = pfi_configuration_of(cases[k].word);
        cr_assert_eq(pfi_configuration_word(meant), cases[k].word, "case %zu", k);
        cr_assert(read.crc == meant.crc && read.keeps_crc == meant.keeps_crc &&
                      read.log_length == meant.log_length && read.variant == meant.variant &&
                      memcmp(read.parity_leaves, meant.parity_leaves, 3) == 0 &&
                      read.interleaved_bits == meant.interleaved_bits && read.rnti == meant.rnti,
                  "case %zu", k);
    }
}

static bool is_defined(uint32_t word) {
    const uint32_t check = word % 8, log_length = word / 16 % 16, second_byte = word / 256 % 256;
    if (log_length != 0 && (log_length < 5 || log_length > 12)) return false;
    return check < 5 ? word < 256 : check == 5 || (second_byte >= 25 && second_byte <= 164);
}

/* Every lower half, below an upper half that is 0 or has one bit set. */
Test(nr_configuration, a_word_comes_back_unless_it_is_reserved) {
    for (uint32_t upper = 1 << 15; upper != 0; upper *= 2) {
        for (uint32_t lower = 0; lower < 1 << 16; lower++) {
            const uint32_t word = (upper & 0xFFFF0000) | lower;
            if (pfi_is_configuration_word(word) != is_defined(word) ||
                (is_defined(word) && pfi_configuration_word(pfi_configuration_of(word)) != word))
                cr_assert_fail("the word %08x", word);
        }
    }
}

Test(nr_configuration, a_word_must_fit_the_set_and_the_core) {
    static const struct {
        uint32_t word, length, info_bits, core_length;
        const char *complaint;
    } cases[] = {{0x00000002, 64, 20, 64, NULL},
                 {0x00000062, 64, 20, 1024, NULL},
                 {0x00000002, 64, 20, 1024, "is for N = 1024"},
                 {0x00000062, 64, 20, 32, "the core N = 32"},
                 {0x00001957, 32, 25, 32, NULL},
                 {0x00001A57, 32, 25, 32, "interleaves 26 bits"},
                 {0x1F1E1D55, 32, 4, 32, NULL},
                 {0x1F1E1D55, 32, 3, 32, "of a larger set"},
                 {0x1F1E1E55, 32, 9, 32, "three different bits"},
                 {0x1F1E0055, 32, 9, 32, "three different bits"},
                 {0x0F0E0D05, 16, 12, 16, "from 32 up"}};
    for (size_t k = 0; k < PFI_COUNT(cases); k++) {
        pfi_code *code = pfi_code_construct_5g(cases[k].length, cases[k].info_bits, NULL);
        pfi_error error;
        const bool fits = pfi_configuration_fits(pfi_configuration_of(cases[k].word), code,
                                                 cases[k].core_length, &error);
        cr_assert_eq(fits, cases[k].complaint == NULL, "case %zu", k);
        cr_assert(fits || strstr(error.message, cases[k].complaint) != NULL, "%s", error.message);
        pfi_code_destroy(code);
    }
}
