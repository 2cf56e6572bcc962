#include "tb/directed.h"

#include "base/bits.h"
#include "host/files.h"
#include "model/injector.h"
#include "tb/scenario.h"

#include <stdlib.h>

/* Frames of up to this many cycles are reset at every one; longer ones at a sample. */
enum { EVERY_RESET_CYCLES = 256, SAMPLED_RESETS = 16 };

static const traffic smooth = {0};
static const traffic rough = {.gaps = 0.4, .back_pressure = 0.6};

/* About one fault in a frame, so that most frames get far. */
static double mild_delta(const scenario *own) {
    return 1.0 / (own->setup->design.length * pfi_log2(own->setup->design.length));
}

/* Frames back to back, with the lanes running on. The first has no erasures, to give every bit. */
static void run_train(scenario *own, const char *step, const traffic *how) {
    transfer train[SCENARIO_FRAMES];
    own->step = step;
    for (size_t slot = 0; slot < SCENARIO_FRAMES; slot++)
        train[slot] = scenario_draw(own, slot, slot == 0 ? 0 : own->setup->p);
    scenario_seed(own, mild_delta(own), 0);
    scenario_run(own, train, SCENARIO_FRAMES, how);
}

static void run_one(scenario *own, const char *step, double p, const traffic *how) {
    transfer one = scenario_draw(own, 0, p);
    own->step = step;
    scenario_run(own, &one, 1, how);
}

static void back_to_back(scenario *own) {
    run_train(own, "without stalls", &smooth);
    run_train(own, "with random stalls", &rough);
}

static void sink_waits(scenario *own) {
    run_train(own, "TREADY only after TVALID", &(traffic){.sink_waits = true});
}
static void last_beat_stall(scenario *own) {
    run_train(own, "300 cycles on each last beat", &(traffic){.last_beat_stall = 300});
}

static void stalled_output(scenario *own) {
    run_train(own, "the sink opens late",
              &(traffic){.sink_closed = 100 + 8 * (uint64_t)own->setup->design.length});
}

static void good_after_erased(scenario *own) {
    own->step = "erased, good, partly erased, good";
    for (unsigned round = 0; round < 2; round++) {
        transfer train[] = {scenario_draw(own, 0, 1), scenario_draw(own, 1, 0),
                            scenario_draw(own, 2, 0.7), scenario_draw(own, 3, 0)};
        scenario_run(own, train, PFI_COUNT(train), round == 0 ? &smooth : &rough);
    }
}

static void misplace_tlast(scenario *own, const char *step, uint32_t first, uint32_t second) {
    own->step = step;
    for (unsigned round = 0; round < 2; round++) {
        transfer train[] = {scenario_draw(own, 0, 0), scenario_draw(own, 1, 0),
                            scenario_draw(own, 2, 0), scenario_draw(own, 3, 0)};
        train[0].wrong_beats = first;
        train[2].wrong_beats = second;
        scenario_run(own, train, PFI_COUNT(train), round == 0 ? &smooth : &rough);
    }
}

static void early_tlast(scenario *own) {
    misplace_tlast(own, "on the first beat, and one beat early", 1,
                   input_beats(&own->setup->design) - 1);
}

static void late_tlast(scenario *own) {
    const uint32_t beats = input_beats(&own->setup->design);
    misplace_tlast(own, "one beat late, and a whole frame late", beats + 1, 2 * beats);
}

