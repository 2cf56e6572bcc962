#include "tests/rtl/harness.h"

#include <criterion/parameterized.h>

static struct criterion_test_params every_scheme(void) {
    static pfi_scheme schemes[] = {PFI_IDEAL, PFI_DUP, PFI_TRIPLE, PFI_TMR};
    return cr_make_param_array(pfi_scheme, schemes, PFI_COUNT(schemes));
}

ParameterizedTestParameters(faults, every_single_site) { return every_scheme(); }
ParameterizedTestParameters(faults, the_fer_is_exact) { return every_scheme(); }

/* Returns how many of the sites change the result. */
static unsigned try_each_site(bench *rtl, pfi_golden *model, const pfi_code *code,
                              pfi_input *frame) {
    const pfi_decoder *decoder = &frame->decoder;
    const pfi_decoding intact = decode_on_both(rtl, model, code, frame);
    const uint64_t intact_bits = intact.bits[0];
    unsigned harmful = 0;
    for (unsigned site = 0; site < 5 * 32 * PFI_MAX_COPIES; site++) {
        const unsigned level = 1 + site / 32 % 5, position = site % 32, copy = site / (5 * 32);
        if (copy >= pfi_decoder_copies(decoder, level)) continue;
        cr_assert(pfi_input_force(frame, level, position, copy, NULL));
        const pfi_decoding result = decode_on_both(rtl, model, code, frame);
        char bits[33];
        cr_assert_eq(result.decoded, textbook_decode_input(code, frame, bits));
        const bool changed = result.decoded != intact.decoded || result.bits[0] != intact_bits;
        cr_assert(!changed || level + decoder->protect <= 5,
                  "a fault at %u:%u:%u got through the protection", level, position, copy);
        harmful += changed;
        pfi_input_clear_forced(frame);
    }
    return harmful;
}

ParameterizedTest(pfi_scheme *scheme, faults, every_single_site) {
    const pfi_decoder decoder = {32, 2, 4, *scheme, .schedule = *scheme % 2 ? PFI_FULL : PFI_SKIP};
    const pfi_point point = make_point(32, 0.3, 0, 0, PFI_IDEAL);
    const shim_api *api = load_rtl(&decoder);
    for (uint32_t info_bits = 16; info_bits <= 32; info_bits += 16) {
        pfi_code *code = make_code(&point, info_bits);
        pfi_golden *model = pfi_golden_create(&decoder, code, NULL);
        pfi_input *frame = pfi_input_create(&decoder, NULL);
        bench rtl;
        bench_open(&rtl, api, &decoder, 0, 1, 0);
        bench_load_set(&rtl, code);
        for (uint64_t index = 0; index < 6; index++) {
            pfi_input_draw(frame, code, info_bits == 32 ? 0 : 0.3, 1, index);
            const unsigned harmful = try_each_site(&rtl, model, code, frame);
            /* Without frozen bits nothing is redundant, so every site of level 1 matters. */
            if (info_bits == 32) cr_assert_eq(harmful, 32);
        }
        bench_close(&rtl);
        pfi_input_destroy(frame);
        pfi_golden_destroy(model);
        pfi_code_destroy(code);
    }
}

/* At delta = 1/8, most erasures in the protected levels are double faults. The four schemes' FERs
 * then lie further apart than the check reaches. */
ParameterizedTest(pfi_scheme *scheme, faults, the_fer_is_exact) {
    const pfi_decoder decoder = {16, 4, 3, *scheme, .schedule = PFI_SKIP};
    const pfi_point point = make_point(16, 0.1, 0.125, 3, *scheme),
                    other = make_point(16, 0.1, 0.125, 3, (*scheme + 2) % 4);
    pfi_code *code = code_of("0000000100010111");
    const shim_api *api = load_rtl(&decoder);
    stimulus_setup setup = {{decoder, {code, .p = 0.1}, .delta = 0.125}, .stalls = 0.1, .seed = 1};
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
    stimulus_setup setup = {{{1024, 64, .schedule = PFI_FULL}, {code, .p = 0.5}, .delta = 1e-2},
                            .seed = 1};
    const shim_api *api = load_rtl(&setup.system.decoder);
    assert_binomial(verify_frames(api, &setup, 100).faults, UINT64_C(100) * 10240, 1e-2, "faults");
    setup.system.delta = 1e-6;
    assert_binomial(verify_frames(api, &setup, 4000).faults, UINT64_C(4000) * 10240, 1e-6,
                    "faults");
    pfi_code_destroy(code);
}
