/* The RTL against the model, over its parameters. Each design is a build, so the grid is chosen to
 * reach every generate branch, and each limit of each parameter in every scheme that it affects. */
#include "tests/rtl/harness.h"

#include <criterion/parameterized.h>

ParameterizedTestParameters(grid, design) {
    static pfi_design designs[] = {
        {4, 1, 0, PFI_IDEAL, PFI_SKIP},     {4, 2, 3, PFI_TMR, PFI_FULL},
        {4, 1, 2, PFI_DUP, PFI_SKIP},       {8, 4, 0, PFI_IDEAL, PFI_SKIP},
        {8, 1, 4, PFI_TRIPLE, PFI_FULL},    {8, 2, 3, PFI_IDEAL, PFI_FULL},
        {16, 8, 5, PFI_IDEAL, PFI_SKIP},    {16, 1, 4, PFI_TMR, PFI_SKIP},
        {32, 16, 6, PFI_DUP, PFI_FULL},     {64, 1, 1, PFI_TMR, PFI_FULL},
        {64, 8, 6, PFI_TRIPLE, PFI_SKIP},   {128, 2, 5, PFI_DUP, PFI_SKIP},
        {256, 128, 8, PFI_TMR, PFI_SKIP},   {512, 32, 2, PFI_TRIPLE, PFI_FULL},
        {1024, 64, 0, PFI_IDEAL, PFI_SKIP}, {1024, 64, 0, PFI_IDEAL, PFI_FULL},
        {2048, 4, 5, PFI_TMR, PFI_SKIP},
    };
    return cr_make_param_array(pfi_design, designs, PFI_COUNT(designs));
}

static void check_design(const pfi_design *design, guard_level guard) {
    const uint32_t length = design->length;
    const shim_api *api = load_rtl_from(NULL, design, guard);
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
            make_point(length, cases[k].p, cases[k].delta, design->protect, design->scheme);
        pfi_code *code = make_code(&point, cases[k].info_bits);
        const stimulus_setup setup = {*design, code, cases[k].p, cases[k].delta, false,
                                      0.3,     k,    {0},        guard};
        const pfi_tally tally = verify_frames(api, &setup, length <= 256 ? 256 : 32);
        const pfi_bounds bounds = bounds_of(code, &point);
        cr_assert(pfi_estimate_fer(&tally, PFI_COUNT_ERASED, &bounds, 0.05).within_bounds,
                  "N = %u, case %zu", length, k);
        for (size_t test = 0; k == 0 && directed_name(test) != NULL; test++) {
            difference found;
            pfi_error error;
            cr_assert(directed_run(test, api, &setup, NULL, &found, &error));
            cr_assert_str_empty(found.text, "N = %u, P = %u, %s: %s", length, design->pes,
                                directed_name(test), found.text);
            cr_assert_null(found.unchecked);
        }
        pfi_code_destroy(code);
    }
}

ParameterizedTest(pfi_design *design, grid, design) { check_design(design, GUARD_NONE); }

typedef struct {
    pfi_design design;
    guard_level guard;
} guarded_design;

/* Each N up to 64 has a correcting code of its own size. */
ParameterizedTestParameters(grid, guarded) {
    static guarded_design designs[] = {{{4, 1, 3, PFI_TMR, PFI_SKIP}, GUARD_FULL},
                                       {{8, 4, 2, PFI_IDEAL, PFI_FULL}, GUARD_CONTROL},
                                       {{16, 8, 1, PFI_TRIPLE, PFI_FULL}, GUARD_FULL},
                                       {{32, 2, 6, PFI_DUP, PFI_SKIP}, GUARD_CONTROL},
                                       {{64, 1, 7, PFI_DUP, PFI_FULL}, GUARD_FULL},
                                       {{256, 128, 4, PFI_TMR, PFI_SKIP}, GUARD_CONTROL},
                                       {{1024, 64, 0, PFI_IDEAL, PFI_SKIP}, GUARD_FULL}};
    return cr_make_param_array(guarded_design, designs, PFI_COUNT(designs));
}

ParameterizedTest(guarded_design *given, grid, guarded) {
    check_design(&given->design, given->guard);
}

Test(grid, cycles_at_the_papers_size) {
    const pfi_point point = make_point(1024, 0.5, 1e-6, 0, PFI_IDEAL);
    pfi_code *code = make_code(&point, 256);
    for (pfi_schedule schedule = PFI_SKIP; schedule <= PFI_FULL; schedule++) {
        const stimulus_setup setup = {
            {1024, 64, 0, PFI_IDEAL, schedule}, code, 0.5, 1e-6, false, 0, 1, {0}, GUARD_NONE};
        const uint64_t cycles = verify_frames(load_rtl(&setup.design), &setup, 8).cycles_max;
        cr_assert(schedule == PFI_FULL ? cycles >= 2080 && cycles <= 2088
                                       : cycles >= 671 && cycles <= 705);
    }
    pfi_code_destroy(code);
}

static void check_gnuradio(void *context, const pfi_code *code, const pfi_frame *frame,
                           const char *codeword, const char *decoded) {
    (void)codeword;
    bench rtl;
    bench_open(&rtl, context, &frame->design, 0, 1, 0);
    bench_load_set(&rtl, code);
    transfer seen = {.frame = frame};
    char expected[1025];
    cr_assert(bench_run(&rtl, &seen, 1, NULL, &(traffic){0}));
    cr_assert_eq(seen.user & USER_COUNT, textbook_decode(code, frame, expected));
    for (uint32_t k = 0; k < (seen.user & USER_COUNT); k++)
        cr_assert_eq(pfi_bit(seen.bits, k), decoded[k] == '1');
    bench_close(&rtl);
}

Test(grid, agrees_with_gnu_radio) {
    static const char *const stems[] = {"N8_K4", "N64_K24", "N256_K96", "N1024_K384"};
    const pfi_design designs[] = {{.length = 8, .pes = 4},
                                  {.length = 64, .pes = 8},
                                  {.length = 256, .pes = 16},
                                  {.length = 1024, .pes = 64}};
    fclose(open_shared("gnuradio/N8_K4.mask"));
    for (size_t k = 0; k < PFI_COUNT(stems); k++)
        for_gnuradio_frames(stems[k], designs[k].pes, check_gnuradio,
                            (void *)load_rtl(&designs[k]));
}
