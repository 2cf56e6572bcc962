/* What a dci receiver passes although it was not sent to it. docs/nr.md has the longer runs. */
#include "tests/support/false_alarms.h"
#include "tests/support/nr_references.h"

enum { SEED = 9, RNTI = 0x4601 };

static uint64_t passes[RNTI_COUNT];

static pfi_system small_dci(void) {
    return nr_system((pfi_nr_block){PFI_NR_DCI, 12, 60, RNTI}, 1024, 8, 8);
}

/* Each of the 8 paths has a chance of 2^-24 for each of the 2^16 RNTIs. The paths of a block are
 * not independent, but two of them pass so seldom that the count stays close to binomial. */
Test(nr_false_alarms, noise_passes_a_list_of_8_at_8_in_2_to_the_24) {
    enum { BLOCKS = 12000 };
    pfi_system system = without_signal(small_dci());
    uint64_t passed = 0;
    count_passes_of_all(&system, SEED, BLOCKS, passes);
    for (uint32_t rnti = 0; rnti < RNTI_COUNT; rnti++) passed += passes[rnti];
    assert_binomial(passed, UINT64_C(8) * BLOCKS, 0x1p-8, "the paths that pass for some RNTI");
    /* A tenth of a pass is expected. */
    assert_binomial(count_passes(&system, RNTI, SEED, 200000), 200000, 8 * 0x1p-24, "the passes");
    close_nr_system(&system);
}

/* A list holds neighbours of the sent codeword, and some of them differ from it only in the RNTI.
 */
Test(nr_false_alarms, both_methods_find_the_wrong_rntis_that_a_list_corrects) {
    enum { BLOCKS = 1000 };
    pfi_system system = small_dci();
    uint64_t near = 0;
    count_passes_of_all(&system, SEED, BLOCKS, passes);
    for (unsigned bit = 0; bit < 16; bit++) {
        const uint16_t other = RNTI ^ 1 << bit;
        cr_assert_eq(count_passes(&system, other, SEED, BLOCKS), passes[other], "bit %u", bit);
        near += passes[other];
    }
    cr_assert_eq(count_passes(&system, RNTI ^ 0x0F00, SEED, BLOCKS), passes[RNTI ^ 0x0F00]);
    cr_assert(passes[RNTI] > BLOCKS - 10 && near > BLOCKS / 10 &&
              passes[RNTI ^ 0x0F00] > BLOCKS / 10);
    close_nr_system(&system);
}

static bool textbook_passes_zeros(pfi_nr_block block) {
    static textbook_nr standard;
    static textbook_list result;
    pfi_system system = nr_system(block, 1024, 8, 0);
    pfi_input *zeros = pfi_input_create(&system.decoder, NULL);
    textbook_nr_make(&standard, block);
    textbook_list_decode(system.link.code, standard.checks, zeros, &result, &(list_events){0});
    pfi_input_destroy(zeros);
    close_nr_system(&system);
    return !result.is_flagged;
}

/* The 24 leading ones keep the payload of zeros from passing, but the list has seven more paths. */
Test(nr_false_alarms, an_input_of_zeros_passes_only_where_the_manual_says) {
    for (uint32_t payload_bits = 1; payload_bits <= 140; payload_bits++) {
        pfi_system system = without_input(nr_system(
            (pfi_nr_block){PFI_NR_DCI, payload_bits, 170 + 5 * payload_bits, 0}, 1024, 8, 3));
        count_passes_of_all(&system, SEED, 1, passes);
        close_nr_system(&system);
        if (payload_bits == 87) cr_assert_eq(passes[0x2C5D], 1);
        if (payload_bits == 89) cr_assert_eq(passes[0xB174], 1);
    }
    uint64_t passed = 0;
    for (uint32_t rnti = 0; rnti < RNTI_COUNT; rnti++) passed += passes[rnti];
    cr_assert_eq(passed, 2);
    cr_assert(textbook_passes_zeros((pfi_nr_block){PFI_NR_DCI, 87, 432, 0x2C5D}));
    cr_assert_not(textbook_passes_zeros((pfi_nr_block){PFI_NR_DCI, 87, 432, 0x2C5C}));
    cr_assert(textbook_passes_zeros((pfi_nr_block){PFI_NR_BCH, 32, 864, 0}));
    cr_assert(textbook_passes_zeros((pfi_nr_block){PFI_NR_UCI, 12, 54, 0}));
}
