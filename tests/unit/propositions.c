/* What the paper proves about Z. */
#include "tests/support/support.h"

enum { LENGTH = 256 };

static void channels(double p, double delta, unsigned protect, double *z) {
    const pfi_point point = make_point(LENGTH, p, delta, protect, PFI_IDEAL);
    cr_assert(pfi_channel_erasures(&point, z, NULL, NULL));
}

Test(propositions, z_is_at_least_delta_and_grows_with_p_and_delta) {
    pfi_random random = seeded(2);
    double z[LENGTH], worse_channel[LENGTH], worse_decoder[LENGTH];
    for (unsigned round = 0; round < 50; round++) {
        const double p = 0.9 * pfi_random_uniform(&random),
                     delta = pow(10, -1 - 8 * pfi_random_uniform(&random));
        channels(p, delta, 0, z);
        channels(p + 0.01, delta, 0, worse_channel);
        channels(p, 1.5 * delta, 0, worse_decoder);
        for (size_t k = 0; k < LENGTH; k++) {
            cr_assert_geq(z[k], delta);
            cr_assert_geq(worse_channel[k], z[k] * (1 - 1e-15));
            cr_assert_geq(worse_decoder[k], z[k] * (1 - 1e-15));
        }
        cr_assert_gt(worse_decoder[LENGTH - 1], z[LENGTH - 1]);
    }
}

Test(propositions, the_best_channel_settles_at_the_fixed_point) {
    double z[LENGTH];
    channels(0.3, 1e-3, 0, z);
    assert_close(z[LENGTH - 1], 1e-3 / (1 - 1e-3), 1e-12);
    channels(0.2 / 0.8, 0.2, 0, z);
    assert_close(z[LENGTH - 1], 0.2 / 0.8, 1e-12);
}

/* Protecting n levels of 8 leaves 8 - n faulty ones, and level 0 never counts. */
Test(propositions, the_mean_of_z_and_the_rate_loss) {
    double z[LENGTH];
    for (unsigned protect = 0; protect <= 9; protect++) {
        const double intact = pow(1 - 0.01, protect > 8 ? 0 : 8 - protect);
        const pfi_point point = make_point(LENGTH, 0.3, 0.01, protect, PFI_IDEAL);
        channels(0.3, 0.01, protect, z);
        double mean = 0;
        for (size_t k = 0; k < LENGTH; k++) mean += z[k] / LENGTH;
        assert_close(mean, 1 - 0.7 * intact, 1e-12);
        assert_close(pfi_rate_loss(&point), 0.7 * (1 - intact), 1e-12);
    }
    const pfi_point tiny = make_point(1024, 0.5, 1e-30, 0, PFI_IDEAL);
    assert_close(pfi_rate_loss(&tiny), 5e-30, 1e-12);
    assert_close(pfi_protected_fraction(1024, 5), 31.0 / 2047, 1e-15);
    assert_close(pfi_protected_fraction(1024, 11), 1, 0);
}

static pfi_length_choice choose(double rate, double p, double delta, uint32_t max_length) {
    pfi_length_choice choice;
    const pfi_length_search search = {rate, p, delta, 0, PFI_IDEAL, max_length, 1000000, 1, 2};
    cr_assert(pfi_choose_length(&search, &choice, NULL));
    return choice;
}

static uint32_t winner(const pfi_length_choice *choice) {
    cr_assert_eq(choice->contenders, 1);
    unsigned k = 0;
    while (!choice->candidates[k].contender) k++;
    return choice->candidates[k].length;
}

Test(propositions, uncoded_is_best_when_p_is_below_delta) {
    for (unsigned eighths = 1; eighths <= 8; eighths++) {
        const pfi_length_choice choice = choose(eighths / 8.0, 9e-4, 1e-3, 512);
        cr_assert_eq(winner(&choice), 1);
    }
}

Test(blocklength, gives_the_papers_lengths) {
    for (unsigned k = 0; k < 3; k++) {
        const pfi_length_choice mild = choose(0.125 + k * 0.0625, 0.5, 1e-6, 4096),
                                harsh = choose(0.125 + k * 0.0625, 0.5, 1e-4, 4096);
        cr_assert_eq(winner(&mild), 128U << k);
        cr_assert_eq(winner(&harsh), 32U << k);
        cr_assert_not(mild.simulated || harsh.simulated);
    }
}

Test(blocklength, agrees_with_enumeration_also_where_it_must_simulate) {
    unsigned simulated = 0;
    for (unsigned step = 0; step < 60; step++) {
        const double p = 0.15 + 0.005 * step;
        const pfi_length_choice choice = choose(0.6, p, 1e-3, 16);
        double least = 1;
        unsigned best = 0;
        for (unsigned k = 0; k < choice.count; k++) {
            const pfi_point point = make_point(1U << k, p, 1e-3, 0, PFI_IDEAL);
            pfi_code *code = make_code(&point, choice.candidates[k].info_bits);
            const double fer = exact_fer(code, &point);
            if (fer < least) best = k;
            least = fmin(least, fer);
            pfi_code_destroy(code);
        }
        cr_assert(choice.candidates[best].contender, "p = %g", p);
        for (unsigned k = 0; k < choice.count; k++) {
            if (choice.candidates[k].bounds.lb > choice.candidates[best].bounds.ub * 1.1)
                cr_assert_eq(choice.candidates[k].frames, 0);
        }
        simulated += choice.simulated && choice.contenders == 1;
    }
    cr_assert_gt(simulated, 0);
}

Test(blocklength, a_tie_stays_undecided) { cr_assert_eq(choose(0.5, 0, 0, 8).contenders, 4); }
