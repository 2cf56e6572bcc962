/* List decoding by the words of docs/list.md, which shares nothing with the library's. */
#ifndef POLARFI_TESTS_SUPPORT_LIST_REFERENCES_H
#define POLARFI_TESTS_SUPPORT_LIST_REFERENCES_H

#include "model/stored.h"
#include "tests/support/support.h"

enum { TEXTBOOK_LENGTH = 512 }; /* the longest that the textbook decoder takes */
enum { MOST_DIVIDED_BITS = 1024 };

/* How often a rule has decided something. A test asserts that it met each of them. */
typedef struct {
    unsigned ties;      /* between the last offer that stays and the first that does not */
    unsigned saturated; /* opposite decisions that were withheld from a list with room for them */
    unsigned too_dear;  /* the same, as their metric would be too large */
    unsigned clipped;   /* metrics, after a frozen subtree */
    unsigned rescued;   /* frames in which the CRC passed over a better path */
} list_events;

typedef struct {
    bool bits[TEXTBOOK_LENGTH], is_flagged; /* all K, the CRC's included */
    pfi_fork forks[TEXTBOOK_LENGTH];        /* without their cycles */
    uint64_t cycles;
} textbook_list;

/* A CRC, and what 5G NR may add to it. */
typedef struct {
    pfi_crc crc;
    const bool *is_parity; /* for each leaf, or NULL */
    const uint8_t *order;  /* unless it is NULL, decision k is bit order[k] of the message */
    uint32_t leading_ones, rnti;
} textbook_checks;

/* With the frame's decoder, which may be longer than the code, and its forced faults. It adds to
 * `events`. */
void textbook_list_decode(const pfi_code *code, textbook_checks checks, const pfi_input *frame,
                          textbook_list *result, list_events *events);

/* A fork observer. Its context points to a pointer into a textbook_list's forks, which it advances.
 */
void check_fork(void *context, const pfi_fork *seen);

/* Forces that many faults, in most copies of their sites, at positions below `length`. */
void force_at_random(pfi_input *frame, uint32_t length, pfi_random *random, uint32_t count);

/* The polynomial of TS 38.212 as its coefficients, the highest first, such as "1100001". */
const char *crc_generator(pfi_crc crc);
/* The remainder of the bits, the first of which has the highest power, by long division. */
uint32_t crc_remainder(pfi_crc crc, const bool *bits, size_t count);

/* Any set of more than `least` bits. With `is_good`, it favours the rows of the largest weight. */
pfi_code *random_list_code(pfi_random *random, uint32_t length, uint32_t least, bool is_good);

#endif
