/* The golden model with soft messages, its frames, and the library's handle. */
#include "tests/support/support.h"

#include <stdlib.h>

Test(soft_model, agrees_with_a_textbook_decoder) {
    pfi_random random = seeded(170);
    for (unsigned round = 0; round < 600; round++) {
        const unsigned levels = 1 + round % 9, q = 3 + below(&random, 6);
        const pfi_soft soft = awgn(1, q, 2 + below(&random, q - 1), 1 << below(&random, 7));
        const pfi_design design = {1U << levels, 1U << below(&random, levels),
                                   below(&random, levels + 2), (pfi_scheme)below(&random, 4),
                                   (pfi_schedule)below(&random, 2)};
        pfi_code *code = random_code(&random, design.length);
        pfi_frame *frame = pfi_frame_create(&design, NULL);
        pfi_model *model = pfi_soft_model_create(&soft, &design, code, NULL);
        pfi_soft_frame_draw(&soft, frame, code, 0, 1, round);
        for (uint32_t k = 0; round % 2 == 1 && k < design.length; k++)
            pfi_frame_llrs(frame)[k] = (int8_t)(k % 7 == 0 ? -128 : (int)below(&random, 256) - 128);
        for (uint32_t k = 0; round % 3 != 0 && k < design.length; k++) {
            const unsigned level = 1 + below(&random, levels);
            pfi_frame_force(frame, level, below(&random, design.length),
                            below(&random, pfi_design_copies(&design, level)), NULL);
        }
        char expected[512];
        textbook_soft_decode(&soft, code, frame, expected);
        const pfi_result result = pfi_model_decode(model, frame);
        cr_assert(!result.erased && result.decoded == pfi_code_info_bits(code));
        for (uint32_t k = 0; k < result.decoded; k++) {
            if (pfi_bit(result.bits, k) != (expected[k] == '1'))
                cr_assert_fail("round %u, bit %u", round, k);
        }
        pfi_model_destroy(model);
        pfi_frame_destroy(frame);
        pfi_code_destroy(code);
    }
}

Test(soft_model, takes_the_cycles_of_an_erasure_decoder_that_does_not_halt) {
    const pfi_soft soft = awgn(-5, 6, 6, 8);
    const pfi_design design = {.length = 256, .pes = 8};
    pfi_code *code = pfi_code_construct_5g(256, 100, NULL);
    pfi_frame *frame = pfi_frame_create(&design, NULL);
    pfi_model *hard = pfi_model_create(&design, code, NULL),
              *model = pfi_soft_model_create(&soft, &design, code, NULL);
    const pfi_result whole = pfi_model_decode(hard, frame);
    pfi_soft_frame_draw(&soft, frame, code, 0, 1, 0);
    const pfi_result result = pfi_model_decode(model, frame);
    cr_assert(whole.decoded == 100 && result.bits[0] != frame->message[0]);
    cr_assert(result.cycles == whole.cycles && result.period == whole.period);
    pfi_model_destroy(hard);
    pfi_model_destroy(model);
    pfi_frame_destroy(frame);
    pfi_code_destroy(code);
}

Test(soft_model, frames_follow_the_channels_law) {
    const pfi_soft channels[] = {awgn(2.5, 6, 6, 8), awgn(-3, 6, 4, 4), awgn(1, 8, 8, 32),
                                 bsc(5, 5, 4)};
    pfi_code *code = pfi_code_construct_5g(1024, 300, NULL);
    pfi_frame *frame = pfi_frame_create(&(pfi_design){.length = 1024, .pes = 1}, NULL);
    for (const pfi_soft *soft = channels; soft < channels + PFI_COUNT(channels); soft++) {
        uint64_t counts[256] = {0}, codeword[16];
        for (unsigned index = 0; index < 500; index++) {
            pfi_soft_frame_draw(soft, frame, code, 0.07, 3, index);
            pfi_encode(code, frame->message, codeword);
            for (size_t k = 0; k < 1024; k++)
                counts[128 + pfi_frame_llrs(frame)[k] * (pfi_bit(codeword, k) ? -1 : 1)]++;
        }
        for (int llr = -128; llr < 128; llr++)
            assert_binomial(counts[128 + llr], 512000, llr_chance(soft, 0.07, 300.0 / 1024, llr),
                            "an LLR");
    }
    pfi_frame_destroy(frame);
    pfi_code_destroy(code);
}

