/* Every element of every level is read, with each value and with each choice of its copies erased.
 *
 * A real code would hide a lost message behind its redundancy, so each frame has a set of one leaf,
 * chosen to leave none. One step reads the node, and the other operand of each pair is neutral: +1
 * for f and erased for g. The step's results are then the reads themselves. Where those should
 * survive, only f steps follow, and the leaf is erased if any is lost. Where they should be lost,
 * only g steps follow, and the leaf is decoded if any survives. So one frame tries every lane. */
#include "code/nodes.h"
#include "host/files.h"
#include "tb/verify/directed/tests.h"
#include "tb/verify/message.h"

#include <stdlib.h>

/* The element of one pair that is tried. */
typedef struct {
    bool is_b, minus;
    uint8_t struck; /* bit c: copy c is erased. At level 0, the symbol is */
} tried_read;

typedef struct {
    unsigned level;
    uint32_t width, node; /* its first leaf */
    uint32_t pairs;       /* the root has one, without an operand b */
    bool is_g, lost;
    tried_read *reads;
} trial;

static unsigned copies_at(const pfi_decoder *decoder, unsigned level) {
    return level == 0 ? 1 : pfi_decoder_copies(decoder, level);
}

/* What the scheme says, which is not asked of the model. */
static bool is_lost(const pfi_decoder *decoder, unsigned level, unsigned struck) {
    const unsigned copies = copies_at(decoder, level), erased = pfi_count_ones(struck);
    if (level > 0 && decoder->scheme == PFI_IDEAL &&
        level + decoder->protect > pfi_log2(decoder->length))
        return false;
    return erased == copies || (decoder->scheme == PFI_TMR && erased >= 2);
}

static uint32_t element_of(const trial *test, uint32_t pair) {
    return pair + (test->reads[pair].is_b ? test->pairs : 0);
}

/* Gives an element of the node its message, through the symbols that make it up. */
static void set_element(pfi_input *frame, const trial *test, uint32_t element, bool minus,
                        bool erased) {
    for (uint32_t block = 0; block < frame->decoder.length; block += test->width) {
        pfi_set_bit(frame->values, block + element, minus && (block & ~test->node) == 0);
        pfi_set_bit(frame->erased, block + element, erased);
    }
}

/* Only the pairs from `first` to `end` are struck. In the others, the channel has the same effect.
 */
static transfer make_frame(scenario *self, const trial *test, uint32_t first, uint32_t end) {
    const transfer job = scenario_blank(self, 0);
    pfi_input *frame = self->frames[0];
    for (uint32_t pair = 0; pair < test->pairs; pair++) {
        const tried_read *read = &test->reads[pair];
        const uint32_t element = element_of(test, pair);
        const bool by_fault = test->level > 0 && pair >= first && pair < end;
        set_element(frame, test, element, read->minus, test->lost && !by_fault);
        if (test->is_g) set_element(frame, test, element ^ test->pairs, read->minus, true);
        for (unsigned copy = 0; by_fault && copy < PFI_MAX_COPIES; copy++) {
            if ((read->struck >> copy & 1) != 0)
                pfi_input_force(frame, test->level, test->node + element, copy, &self->error);
        }
    }
    return job;
}

static transfer run_part(scenario *self, const trial *test, uint32_t first, uint32_t end) {
    transfer job = make_frame(self, test, first, end);
    scenario_clear(self);
    scenario_run(self, &job, 1, &smooth);
    return job;
}

/* Whether the faults struck as they should, and yet the leaf came out otherwise. */
static bool read_differs(scenario *self, const trial *test, uint32_t first, uint32_t end,
                         message *seen) {
    self->found.text[0] = '\0';
    const transfer job = run_part(self, test, first, end);
    if (!scenario_is_over(self) || !job.answered || job.counted.faults != self->result.faults)
        return false;
    const bool erased = (job.user & USER_ERASED) != 0, bit = pfi_bit(job.bits, 0);
    /* Where the others survive too, the leaf has their signs in it. */
    const bool minus =
        test->lost ? bit : test->reads[first].minus == (bit == pfi_bit(self->result.bits, 0));
    *seen = erased ? ERASED : minus ? MINUS : PLUS;
    return erased != self->result.erased || (!erased && bit != pfi_bit(self->result.bits, 0));
}

