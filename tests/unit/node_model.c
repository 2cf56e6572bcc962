/* The golden model under the fast schedule, through the released functions. */
#include "tests/support/node_references.h"

#include <string.h>

typedef struct {
    pfi_frame *frame;
    pfi_model *model;
    bool is_soft;
    node_textbook textbook;
    uint64_t with_ties, without_ties, unlike_sc;
} comparison;

/* `soft` is NULL for erasures. */
static comparison start(const pfi_soft *soft, const pfi_design *design, const pfi_code *code) {
    const comparison self = {
        pfi_frame_create(design, NULL), pfi_soft_model_create(soft, design, code, NULL),
        soft != NULL,
        .textbook = {code, design->pes, .limit = soft != NULL ? (1 << soft->q) / 2 - 1 : 1}};
    cr_assert(self.frame != NULL && self.model != NULL);
    return self;
}

static void finish(comparison *self) {
    pfi_model_destroy(self->model);
    pfi_frame_destroy(self->frame);
}

static pfi_result decode_on_model(comparison *self, const int *channel) {
    pfi_frame *frame = self->frame;
    for (uint32_t k = 0; k < frame->design.length; k++) {
        pfi_frame_llrs(frame)[k] = (int8_t)channel[k];
        pfi_set_bit(frame->values, k, channel[k] < 0);
        pfi_set_bit(frame->erased, k, channel[k] == 0);
    }
    return pfi_model_decode(self->model, frame);
}

static bool has_bits_of(const pfi_result *result, const node_textbook *textbook) {
    bool same = result->decoded == textbook->decoded;
    for (uint32_t k = 0; same && k < result->decoded; k++)
        same = pfi_bit(result->bits, k) == textbook->bits[k];
    return same;
}

static void compare(comparison *self, const int *channel) {
    node_textbook *textbook = &self->textbook;
    const uint32_t length = self->frame->design.length;
    for (uint32_t site = 0; site < length * pfi_log2(length); site++)
        textbook->lost[site] = site_is_lost(self->frame, 1 + site / length, site % length);
    const pfi_result result = decode_on_model(self, channel);
    textbook->method = WHOLE_NODES;
    node_textbook_decode(textbook, channel);
    if (!has_bits_of(&result, textbook) || result.erased != textbook->halted)
        cr_assert_fail("N = %u: not the textbook's bits", length);
    if (!result.erased && result.cycles != textbook->cycles)
        cr_assert_fail("N = %u: not the textbook's %u cycles", length, textbook->cycles);
    textbook->method = SC_IN_NODES;
    node_textbook_decode(textbook, channel);
    if (result.erased != textbook->halted ||
        (!textbook->met_tie && !has_bits_of(&result, textbook)))
        cr_assert_fail("N = %u: not what SC gives", length);
    *(textbook->met_tie ? &self->with_ties : &self->without_ties) += 1;
    self->unlike_sc += !has_bits_of(&result, textbook);
}

/* Every word of symbols from -most to most, whether or not it is near a codeword. */
static void compare_all_words(comparison *self, int most) {
    const uint32_t length = self->frame->design.length;
    for (int word = 0; word < (int)pow(2 * most + 1, length); word++) {
        int channel[8] = {0}, rest = word;
        for (uint32_t k = 0; k < length; k++, rest /= 2 * most + 1)
            channel[k] = rest % (2 * most + 1) - most;
        compare(self, channel);
    }
}

Test(node_model, decodes_every_word_of_small_codes_as_the_textbook_does) {
    const pfi_soft soft = bsc(3, 3, 1);
    uint64_t unlike_sc = 0;
    for (uint64_t mask = 1; mask < 256; mask++) {
        pfi_code *code = pfi_code_from_mask(8, &mask, NULL);
        const bool has_wide_node =
            textbook_is_node(code, 4, 0, 4) || textbook_is_node(code, 4, 4, 4);
        for (int is_soft = 0; has_wide_node && is_soft < 2; is_soft++) {
            comparison self =
                start(is_soft ? &soft : NULL, &(pfi_design){8, 4, 0, PFI_IDEAL, PFI_FAST}, code);
            if (mask % 2 == 0) pfi_frame_force(self.frame, 1 + mask % 3, mask / 2 % 8, 0, NULL);
            /* 00010111 gets magnitudes that differ, and sums that are clipped. */
            compare_all_words(&self, is_soft && mask == 0xE8 ? 2 : 1);
            unlike_sc += is_soft ? self.unlike_sc : 0;
            finish(&self);
        }
        pfi_code_destroy(code);
    }
    cr_assert_gt(unlike_sc, 0, "ties must have been among the words");
}