Test(soft_model, a_handle_checks_what_it_is_given) {
    pfi_error error;
    cr_assert_null(pfi_soft_create(PFI_BEC, 6, 6, &error));
    cr_assert_null(pfi_soft_create(PFI_AWGN, 2, 2, &error));
    cr_assert_null(pfi_soft_create(PFI_AWGN, 9, 6, &error));
    cr_assert_null(pfi_soft_create(PFI_AWGN, 5, 1, &error));
    cr_assert_null(pfi_soft_create(PFI_AWGN, 5, 6, &error));
    cr_assert_str_eq(error.message,
                     "the number of bits in a channel LLR must be from 2 to Q = 5, not 6");
    const double gains[][3] = {{3, 3, 1.5}, {4, 4, 2},  {6, 6, 8},
                               {6, 4, 4},   {8, 7, 32}, {8, 2, 1.5}};
    for (size_t k = 0; k < PFI_COUNT(gains); k++) {
        pfi_soft *soft =
            pfi_soft_create(PFI_BSC, (unsigned)gains[k][0], (unsigned)gains[k][1], NULL);
        cr_assert_eq(pfi_soft_gain(soft), gains[k][2]);
        cr_assert_not(pfi_soft_set_ebn0(soft, 1, NULL));
        pfi_soft_destroy(soft);
    }
    pfi_soft *soft = pfi_soft_create(PFI_AWGN, 6, 4, NULL);
    cr_assert(!pfi_soft_set_gain(soft, 0, NULL) && !pfi_soft_set_gain(soft, NAN, NULL));
    cr_assert(!pfi_soft_set_ebn0(soft, 31, NULL) && !pfi_soft_set_ebn0(soft, NAN, NULL));
    cr_assert(pfi_soft_gain(soft) == 4 && pfi_soft_set_gain(soft, 2, NULL));
    const double received[][2] = {{0.24, 0}, {0.25, 1},       {-0.75, -2},
                                  {9, 7},    {-INFINITY, -7}, {NAN, 0}};
    for (size_t k = 0; k < PFI_COUNT(received); k++)
        cr_assert_eq(pfi_soft_quantize(soft, received[k][0]), received[k][1]);
    pfi_soft_destroy(soft);
}

Test(soft_model, decodes_through_dpi) {
    void *handle = pfi_dpi_create(4, 2, 0, 0, 0);
    cr_assert(pfi_dpi_llr(handle, 0) == -1 && pfi_dpi_set_ebn0(handle, 1) == -1);
    cr_assert(pfi_dpi_set_soft(handle, 9, 4, 0) == -1 && pfi_dpi_set_soft(handle, 4, 3, 0) == 0);
    cr_assert(pfi_dpi_symbol(handle, 0) == -1 && pfi_dpi_set_llr(handle, 0, 256) == -1);
    /* The last leaf adds all four: 3 - 3 + 0 - 1, once they are clipped. */
    const int llrs[] = {127, -3, 0, 255};
    pfi_dpi_set_info(handle, 3, 1);
    for (int k = 0; k < 4; k++) cr_assert_eq(pfi_dpi_set_llr(handle, k, llrs[k]), 0);
    cr_assert(pfi_dpi_decode(handle) == 1 && pfi_dpi_bit(handle, 0) == 1);
    cr_assert_eq(pfi_dpi_llr(handle, 1), 253);
    cr_assert(pfi_dpi_set_ebn0(handle, 30) == 0 && pfi_dpi_construct(handle, 2, 0, 0) == 0);
    cr_assert(pfi_dpi_is_info(handle, 2) == 1 && pfi_dpi_draw(handle, 0, 1, 0) == 0);
    cr_assert_leq(abs((int8_t)pfi_dpi_llr(handle, 0)), 2);
    cr_assert_neq(pfi_dpi_llr(handle, 0), 0);
    pfi_dpi_destroy(handle);
}
