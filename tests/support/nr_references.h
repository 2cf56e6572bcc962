/* The encoder of 3GPP TS 38.212, clause by clause and with its symbols. Of the library it uses only
 * the table of the polar sequence. */
#ifndef POLARFI_TESTS_SUPPORT_NR_REFERENCES_H
#define POLARFI_TESTS_SUPPORT_NR_REFERENCES_H

#include "tests/support/list_references.h"
#include "tests/support/nr_systems.h"

enum { NR_PAYLOAD_WORDS = PFI_NR_MOST_PAYLOAD / 64 + 1, NR_SENT_WORDS = PFI_NR_MOST_SENT / 64 + 1 };

/* All are of one segment, and all are 0 for a block that is not legal. */
typedef struct {
    uint32_t segments, crc_bits, info_bits, sent_bits, length;
    uint32_t parity_bits, light_parity_bits; /* n_PC, and those placed by their rows' weight */
    pfi_rate_matching matching;
    bool punctures_few; /* E >= 3N/4 */
} nr_rules;

nr_rules textbook_nr_rules(pfi_nr_block block);
/* Whether no rule tells them apart, so that only K and E may differ. */
bool follow_same_rules(nr_rules a, nr_rules b);

typedef struct {
    pfi_nr_block block;
    nr_rules rules;
    bool in_set[PFI_MAX_5G_LENGTH], is_parity[PFI_MAX_5G_LENGTH];
    uint8_t order[PFI_MOST_INTERLEAVED];
    textbook_checks checks;                       /* which points to those two */
    uint32_t positions[PFI_NR_MOST_SEGMENT_SENT]; /* in the codeword, of each bit that is sent */
} textbook_nr;

void textbook_nr_make(textbook_nr *self, pfi_nr_block block);
void textbook_nr_encode(const textbook_nr *self, const uint64_t *payload, bool *sent);

/* A legal block of any kind, whose N is at most that. Small sizes are as likely as large ones. */
pfi_nr_block random_nr_block(pfi_random *random, uint32_t most_length);

#endif
