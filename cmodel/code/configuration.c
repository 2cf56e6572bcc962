#include "code/configuration.h"

#include "base/bits.h"
#include "code/code.h"

#include <string.h>

enum { RNTI_BITS = 16 };

/* Table 5.3.1.1-1 of 3GPP TS 38.212. */
static const uint8_t pattern[PFI_MOST_INTERLEAVED] = {
    0,   2,   4,   7,   9,   14,  19,  20,  24,  25,  26,  28,  31,  34,  42,  45,  49,  50,  51,
    53,  54,  56,  58,  59,  61,  62,  65,  66,  67,  69,  70,  71,  72,  76,  77,  81,  82,  83,
    87,  88,  89,  91,  93,  95,  98,  101, 104, 106, 108, 110, 111, 113, 115, 118, 119, 120, 122,
    123, 126, 127, 129, 132, 134, 138, 139, 140, 1,   3,   5,   8,   10,  15,  21,  27,  29,  32,
    35,  43,  46,  52,  55,  57,  60,  63,  68,  73,  78,  84,  90,  92,  94,  96,  99,  102, 105,
    107, 109, 112, 114, 116, 121, 124, 128, 130, 133, 135, 141, 6,   11,  16,  22,  30,  33,  36,
    44,  47,  64,  74,  79,  85,  97,  100, 103, 117, 125, 131, 136, 142, 12,  17,  23,  37,  48,
    75,  80,  86,  137, 143, 13,  18,  38,  144, 39,  145, 40,  146, 41,  147, 148, 149, 150, 151,
    152, 153, 154, 155, 156, 157, 158, 159, 160, 161, 162, 163};

/* The variants take the numbers after those of the CRCs. */
uint32_t pfi_configuration_word(pfi_configuration self) {
    const uint32_t check =
        self.variant == PFI_CRC_ALONE ? (uint32_t)self.crc : PFI_CRC_24C + (uint32_t)self.variant;
    uint32_t argument = 0;
    if (pfi_is_interleaved(self)) argument = self.interleaved_bits | (uint32_t)self.rnti << 8;
    for (unsigned k = 0; self.variant == PFI_PARITY_BITS && k < PFI_PARITY_LEAVES; k++)
        argument |= (uint32_t)self.parity_leaves[k] << 8 * k;
    return check | (uint32_t)self.keeps_crc << 3 | (uint32_t)self.log_length << 4 | argument << 8;
}

pfi_configuration pfi_configuration_of(uint32_t word) {
    const uint32_t check = word & 7;
    pfi_configuration self = {.keeps_crc = (word >> 3 & 1) != 0, .log_length = word >> 4 & 15};
    if (check <= PFI_CRC_24C) {
        self.crc = (pfi_crc)check;
        return self;
    }
    self.variant = (pfi_variant)(check - PFI_CRC_24C);
    self.crc = pfi_is_interleaved(self) ? PFI_CRC_24C : PFI_CRC_6;
    if (pfi_is_interleaved(self)) {
        self.interleaved_bits = (uint8_t)(word >> 8);
        self.rnti = (uint16_t)(word >> 16);
    }
    for (unsigned k = 0; self.variant == PFI_PARITY_BITS && k < PFI_PARITY_LEAVES; k++)
        self.parity_leaves[k] = (uint8_t)(word >> 8 * (k + 1));
    return self;
}

bool pfi_is_configuration_word(uint32_t word) {
    const pfi_configuration meant = pfi_configuration_of(word);
    const uint32_t length = UINT32_C(1) << meant.log_length;
    return pfi_configuration_word(meant) == word &&
           (length == 1 || (length >= PFI_LEAST_SHORT_LENGTH && length <= PFI_MAX_LIST_LENGTH)) &&
           (!pfi_is_interleaved(meant) || (meant.interleaved_bits > pfi_crc_bits(meant.crc) &&
                                           meant.interleaved_bits <= PFI_MOST_INTERLEAVED));
}

