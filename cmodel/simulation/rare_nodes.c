#include "simulation/rare_nodes.h"

#include "model/node_unit.h"

#include <string.h>

uint64_t pfi_node_failed_leaves(pfi_node node, const int8_t *llrs, uint64_t bits, int most) {
    int8_t leaves[PFI_MAX_NODE_WIDTH] = {0};
    memcpy(leaves, llrs, node.width);
    for (uint32_t half = node.width / 2; half > 0; half /= 2) {
        for (uint32_t first = 0; first < node.width; first += 2 * half)
            pfi_split_llrs(leaves + first, half, most);
    }
    uint64_t failed = 0;
    for (uint32_t k = 0; k < node.width; k++)
        failed |= (uint64_t)(leaves[k] < pfi_bit(&bits, k)) << k;
    return failed & pfi_node_mask(node);
}

bool pfi_node_errs(pfi_node node, const int8_t *llrs, uint64_t bits, int most) {
    const uint64_t sent = pfi_node_encode(bits);
    int8_t received[PFI_MAX_NODE_WIDTH] = {0};
    for (uint32_t k = 0; k < node.width; k++)
        received[k] = (int8_t)(pfi_bit(&sent, k) ? -llrs[k] : llrs[k]);
    return pfi_decide_node(node, received, most).codeword != sent;
}

static void shuffle(int8_t *llrs, uint32_t count, pfi_random *random) {
    for (; count > 1; count--) {
        const uint64_t other = pfi_random_word(random) % count;
        const int8_t kept = llrs[other];
        llrs[other] = llrs[count - 1];
        llrs[count - 1] = kept;
    }
}

/* SC and the node break ties differently, but over all orders of the same messages and all bits
 * they err equally often: never, or at least half of the time. */
uint64_t pfi_node_redraw(pfi_node node, int8_t *llrs, uint64_t bits, int most, pfi_random *random) {
    /* With one bit, the node's decision is SC's. */
    if (pfi_node_info_bits(node) == 1) return bits;
    do {
        shuffle(llrs, node.width, random);
        bits = pfi_random_word(random) & pfi_node_mask(node);
    } while (!pfi_node_errs(node, llrs, bits, most));
    return bits;
}
