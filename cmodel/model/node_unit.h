/* The model of polar_node_unit: a node's codeword from its messages. */
#ifndef POLARFI_MODEL_NODE_UNIT_H
#define POLARFI_MODEL_NODE_UNIT_H

#include "code/nodes.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    uint64_t codeword;
    bool is_tie; /* another codeword fits as well. The erasure decoder halts there */
} pfi_node_decision;

/* A repetition node adds its messages in two cycles if it is wider than this. */
enum { PFI_WIDEST_QUICK_REPETITION = 4 };

static inline unsigned pfi_node_cycles(pfi_node node) {
    if (node.width == 1) return 0;
    return node.kind == PFI_REPETITION && node.width > PFI_WIDEST_QUICK_REPETITION ? 2 : 1;
}

static inline pfi_node_decision pfi_decide_repetition(uint32_t width, const int8_t *llrs,
                                                      int most) {
    int8_t sums[PFI_MAX_NODE_WIDTH] = {0};
    memcpy(sums, llrs, width);
    for (uint32_t half = PFI_MAX_NODE_WIDTH / 2; half > 0; half /= 2) {
        for (uint32_t k = 0; k < half; k++) sums[k] = pfi_clip(sums[k] + sums[half + k], most);
    }
    return (pfi_node_decision){sums[0] < 0 ? pfi_ones(width) : 0, sums[0] == 0};
}

/* The erasure decoder's messages are -1, 0 and +1 here, with 1 for `most`. */
static inline pfi_node_decision pfi_decide_node(pfi_node node, const int8_t *llrs, int most) {
    if (node.kind == PFI_REPETITION) return pfi_decide_repetition(node.width, llrs, most);
    uint64_t signs = 0;
    uint32_t weakest = 0, equally_weak = 0;
    for (uint32_t k = 0; k < node.width; k++) {
        signs |= (uint64_t)(llrs[k] < 0) << k;
        if (abs(llrs[k]) < abs(llrs[weakest])) {
            weakest = k;
            equally_weak = 0;
        }
        equally_weak += abs(llrs[k]) == abs(llrs[weakest]);
    }
    const bool has_zero = llrs[weakest] == 0, is_odd = pfi_count_ones(signs) % 2 == 1;
    if (node.kind == PFI_RATE_1) return (pfi_node_decision){signs, has_zero};
    return (pfi_node_decision){signs ^ (uint64_t)is_odd << weakest,
                               equally_weak > 1 && (is_odd || has_zero)};
}

#endif