/* The lanes are not seeded, so this checks their default seeds too. */
static void reset_anywhere(scenario *own) {
    const pfi_design *design = &own->setup->design;
    const transfer measured = scenario_draw(own, 0, 0);
    const uint64_t cycles = info_beats(design->length) + input_beats(design) +
                            pfi_model_decode(own->model, measured.frame).cycles + 8;
    const bool every = cycles <= EVERY_RESET_CYCLES;
    own->threshold = *own->rtl.ports.threshold = pfi_threshold(mild_delta(own));
    own->step = "the first frame after a reset";
    for (uint64_t round = 0; round < (every ? cycles : SAMPLED_RESETS) && !scenario_is_over(own);
         round++) {
        transfer cut[] = {scenario_draw(own, 0, 0), scenario_draw(own, 1, 0)};
        cut[0].new_set = own->code;
        const uint64_t when = 1 + (every ? round : pfi_random_word(&own->random) % cycles);
        if (bench_run(&own->rtl, cut, PFI_COUNT(cut), NULL,
                      &(traffic){.sink_waits = true, .abandon_after = when}))
            bench_reset(&own->rtl);
        transfer next = scenario_draw(own, 0, own->setup->p / 2);
        next.new_set = own->code;
        next.set_comes_late = round % 2 == 0;
        scenario_run(own, &next, 1, &smooth);
    }
}

typedef enum {
    RANDOM_SET,
    ONLY_FIRST,
    ONLY_LAST,
    EMPTY_SET,
    FULL_SET,
    SPARSE_SET,
    WORD_EDGES,
    SET_KINDS
} set_kind;

static pfi_code *make_set(scenario *own, set_kind kind) {
    const uint32_t length = own->setup->design.length;
    uint64_t *mask = must_allocate(pfi_words(length), sizeof *mask);
    for (uint32_t k = 0; k < length; k++) {
        const uint64_t word = pfi_random_word(&own->random);
        /* WORD_EDGES is the quickest succession of leaves that polar_info_set must keep up with. */
        const bool by_kind[SET_KINDS] = {word % 2 == 0,
                                         k == 0,
                                         k == length - 1,
                                         false,
                                         true,
                                         word % 40 == 0,
                                         k % 64 >= 30 && k % 64 <= 32};
        pfi_set_bit(mask, k, by_kind[kind]);
    }
    pfi_code *code = pfi_code_from_mask(length, mask, &own->error);
    free(mask);
    return code;
}

static void unusual_sets(scenario *own) {
    static const char *const names[SET_KINDS] = {"a random set",
                                                 "only bit 0",
                                                 "only bit N-1",
                                                 "the empty set",
                                                 "all bits",
                                                 "a sparse set",
                                                 "bits at the edges of words"};
    for (set_kind kind = RANDOM_SET; kind < SET_KINDS && !scenario_is_over(own); kind++) {
        pfi_code *code = make_set(own, kind);
        if (code == NULL) return;
        scenario_expect_code(own, code);
        bench_load_set(&own->rtl, code);
        scenario_seed(own, 0, 0);
        run_one(own, names[kind], 0, &smooth);
        run_train(own, names[kind], kind % 2 == 0 ? &rough : &smooth);
        scenario_expect_code(own, own->setup->code);
        pfi_code_destroy(code);
    }
}

/* Each set is on offer while the frame before it is still being decoded. */
static void new_set_between_frames(scenario *own) {
    pfi_code *other = make_set(own, RANDOM_SET);
    const pfi_code *sets[SCENARIO_FRAMES] = {own->code, other, own->code, other};
    own->step = "two sets in turn";
    for (unsigned round = 0; round < 2 && other != NULL; round++) {
        transfer train[SCENARIO_FRAMES];
        for (size_t slot = 0; slot < SCENARIO_FRAMES; slot++) {
            scenario_expect_code(own, sets[slot]);
            train[slot] = scenario_draw(own, slot, 0);
            train[slot].new_set = sets[slot];
        }
        scenario_run(own, train, SCENARIO_FRAMES, round == 0 ? &smooth : &rough);
    }
    scenario_expect_code(own, own->setup->code);
    pfi_code_destroy(other);
}

/* Only symbols that contradict each other make g add +1 and -1. */
static void no_codeword(scenario *own) {
    own->step = "random symbols";
    for (unsigned round = 0; round < 8; round++) {
        transfer one = scenario_draw(own, 0, 0.05 * round);
        for (size_t word = 0; word < pfi_words(own->setup->design.length); word++) {
            own->frames[0]->values[word] ^= pfi_random_bits(
                &own->random, round % 2 == 0 ? 0.5 : 0.02, pfi_ones(own->setup->design.length));
        }
        own->is_codeword[0] = false;
        scenario_run(own, &one, 1, &smooth);
    }
}

