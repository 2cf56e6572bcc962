/* Every pair of operands in every soft processing element.
 *
 * Frames would take minutes to bring each pair to each lane. So the operands are stored into their
 * probes while the decoder rests, and the results are read where they enter the memory. */
#include "base/bits.h"
#include "host/files.h"
#include "model/elements.h"
#include "tb/verify/directed/tests.h"

#include <stdlib.h>
#include <string.h>

/* Neighbouring lanes get different operands, in a pattern that repeats after this many. */
enum { PERIOD = 64, STRIDE_OF_B = 5 };

typedef struct {
    bool is_g;
    uint64_t sums;
} operation;

static const operation operations[] = {
    {false, 0}, {true, 0x5555555555555555}, {true, 0xAAAAAAAAAAAAAAAA}};

typedef struct {
    scenario *test;
    probe_set probes;
    int most; /* of the operands that are tried */
    unsigned period;
    int8_t operands[2][PERIOD], results[PERIOD];
    uint64_t *rails; /* room for one word of messages */
} element_bench;

static size_t rail_words(const element_bench *self) {
    return pfi_words((size_t)self->test->decoder->q * self->test->decoder->pes);
}

static unsigned places_of(const element_bench *self) {
    return pfi_decoder_paths(self->test->decoder);
}

static void repeat_pattern(const element_bench *self, unsigned rail, uint64_t pattern) {
    const size_t pes = self->test->decoder->pes;
    for (size_t lane = 0; lane < pes; lane += self->period)
        pfi_set_field(self->rails, rail * pes + lane, self->period, pattern);
}

static void make_rails(const element_bench *self, const int8_t *llrs) {
    const unsigned q = self->test->decoder->q;
    uint64_t messages[PERIOD / 8] = {0};
    for (unsigned lane = 0; lane < self->period; lane++)
        ((uint8_t *)messages)[lane] = (uint8_t)message_of_llr(llrs[lane], q);
    for (unsigned rail = 0; rail < q; rail++) {
        uint64_t pattern = 0;
        /* The product gathers one bit of each of eight bytes. */
        for (unsigned k = 0; 8 * k < self->period; k++)
            pattern |= ((messages[k] >> rail & 0x0101010101010101) * 0x0102040810204080 >> 56)
                       << 8 * k;
        repeat_pattern(self, rail, pattern);
    }
}

/* As `turn` goes through all values, each lane has each once. */
static void store_operand(element_bench *self, size_t which, int turn) {
    for (unsigned lane = 0; lane < self->period; lane++) {
        const int place = turn + (int)lane * (which == 0 ? 1 : STRIDE_OF_B);
        self->operands[which][lane] = (int8_t)(place % (2 * self->most + 1) - self->most);
    }
    make_rails(self, self->operands[which]);
    for (unsigned place = 0; place < places_of(self); place++)
        signal_store(self->probes.places[place].memory[which].rails, self->rails, rail_words(self));
}

static bool results_agree(element_bench *self, operation asked) {
    const pfi_decoder *decoder = self->test->decoder;
    memset(self->rails, 0, 8 * rail_words(self));
    repeat_pattern(self, 0, asked.sums);
    for (unsigned place = 0; place < places_of(self); place++)
        signal_store(self->probes.places[place].sums, self->rails, rail_words(self));
    signal_store(self->probes.is_g, &(uint64_t){asked.is_g}, 1);
    self->test->rtl.api->settle(self->test->rtl.instance);
    for (unsigned lane = 0; lane < self->period; lane++) {
        const int8_t a = self->operands[0][lane], b = self->operands[1][lane];
        self->results[lane] = (int8_t)(asked.is_g ? pfi_soft_g(a, b, pfi_bit(&asked.sums, lane),
                                                               pfi_most_llr(decoder->q))
                                                  : pfi_soft_f(a, b));
    }
    make_rails(self, self->results);
    bool agree = true;
    for (unsigned place = 0; agree && place < places_of(self); place++)
        agree = signal_begins_with(self->probes.places[place].written.rails, self->rails,
                                   (size_t)decoder->q * decoder->pes);
    return agree;
}

