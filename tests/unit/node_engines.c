/* The bounds and the three engines under the fast schedule, against enumeration. */
#include "analysis/bounds.h"
#include "analysis/odds.h"
#include "code/construct.h"
#include "model/model.h"
#include "simulation/rare.h"
#include "simulation/rare_nodes.h"
#include "tests/support/node_references.h"

enum { FAST_FRAMES = 400000, FRAMES = 40000 };

static pfi_bounds system_bounds(const pfi_system *system) {
    pfi_bounds bounds;
    cr_assert(pfi_system_bounds(system, &bounds, NULL));
    return bounds;
}

static pfi_counts run(pfi_trial_engine *engine, uint64_t frames) {
    pfi_run_state state = {0};
    pfi_error error;
    cr_assert(pfi_run_trials(engine, &(pfi_run_plan){.max_trials = frames}, &state, &error), "%s",
              error.message);
    pfi_engine_close(engine);
    return state.tally;
}

static pfi_counts run_fast(const pfi_system *system, uint64_t frames) {
    pfi_trial_engine engine;
    cr_assert(pfi_fast_engine(&engine, system, 3, PFI_KERNEL_BEST, NULL));
    return run(&engine, frames);
}

static pfi_counts run_rare(const pfi_system *system, uint64_t frames) {
    pfi_trial_engine engine;
    cr_assert(pfi_rare_engine(&engine, system, 3, NULL));
    return run(&engine, frames);
}

/* The system must have one delta at all levels. */
static pfi_counts run_model(const pfi_system *system, uint64_t frames) {
    pfi_trial_engine engine;
    cr_assert(pfi_model_engine(&engine, system, pfi_threshold(system->level_deltas[1]), 3, NULL));
    return run(&engine, frames);
}

/* What `verify --stimulus rare` counts, with the model in the place of the RTL. */
static pfi_counts count_hits(const pfi_system *system, uint64_t frames) {
    pfi_rare *sampler = pfi_rare_create(system, NULL);
    pfi_golden *model = pfi_golden_create(&system->decoder, system->link.code, NULL);
    pfi_input *frame = pfi_input_create(&system->decoder, NULL);
    pfi_counts tally = {.trials = frames};
    for (uint64_t index = 0; index < frames; index++) {
        pfi_rare_draw_frame(sampler, 3, index, frame);
        const pfi_decoding result = pfi_golden_decode(model, frame);
        uint32_t right = 0;
        while (right < result.decoded &&
               pfi_bit(result.bits, right) == pfi_bit(frame->message, right))
            right++;
        if (right == pfi_code_info_bits(system->link.code)) cr_assert_fail("a frame did not fail");
        if (!pfi_rare_is_hit(sampler, right)) continue;
        tally.weight += PFI_WEIGHT_ONE;
        tally.bit_errors += pfi_input_wrong_bits(frame, result.bits, result.decoded);
    }
    pfi_input_destroy(frame);
    pfi_golden_destroy(model);
    pfi_rare_destroy(sampler);
    return tally;
}

/* By Hoeffding's bound, at the level FALSE_ALARM. */
static double reach_of(const pfi_counts *tally, pfi_estimator estimator, const pfi_bounds *bounds) {
    return (estimator == PFI_COUNT_ERASED ? 1 : bounds->ub_union) *
           sqrt(log(2 / FALSE_ALARM) / (2.0 * (double)tally->trials));
}

static void assert_all_find(const pfi_system *system, error_rates exact, const char *name) {
    const pfi_bounds bounds = system_bounds(system);
    cr_assert(bounds.lb <= exact.fer * (1 + 1e-9) && exact.fer <= bounds.ub * (1 + 1e-9),
              "%s: %g is not in [%g, %g]", name, exact.fer, bounds.lb, bounds.ub);
    const struct {
        pfi_counts tally;
        pfi_estimator estimator;
    } runs[] = {{run_fast(system, FAST_FRAMES), PFI_COUNT_ERASED},
                {run_model(system, FRAMES), PFI_COUNT_ERASED},
                {run_rare(system, FRAMES), PFI_MEAN_WEIGHT},
                {count_hits(system, FRAMES), PFI_COUNT_HITS}};
    for (size_t k = 0; k < PFI_COUNT(runs); k++) {
        const pfi_counts *tally = &runs[k].tally;
        const pfi_estimate seen = pfi_failure_rate(tally, runs[k].estimator, &bounds, FALSE_ALARM);
        cr_assert(seen.low <= exact.fer && exact.fer <= seen.high * (1 + 1e-9),
                  "%s, run %zu: FER %g, expected %g", name, k, seen.fer, exact.fer);
        if (!pfi_is_soft(&system->decoder)) continue;
        const uint32_t info_bits = pfi_code_info_bits(system->link.code);
        const double ber = pfi_bit_error_rate(tally, runs[k].estimator, &bounds, info_bits).ber;
        cr_assert_leq(fabs(ber - exact.ber), reach_of(tally, runs[k].estimator, &bounds),
                      "%s, run %zu: BER %g, expected %g", name, k, ber, exact.ber);
    }
}

