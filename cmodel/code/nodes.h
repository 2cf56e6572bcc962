/* The nodes of the fast schedule: subtrees that are decided whole. polar_node_finder finds the
 * same.
 */
#ifndef POLARFI_CODE_NODES_H
#define POLARFI_CODE_NODES_H

#include "base/bits.h"
#include "base/system.h"
#include "code/code.h"

enum { PFI_MAX_NODE_WIDTH = 16 };

/* By its information leaves: all, only the last, or all but the first. */
typedef enum { PFI_RATE_1, PFI_REPETITION, PFI_PARITY, PFI_NODE_KINDS } pfi_node_kind;

static inline const char *pfi_node_kind_name(pfi_node_kind kind) {
    return kind == PFI_RATE_1 ? "rate-1" : kind == PFI_REPETITION ? "repetition" : "parity";
}

/* Two leaves with only the last are a repetition node, and so never a parity node. */
static inline pfi_node_kind pfi_last_node_kind(uint32_t width) {
    return width > 2 ? PFI_PARITY : PFI_REPETITION;
}

/* A leaf that lies in no node stands for itself, as rate-1 with a width of 1. */
typedef struct {
    uint32_t first, width;
    pfi_node_kind kind;
} pfi_node;

static inline uint32_t pfi_widest_node(const pfi_decoder *decoder) {
    return decoder->schedule == PFI_FAST ? (uint32_t)pfi_min(decoder->pes, PFI_MAX_NODE_WIDTH) : 1;
}

/* An unprotected decoder that decides the same bits, and that the model runs most quickly. */
static inline pfi_decoder pfi_quickest_alike(const pfi_decoder *decoder) {
    const uint32_t widest = pfi_widest_node(decoder);
    const bool pes_limit_nodes = widest > 1 && widest < PFI_MAX_NODE_WIDTH;
    return (pfi_decoder){decoder->length,
                         pes_limit_nodes ? decoder->pes
                                         : (uint32_t)pfi_min(decoder->length / 2, 64),
                         .schedule = widest > 1 ? PFI_FAST : PFI_SKIP, .q = decoder->q,
                         .channel_bits = decoder->channel_bits};
}

/* Its information leaves are its last ones. */
static inline uint32_t pfi_node_info_bits(pfi_node self) {
    return self.kind == PFI_REPETITION ? 1 : self.width - (self.kind == PFI_PARITY);
}

static inline uint64_t pfi_node_mask(pfi_node self) {
    return pfi_ones(self.width) & ~pfi_ones(self.width - pfi_node_info_bits(self));
}

/* The largest node around any leaf, of at most `widest` leaves. */
static inline pfi_node pfi_node_at(const pfi_code *code, uint32_t widest, uint32_t leaf) {
    for (uint32_t width = widest; width > 1; width /= 2) {
        pfi_node node = {leaf & ~(width - 1), width, PFI_RATE_1};
        const uint64_t mask = pfi_field(code->mask, node.first, width);
        for (; node.kind < PFI_NODE_KINDS; node.kind++) {
            if (mask == pfi_node_mask(node)) return node;
        }
    }
    return (pfi_node){leaf, 1, PFI_RATE_1};
}

/* Turns a node's bits into its codeword, and back. */
static inline uint64_t pfi_node_encode(uint64_t bits) {
    return pfi_encode_word(bits, PFI_MAX_NODE_WIDTH);
}

#endif
