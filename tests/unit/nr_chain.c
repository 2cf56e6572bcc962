/* The sizes, the sets and the bits of NR blocks, against the standard's text. */
#include "model/model.h"
#include "nr/chain.h"
#include "tests/support/nr_references.h"

#include <string.h>

/* Beyond this E a segment repeats its longest code, so its N and its set no longer change. */
enum { LAST_EDGE = 1153 };

#define assert_of(block, holds, what) \
    do { \
        if (!(holds)) \
            cr_assert_fail("%s with A = %u, E = %u: %s", pfi_nr_kind_names[(block).kind], \
                           (block).payload_bits, (block).sent_bits, what); \
    } while (0)

static void compare_plan(const pfi_nr_plan *plan, const textbook_nr *expected) {
    const nr_rules *rules = &expected->rules;
    assert_of(plan->block,
              plan->segments == rules->segments && plan->info_bits == rules->info_bits &&
                  plan->sent_bits == rules->sent_bits && plan->length == rules->length &&
                  plan->matching == rules->matching,
              "a size differs");
    for (uint32_t leaf = 0; leaf < PFI_MAX_5G_LENGTH; leaf++)
        assert_of(plan->block,
                  pfi_bit(plan->mask, leaf) == expected->in_set[leaf] &&
                      pfi_is_parity_leaf(plan->configuration, leaf) == expected->is_parity[leaf],
                  "the set differs");
}

/* Each value has the right sign, and a whole magnitude that tells it from its neighbours. */
static void compare_recovery(const pfi_nr_plan *plan, const textbook_nr *expected,
                             const double *received, unsigned segment, const double *values) {
    double sums[PFI_MAX_5G_LENGTH] = {0};
    for (uint32_t k = 0; k < plan->sent_bits; k++)
        sums[expected->positions[k]] += received[segment * plan->sent_bits + k];
    for (uint32_t k = 0; k < plan->length; k++) {
        const bool is_known = sums[k] == 0 && plan->matching == PFI_SHORTENING;
        assert_of(plan->block, values[k] == (is_known ? HUGE_VAL : sums[k]),
                  "rate recovery differs");
    }
}

/* The decoder is told of the block only by the configuration word and the set. */
static void receive(const pfi_nr_plan *plan, const textbook_nr *expected, const pfi_system *system,
                    const double *received, uint64_t *payload) {
    const uint32_t word = pfi_configuration_word(plan->configuration);
    pfi_golden *model = pfi_golden_create(&system->decoder, system->link.code, NULL);
    pfi_input *frame = pfi_input_create(&system->decoder, NULL);
    assert_of(plan->block,
              pfi_is_configuration_word(word) &&
                  pfi_configuration_fits(pfi_configuration_of(word), system->link.code, 1024, NULL),
              "a bad word");
    pfi_golden_configure(model, pfi_configuration_of(word));
    for (unsigned segment = 0; segment < plan->segments; segment++) {
        double values[PFI_MAX_5G_LENGTH];
        pfi_nr_recover(plan, received, segment, values);
        compare_recovery(plan, expected, received, segment, values);
        for (uint32_t k = 0; k < plan->length; k++)
            frame->llrs[k] = pfi_quantize(system, values[k]);
        const pfi_decoding result = pfi_golden_decode(model, frame);
        assert_of(plan->block, !result.crc_failed && result.decoded == plan->padded_bits,
                  "it is flagged");
        pfi_nr_join(plan, segment, result.bits, payload);
    }
    pfi_input_destroy(frame);
    pfi_golden_destroy(model);
}

