/* Information sets: unusual ones, and when a new one takes effect. */
#include "base/bits.h"
#include "tb/verify/directed/tests.h"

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

static const pfi_code *make_set(scenario *self, set_kind kind) {
    const uint32_t length = self->decoder->length;
    for (uint32_t k = 0; k < length; k++) {
        const uint64_t word = pfi_random_word(&self->random);
        /* WORD_EDGES is the quickest succession of leaves that polar_info_set must keep up with. */
        const bool by_kind[SET_KINDS] = {word % 2 == 0,
                                         k == 0,
                                         k == length - 1,
                                         false,
                                         true,
                                         word % 40 == 0,
                                         k % 64 >= 30 && k % 64 <= 32};
        scenario_add_leaves(self, k, by_kind[kind]);
    }
    return scenario_make_set(self);
}

void test_unusual_sets(scenario *self) {
    static const char *const names[SET_KINDS] = {"a random information set",
                                                 "an information set of only bit 0",
                                                 "an information set of only bit N-1",
                                                 "an empty information set",
                                                 "an information set of all N bits",
                                                 "a sparse information set",
                                                 "information bits at the edges of words"};
    for (set_kind kind = RANDOM_SET; kind < SET_KINDS; kind++) {
        scenario_step(self, "%s", names[kind]);
        scenario_load_set(self, make_set(self, kind));
        scenario_seed(self, 0);
        scenario_run_one(self, 0, &smooth);
        scenario_run_train(self, kind % 2 == 0 ? &rough : &smooth);
    }
    scenario_seed(self, 0);
    for (uint32_t bit = 0; bit < pfi_min(self->decoder->length, 32); bit++) {
        scenario_step(self, "an information set with only bit %u of one word", bit);
        const uint32_t word = scenario_pick(self, info_beats(self->decoder->length));
        scenario_load_set(self, scenario_set_of(self, 32 * word + bit, 1));
        scenario_run_one(self, 0, &smooth);
    }
}

/* Each set is on offer while the frame before it is still being decoded. */
void test_new_set(scenario *self) {
    const pfi_code *const sets[] = {self->code, make_set(self, RANDOM_SET)};
    scenario_step(self, "two information sets in turn");
    scenario_seed(self, scenario_mild_delta(self));
    for (unsigned round = 0; round < 2; round++) {
        transfer train[SCENARIO_FRAMES];
        for (size_t slot = 0; slot < SCENARIO_FRAMES; slot++) {
            train[slot] = scenario_draw_for(self, slot, sets[slot % 2], 0);
            train[slot].new_set = sets[slot % 2];
        }
        scenario_run(self, train, SCENARIO_FRAMES, round == 0 ? &smooth : &rough);
    }
}

/* One set holds the other, so the frames are codewords of both, and their length tells which set
 * was used. `lag` is from the frame's first offer to the set's. */
static void race(scenario *self, const pfi_code *const *sets, int64_t lag, bool behind_a_frame,
                 const traffic *how) {
    scenario_step(self, "an information set offered %d cycles after a frame%s", (int)lag,
                  behind_a_frame ? ", behind another frame" : "");
    transfer train[] = {scenario_draw_for(self, 0, sets[0], 0),
                        scenario_draw_for(self, 1, sets[0], 0),
                        scenario_draw_for(self, 2, sets[0], 0)};
    train[1].new_set = sets[self->code == sets[0]];
    train[1].race = true;
    train[1].set_delay = lag > 0 ? (uint64_t)lag : 0;
    train[1].frame_delay = lag < 0 ? (uint64_t)-lag : 0;
    scenario_run(self, train + !behind_a_frame, PFI_COUNT(train) - !behind_a_frame, how);
}

void test_set_and_frame(scenario *self) {
    const uint32_t length = self->decoder->length;
    const pfi_code *const sets[] = {scenario_set_of(self, length / 2, 1), scenario_short_set(self)};
    /* The length also tells if a list has the mask of one with the configuration of the other. */
    scenario_configure(self, sets[1], (pfi_configuration){.crc = PFI_CRC_6});
    scenario_load_set(self, sets[0]);
    transfer measured = scenario_draw(self, 0, 0);
    scenario_run(self, &measured, 1, &smooth);
    const int64_t beats = input_beats(self->decoder),
                  set_beats = beats_of_set(self->decoder, length),
                  decoding = (int64_t)(measured.last_out_cycle - measured.last_in_cycle);
    /* The set's first or last beat meets the frame's first or last. */
    const int64_t meetings[] = {0, beats - 1, 1 - set_beats, beats - set_beats};
    for (int64_t shift = -3; shift <= 3; shift++) {
        for (size_t k = 0; k < PFI_COUNT(meetings); k++)
            race(self, sets, meetings[k] + shift, false, &smooth);
        race(self, sets, shift, true, shift % 2 == 0 ? &smooth : &rough);
        /* The frame is whole while the set still lacks a beat. */
        race(self, sets, shift, false, &(traffic){.last_beat_gap = 8});
        /* The frame's last beat meets the end of the frame before, for which the set waits. */
        scenario_load_set(self, sets[0]);
        race(self, sets, beats - decoding + shift, true, &smooth);
    }
}
