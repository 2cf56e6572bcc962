/* The golden model of the list decoder, and the CRCs. */
#include "model/model.h"
#include "tests/support/list_references.h"

#include <stdlib.h>
#include <string.h>

static uint32_t attached_crc(pfi_crc crc, const bool *payload, uint32_t count) {
    const uint32_t info_bits = count + (uint32_t)strlen(crc_generator(crc)) - 1;
    uint64_t bits[TEXTBOOK_LENGTH / 64];
    memset(bits, 0xA5, sizeof bits);
    for (uint32_t k = 0; k < count; k++) pfi_set_bit(bits, k, payload[k]);
    pfi_crc_attach(crc, 0, bits, info_bits);
    uint32_t attached = 0;
    for (uint32_t k = 0; k < info_bits; k++) {
        if (k >= count) attached = 2 * attached + pfi_bit(bits, k);
        else if (pfi_bit(bits, k) != payload[k]) cr_assert_fail("payload bit %u has changed", k);
    }
    return attached;
}

Test(list_model, a_crc_is_the_remainder_of_a_long_division) {
    pfi_random random = seeded(290);
    for (pfi_crc crc = PFI_CRC_6; crc <= PFI_CRC_24C; crc++) {
        cr_assert_eq(pfi_crc_bits(crc), strlen(crc_generator(crc)) - 1);
        for (uint32_t count = 1; count <= 200; count++) {
            bool bits[TEXTBOOK_LENGTH] = {0};
            for (uint32_t k = 0; k < count; k++) bits[k] = below(&random, 2);
            cr_assert_eq(attached_crc(crc, bits, count),
                         crc_remainder(crc, bits, count + pfi_crc_bits(crc)));
        }
    }
}

/* That of CRC-16/XMODEM is the usual check value. The others are from the Python package crccheck.
 */
Test(list_model, the_crcs_have_their_check_values) {
    static const uint32_t checks[] = {0, 0x15, 0x5CA, 0x31C3, 0xF48279};
    bool digits[72];
    for (unsigned k = 0; k < 72; k++) digits[k] = "123456789"[k / 8] >> (7 - k % 8) & 1;
    for (pfi_crc crc = PFI_CRC_6; crc <= PFI_CRC_24C; crc++)
        cr_assert_eq(attached_crc(crc, digits, 72), checks[crc]);
}

Test(list_model, agrees_with_a_textbook_decoder_at_every_fork) {
    static textbook_list expected;
    pfi_random random = seeded(291);
    list_events events = {0};
    unsigned flagged = 0, end_frozen = 0;
    for (unsigned round = 0; round < 1400; round++) {
        const unsigned levels = 3 + round % 7, q = 3 + below(&random, round % 2 ? 6 : 2);
        pfi_system system = {{1U << levels, 1U << below(&random, levels),
                              below(&random, levels + 2), (pfi_scheme)below(&random, 4), .q = q,
                              .channel_bits = q - below(&random, 2),
                              .list = 1U << below(&random, 4)},
                             {.channel = PFI_AWGN,
                              .ebn0 = below(&random, 7),
                              .gain = 1 << below(&random, q),
                              .crc = (pfi_crc)below(&random, levels > 4 ? 5 : levels - 1)},
                             .delta = 0};
        const pfi_decoder *decoder = &system.decoder;
        const pfi_configuration configuration = {system.link.crc, .keeps_crc = below(&random, 2)};
        const uint32_t crc_bits = (uint32_t)strlen(crc_generator(configuration.crc)) - 1;
        pfi_code *code = random_list_code(&random, decoder->length, crc_bits, round % 3 > 0);
        const uint32_t info_bits = pfi_code_info_bits(code);
        system.link.code = code;
        const pfi_sender sender = pfi_sender_of(&system);
        pfi_input *frame = pfi_input_create(decoder, NULL);
        pfi_sender_draw(&sender, frame, 1, round);
        for (uint32_t k = 0; round % 5 == 0 && k < decoder->length; k++)
            frame->llrs[k] = (int8_t)((int)below(&random, 256) - 128);
        force_at_random(frame, decoder->length, &random,
                        round % 4 / 2 * below(&random, 2 * decoder->length));
        textbook_list_decode(code, (textbook_checks){.crc = configuration.crc}, frame, &expected,
                             &events);

        pfi_golden *model = pfi_golden_create(decoder, code, NULL);
        const pfi_fork *next = expected.forks;
        pfi_golden_configure(model, configuration);
        pfi_golden_observe(model, NULL, &next);
        pfi_golden_observe_forks(model, check_fork);
        const pfi_decoding result = pfi_golden_decode(model, frame);
        cr_assert(next == expected.forks + info_bits && result.cycles == expected.cycles &&
                      result.decoded == info_bits - (configuration.keeps_crc ? 0 : crc_bits) &&
                      result.crc_failed == expected.is_flagged && !result.erased,
                  "round %u", round);
        for (uint32_t k = 0; k < result.decoded; k++) {
            if (pfi_bit(result.bits, k) != expected.bits[k])
                cr_assert_fail("round %u, bit %u", round, k);
        }
        flagged += result.crc_failed;
        end_frozen += !pfi_bit(pfi_code_mask(code), decoder->length - 1);
        pfi_golden_destroy(model);
        pfi_input_destroy(frame);
        pfi_code_destroy(code);
    }
    cr_assert(events.ties > 1000 && events.saturated > 500 && events.too_dear > 5 &&
                  events.clipped > 100 && events.rescued > 10 && flagged > 100 && end_frozen > 100,
              "%u %u %u %u %u %u %u", events.ties, events.saturated, events.too_dear,
              events.clipped, events.rescued, flagged, end_frozen);
}

