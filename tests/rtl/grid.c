/* The RTL against the model, over its parameters. Each design is a build, so the grid is chosen to
 * reach every generate branch, and each limit of each parameter in every scheme that it affects. */
#include "analysis/bounds.h"
#include "tests/rtl/harness.h"

#include <criterion/parameterized.h>

ParameterizedTestParameters(grid, decoder) {
    static pfi_decoder designs[] = {
        {4, 1, 0, PFI_IDEAL, .schedule = PFI_SKIP},
        {4, 2, 3, PFI_TMR, .schedule = PFI_FULL},
        {4, 1, 2, PFI_DUP, .schedule = PFI_SKIP},
        {8, 4, 0, PFI_IDEAL, .schedule = PFI_SKIP},
        {8, 1, 4, PFI_TRIPLE, .schedule = PFI_FULL},
        {8, 2, 3, PFI_IDEAL, .schedule = PFI_FULL},
        {16, 8, 5, PFI_IDEAL, .schedule = PFI_SKIP},
        {16, 1, 4, PFI_TMR, .schedule = PFI_SKIP},
        {32, 16, 6, PFI_DUP, .schedule = PFI_FULL},
        {64, 1, 1, PFI_TMR, .schedule = PFI_FULL},
        {64, 8, 6, PFI_TRIPLE, .schedule = PFI_SKIP},
        {128, 2, 5, PFI_DUP, .schedule = PFI_SKIP},
        {256, 128, 8, PFI_TMR, .schedule = PFI_SKIP},
        {512, 32, 2, PFI_TRIPLE, .schedule = PFI_FULL},
        {1024, 64, 0, PFI_IDEAL, .schedule = PFI_SKIP},
        {1024, 64, 0, PFI_IDEAL, .schedule = PFI_FULL},
        {2048, 4, 5, PFI_TMR, .schedule = PFI_SKIP},
        {4, 1, 0, PFI_IDEAL, .schedule = PFI_FAST},
        {4, 2, 2, PFI_TMR, .schedule = PFI_FAST},
        {64, 16, 5, PFI_TMR, .schedule = PFI_FAST},
    };
    return cr_make_param_array(pfi_decoder, designs, PFI_COUNT(designs));
}

static bool applies(size_t test, const pfi_decoder *decoder) {
    if (test >= directed_number("block-lengths"))
        return pfi_is_list(decoder) && decoder->length >= 32;
    if (test >= directed_number("list-crcs")) return pfi_is_list(decoder);
    if (test >= directed_number("node-places"))
        return decoder->schedule == PFI_FAST && decoder->pes > 1;
    return pfi_is_soft(decoder) || test < directed_number("extremes");
}

static void run_directed_tests_from(size_t first, const shim_api *api,
                                    const stimulus_setup *setup) {
    const pfi_decoder *decoder = &setup->system.decoder;
    for (size_t test = first; directed_name(test) != NULL; test++) {
        difference found;
        pfi_error error;
        cr_assert_eq(directed_lacks(test, api, setup) == NULL, applies(test, decoder));
        if (!applies(test, decoder)) continue;
        cr_assert(directed_run(test, api, setup, NULL, &found, NULL, &error));
        cr_assert_str_empty(found.text, "N = %u, P = %u, %s: %s", decoder->length, decoder->pes,
                            directed_name(test), found.text);
        cr_assert(found.unchecked == NULL && found.left_out == NULL);
        /* A shorter list decoder lacks some of the cases. */
        if (decoder->length >= 32) cr_assert_str_empty(found.unreached, "%s", found.unreached);
    }
}

static void run_directed_tests(const shim_api *api, const stimulus_setup *setup) {
    run_directed_tests_from(0, api, setup);
}

static pfi_bounds bounds_under(const stimulus_setup *setup) {
    pfi_bounds bounds;
    cr_assert(pfi_system_bounds(&setup->system, &bounds, NULL));
    return bounds;
}

static void check_design(const pfi_decoder *decoder) {
    const uint32_t length = decoder->length;
    const shim_api *api = load_rtl(decoder);
    const struct {
        uint32_t info_bits;
        double p, delta;
    } cases[] = {{length / 2, 0.3, 0.3 / length},
                 {length / 4, 0.5, 0.03},
                 {1, 0.9, 0.1},
                 {length, 0.3 / length, 0.02 / length},
                 {length, 0, 0},
                 {length / 2, 1, 0},
                 {length / 2, 0, 1},
                 {1, 1, 1}};
    for (size_t k = 0; k < PFI_COUNT(cases); k++) {
        const pfi_point point =
            make_point(length, cases[k].p, cases[k].delta, decoder->protect, decoder->scheme);
        pfi_code *code = make_code(&point, cases[k].info_bits);
        const stimulus_setup setup = {
            {*decoder, {code, .p = cases[k].p}, .delta = cases[k].delta}, .stalls = 0.3, .seed = k};
        const pfi_counts tally = verify_frames(api, &setup, length <= 256 ? 256 : 32);
        const pfi_bounds bounds = bounds_under(&setup);
        cr_assert(pfi_failure_rate(&tally, PFI_COUNT_ERASED, &bounds, 0.05).within_bounds,
                  "N = %u, case %zu", length, k);
        if (k == 0) run_directed_tests(api, &setup);
        pfi_code_destroy(code);
    }
}