/* A random codeword, with some symbols erased or weak and wrong, and a few faults. */
static void draw_frame(comparison *self, pfi_random *random, int *channel) {
    pfi_frame *frame = self->frame;
    const uint32_t length = frame->design.length, noise = below(random, 4);
    const int limit = self->textbook.limit;
    pfi_frame_draw(frame, self->textbook.code, 0, pfi_random_word(random), 0);
    for (uint32_t k = 0; k < length; k++) {
        const int size = below(random, length < 64 ? 16 : length / 4) < noise
                             ? -(int)below(random, (uint32_t)limit / 2 + 1)
                             : 1 + (int)below(random, (uint32_t)limit);
        channel[k] = pfi_bit(frame->values, k) ? -size : size;
    }
    pfi_frame_clear_forced(frame);
    for (uint32_t faults = below(random, 6); faults > 0; faults--) {
        const uint32_t level = 1 + below(random, pfi_log2(length)), place = below(random, length);
        for (unsigned copy = below(random, 2); copy < PFI_MAX_COPIES; copy++)
            pfi_frame_force(frame, level, place, copy, NULL);
    }
}

Test(node_model, decodes_random_designs_as_the_textbook_does) {
    pfi_random random = seeded(301);
    uint64_t with_ties[2] = {0}, without_ties[2] = {0};
    for (unsigned round = 0; round < 400; round++) {
        const unsigned levels = 1 + below(&random, 10), q = 3 + below(&random, 6);
        const uint32_t length = 1U << levels;
        const pfi_design design = {length, 1U << below(&random, levels), below(&random, levels + 2),
                                   (pfi_scheme)below(&random, 4), PFI_FAST};
        const pfi_soft soft = bsc(q, q, 1);
        pfi_code *code = round % 3 ? pfi_code_construct_5g(length, 1 + below(&random, length), NULL)
                                   : random_code(&random, length);
        comparison self = start(round % 2 ? &soft : NULL, &design, code);
        for (unsigned k = 0; k < 20; k++) {
            int channel[MOST_TEXTBOOK_LENGTH] = {0};
            draw_frame(&self, &random, channel);
            compare(&self, channel);
        }
        with_ties[round % 2] += self.with_ties;
        without_ties[round % 2] += self.without_ties;
        finish(&self);
        pfi_code_destroy(code);
    }
    for (size_t k = 0; k < 2; k++) cr_assert(with_ties[k] > 400 && without_ties[k] > 400);
}

static uint64_t cycles_of(const pfi_code *code, uint32_t pes, pfi_schedule schedule) {
    comparison self =
        start(NULL, &(pfi_design){pfi_code_length(code), pes, 0, PFI_IDEAL, schedule}, code);
    const uint64_t cycles = pfi_model_decode(self.model, self.frame).cycles;
    finish(&self);
    return cycles;
}

