/* What a list decoder is told with each information set, and the bits that this puts on the set's
 * leaves. docs/list.md gives the word's fields.
 *
 * A message is a payload and its CRC, in their order and without the RNTI. */
#ifndef POLARFI_CODE_CONFIGURATION_H
#define POLARFI_CODE_CONFIGURATION_H

#include "code/crc.h"

/* What 5G NR adds to a CRC. Each has its own CRC, and needs a core of N = 32 or more. */
typedef enum {
    PFI_CRC_ALONE,
    PFI_PARITY_BITS,           /* with PFI_CRC_6 */
    PFI_INTERLEAVED,           /* with PFI_CRC_24C and an RNTI */
    PFI_INTERLEAVED_AFTER_ONES /* the same, and the CRC begins with 24 ones */
} pfi_variant;

enum { PFI_PARITY_LEAVES = 3, PFI_PARITY_PERIOD = 5, PFI_MOST_INTERLEAVED = 164 };

typedef struct {
    pfi_crc crc;
    bool keeps_crc;     /* its bits are put out after the payload */
    uint8_t log_length; /* of the block, from 5 up; 0 stands for the core's */
    pfi_variant variant;
    uint8_t parity_leaves[PFI_PARITY_LEAVES]; /* which are in the set too */
    uint8_t interleaved_bits;                 /* K */
    uint16_t rnti;
} pfi_configuration;

static inline bool pfi_is_interleaved(pfi_configuration self) {
    return self.variant >= PFI_INTERLEAVED;
}

static inline bool pfi_is_parity_leaf(pfi_configuration self, uint32_t leaf) {
    return self.variant == PFI_PARITY_BITS &&
           (leaf == self.parity_leaves[0] || leaf == self.parity_leaves[1] ||
            leaf == self.parity_leaves[2]);
}

uint32_t pfi_configuration_word(pfi_configuration self);
pfi_configuration pfi_configuration_of(uint32_t word);

/* Whether it uses nothing that is reserved. */
bool pfi_is_configuration_word(uint32_t word);

/* Whether a core of that length may be sent this word and this set. */
bool pfi_configuration_fits(pfi_configuration self, const pfi_code *code, uint32_t core_length,
                            pfi_error *error);

/* K, and the bits that a decoder puts out, for a set of that many leaves. */
static inline uint32_t pfi_message_bits(pfi_configuration self, uint32_t leaves) {
    return self.variant == PFI_PARITY_BITS ? leaves - PFI_PARITY_LEAVES : leaves;
}

static inline uint32_t pfi_bits_put_out(pfi_configuration self, uint32_t leaves) {
    const uint32_t bits = pfi_message_bits(self, leaves);
    return self.keeps_crc ? bits : pfi_payload_bits(bits, self.crc);
}

/* The CRC's register ahead of the message. */
uint32_t pfi_first_remainder(pfi_configuration self);

/* Bit k of an interleaved block of that many bits is bit `order[k]` of its message. */
void pfi_interleaver_order(uint32_t bits, uint8_t order[PFI_MOST_INTERLEAVED]);

/* The configuration must fit the code in all that follow. */

/* Replaces the bits after the payload by its CRC. */
void pfi_attach_crc(pfi_configuration self, const pfi_code *code, uint64_t *message);

/* Adds the RNTI, the interleaver and the parity-check bits to any message, and encodes it. */
void pfi_encode_message(pfi_configuration self, const pfi_code *code, const uint64_t *message,
                        uint64_t *codeword);

/* Turns the bits that were decided at the leaves, without the parity-check bits, into a message. */
void pfi_restore_message(pfi_configuration self, uint64_t *bits);

#endif