/* Returns whether the block is legal. */
static bool send_block(pfi_nr_block block, pfi_random *random) {
    static textbook_nr expected;
    static bool expected_bits[PFI_NR_MOST_SENT];
    static double received[PFI_NR_MOST_SENT];
    pfi_nr_plan plan;
    if (block.kind == PFI_NR_DCI) block.rnti = below(random, 1 << 16);
    const bool is_legal = textbook_nr_rules(block).segments > 0;
    assert_of(block, pfi_nr_plan_make(&plan, &block, NULL) == is_legal, "its legality differs");
    if (!is_legal) return false;
    textbook_nr_make(&expected, block);
    compare_plan(&plan, &expected);

    pfi_system system = nr_system(block, 1024, 1U << below(random, 3), 0);
    uint64_t payload[NR_PAYLOAD_WORDS] = {0}, decoded[NR_PAYLOAD_WORDS] = {0}, sent[NR_SENT_WORDS];
    for (uint32_t k = 0; k < block.payload_bits; k++) pfi_set_bit(payload, k, below(random, 2));
    memset(sent, 0xFF, sizeof sent);
    pfi_nr_encode(&plan, system.link.code, payload, sent);
    textbook_nr_encode(&expected, payload, expected_bits);
    for (uint32_t k = 0; k < block.sent_bits; k++) {
        assert_of(block, pfi_bit(sent, k) == expected_bits[k], "a coded bit differs");
        received[k] = (expected_bits[k] ? -1 : 1) * (1.0 + below(random, 9));
    }
    system.link.gain = 1;
    receive(&plan, &expected, &system, received, decoded);
    assert_of(block, memcmp(decoded, payload, sizeof payload) == 0, "the payload differs");
    close_nr_system(&system);
    return true;
}

/* Sends both blocks if a rule tells them apart. Returns how many of them were legal. */
static unsigned send_edge(pfi_nr_block a, pfi_nr_block b, pfi_random *random) {
    if (follow_same_rules(textbook_nr_rules(a), textbook_nr_rules(b))) return 0;
    return send_block(a, random) + send_block(b, random);
}

Test(nr_chain, both_sides_of_each_edge_in_e_reach_the_receiver) {
    static const uint32_t payloads[][2] = {
        {PFI_NR_BCH, 32},  {PFI_NR_DCI, 1},    {PFI_NR_DCI, 11},   {PFI_NR_DCI, 12},
        {PFI_NR_DCI, 13},  {PFI_NR_DCI, 39},   {PFI_NR_DCI, 40},   {PFI_NR_DCI, 41},
        {PFI_NR_DCI, 57},  {PFI_NR_DCI, 140},  {PFI_NR_UCI, 12},   {PFI_NR_UCI, 13},
        {PFI_NR_UCI, 14},  {PFI_NR_UCI, 15},   {PFI_NR_UCI, 16},   {PFI_NR_UCI, 17},
        {PFI_NR_UCI, 18},  {PFI_NR_UCI, 19},   {PFI_NR_UCI, 20},   {PFI_NR_UCI, 21},
        {PFI_NR_UCI, 22},  {PFI_NR_UCI, 53},   {PFI_NR_UCI, 54},   {PFI_NR_UCI, 70},
        {PFI_NR_UCI, 151}, {PFI_NR_UCI, 269},  {PFI_NR_UCI, 359},  {PFI_NR_UCI, 360},
        {PFI_NR_UCI, 361}, {PFI_NR_UCI, 1012}, {PFI_NR_UCI, 1013}, {PFI_NR_UCI, 1705},
        {PFI_NR_UCI, 1706}};
    pfi_random random = seeded(302);
    unsigned sent = 0;
    for (size_t k = 0; k < PFI_COUNT(payloads); k++) {
        for (pfi_nr_block block = {payloads[k][0], payloads[k][1], 0, 0};
             block.sent_bits < 17000;) {
            const pfi_nr_block before = block;
            block.sent_bits++;
            sent += send_edge(before, block, &random);
        }
    }
    cr_assert_gt(sent, 400, "%u", sent);
}

Test(nr_chain, both_sides_of_each_edge_in_a_reach_the_receiver) {
    static const uint32_t sizes[] = {32,  36,  64,   72,   112,  144,  208,  288,  576,
                                     640, 864, 1087, 1088, 1729, 2304, 8192, 8193, 16385};
    pfi_random random = seeded(303);
    unsigned sent = 0;
    for (pfi_nr_kind kind = PFI_NR_BCH; kind <= PFI_NR_UCI; kind++) {
        for (size_t k = 0; k < PFI_COUNT(sizes); k++) {
            for (pfi_nr_block block = {kind, 0, sizes[k], 0}; block.payload_bits < 1800;) {
                const pfi_nr_block before = block;
                block.payload_bits++;
                sent += send_edge(before, block, &random);
            }
        }
    }
    cr_assert_gt(sent, 150, "%u", sent);
}