static const struct {
    const char *code;
    uint32_t pes;
    double p, delta;
} erasure_cases[] = {{"0000000101111111", 8, 0.2, 0.0625},  {"0000000101111111", 4, 0.2, 0.03125},
                     {"0000001011111111", 8, 0, 0.015625},  {"0001011100111111", 4, 0.1, 0.03125},
                     {"0000000100010111", 2, 0.4, 0.03125}, {"01100111", 1, 0.1, 0.0625}};

Test(node_engines, all_have_the_erasure_rate_of_enumeration) {
    for (size_t k = 0; k < PFI_COUNT(erasure_cases); k++) {
        pfi_code *code = code_of(erasure_cases[k].code);
        const pfi_point point = make_point(pfi_code_length(code), erasure_cases[k].p,
                                           erasure_cases[k].delta, 0, PFI_IDEAL);
        const pfi_system system = with_nodes(NULL, &point, code, erasure_cases[k].pes);
        const double exact = exact_loss(code, &point, system.decoder.pes, *pfi_code_mask(code));
        assert_all_find(&system, (error_rates){exact, 0}, erasure_cases[k].code);
        pfi_code_destroy(code);
    }
}

/* P(i and j) is P(i) + P(j) - P(i or j). */
Test(node_engines, leaves_pairs_and_the_rate_loss_are_those_of_enumeration) {
    const char *const masks[] = {"00010111", "00101111", "01110011", "00000001"};
    for (size_t k = 0; k < 2 * PFI_COUNT(masks); k++) {
        pfi_code *code = code_of(masks[k / 2]);
        const uint32_t pes = 2U << k % 2, *info = pfi_code_info_set(code);
        const pfi_point point = make_point(8, 0.3, 0.1, k % 3, PFI_TMR);
        const pfi_system system = with_nodes(NULL, &point, code, pes);
        double z[8], mean = 0, pair_bound = 0;
        cr_assert(pfi_system_channels(&system, 0, z, NULL, NULL));
        for (uint32_t leaf = 0; leaf < 8; leaf++) {
            const double exact = exact_loss(code, &point, pes, 1U << leaf);
            assert_close(z[leaf], exact, 1e-12);
            mean += exact / 8;
        }
        for (uint32_t i = 0; i < pfi_code_info_bits(code); i++) {
            pair_bound += z[info[i]];
            for (uint32_t j = 0; j < i; j++)
                pair_bound -= z[info[i]] + z[info[j]] -
                              exact_loss(code, &point, pes, 1U << info[i] | 1U << info[j]);
        }
        assert_close(system_bounds(&system).lb_pairs, pair_bound, 1e-9);
        assert_close(pfi_system_rate_loss(&system), mean - 0.3, 1e-9);
        pfi_code_destroy(code);
    }
}

/* Narrow messages and many faults, so that ties are common. */
Test(node_engines, all_have_the_soft_rates_of_enumeration) {
    const struct {
        const char *code;
        pfi_soft soft;
        double p, delta;
    } cases[] = {{"00010111", bsc(3, 3, 2), 0.1, 0.125},   {"01111111", awgn(3, 3, 2, 1), 0, 0},
                 {"00000111", awgn(0, 3, 2, 1), 0, 0.25},  {"00001111", bsc(3, 2, 1), 0.02, 0.25},
                 {"01110000", bsc(3, 2, 1), 0.04, 0.0625}, {"1011", awgn(2, 3, 3, 1.5), 0, 0.125},
                 {"0111", awgn(2, 3, 3, 1.5), 0, 0.25}};
    for (size_t k = 0; k < PFI_COUNT(cases); k++) {
        pfi_code *code = code_of(cases[k].code);
        const uint32_t length = pfi_code_length(code), info_bits = pfi_code_info_bits(code);
        const pfi_point point = make_point(length, cases[k].p, cases[k].delta, 0, PFI_IDEAL);
        const pfi_system system = with_nodes(&cases[k].soft, &point, code, length / 2);
        const exact_node_rates exact =
            enumerate_soft_nodes(&cases[k].soft, code, &point, length / 2);
        double e[8];
        cr_assert(pfi_system_channels(&system, info_bits, e, NULL, NULL));
        for (const uint32_t *leaf = pfi_code_info_set(code);
             leaf < pfi_code_info_set(code) + info_bits; leaf++)
            assert_close(e[*leaf], exact.leaves[*leaf], 1e-9);
        assert_all_find(&system, exact.rates, cases[k].code);
        pfi_code_destroy(code);
    }
}

