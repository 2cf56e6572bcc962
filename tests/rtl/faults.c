#include "tests/rtl/harness.h"

#include <criterion/parameterized.h>

static struct criterion_test_params every_scheme(void) {
    static pfi_scheme schemes[] = {PFI_IDEAL, PFI_DUP, PFI_TRIPLE, PFI_TMR};
    return cr_make_param_array(pfi_scheme, schemes, PFI_COUNT(schemes));
}

ParameterizedTestParameters(faults, every_single_site) { return every_scheme(); }
ParameterizedTestParameters(faults, the_fer_is_exact) { return every_scheme(); }

/* Returns how many of the sites change the result. */
static unsigned try_each_site(bench *rtl, pfi_model *model, const pfi_code *code,
                              pfi_frame *frame) {
    const pfi_design *design = &frame->design;
    const pfi_result intact = decode_on_both(rtl, model, code, frame);
    const uint64_t intact_bits = intact.bits[0];
    unsigned harmful = 0;
    for (unsigned site = 0; site < 5 * 32 * PFI_MAX_COPIES; site++) {
        const unsigned level = 1 + site / 32 % 5, position = site % 32, copy = site / (5 * 32);
        if (copy >= pfi_design_copies(design, level)) continue;
        cr_assert(pfi_frame_force(frame, level, position, copy, NULL));
        const pfi_result result = decode_on_both(rtl, model, code, frame);
        char bits[33];
        cr_assert_eq(result.decoded, textbook_decode(code, frame, bits));
        const bool changed = result.decoded != intact.decoded || result.bits[0] != intact_bits;
        cr_assert(!changed || level + design->protect <= 5,
                  "a fault at %u:%u:%u got through the protection", level, position, copy);
        harmful += changed;
        pfi_frame_clear_forced(frame);
    }
    return harmful;
}

ParameterizedTest(pfi_scheme *scheme, faults, every_single_site) {
    const pfi_design design = {32, 2, 4, *scheme, *scheme % 2 ? PFI_FULL : PFI_SKIP};
    const pfi_point point = make_point(32, 0.3, 0, 0, PFI_IDEAL);
    const shim_api *api = load_rtl(&design);
    for (uint32_t info_bits = 16; info_bits <= 32; info_bits += 16) {
        pfi_code *code = make_code(&point, info_bits);
        pfi_model *model = pfi_model_create(&design, code, NULL);
        pfi_frame *frame = pfi_frame_create(&design, NULL);
        bench rtl;
        bench_open(&rtl, api, &design, (rtl_variant){0}, 0, 1, 0);
        bench_load_set(&rtl, code);
        for (uint64_t index = 0; index < 6; index++) {
            pfi_frame_draw(frame, code, info_bits == 32 ? 0 : 0.3, 1, index);
            const unsigned harmful = try_each_site(&rtl, model, code, frame);
            /* Without frozen bits nothing is redundant, so every site of level 1 matters. */
            if (info_bits == 32) cr_assert_eq(harmful, 32);
        }
        bench_close(&rtl);
        pfi_frame_destroy(frame);
        pfi_model_destroy(model);
        pfi_code_destroy(code);
    }
}

/* At delta = 1/8, most erasures in the protected levels are double faults. The four schemes' FERs
 * then lie further apart than the check reaches. */
ParameterizedTest(pfi_scheme *scheme, faults, the_fer_is_exact) {
    const pfi_design design = {16, 4, 3, *scheme, PFI_SKIP};
    const pfi_point point = make_point(16, 0.1, 0.125, 3, *scheme),
                    other = make_point(16, 0.1, 0.125, 3, (*scheme + 2) % 4);
    pfi_code *code = code_of("0000000100010111");
    const shim_api *api = load_rtl(&design);
    stimulus_setup setup = {design, code, 0.1, 0.125, false, 0.1, 1, {0}, GUARD_NONE, {0}};
    const pfi_counts tally = verify_frames(api, &setup, 40000);
    assert_binomial(tally.failures, tally.trials, exact_fer(code, &point), "erased frames");
    const pfi_interval reach = pfi_binomial_interval(tally.failures, tally.trials, FALSE_ALARM);
    cr_assert(exact_fer(code, &other) < reach.low || exact_fer(code, &other) > reach.high);

    setup.rare = true;
    const pfi_counts rare = verify_frames(api, &setup, 10000);
    cr_assert_eq(rare.failures, rare.trials);
    assert_binomial(rare.weight / PFI_WEIGHT_ONE, rare.trials,
                    exact_fer(code, &point) / bounds_of(code, &point).ub_union, "hits");
    pfi_code_destroy(code);
}

/* With only the last bit to decode, the full schedule writes all N log N sites. */
Test(faults, the_rtl_counts_faults_at_the_right_rate) {
    const pfi_point point = make_point(1024, 0.5, 0, 0, PFI_IDEAL);
    pfi_code *code = make_code(&point, 1);
    stimulus_setup setup = {
        {1024, 64, 0, PFI_IDEAL, PFI_FULL}, code, 0.5, 1e-2, false, 0, 1, {0}, GUARD_NONE, {0}};
    const shim_api *api = load_rtl(&setup.design);
    assert_binomial(verify_frames(api, &setup, 100).faults, UINT64_C(100) * 10240, 1e-2, "faults");
    setup.delta = 1e-6;
    assert_binomial(verify_frames(api, &setup, 4000).faults, UINT64_C(4000) * 10240, 1e-6,
                    "faults");
    pfi_code_destroy(code);
}
