/* The golden model and the sender on NR blocks. */
#include "model/model.h"
#include "nr/chain.h"
#include "tests/support/nr_references.h"

#include <gsl/gsl_cdf.h>
#include <string.h>

static pfi_system random_system(pfi_random *random, pfi_nr_block block, uint32_t core_length) {
    pfi_system self = nr_system(block, core_length, 1U << below(random, 4), below(random, 8));
    pfi_decoder *decoder = &self.decoder;
    decoder->pes = 1U << below(random, pfi_log2(core_length));
    decoder->protect = below(random, 2) * below(random, pfi_log2(core_length) + 2);
    decoder->scheme = (pfi_scheme)below(random, 4);
    decoder->q = 3 + below(random, 6);
    decoder->channel_bits = decoder->q - below(random, 2);
    self.link.gain = pfi_default_link_gain(&self, 0) * (1 + below(random, 4));
    return self;
}

Test(nr_model, agrees_with_a_textbook_decoder_at_every_fork) {
    static textbook_nr standard;
    static textbook_list expected;
    pfi_random random = seeded(305);
    list_events events = {0};
    unsigned flagged = 0;
    for (unsigned round = 0; round < 1200; round++) {
        textbook_nr_make(&standard,
                         random_nr_block(&random, round % 4 == 0 ? TEXTBOOK_LENGTH : 64));
        const uint32_t length = standard.rules.length, info_bits = standard.rules.info_bits;
        pfi_system system = random_system(&random, standard.block, length << below(&random, 4));
        const pfi_sender sender = pfi_sender_of(&system);
        pfi_input *frame = pfi_input_create(&system.decoder, NULL);
        pfi_sender_draw(&sender, frame, 1, round);
        force_at_random(frame, length, &random, round % 3 / 2 * below(&random, 2 * length));
        textbook_list_decode(system.link.code, standard.checks, frame, &expected, &events);

        pfi_golden *model = pfi_golden_create(&system.decoder, system.link.code, NULL);
        pfi_configuration told = sender.configuration;
        const pfi_fork *next = expected.forks;
        told.keeps_crc = round % 2 == 0;
        pfi_golden_configure(model, told);
        pfi_golden_observe(model, NULL, &next);
        pfi_golden_observe_forks(model, check_fork);
        const pfi_decoding result = pfi_golden_decode(model, frame);
        cr_assert(next == expected.forks + info_bits && result.cycles == expected.cycles &&
                      result.decoded ==
                          info_bits - (told.keeps_crc ? 0 : standard.rules.crc_bits) &&
                      result.crc_failed == expected.is_flagged,
                  "round %u", round);
        for (uint32_t k = 0; k < result.decoded; k++) {
            if (pfi_bit(result.bits, k) != expected.bits[k])
                cr_assert_fail("round %u, bit %u", round, k);
        }
        flagged += result.crc_failed;
        pfi_golden_destroy(model);
        pfi_input_destroy(frame);
        close_nr_system(&system);
    }
    cr_assert(events.ties > 1000 && events.saturated > 100 && events.rescued > 10 &&
                  flagged > 100 && flagged < 900,
              "%u %u %u %u", events.ties, events.saturated, events.rescued, flagged);
}

/* Up to N = 256 the metrics of all cores have the same width. */
Test(nr_model, a_longer_core_decodes_a_block_as_its_own_core_does) {
    pfi_random random = seeded(306);
    unsigned flagged = 0;
    for (unsigned round = 0; round < 400; round++) {
        const pfi_nr_block block = random_nr_block(&random, 128);
        const uint32_t length = textbook_nr_rules(block).length;
        pfi_system system = random_system(&random, block, length);
        const pfi_sender sender = pfi_sender_of(&system);
        pfi_golden *models[2];
        pfi_decoding results[2];
        for (unsigned k = 0; k < 2; k++, system.decoder.length = 256) {
            const unsigned last_level = pfi_log2(system.decoder.length);
            pfi_input *frame = pfi_input_create(&system.decoder, NULL);
            pfi_random sites = seeded(round);
            pfi_sender_draw(&sender, frame, 2, round);
            for (unsigned fault = 0; fault < round % 16; fault++) {
                const unsigned level = last_level - below(&sites, pfi_log2(length));
                pfi_input_force(frame, level, below(&sites, length), 0, NULL);
            }
            models[k] = pfi_golden_create(&system.decoder, system.link.code, NULL);
            pfi_golden_configure(models[k], sender.configuration);
            results[k] = pfi_golden_decode(models[k], frame);
            pfi_input_destroy(frame);
        }
        cr_assert(
            results[0].decoded == results[1].decoded && results[0].faults == results[1].faults &&
                memcmp(results[0].choice, results[1].choice, sizeof(pfi_choice)) == 0 &&
                memcmp(results[0].bits, results[1].bits, 8 * pfi_words(results[0].decoded)) == 0,
            "round %u", round);
        flagged += results[0].crc_failed;
        pfi_golden_destroy(models[0]);
        pfi_golden_destroy(models[1]);
        close_nr_system(&system);
    }
    cr_assert(flagged > 40 && flagged < 360, "%u", flagged);
}