Test(node_model, takes_the_known_numbers_of_writes_and_cycles) {
    const pfi_point point = make_point(1024, 0.5, 1e-6, 0, PFI_IDEAL);
    const struct {
        pfi_code *code;
        uint32_t writes, nodes[3];
    } cases[] = {{pfi_code_construct_5g(1024, 512, NULL), 214, {27, 28, 26}},
                 {pfi_code_construct_5g(1024, 853, NULL), 210, {51, 17, 18}},
                 {make_code(&point, 256), 186, {0, 24, 44}}};
    int channel[1024];
    for (size_t k = 0; k < 1024; k++) channel[k] = 1;
    cr_assert_eq(cycles_of(cases[0].code, 64, PFI_FAST), 314);
    for (size_t k = 0; k < PFI_COUNT(cases); k++) {
        node_textbook textbook = {cases[k].code, 64, .limit = 1};
        node_textbook_decode(&textbook, channel);
        cr_assert_eq(textbook.writes, cases[k].writes);
        cr_assert_arr_eq(textbook.nodes, cases[k].nodes, sizeof textbook.nodes);
        cr_assert_eq(cycles_of(cases[k].code, 64, PFI_FAST), textbook.cycles);
        pfi_code_destroy(cases[k].code);
    }
}

Test(node_model, never_takes_more_cycles_than_skip) {
    pfi_random random = seeded(302);
    for (unsigned round = 0; round < 3000; round++) {
        const unsigned levels = 1 + round % 8;
        const uint32_t pes = 1U << below(&random, levels);
        pfi_code *code = random_code(&random, 1U << levels);
        const uint64_t fast = cycles_of(code, pes, PFI_FAST), skip = cycles_of(code, pes, PFI_SKIP);
        cr_assert(pes == 1 ? fast == skip : fast <= skip, "round %u", round);
        pfi_code_destroy(code);
    }
}

/* Nodes of 16: repetition, parity, parity and rate-1. */
Test(node_model, takes_faults_at_a_nodes_own_level_and_none_inside) {
    pfi_code *code = code_of("0000000000000001011111111111111101111111111111111111111111111111");
    comparison self = start(NULL, &(pfi_design){64, 16, 0, PFI_IDEAL, PFI_FAST}, code);
    for (uint32_t site = 2 * 64; site < 6 * 64; site++)
        cr_assert(pfi_frame_force(self.frame, 1 + site / 64, site % 64, 0, NULL));
    pfi_result result = pfi_model_decode(self.model, self.frame);
    cr_assert(!result.erased && result.decoded == 47 && result.faults == 0);
    cr_assert(pfi_frame_force(self.frame, 2, 63, 0, NULL));
    result = pfi_model_decode(self.model, self.frame);
    cr_assert(result.erased && result.decoded == 31 && result.faults == 1);
    finish(&self);
    pfi_code_destroy(code);
}

Test(node_model, is_the_same_through_dpi) {
    cr_assert_null(pfi_dpi_create(8, 4, 0, PFI_IDEAL, PFI_FAST + 1));
    void *fast = pfi_dpi_create(256, 16, 0, PFI_IDEAL, PFI_FAST);
    const pfi_point point = make_point(256, 0.3, 0.01, 0, PFI_IDEAL);
    pfi_code *code = make_code(&point, 100);
    /* The second set must not be built for the nodes of the first. */
    for (int round = 0; round < 2; round++) {
        cr_assert_eq(pfi_dpi_construct(fast, 100, 0.3, 0.01), 0);
        for (int k = 0; k < 256; k++)
            cr_assert_eq(pfi_dpi_is_info(fast, k), pfi_bit(pfi_code_mask(code), (size_t)k));
    }
    cr_assert(pfi_dpi_set_soft(fast, 3, 3, 0) == 0 && pfi_dpi_set_ebn0(fast, 0) == 0);
    node_textbook textbook = {code, 16, .limit = 3};
    for (int index = 0; index < 20; index++) {
        int channel[256];
        cr_assert_eq(pfi_dpi_draw(fast, 0, 1, index), 0);
        for (int k = 0; k < 256; k++) channel[k] = (pfi_dpi_llr(fast, k) ^ 128) - 128;
        node_textbook_decode(&textbook, channel);
        cr_assert_eq(pfi_dpi_decode(fast), 100);
        cr_assert_eq(pfi_dpi_cycles(fast), (int)textbook.cycles);
        for (int k = 0; k < 100; k++) cr_assert_eq(pfi_dpi_bit(fast, k), textbook.bits[k]);
    }
    pfi_dpi_destroy(fast);
    pfi_code_destroy(code);
}