ParameterizedTest(pfi_decoder *decoder, grid, decoder) { check_design(decoder); }

/* Each N up to 64 has a correcting code of its own size. */
ParameterizedTestParameters(grid, guarded) {
    static pfi_decoder designs[] = {{4, 1, 3, PFI_TMR, PFI_SKIP, .guard = PFI_GUARD_FULL},
                                    {8, 4, 2, PFI_IDEAL, PFI_FULL, .guard = PFI_GUARD_CONTROL},
                                    {16, 8, 1, PFI_TRIPLE, PFI_FULL, .guard = PFI_GUARD_FULL},
                                    {32, 2, 6, PFI_DUP, PFI_SKIP, .guard = PFI_GUARD_CONTROL},
                                    {64, 1, 7, PFI_DUP, PFI_FULL, .guard = PFI_GUARD_FULL},
                                    {32, 8, 3, PFI_DUP, PFI_FAST, .guard = PFI_GUARD_FULL},
                                    {256, 128, 4, PFI_TMR, PFI_SKIP, .guard = PFI_GUARD_CONTROL},
                                    {1024, 64, 0, PFI_IDEAL, PFI_SKIP, .guard = PFI_GUARD_FULL}};
    return cr_make_param_array(pfi_decoder, designs, PFI_COUNT(designs));
}

ParameterizedTest(pfi_decoder *given, grid, guarded) { check_design(given); }

/* Each Q, with the channel's bits at both limits and between, and each size of TDATA. */
ParameterizedTestParameters(grid, soft) {
    static pfi_decoder designs[] = {{4, 1, 3, PFI_TMR, PFI_FULL, PFI_GUARD_FULL, 3, 2, 0},
                                    {8, 2, 0, PFI_IDEAL, PFI_SKIP, PFI_GUARD_NONE, 8, 8, 0},
                                    {16, 4, 3, PFI_DUP, PFI_SKIP, PFI_GUARD_NONE, 4, 4, 0},
                                    {32, 16, 2, PFI_IDEAL, PFI_FULL, PFI_GUARD_CONTROL, 7, 3, 0},
                                    {128, 8, 8, PFI_TRIPLE, PFI_SKIP, PFI_GUARD_FULL, 5, 4, 0},
                                    {16, 4, 2, PFI_TMR, PFI_FAST, PFI_GUARD_CONTROL, 8, 5, 0},
                                    {128, 32, 4, PFI_TRIPLE, PFI_FAST, PFI_GUARD_FULL, 4, 4, 0},
                                    {1024, 64, 5, PFI_DUP, PFI_SKIP, PFI_GUARD_NONE, 6, 6, 0}};
    return cr_make_param_array(pfi_decoder, designs, PFI_COUNT(designs));
}

ParameterizedTest(pfi_decoder *decoder, grid, soft) {
    const uint32_t length = decoder->length;
    const unsigned q = decoder->q, bits = decoder->channel_bits;
    const shim_api *api = load_rtl(decoder);
    /* The large gain saturates most inputs, and the small ones make most of them ties. */
    const struct {
        uint32_t info_bits;
        pfi_soft soft;
        double p, delta;
    } cases[] = {{length / 2, awgn(2, q, bits, 1 << (bits - 2)), 0, 0.3 / length},
                 {length / 2, awgn(1, q, bits, 1000), 0, 0.03},
                 {length, awgn(9, q, bits, 0.6), 0, 0},
                 {1, bsc(q, bits, 1), 0.4, 0.1},
                 {length / 4, bsc(q, bits, 0.1), 0, 0},
                 {length / 2, bsc(q, bits, 127), 1, 0},
                 {length / 2, bsc(q, bits, 127), 0, 1}};
    for (size_t k = 0; k < PFI_COUNT(cases); k++) {
        const pfi_point point =
            make_point(length, cases[k].p, cases[k].delta, decoder->protect, decoder->scheme);
        pfi_code *code = pfi_code_construct_5g(length, cases[k].info_bits, NULL);
        const pfi_link link = pfi_system_of_point(&cases[k].soft, &point, code).link;
        const stimulus_setup setup = {
            {*decoder, link, .delta = cases[k].delta}, .stalls = 0.3, .seed = k};
        const pfi_counts tally = verify_frames(api, &setup, length <= 256 ? 256 : 32);
        const pfi_bounds bounds = bounds_under(&setup);
        cr_assert(pfi_failure_rate(&tally, PFI_COUNT_ERASED, &bounds, 0.05).within_bounds,
                  "N = %u, case %zu", length, k);
        if (k == 0) run_directed_tests(api, &setup);
        pfi_code_destroy(code);
    }
}

