/* Fast-SSC by its definition. It finds and decides the nodes without the library. */
#ifndef POLARFI_TESTS_NODE_REFERENCES_H
#define POLARFI_TESTS_NODE_REFERENCES_H

#include "tests/support/support.h"

enum { MOST_TEXTBOOK_LENGTH = 1024, MOST_TEXTBOOK_SITES = 10 * MOST_TEXTBOOK_LENGTH };

typedef enum {
    WHOLE_NODES,
    SC_IN_NODES,   /* leaf by leaf, but without faults there */
    GENIE_IN_NODES /* the same, and every partial sum is 0 */
} textbook_method;

typedef struct {
    const pfi_code *code;
    uint32_t pes;
    int limit; /* of a magnitude; 1 for the erasure decoder, which halts */
    textbook_method method;
    bool lost[MOST_TEXTBOOK_SITES]; /* N * (level - 1) + position */

    bool written[MOST_TEXTBOOK_SITES];
    int leaves[MOST_TEXTBOOK_LENGTH]; /* the messages of those that were decided singly */
    bool bits[MOST_TEXTBOOK_LENGTH], met_tie, halted;
    uint32_t decoded, writes, cycles; /* the last two hold if it did not halt */
    uint32_t nodes[3];                /* rate-1, repetition, parity, of two leaves or more */
} node_textbook;

void node_textbook_decode(node_textbook *self, const int *channel);

/* Whether this subtree has the mask of a node that fits `pes`. */
bool textbook_is_node(const pfi_code *code, uint32_t pes, uint32_t first, uint32_t width);

typedef struct {
    error_rates rates;
    double leaves[8]; /* the chance that each errs, given the bits before it */
} exact_node_rates;

/* For N <= 8, by decoding every message with every channel word and pattern of faults. */
exact_node_rates enumerate_soft_nodes(const pfi_soft *soft, const pfi_code *code,
                                      const pfi_point *point, uint32_t pes);

#endif