enum { LAW_BITS = 4, LAW_VALUES = 15, LAW_LENGTH = 512 };
typedef uint32_t llr_counts[LAW_LENGTH][LAW_VALUES];

static double gaussian(pfi_random *random) {
    const double radius = sqrt(-2 * log1p(-pfi_random_uniform(random)));
    return radius * cos(2 * M_PI * pfi_random_fraction(random));
}

/* Counts the LLRs at each position, with the sign of the sent bit taken off. The sender's go into
 * `drawn`, and those of the same payload's long way through a channel into `received`. */
static void count_llrs(const pfi_system *system, uint64_t index, pfi_random *random,
                       llr_counts drawn, llr_counts received) {
    static double noisy[PFI_NR_MOST_SENT], clean[PFI_NR_MOST_SENT];
    static pfi_sender sender;
    if (index == 0) sender = pfi_sender_of(system);
    const pfi_nr_plan *plan = &sender.nr;
    const pfi_nr_block *block = &system->link.nr;
    const double deviation =
        sqrt(block->sent_bits / (2 * block->payload_bits * pow(10, system->link.ebn0 / 10)));
    uint64_t payload[NR_PAYLOAD_WORDS] = {0}, sent[NR_SENT_WORDS];
    int8_t llrs[PFI_NR_MOST_SEGMENTS][LAW_LENGTH];
    pfi_input *frame = pfi_input_create(&system->decoder, NULL);
    for (unsigned segment = 0; segment < plan->segments; segment++) {
        pfi_sender_draw(&sender, frame, 3, index * plan->segments + segment);
        pfi_nr_join(plan, segment, frame->message, payload);
        memcpy(llrs[segment], frame->llrs, plan->length);
    }
    pfi_input_destroy(frame);
    pfi_nr_encode(plan, system->link.code, payload, sent);
    for (uint32_t k = 0; k < block->sent_bits; k++) {
        clean[k] = pfi_bit(sent, k) ? -1 : 1;
        noisy[k] = clean[k] + deviation * gaussian(random);
    }
    for (unsigned segment = 0; segment < plan->segments; segment++) {
        double signs[LAW_LENGTH], values[LAW_LENGTH];
        pfi_nr_recover(plan, clean, segment, signs);
        pfi_nr_recover(plan, noisy, segment, values);
        for (uint32_t k = 0; k < plan->length; k++) {
            const int sign = signs[k] < 0 ? -1 : 1;
            drawn[k][LAW_VALUES / 2 + sign * llrs[segment][k]]++;
            received[k][LAW_VALUES / 2 + sign * pfi_quantize(system, values[k])]++;
        }
    }
}

/* Pearson's test of two samples of one size. Values that are rare in both share a class. */
static void assert_same_law(const uint32_t *a, const uint32_t *b, double level, uint32_t position) {
    double score = 0, classes = 0, difference = 0, sum = 0;
    for (unsigned k = 0; k < LAW_VALUES; k++) {
        difference += (double)a[k] - b[k];
        sum += a[k] + b[k];
        if (sum == 0 || (sum < 40 && k + 1 < LAW_VALUES)) continue;
        score += difference * difference / sum;
        classes++;
        difference = sum = 0;
    }
    if (classes > 1 && gsl_cdf_chisq_Q(score, classes - 1) < level)
        cr_assert_fail("position %u: a score of %g in %g classes", position, score, classes);
}

