#include "tests/support/support.h"

#include <stdlib.h>
#include <string.h>

static pfi_result check_against_textbook(pfi_model *model, const pfi_code *code,
                                         const pfi_frame *frame) {
    char expected[1025];
    const uint32_t decoded = textbook_decode(code, frame, expected);
    const pfi_result result = pfi_model_decode(model, frame);
    bool same = result.decoded == decoded && result.erased == (decoded < pfi_code_info_bits(code));
    for (uint32_t k = 0; same && k < decoded; k++)
        same = pfi_bit(result.bits, k) == (expected[k] == '1');
    if (!same)
        cr_assert_fail("N = %u, P = %u: the textbook gives '%s'", frame->design.length,
                       frame->design.pes, expected);
    return result;
}

Test(model, decodes_every_channel_word_at_4_and_8) {
    pfi_random random = seeded(5);
    for (uint64_t round = 0; round < 16 + 24; round++) {
        const uint32_t length = round < 16 ? 4 : 8;
        const pfi_design design = {length, 1U << round % pfi_log2(length), 0, PFI_IDEAL,
                                   (pfi_schedule)(round / 3 % 2)};
        pfi_code *code = round < 16 ? pfi_code_from_mask(4, &round, NULL) : random_code(&random, 8);
        pfi_model *model = pfi_model_create(&design, code, NULL);
        pfi_frame *frame = pfi_frame_create(&design, NULL);
        unsigned words = 0;
        for (frame->erased[0] = 0; frame->erased[0] < 1U << length; frame->erased[0]++) {
            for (frame->values[0] = 0; frame->values[0] < 1U << length; frame->values[0]++) {
                if (frame->values[0] & frame->erased[0]) continue;
                check_against_textbook(model, code, frame);
                words++;
            }
        }
        cr_assert_eq(words, length == 4 ? 81 : 6561);
        pfi_frame_destroy(frame);
        pfi_model_destroy(model);
        pfi_code_destroy(code);
    }
}

static void force_struck(void *context, const pfi_write *write) {
    for (unsigned k = 0; k < write->count; k++) {
        if (write->struck >> k & 1)
            cr_assert(
                pfi_frame_force(context, write->level, write->position + k, write->copy, NULL));
    }
}

/* The faults that the lanes drew are handed to the textbook decoder as forced ones. */
Test(model, equals_the_textbook_under_faults_in_any_design) {
    pfi_random random = seeded(6);
    unsigned erased = 0, whole = 0;
    for (unsigned round = 0; round < 600; round++) {
        const unsigned levels = 1 + round % 10;
        const pfi_design design = {1U << levels, 1U << below(&random, levels),
                                   below(&random, levels + 2), (pfi_scheme)below(&random, 4),
                                   (pfi_schedule)below(&random, 2)};
        const pfi_point point = make_point(design.length, 0.3, 0, 0, PFI_IDEAL);
        pfi_code *code = round % 7 ? make_code(&point, 1 + design.length / 4)
                                   : random_code(&random, design.length);
        pfi_model *model = pfi_model_create(&design, code, NULL);
        pfi_frame *frame = pfi_frame_create(&design, NULL),
                  *replay = pfi_frame_create(&design, NULL);
        pfi_frame_draw(frame, code, round % 7 ? 0.3 : 0.002, 1, round);
        pfi_frame_draw(replay, code, round % 7 ? 0.3 : 0.002, 1, round);

        pfi_model_set_threshold(
            model, pfi_threshold(pow(design.length, -0.4 - pfi_random_uniform(&random))));
        pfi_model_load_seeds(model, frame);
        const pfi_result unobserved = pfi_model_decode(model, frame);
        pfi_model_load_seeds(model, frame);
        pfi_model_observe(model, force_struck, replay);
        pfi_model_decode(model, frame);
        pfi_model_observe(model, NULL, NULL);
        pfi_model_set_threshold(model, 0);
        const pfi_result forced = check_against_textbook(model, code, replay);
        cr_assert(forced.decoded == unobserved.decoded && forced.faults == unobserved.faults &&
                  forced.cycles == unobserved.cycles);
        for (uint32_t k = 0; k < forced.decoded; k++)
            cr_assert_eq(pfi_bit(forced.bits, k), pfi_bit(frame->message, k));
        *(forced.erased ? &erased : &whole) += 1;

        pfi_frame_destroy(replay);
        pfi_frame_destroy(frame);
        pfi_model_destroy(model);
        pfi_code_destroy(code);
    }
    cr_assert(erased > 100 && whole > 100, "%u erased, %u whole", erased, whole);
}