static void heavy_faults(scenario *own) {
    static const double deltas[] = {0.01, 0.03, 0.1, 0.3, 0.7, 1};
    for (size_t k = 0; k < PFI_COUNT(deltas); k++) {
        scenario_draw(own, 0, 0);
        scenario_seed(own, deltas[k], 0);
        for (unsigned round = 0; round < 4; round++)
            run_one(own, "delta from 0.01 to 1", 0, &smooth);
    }
}

static void edge_seeds(scenario *own) {
    const uint64_t seed = pfi_random_word(&own->random), first_draw = pfi_lane_step(seed) >> 32;
    for (unsigned round = 0; round < 3; round++) {
        for (uint32_t lane = 0; lane < pfi_design_lanes(&own->setup->design); lane++)
            own->frames[0]->seeds[lane] = round == 0 ? 0 : seed;
        scenario_seed(own, round == 0 ? 0.25 : pfi_threshold_delta(first_draw + round - 1), 0);
        run_one(own, round == 0 ? "seed 0" : "a draw at the threshold, and just below it", 0,
                &smooth);
    }
}

/* Most rounds strike one copy of every protected element, which must change nothing. */
static void forced_faults(scenario *own) {
    const pfi_design *design = &own->setup->design;
    const unsigned levels = pfi_log2(design->length);
    own->step = "random sites";
    for (unsigned round = 0; round < 12; round++) {
        transfer one = scenario_draw(own, 0, round % 2 == 0 ? 0 : own->setup->p / 2);
        for (unsigned level = 1; level <= levels; level++) {
            const unsigned copies = pfi_design_copies(design, level);
            for (uint32_t position = 0; position < design->length; position++) {
                const uint64_t word = pfi_random_word(&own->random);
                const bool everywhere = level + design->protect > levels && round % 3 != 0;
                const bool all_copies = (word >> 8) % (design->length * (uint64_t)levels) < 2;
                for (unsigned copy = 0; copy < copies; copy++) {
                    if ((everywhere && copy == word % copies) ||
                        (all_copies && (copy < 2 || round % 2 == 0))) {
                        pfi_frame_force(own->frames[0], level, position, copy, &own->error);
                    }
                }
            }
        }
        bench_clear(&own->rtl);
        scenario_run(own, &one, 1, round % 4 == 3 ? &rough : &smooth);
    }
}

static const struct {
    const char *name;
    void (*run)(scenario *own);
} tests[] = {
    {"back-to-back", back_to_back},
    {"sink-waits", sink_waits},
    {"last-beat-stall", last_beat_stall},
    {"stalled-output", stalled_output},
    {"good-after-erased", good_after_erased},
    {"early-tlast", early_tlast},
    {"late-tlast", late_tlast},
    {"reset", reset_anywhere},
    {"new-set", new_set_between_frames},
    {"unusual-sets", unusual_sets},
    {"no-codeword", no_codeword},
    {"heavy-faults", heavy_faults},
    {"edge-seeds", edge_seeds},
    {"forced-faults", forced_faults},
};

const char *directed_name(size_t test) { return test < PFI_COUNT(tests) ? tests[test].name : NULL; }

bool directed_run(size_t test, const shim_api *api, const stimulus_setup *setup, const char *trace,
                  difference *found, pfi_error *error) {
    scenario own;
    if (scenario_open(&own, api, setup, test, trace)) tests[test].run(&own);
    if (!scenario_is_over(&own)) {
        bench_finish(&own.rtl);
        snprintf(own.found.text, sizeof own.found.text, "%s", own.rtl.failure);
    }
    *found = own.found;
    if (own.error.status != PFI_OK) *error = own.error;
    scenario_close(&own);
    return own.error.status == PFI_OK;
}