/* Each position is tested, and so is their sum, which shows a smaller error in the noise. The false
 * alarms of all these tests add up to FALSE_ALARM. */
Test(nr_model, the_sender_draws_the_llrs_that_rate_recovery_gives) {
    static const pfi_nr_block blocks[] = {{PFI_NR_UCI, 12, 54, 0},  {PFI_NR_DCI, 5, 50, 17921},
                                          {PFI_NR_UCI, 19, 64, 0},  {PFI_NR_DCI, 12, 72, 1},
                                          {PFI_NR_UCI, 12, 600, 0}, {PFI_NR_UCI, 361, 1089, 0}};
    const size_t count = PFI_COUNT(blocks);
    pfi_random random = seeded(307);
    for (size_t k = 0; k < count; k++) {
        llr_counts drawn = {{0}}, received = {{0}};
        uint32_t sums[2][LAW_VALUES] = {{0}};
        const uint32_t length = textbook_nr_rules(blocks[k]).length;
        const double level = FALSE_ALARM / (double)(count * (length + 1));
        pfi_system system = nr_system(blocks[k], LAW_LENGTH, 1, 7);
        system.decoder.channel_bits = LAW_BITS;
        system.link.gain = 2 / ceil((double)textbook_nr_rules(blocks[k]).sent_bits / length);
        for (uint64_t index = 0; index < 2000; index++)
            count_llrs(&system, index, &random, drawn, received);
        for (uint32_t position = 0; position < length; position++) {
            assert_same_law(drawn[position], received[position], level, position);
            for (unsigned value = 0; value < LAW_VALUES; value++) {
                sums[0][value] += drawn[position][value];
                sums[1][value] += received[position][value];
            }
        }
        assert_same_law(sums[0], sums[1], level, length);
        close_nr_system(&system);
    }
}

Test(nr_model, the_engines_refuse_a_link_that_is_not_the_blocks) {
    static const char *const complaints[] = {"must be awgn", "needs a list decoder",
                                             "not those of the NR block",
                                             "not those of the NR block", "E must be from"};
    pfi_system good = nr_system((pfi_nr_block){PFI_NR_UCI, 20, 60, 0}, 64, 2, 3);
    pfi_system bad[] = {good, good, good, good, good};
    bad[0].link.channel = PFI_BSC;
    bad[1].decoder.list = 0;
    bad[2].link.crc = PFI_CRC_6;
    bad[3].link.nr.payload_bits++;
    bad[4].link.nr.sent_bits = 30;
    for (size_t k = 0; k < PFI_COUNT(bad); k++) {
        pfi_trial_engine engine;
        pfi_error fast, model;
        cr_assert_not(pfi_fast_engine(&engine, &bad[k], 1, PFI_KERNEL_BEST, &fast) ||
                          pfi_model_engine(&engine, &bad[k], 0, 1, &model),
                      "case %zu", k);
        cr_assert(strstr(fast.message, complaints[k]) && strstr(model.message, complaints[k]), "%s",
                  fast.message);
    }
    close_nr_system(&good);
}

/* The gains are worked out from the rule in docs/nr.md. */
Test(nr_model, all_blocks_have_one_default_q_and_each_has_its_gain) {
    static const struct {
        pfi_nr_block block;
        double gain;
    } cases[] = {{{PFI_NR_BCH, 32, 864, 0}, 1.2},   {{PFI_NR_DCI, 40, 108, 0}, 11.5},
                 {{PFI_NR_DCI, 40, 432, 0}, 2.75},  {{PFI_NR_DCI, 1, 1728, 0}, 0.3},
                 {{PFI_NR_UCI, 12, 8192, 0}, 0.07}, {{PFI_NR_UCI, 1024, 1728, 0}, 14.5},
                 {{PFI_NR_UCI, 500, 540, 0}, 16}};
    for (size_t k = 0; k < PFI_COUNT(cases); k++) {
        pfi_system system = nr_system(cases[k].block, 1024U << k % 2, 1U << k % 4, (double)k);
        cr_assert(system.decoder.q == 7 && system.link.gain == cases[k].gain, "case %zu: %g", k,
                  system.link.gain);
        close_nr_system(&system);
    }
}