static uint64_t steps_of(uint32_t info_bits, uint32_t pes, pfi_schedule schedule) {
    const pfi_design design = {1024, pes, 0, PFI_IDEAL, schedule};
    const pfi_point point = make_point(1024, 0.5, 1e-6, 0, PFI_IDEAL);
    pfi_code *code = make_code(&point, info_bits);
    pfi_model *model = pfi_model_create(&design, code, NULL);
    pfi_frame *frame = pfi_frame_create(&design, NULL);
    const uint64_t pipeline = 5, cycles = pfi_model_decode(model, frame).cycles;
    pfi_frame_destroy(frame);
    pfi_model_destroy(model);
    pfi_code_destroy(code);
    return cycles - pipeline;
}

Test(model, takes_the_known_numbers_of_steps) {
    /* 2N + (N/P) log2(N/4P), by Leroux et al. */
    for (uint32_t pes = 1; pes <= 256; pes *= 2)
        cr_assert_eq(steps_of(256, pes, PFI_FULL), 2048 + 1024 / pes * pfi_log2(256 / pes));
    cr_assert_eq(steps_of(256, 64, PFI_SKIP), 671);
    cr_assert_eq(steps_of(256, 16, PFI_SKIP), 860);
    cr_assert_eq(steps_of(512, 64, PFI_SKIP), 1151);
    cr_assert_eq(steps_of(512, 16, PFI_SKIP), 1356);
}

Test(model, is_the_same_through_dpi) {
    cr_assert_null(pfi_dpi_create(12, 2, 0, 0, 0));
    void *board = pfi_dpi_create(8, 2, 1, PFI_DUP, PFI_SKIP);
    cr_assert_eq(pfi_dpi_construct(board, 9, 0.5, 0), -1);
    cr_assert_eq(pfi_dpi_construct(board, 4, 0.5, 0), 0);
    for (int k = 0; k < 8; k++) cr_assert_eq(pfi_dpi_is_info(board, k), "00010111"[k] == '1');
    /* Row 3 of the generator matrix, which is the message 1000, with one symbol erased. */
    for (int k = 0; k < 8; k++) cr_assert_eq(pfi_dpi_set_symbol(board, k, "11210000"[k] - '0'), 0);
    cr_assert(pfi_dpi_symbol(board, 2) == 2 && pfi_dpi_symbol(board, 8) == -1);
    cr_assert(pfi_dpi_decode(board) == 4 && pfi_dpi_bit(board, 0) == 1 &&
              pfi_dpi_bit(board, 1) == 0 && pfi_dpi_bit(board, 4) == -1);
    cr_assert(pfi_dpi_force(board, 3, 6, 0) == 0 && pfi_dpi_force(board, 3, 6, 1) == 0 &&
              pfi_dpi_force(board, 2, 6, 1) == -1);
    cr_assert(pfi_dpi_decode(board) == 2 && pfi_dpi_erased(board) && pfi_dpi_faults(board) == 2 &&
              pfi_dpi_cycles(board) == 5 + 10);
    cr_assert(pfi_dpi_set_info(board, 3, 0) == 0 && pfi_dpi_draw(board, 0, 1, 0) == 0 &&
              pfi_dpi_decode(board) == 3);
    cr_assert(pfi_dpi_set_threshold(board, 1LL << 32) == 0 && pfi_dpi_seed(board, 2, 7) == 0 &&
              pfi_dpi_seed(board, 3, 7) == -1);
    cr_assert_eq(pfi_dpi_decode(board), 0);
    pfi_dpi_destroy(board);
}
