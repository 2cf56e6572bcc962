/* The configuration word of a list, the length of its output, and its flag. */
#include "tb/verify/directed/tests.h"
#include "tb/verify/list/search.h"

/* Beyond a byte of payload with the longest CRC. */
enum { MOST_BITS = PFI_CRC_REGISTER_BITS + 9 };

/* The last leaves are the quickest to decode, and their messages are the largest. */
static const pfi_code *last_leaves(scenario *self, uint32_t bits, pfi_configuration configuration) {
    return scenario_configure(self, scenario_set_of(self, self->decoder->length - bits, bits),
                              configuration);
}

/* Without noise. Unless the channel is narrow, every message saturates, so there is no other path
 * that could pass the CRC. */
static transfer send_bits(scenario *self, size_t slot, const pfi_code *set, uint64_t bits) {
    const transfer job = scenario_blank_llrs(self, slot, PFI_MAX_LLR);
    self->frames[slot]->message[0] = bits;
    pfi_input_modulate(self->frames[slot], (pfi_configuration){0}, set);
    return job;
}

static uint64_t draw_bits(scenario *self, uint32_t count, pfi_crc crc, uint32_t remainder) {
    return with_remainder(pfi_random_word(&self->random) & pfi_ones(count), count, crc, remainder);
}

static void name_step(scenario *self, uint32_t bits, pfi_configuration configuration) {
    scenario_step(self, "%u information bits and a CRC of %u bits, which is %s", bits,
                  pfi_crc_bits(configuration.crc),
                  configuration.keeps_crc ? "put out" : "withheld");
}

/* A frame whose CRC holds, and behind it one whose first or last bit is wrong. */
static void try_length(scenario *self, uint32_t bits, pfi_configuration configuration) {
    const pfi_code *set = last_leaves(self, bits, configuration);
    const uint64_t good = draw_bits(self, bits, configuration.crc, 0),
                   flip = bits == 0 ? 0 : UINT64_C(1) << (configuration.keeps_crc ? 0 : bits - 1);
    transfer train[] = {send_bits(self, 0, set, good), send_bits(self, 1, set, good ^ flip)};
    train[0].new_set = set;
    name_step(self, bits, configuration);
    scenario_run(self, train, PFI_COUNT(train), &smooth);
}

/* In whole bytes, so that no padding is shifted into the remainder. */
static void try_remainders(scenario *self, pfi_crc crc) {
    const uint32_t bits = (pfi_crc_bits(crc) + 7) & ~7U;
    if (bits > self->decoder->length) return;
    scenario_load_set(self, last_leaves(self, bits, (pfi_configuration){crc, .keeps_crc = true}));
    for (uint32_t k = 0; k < pfi_crc_bits(crc); k++) {
        scenario_step(self, "a CRC of %u bits, whose check leaves only bit %u set",
                      pfi_crc_bits(crc), k);
        const uint32_t remainder = 1U << (PFI_CRC_REGISTER_BITS - pfi_crc_bits(crc) + k);
        transfer one = send_bits(self, 0, self->code, draw_bits(self, bits, crc, remainder));
        scenario_run(self, &one, 1, &smooth);
    }
}

void test_list_crcs(scenario *self) {
    enum { CONFIGURATIONS = 2 * (PFI_CRC_24C + 1) };
    const uint32_t length = self->decoder->length;
    for (uint32_t bits = 0; bits <= pfi_min(length, MOST_BITS); bits++) {
        /* The order differs from one length to the next. */
        static const unsigned strides[] = {1, 3, 7, 9};
        for (unsigned k = 0; k < CONFIGURATIONS; k++) {
            const unsigned which = k * strides[bits % PFI_COUNT(strides)] % CONFIGURATIONS;
            try_length(self, bits,
                       (pfi_configuration){(pfi_crc)(which / 2), .keeps_crc = which % 2 == 1});
        }
    }
    for (pfi_crc crc = PFI_CRC_6; crc <= PFI_CRC_24C; crc++) try_remainders(self, crc);
    /* Withholding the CRC borrows through every bit of the count. */
    const pfi_configuration longest = {.crc = PFI_CRC_24C};
    name_step(self, length, longest);
    scenario_load_set(self, last_leaves(self, length, longest));
    scenario_run_one(self, 0, &smooth);
}