/* Halves the struck pairs until one is left. The report stays as it is if the faults are not the
 * cause, or no single read is. */
static void name_the_read(scenario *self, const trial *test) {
    const difference at_ports = self->found;
    message seen = ERASED;
    uint32_t first = 0, end = test->pairs;
    self->found.text[0] = '\0';
    run_part(self, test, 0, 0);
    bool differs = !scenario_is_over(self);
    while (differs && end - first > 1) {
        const uint32_t middle = (first + end) / 2;
        if (read_differs(self, test, first, middle, &seen)) end = middle;
        else first = middle;
    }
    differs = differs && read_differs(self, test, first, end, &seen);
    self->found = at_ports;
    if (!differs) return;
    const tried_read *read = &test->reads[first];
    const message expected = test->lost ? ERASED : read->minus ? MINUS : PLUS;
    self->found = (difference){.names_its_cause = true};
    difference_add(&self->found, "a read differs: %s",
                   describe_read(self->decoder, PFI_ERASURE_BITS, test->level,
                                 test->node + element_of(test, first), read->struck, expected, seen)
                       .text);
}

static void run_trial(scenario *self, trial *test) {
    if (scenario_is_over(self)) return;
    test->node = test->width * scenario_pick(self, self->decoder->length / test->width);
    /* A right child could end in a wider repetition node, which would leave this level out. */
    if (test->width < pfi_widest_node(self->decoder)) test->node &= ~test->width;
    const uint32_t leaf =
        test->node + (test->is_g ? test->pairs : 0) + (test->lost ? test->pairs - 1 : 0);
    scenario_step(self,
                  "level %u, whose messages should %s, with only bit %u in the information set",
                  test->level, test->lost ? "be lost" : "survive", leaf);
    scenario_load_set(self, scenario_set_of(self, leaf, 1));
    run_part(self, test, 0, test->pairs);
    if (self->found.text[0] != '\0' && self->rtl.failure[0] == '\0') name_the_read(self, test);
    if (!scenario_is_over(self) && self->result.erased != test->lost)
        difference_add(&self->found,
                       "%s: the RTL and the model agree, but both give the opposite result",
                       self->step);
}

/* Every pair alike: each step, operand and value. */
static void try_uniform(scenario *self, trial *test, unsigned struck) {
    test->lost = is_lost(self->decoder, test->level, struck);
    for (unsigned kind = 0; kind < (test->width == 1 ? 2U : 8U); kind++) {
        test->is_g = (kind & 4) != 0;
        for (uint32_t pair = 0; pair < test->pairs; pair++)
            test->reads[pair] = (tried_read){(kind & 2) != 0, (kind & 1) != 0, (uint8_t)struck};
        run_trial(self, test);
    }
}

/* Every pair on its own, which shows lanes that are crossed. Survivors of different signs could
 * cancel, so messages that should be lost all have the same. */
static void try_mixed(scenario *self, trial *test, unsigned choices) {
    const bool can_lose = is_lost(self->decoder, test->level, choices - 1);
    for (unsigned round = 0; round < 12 && test->width > 1; round++) {
        test->lost = can_lose && round % 2 == 1;
        test->is_g = round % 4 >= 2;
        for (uint32_t pair = 0; pair < test->pairs; pair++) {
            tried_read *read = &test->reads[pair];
            read->is_b = scenario_pick(self, 2) == 0;
            read->minus = test->lost ? round % 8 >= 4 : scenario_pick(self, 2) == 0;
            do read->struck = (uint8_t)scenario_pick(self, choices);
            while (is_lost(self->decoder, test->level, read->struck) != test->lost);
        }
        run_trial(self, test);
    }
}

void test_reads(scenario *self) {
    const pfi_decoder *decoder = self->decoder;
    const unsigned last_level = self->rtl.api->has_fault_port ? pfi_log2(decoder->length) : 0;
    tried_read *reads = must_allocate(decoder->length / 2, sizeof *reads);
    for (unsigned level = 0; level <= last_level; level++) {
        const uint32_t width = decoder->length >> level;
        trial test = {.level = level, .width = width, .pairs = (width + 1) / 2, .reads = reads};
        const unsigned choices = 1U << copies_at(decoder, level);
        for (unsigned struck = 0; struck < choices; struck++) try_uniform(self, &test, struck);
        try_mixed(self, &test, choices);
    }
    free(reads);
}
