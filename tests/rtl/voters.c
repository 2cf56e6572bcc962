/* The directed tests find and name every way for one rail of a voter to miscount its copies. */
#include "base/bits.h"
#include "host/locate.h"
#include "tests/rtl/harness.h"

#include <criterion/parameterized.h>
#include <stdlib.h>
#include <string.h>

/* The widest protected level is in RAM, and is read in two words. */
enum { LOG_LENGTH = 5, PES = 2, PROTECT = 4 };

ParameterizedTestParameters(voters, every_defect_is_named) {
    static pfi_scheme schemes[] = {PFI_DUP, PFI_TRIPLE, PFI_TMR};
    return cr_make_param_array(pfi_scheme, schemes, PFI_COUNT(schemes));
}

static difference find_defect(const shim_api *api, const stimulus_setup *setup, unsigned defect) {
    setenv("POLAR_DEFECT", phrase_of("%u", defect).text, 1);
    difference found;
    cr_assert(directed_run(directed_number("reads"), api, setup, NULL, &found, NULL, NULL));
    return found;
}

static void check_defect(const shim_api *api, const stimulus_setup *setup, unsigned log_width,
                         unsigned rail, unsigned holders) {
    static const char *const erased_by_holders[] = {
        "", "copies 1 and 2", "copies 0 and 2", "copy 2", "copies 0 and 1", "copy 1", "copy 0", ""};
    const pfi_scheme scheme = setup->system.decoder.scheme;
    const unsigned lanes = log_width == 0 ? 1 : PES;
    const char *value = rail / lanes % 2 == 0 ? "+1" : "-1";
    const bool lost = scheme == PFI_TMR && pfi_count_ones(holders) == 1;
    const phrase role =
        log_width == 0 ? phrase_of("the root")
                       : phrase_of("operand %c, lane %u", "ab"[rail / lanes / 2], rail % lanes);
    const phrase ending = phrase_of("(%s), with %s erased: expected %s, seen %s", role.text,
                                    erased_by_holders[scheme == PFI_DUP ? holders | 4 : holders],
                                    lost ? "erased" : value, lost ? value : "erased");
    const difference found = find_defect(api, setup, 128 * rail + 8 * log_width + holders);
    cr_assert(has_prefix(found.text,
                         phrase_of("a read differs: level %u, ", LOG_LENGTH - log_width).text) &&
                  path_has_suffix(found.text, ending.text),
              "width 2^%u: '%s' should end in '%s'", log_width, found.text, ending.text);
}

ParameterizedTest(pfi_scheme *scheme, voters, every_defect_is_named) {
    const pfi_point point = make_point(1 << LOG_LENGTH, 0.5, 0, PROTECT, *scheme);
    pfi_code *code = make_code(&point, 1);
    const stimulus_setup setup = {
        .system = {.decoder = {1 << LOG_LENGTH, PES, PROTECT, *scheme, .schedule = PFI_SKIP},
                   .link.code = code}};
    path list;
    cr_assert(locate_data("tests/mutants/voter.f", &list, NULL));
    const shim_api *api = load_rtl_from(list.text, &setup.system.decoder);
    cr_assert_str_empty(find_defect(api, &setup, 0).text);
    for (unsigned log_width = 0; log_width < PROTECT; log_width++) {
        for (unsigned rail = 0; rail < (log_width == 0 ? 2 : 4 * PES); rail++) {
            if (log_width == 1 && rail % PES != 0) continue; /* a level of two has one lane */
            for (unsigned holders = 1; holders < (*scheme == PFI_DUP ? 3 : 7); holders++)
                check_defect(api, &setup, log_width, rail, holders);
        }
    }
    pfi_code_destroy(code);
}