Test(nr_chain, random_blocks_reach_the_receiver) {
    pfi_random random = seeded(304);
    for (unsigned round = 0; round < 600; round++)
        cr_assert(send_block(random_nr_block(&random, 1024), &random));
}

/* Which leaves are free depends on E, N and the kind of rate matching. Among the blocks that share
 * those, the one with the largest K needs the most, and its set holds the sets of all the others.
 */
Test(nr_chain, every_legal_block_has_the_standards_set_in_full) {
    static textbook_nr expected;
    unsigned compared = 0;
    for (pfi_nr_kind kind = PFI_NR_DCI; kind <= PFI_NR_UCI; kind++) {
        for (uint32_t sent = 1; sent <= (kind == PFI_NR_UCI ? 2 : 1) * LAST_EDGE; sent++) {
            nr_rules next = {0};
            for (pfi_nr_block block = {kind, kind == PFI_NR_UCI ? 1707 : 141, sent, 0};
                 block.payload_bits > 0; block.payload_bits--) {
                const nr_rules rules = textbook_nr_rules(block);
                const bool is_legal = rules.segments > 0,
                           is_largest = !follow_same_rules(rules, next);
                next = rules;
                assert_of(block,
                          (pfi_nr_check_payload(&block, NULL) && pfi_nr_check_sent(&block, NULL)) ==
                              is_legal,
                          "its legality differs");
                if (!is_legal || (!is_largest && rules.parity_bits == 0)) continue;
                pfi_nr_plan plan;
                assert_of(block, pfi_nr_plan_make(&plan, &block, NULL), "it is refused");
                textbook_nr_make(&expected, block);
                compare_plan(&plan, &expected);
                compared++;
            }
        }
    }
    cr_assert_gt(compared, 25000, "%u", compared);
}

Test(nr_chain, a_refusal_gives_the_legal_range) {
    static const struct {
        pfi_nr_block block;
        const char *message;
    } cases[] = {{{PFI_NR_BCH, 31, 864, 0}, "A must be 32"},
                 {{PFI_NR_BCH, 32, 865, 0}, "E must be 864"},
                 {{PFI_NR_DCI, 141, 864, 0}, "A must be from 1 to 140"},
                 {{PFI_NR_DCI, 3, 35, 0}, "E must be from 36 to 8192"},
                 {{PFI_NR_DCI, 40, 108, 65536}, "from 0 to 65535"},
                 {{PFI_NR_UCI, 11, 864, 0}, "A must be from 12 to 1706"},
                 {{PFI_NR_UCI, UINT32_MAX, 864, 0}, "A must be from 12 to 1706"},
                 {{PFI_NR_UCI, 19, 27, 0}, "E must be from 28 to 8192"},
                 {{PFI_NR_UCI, 360, UINT32_MAX, 0}, "E must be from 371 to 16385"},
                 {{PFI_NR_UCI, 1013, 1035, 0}, "E must be from 1036 to 16385"},
                 {{PFI_NR_UCI, 40, 108, 1}, "only dci has an RNTI"},
                 {{PFI_NO_NR, 40, 108, 0}, "bch, dci or uci"}};
    for (size_t k = 0; k < PFI_COUNT(cases); k++) {
        pfi_error error;
        pfi_nr_plan plan;
        cr_assert_not(pfi_nr_plan_make(&plan, &cases[k].block, &error));
        cr_assert_not_null(strstr(error.message, cases[k].message), "%s", error.message);
    }
}

/* A value that is not a number must not take the other copies of its bit with it. */
Test(nr_chain, recovery_takes_a_nan_for_an_erasure) {
    pfi_nr_plan plan;
    double received[72], values[64];
    cr_assert(pfi_nr_plan_make(&plan, &(pfi_nr_block){PFI_NR_DCI, 12, 72, 0}, NULL));
    for (size_t k = 0; k < PFI_COUNT(received); k++)
        received[k] = k == 0 || k == 63 ? (double)NAN : 1;
    pfi_nr_recover(&plan, received, 0, values);
    cr_assert(plan.length == 64 && values[0] == 1 && values[1] == 2 && values[63] == 0);
}