bool pfi_configuration_fits(pfi_configuration self, const pfi_code *code, uint32_t core_length,
                            pfi_error *error) {
    const uint32_t length = self.log_length == 0 ? core_length : UINT32_C(1) << self.log_length;
    if (length > core_length || length != code->length)
        return PFI_REFUSE(error,
                          "the configuration word is for N = %u, but the code has N = %u and the "
                          "core N = %u",
                          length, code->length, core_length);
    if (self.variant != PFI_CRC_ALONE && core_length < PFI_LEAST_SHORT_LENGTH)
        return PFI_REFUSE(error, "the checks of 5G NR need a core with N from %d up, not %u",
                          PFI_LEAST_SHORT_LENGTH, core_length);
    if (pfi_is_interleaved(self) && self.interleaved_bits != code->info_bits)
        return PFI_REFUSE(error, "the configuration word interleaves %u bits, but the set has %u",
                          self.interleaved_bits, code->info_bits);
    unsigned found = 0;
    for (uint32_t k = 0; k < code->info_bits; k++)
        found += pfi_is_parity_leaf(self, code->info_set[k]);
    return self.variant != PFI_PARITY_BITS ||
           (found == PFI_PARITY_LEAVES && code->info_bits > found) ||
           PFI_REFUSE(error, "the parity-check bits must be three different bits of a larger set");
}

uint32_t pfi_first_remainder(pfi_configuration self) {
    const uint64_t ones = UINT64_MAX;
    return self.variant == PFI_INTERLEAVED_AFTER_ONES
               ? pfi_crc_remainder(self.crc, 0, &ones, PFI_CRC_REGISTER_BITS)
               : 0;
}

void pfi_interleaver_order(uint32_t bits, uint8_t order[PFI_MOST_INTERLEAVED]) {
    const uint32_t unused = PFI_MOST_INTERLEAVED - bits;
    for (size_t k = 0; k < PFI_MOST_INTERLEAVED; k++) {
        if (pattern[k] >= unused) *order++ = (uint8_t)(pattern[k] - unused);
    }
}

void pfi_attach_crc(pfi_configuration self, const pfi_code *code, uint64_t *message) {
    pfi_crc_attach(self.crc, pfi_first_remainder(self), message,
                   pfi_message_bits(self, code->info_bits));
}

/* The RNTI's top bit comes first, and its lowest is the message's last. */
static bool rnti_bit(pfi_configuration self, uint32_t index) {
    const uint32_t from_end = self.interleaved_bits - 1U - index;
    return from_end < RNTI_BITS && (self.rnti >> from_end & 1) != 0;
}

static void interleave(pfi_configuration self, const uint64_t *message, uint64_t *leaves) {
    uint8_t order[PFI_MOST_INTERLEAVED] = {0};
    pfi_interleaver_order(self.interleaved_bits, order);
    for (uint32_t k = 0; k < self.interleaved_bits; k++)
        pfi_set_bit(leaves, k, pfi_bit(message, order[k]) != rnti_bit(self, order[k]));
}

static void add_parity_bits(pfi_configuration self, const pfi_code *code, const uint64_t *message,
                            uint64_t *leaves) {
    bool sums[PFI_PARITY_PERIOD] = {0};
    for (uint32_t k = 0, taken = 0; k < code->info_bits; k++) {
        const uint32_t leaf = code->info_set[k];
        bool *sum = &sums[leaf % PFI_PARITY_PERIOD];
        const bool is_parity = pfi_is_parity_leaf(self, leaf),
                   bit = is_parity ? *sum : pfi_bit(message, taken++);
        pfi_set_bit(leaves, k, bit);
        if (!is_parity) *sum = *sum != bit;
    }
}

void pfi_encode_message(pfi_configuration self, const pfi_code *code, const uint64_t *message,
                        uint64_t *codeword) {
    if (self.variant == PFI_CRC_ALONE) {
        pfi_encode(code, message, codeword);
        return;
    }
    uint64_t leaves[PFI_MAX_LIST_LENGTH / 64] = {0};
    if (pfi_is_interleaved(self)) interleave(self, message, leaves);
    else add_parity_bits(self, code, message, leaves);
    pfi_encode(code, leaves, codeword);
}

void pfi_restore_message(pfi_configuration self, uint64_t *bits) {
    if (!pfi_is_interleaved(self)) return;
    uint8_t order[PFI_MOST_INTERLEAVED] = {0};
    uint64_t decided[(PFI_MOST_INTERLEAVED + 63) / 64];
    memcpy(decided, bits, pfi_words(self.interleaved_bits) * sizeof *bits);
    pfi_interleaver_order(self.interleaved_bits, order);
    for (uint32_t k = 0; k < self.interleaved_bits; k++)
        pfi_set_bit(bits, order[k], pfi_bit(decided, k) != rnti_bit(self, order[k]));
}