/* Nodes of 8 and 16 are beyond enumeration. */
Test(node_engines, rare_agrees_with_fast_at_wide_nodes) {
    const struct {
        pfi_code *code;
        pfi_soft soft;
        double p, delta;
    } cases[] = {{code_of("01111111111111111111111111111111"), bsc(3, 2, 1), 0.01, 0.03},
                 {code_of("00000000000000010111111111111111"), awgn(1, 3, 3, 1.5), 0, 0.05},
                 {pfi_code_construct_5g(256, 170, NULL), awgn(3, 3, 3, 1.5), 0, 2e-3}};
    for (size_t k = 0; k < PFI_COUNT(cases); k++) {
        const pfi_point point =
            make_point(pfi_code_length(cases[k].code), cases[k].p, cases[k].delta, 0, PFI_IDEAL);
        const pfi_system system = with_nodes(&cases[k].soft, &point, cases[k].code, 16);
        const pfi_bounds bounds = system_bounds(&system);
        const pfi_counts fast = run_fast(&system, FAST_FRAMES),
                         rare = run_rare(&system, FRAMES / 2),
                         hits = count_hits(&system, FRAMES / 2);
        const pfi_estimate counted =
                               pfi_failure_rate(&fast, PFI_COUNT_ERASED, &bounds, FALSE_ALARM),
                           drawn[] = {
                               pfi_failure_rate(&rare, PFI_MEAN_WEIGHT, &bounds, FALSE_ALARM),
                               pfi_failure_rate(&hits, PFI_COUNT_HITS, &bounds, FALSE_ALARM)};
        for (size_t j = 0; j < 2; j++) {
            cr_assert(drawn[j].low <= counted.high && counted.low <= drawn[j].high,
                      "case %zu: %g and %g", k, drawn[j].fer, counted.fer);
            cr_assert_lt(drawn[j].high / drawn[j].low, 1.12);
        }
        pfi_code_destroy(cases[k].code);
    }
}

/* Whether the textbook errs on these four messages, which are relative to the bits sent. */
static bool textbook_errs(node_textbook *textbook, const int *llrs, unsigned bits) {
    int channel[4];
    for (unsigned j = 0; j < 4; j++) {
        channel[j] = llrs[j];
        for (unsigned leaf = j; leaf < 4; leaf++)
            channel[j] *= (bits >> leaf & 1) && (leaf & j) == j ? -1 : 1;
    }
    node_textbook_decode(textbook, channel);
    return (unsigned)(textbook->bits[0] * 2 + textbook->bits[1] * 4 + textbook->bits[2] * 8) !=
           bits;
}

/* A bias here would move the FER too little for the tests above to see. */
Test(node_engines, a_redrawn_node_errs_in_every_way_equally_often) {
    pfi_code *code = code_of("0111");
    node_textbook textbook = {code, 4, .limit = 3};
    pfi_random random = seeded(303);
    /* One case for each place of the -1, each place of the 2, and each message. */
    uint64_t counts[4][4][8] = {0};
    for (unsigned k = 0; k < FRAMES; k++) {
        int8_t llrs[4] = {1, -1, 1, 2};
        const uint64_t bits = pfi_node_redraw((pfi_node){0, 4, PFI_PARITY}, llrs, 6, 3, &random);
        unsigned wrong = 0, strong = 0;
        for (unsigned j = 0; j < 4; j++) {
            if (llrs[j] == -1) wrong = j;
            if (llrs[j] == 2) strong = j;
        }
        counts[wrong][strong][bits / 2]++;
    }
    for (unsigned k = 0; k < 4 * 4 * 8; k++) {
        const unsigned wrong = k / 32, strong = k / 8 % 4, message = k % 8;
        int llrs[4] = {1, 1, 1, 1};
        llrs[wrong] = -1;
        llrs[strong] = 2;
        /* Of the 12 orders, the 4 that have the -1 before both 1s are corrected. */
        if (wrong != strong && textbook_errs(&textbook, llrs, 2 * message))
            assert_binomial(counts[wrong][strong][message], FRAMES, 1.0 / (8 * 8), "a way to err");
        else cr_assert_eq(counts[wrong][strong][message], 0);
    }
    pfi_code_destroy(code);
}

Test(node_engines, a_code_is_constructed_as_for_skip) {
    const pfi_point point = make_point(256, 0.3, 0.01, 0, PFI_IDEAL);
    pfi_code *code = make_code(&point, 100);
    const pfi_system system = with_nodes(NULL, &point, code, 16);
    pfi_code *again = pfi_system_construct(&system, 100, NULL);
    cr_assert_arr_eq(pfi_code_mask(again), pfi_code_mask(code), 256 / 8);
    pfi_code_destroy(again);
    pfi_code_destroy(code);
}