/* The largest is that of the likeliest codeword. */
static int correlation(const pfi_code *code, uint64_t message, const int8_t *llrs) {
    uint64_t codeword = 0;
    int sum = 0;
    pfi_encode(code, &message, &codeword);
    for (uint32_t k = 0; k < pfi_code_length(code); k++)
        sum += pfi_bit(&codeword, k) ? -llrs[k] : llrs[k];
    return sum;
}

static uint64_t first_bits(const pfi_decoder *decoder, const pfi_code *code,
                           const pfi_input *frame) {
    pfi_golden *model = pfi_golden_create(decoder, code, NULL);
    const uint64_t bits = pfi_golden_decode(model, frame).bits[0];
    pfi_golden_destroy(model);
    return bits;
}

/* The LLRs are so small that no message saturates. */
Test(list_model, a_list_as_large_as_the_code_finds_the_likeliest_codeword) {
    pfi_random random = seeded(292);
    unsigned beats_sc = 0;
    for (unsigned round = 0; round < 2000; round++) {
        const uint32_t length = 8U << round % 4, most = 126 / length, info_bits = 1 + round % 3;
        const pfi_decoder list = {length, 4, .q = 8, .channel_bits = 8, .list = 1U << info_bits},
                          sc = {length, 4, .q = 8, .channel_bits = 8};
        uint64_t mask = 0;
        while (pfi_count_ones(mask) < info_bits) mask |= UINT64_C(1) << below(&random, length);
        pfi_code *code = pfi_code_from_mask(length, &mask, NULL);
        pfi_input *frame = pfi_input_create(&list, NULL);
        for (uint32_t k = 0; k < length; k++)
            frame->llrs[k] = (int8_t)(below(&random, 2 * most + 1) - most);
        int best = INT32_MIN;
        for (uint64_t message = 0; message < list.list; message++)
            best = (int)fmax(best, correlation(code, message, frame->llrs));
        cr_assert_eq(correlation(code, first_bits(&list, code, frame), frame->llrs), best,
                     "round %u", round);
        beats_sc += correlation(code, first_bits(&sc, code, frame), frame->llrs) < best;
        pfi_input_destroy(frame);
        pfi_code_destroy(code);
    }
    cr_assert_gt(beats_sc, 500);
}

Test(list_model, a_list_of_1_decides_as_the_sc_decoder_does) {
    pfi_random random = seeded(293);
    for (unsigned round = 0; round < 200; round++) {
        const unsigned levels = 3 + round % 10, q = 3 + below(&random, 6);
        const pfi_decoder sc = {1U << levels,
                                1U << below(&random, levels),
                                below(&random, levels),
                                (pfi_scheme)below(&random, 4),
                                .q = q,
                                .channel_bits = q};
        pfi_decoder list = sc;
        list.list = 1;
        pfi_code *code = random_list_code(&random, sc.length, 0, round % 3 > 0);
        pfi_input *frame = pfi_input_create(&list, NULL);
        for (uint32_t k = 0; k < sc.length; k++)
            frame->llrs[k] = (int8_t)((int)below(&random, 1U << q) - (1 << q) / 2);
        force_at_random(frame, sc.length, &random, below(&random, sc.length));
        pfi_golden *one = pfi_golden_create(&list, code, NULL),
                   *other = pfi_golden_create(&sc, code, NULL);
        const pfi_decoding seen = pfi_golden_decode(one, frame),
                           expected = pfi_golden_decode(other, frame);
        cr_assert(seen.decoded == expected.decoded && !seen.crc_failed);
        cr_assert_arr_eq(seen.bits, expected.bits, pfi_words(seen.decoded) * sizeof *seen.bits);
        pfi_golden_destroy(one);
        pfi_golden_destroy(other);
        pfi_input_destroy(frame);
        pfi_code_destroy(code);
    }
}

/* The published decoder of this architecture takes 2592 cycles. The RTL is held to the model's. */
Test(list_model, frames_of_the_5g_code_follow_each_other_within_2100_cycles) {
    const pfi_decoder decoder = {1024, 64, .q = 6, .channel_bits = 6, .list = 8};
    pfi_code *code = pfi_code_construct_5g(1024, 523, NULL);
    pfi_golden *model = pfi_golden_create(&decoder, code, NULL);
    pfi_input *frame = pfi_input_create(&decoder, NULL);
    const pfi_decoding result = pfi_golden_decode(model, frame);
    cr_assert_lt(result.cycles, 2592);
    cr_assert_leq(result.period, 2100);
    pfi_input_destroy(frame);
    pfi_golden_destroy(model);
    pfi_code_destroy(code);
}