static message seen_in(const element_bench *self, unsigned place, uint32_t lane) {
    return rails_message(&self->probes.places[place].written, 0, self->test->decoder->pes, lane);
}

static message expected_in(const element_bench *self, uint32_t lane) {
    return message_of_llr(self->results[lane % PERIOD], self->test->decoder->q);
}

static phrase describe_lane(const element_bench *self, operation asked, unsigned place,
                            uint32_t lane) {
    const unsigned q = self->test->decoder->q;
    return phrase_of("%slane %u, %c of a = %s and b = %s%s: expected %s, seen %s",
                     pfi_is_list(self->test->decoder) ? phrase_of("place %u, ", place).text : "",
                     lane, asked.is_g ? 'g' : 'f',
                     message_name(message_of_llr(self->operands[0][lane % PERIOD], q), q).text,
                     message_name(message_of_llr(self->operands[1][lane % PERIOD], q), q).text,
                     pfi_bit(&asked.sums, lane % PERIOD) ? " with a partial sum of 1" : "",
                     message_name(expected_in(self, lane), q).text,
                     message_name(seen_in(self, place, lane), q).text);
}

/* Describes the first lane that is wrong for any operands up to `most`. With `is_wrong`, it goes on
 * to the end, and marks all such lanes there, for one place after the other. */
static phrase try_all_pairs(element_bench *self, int most, bool *is_wrong) {
    const uint32_t pes = self->test->decoder->pes;
    const int values = 2 * most + 1;
    self->most = most;
    for (int pair = 0; pair < values * values && !scenario_is_over(self->test); pair++) {
        if (pair % values == 0) store_operand(self, 0, pair / values);
        store_operand(self, 1, pair % values);
        for (const operation *asked = operations; asked < operations + PFI_COUNT(operations);
             asked++) {
            if (results_agree(self, *asked)) continue;
            for (uint32_t k = 0; k < places_of(self) * pes; k++) {
                if (seen_in(self, k / pes, k % pes) == expected_in(self, k % pes)) continue;
                if (is_wrong == NULL) return describe_lane(self, *asked, k / pes, k % pes);
                is_wrong[k] = true;
            }
        }
    }
    return (phrase){""};
}

/* An edit may put a register between the probes, or store messages in another form. Then no lane
 * gets even -1, 0 and +1 right. A bug that does the same cannot hide from the ports. */
static bool probes_serve(element_bench *self) {
    const uint32_t lanes = places_of(self) * self->test->decoder->pes;
    bool *is_wrong = must_allocate(lanes, sizeof *is_wrong);
    try_all_pairs(self, 1, is_wrong);
    const bool one_is_right = memchr(is_wrong, false, lanes) != NULL;
    free(is_wrong);
    return one_is_right;
}

void test_operand_pairs(scenario *self) {
    element_bench elements = {self, probes_find(&self->rtl),
                              .period = (unsigned)pfi_min(self->decoder->pes, PERIOD)};
    elements.rails = must_allocate(rail_words(&elements), sizeof *elements.rails);
    /* A list that rests is ready to copy a short block, for which it ignores one operand. */
    scenario_load_set(self, scenario_short_set(self));
    scenario_step(self, "operands written directly to the inputs of the processing elements");
    if (probes_serve(&elements)) {
        const phrase wrong = try_all_pairs(&elements, pfi_most_llr(self->decoder->q), NULL);
        self->found.names_its_cause = wrong.text[0] != '\0';
        if (self->found.names_its_cause)
            difference_add(&self->found,
                           "a processing element is wrong\n  first write that differs: %.300s",
                           wrong.text);
    } else {
        self->found.left_out = "every pair of operands in every processing element";
    }
    free(elements.rails);
}
