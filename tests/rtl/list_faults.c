/* Forced faults in each place of a list. */
#include "tests/rtl/harness.h"

/* The list is full from the third leaf on. In the second half, each place makes every write. */
Test(list_faults, a_forced_fault_strikes_in_its_own_place) {
    const pfi_decoder decoder = {32, 4, .q = 4, .channel_bits = 4, .list = 4};
    pfi_code *code = pfi_code_construct_5g(32, 32, NULL);
    pfi_input *frame = pfi_input_create(&decoder, NULL);
    pfi_golden *model = pfi_golden_create(&decoder, code, NULL);
    bench rtl;
    bench_open(&rtl, load_rtl(&decoder), &decoder, 0, 1, 0);
    bench_load_set(&rtl, code);
    for (uint32_t k = 0; k < 32; k++) frame->llrs[k] = k % 3 == 0 ? -1 : 1;
    for (unsigned place = 0; place < 4; place++) {
        for (uint32_t site = 0; site < 5 * 16; site++) {
            pfi_input_clear_forced(frame);
            cr_assert(pfi_input_force_on(frame, place, 1 + site / 16, 16 + site % 16, 0, NULL));
            cr_assert_eq(decode_on_both(&rtl, model, code, frame).faults, 1);
        }
        /* Before the first fork there is only one path. */
        pfi_input_clear_forced(frame);
        cr_assert(pfi_input_force_on(frame, place, 1, 0, 0, NULL));
        cr_assert_eq(decode_on_both(&rtl, model, code, frame).faults, place == 0);
    }
    bench_close(&rtl);
    pfi_golden_destroy(model);
    pfi_input_destroy(frame);
    pfi_code_destroy(code);
}
