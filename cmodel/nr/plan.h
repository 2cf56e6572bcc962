/* What follows from the kind and the size of a 5G NR control block, by the rules of 3GPP TS 38.212:
 * its segments, their polar code, and the bits of it that are sent. */
#ifndef POLARFI_NR_PLAN_H
#define POLARFI_NR_PLAN_H

#include "code/configuration.h"

enum {
    PFI_NR_BCH_PAYLOAD = 32,
    PFI_NR_BCH_SENT = 864,
    PFI_NR_MOST_PAYLOAD = 1706,
    PFI_NR_MOST_SEGMENTS = 2,
    PFI_NR_MOST_SEGMENT_SENT = 8192,
    PFI_NR_MOST_SENT = PFI_NR_MOST_SEGMENTS * PFI_NR_MOST_SEGMENT_SENT + 1,
    PFI_NR_MOST_RNTI = 0xFFFF,
    PFI_NR_SUB_BLOCKS = 32
};

/* By pfi_nr_kind, and ending in NULL. PFI_NO_NR has the empty name. */
extern const char *const pfi_nr_kind_names[];

typedef struct {
    pfi_nr_block block;
    unsigned segments;

    /* Of each segment, which is one frame for a decoder */
    uint32_t padded_bits; /* its part of the payload, with the zeros that the standard adds */
    uint32_t info_bits;   /* K: those and the CRC, without parity-check bits */
    uint32_t length, sent_bits;
    pfi_rate_matching matching;
    pfi_configuration configuration;
    uint64_t mask[PFI_MAX_5G_LENGTH / 64]; /* the set, with its parity-check bits */
} pfi_nr_plan;

/* Each checks one number, given that those before it are legal. */
bool pfi_nr_check_payload(const pfi_nr_block *block, pfi_error *error);
bool pfi_nr_check_sent(const pfi_nr_block *block, pfi_error *error);
bool pfi_nr_check_rnti(const pfi_nr_block *block, pfi_error *error);

/* Makes those checks too. */
bool pfi_nr_plan_make(pfi_nr_plan *self, const pfi_nr_block *block, pfi_error *error);

/* The position in the codeword of bit `index` after the sub-block interleaver. */
uint32_t pfi_nr_interleaved_position(const pfi_nr_plan *self, uint32_t index);

/* Clause 5.4.1.2: a segment skips that many of those bits, and then goes round them in order. */
static inline uint32_t pfi_nr_punctured_bits(const pfi_nr_plan *self) {
    return self->matching == PFI_PUNCTURING ? self->length - self->sent_bits : 0;
}

/* How many times a segment sends the bit of that index. */
uint32_t pfi_nr_times_sent(const pfi_nr_plan *self, uint32_t index);

/* How many times each bit that is sent is sent on average. 1 if there is no legal block. */
double pfi_nr_repetitions(const pfi_nr_block *block);

/* What a list decoder is sent for any link. Its block, if it has one, must be legal. */
pfi_configuration pfi_link_configuration(const pfi_link *link);

#endif