/* Each L, both limits of P, levels in RAM, copies of the channel memory, and the guard. */
ParameterizedTestParameters(grid, list) {
    static pfi_decoder designs[] = {{8, 1, 4, PFI_TMR, PFI_SKIP, PFI_GUARD_NONE, 8, 5, 1},
                                    {64, 2, 7, PFI_DUP, PFI_SKIP, PFI_GUARD_CONTROL, 5, 5, 2},
                                    {32, 4, 0, PFI_IDEAL, PFI_SKIP, PFI_GUARD_NONE, 4, 4, 4},
                                    {8, 4, 1, PFI_IDEAL, PFI_SKIP, PFI_GUARD_NONE, 3, 2, 8}};
    return cr_make_param_array(pfi_decoder, designs, PFI_COUNT(designs));
}

ParameterizedTest(pfi_decoder *decoder, grid, list) {
    const uint32_t length = decoder->length;
    const shim_api *api = load_rtl(decoder);
    const struct {
        uint32_t info_bits;
        pfi_crc crc;
        double gain, delta;
    } cases[] = {{length / 2 + 3, PFI_CRC_6, 1.5, 0.3 / length},
                 {length / 2, PFI_NO_CRC, 1000, 0.03},
                 {length, length < 32 ? PFI_CRC_6 : PFI_CRC_24C, 0.6, 0},
                 {1, PFI_NO_CRC, 1, 1}};
    for (size_t k = 0; k < PFI_COUNT(cases); k++) {
        pfi_code *code = pfi_code_construct_5g(length, cases[k].info_bits, NULL);
        const pfi_link link = {code, PFI_AWGN, .ebn0 = 2, .gain = cases[k].gain,
                               .crc = cases[k].crc};
        const stimulus_setup setup = {
            {*decoder, link, .delta = cases[k].delta}, .stalls = 0.3, .seed = k};
        verify_frames(api, &setup, 128);
        if (k == 0) run_directed_tests(api, &setup);
        pfi_code_destroy(code);
    }
}

/* The blocks of the first design fill half a beat, one beat and two, and its copies end above their
 * own level, at it and just below it. The others have the limits of P. */
ParameterizedTestParameters(grid, short_blocks) {
    static pfi_decoder designs[] = {{256, 64, 7, PFI_TMR, PFI_SKIP, PFI_GUARD_NONE, 4, 4, 1},
                                    {128, 64, 0, PFI_IDEAL, PFI_SKIP, PFI_GUARD_NONE, 4, 4, 2},
                                    {64, 1, 0, PFI_IDEAL, PFI_SKIP, PFI_GUARD_NONE, 4, 3, 1}};
    return cr_make_param_array(pfi_decoder, designs, PFI_COUNT(designs));
}

ParameterizedTest(pfi_decoder *decoder, grid, short_blocks) {
    static const pfi_nr_block blocks[] = {
        {PFI_NR_UCI, 12, 24, 0}, {PFI_NR_DCI, 5, 60, 0x8421}, {PFI_NR_UCI, 19, 140, 0}};
    const shim_api *api = load_rtl(decoder);
    for (size_t k = 0; k < PFI_COUNT(blocks); k++) {
        pfi_nr_plan plan;
        cr_assert(pfi_nr_plan_make(&plan, &blocks[k], NULL));
        if (plan.length > decoder->length) continue;
        pfi_code *code = pfi_code_from_mask(plan.length, plan.mask, NULL);
        const pfi_link link = {
            code, PFI_AWGN, .ebn0 = 8, .gain = 1.5, .crc = plan.configuration.crc, .nr = blocks[k]};
        const stimulus_setup setup = {{*decoder, link, .delta = 0.003}, .stalls = 0.3, .seed = k};
        const pfi_counts tally = verify_frames(api, &setup, 64);
        cr_assert(tally.faults > 0 && tally.failures < tally.trials);
        if (k == 0) run_directed_tests_from(directed_number("block-lengths"), api, &setup);
        pfi_code_destroy(code);
    }
}

Test(grid, cycles_at_the_papers_size) {
    const pfi_point point = make_point(1024, 0.5, 1e-6, 0, PFI_IDEAL);
    pfi_code *code = make_code(&point, 256);
    for (pfi_schedule schedule = PFI_SKIP; schedule <= PFI_FULL; schedule++) {
        const stimulus_setup setup = {
            {{1024, 64, .schedule = schedule}, {code, .p = 0.5}, .delta = 1e-6}, .seed = 1};
        const uint64_t cycles =
            verify_frames(load_rtl(&setup.system.decoder), &setup, 8).cycles_max;
        cr_assert(schedule == PFI_FULL ? cycles >= 2080 && cycles <= 2088
                                       : cycles >= 671 && cycles <= 705);
    }
    pfi_code_destroy(code);
}
