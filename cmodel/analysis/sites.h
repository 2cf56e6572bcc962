/* Where a system takes faults. The levels inside a node are never stored, so they take none. */
#ifndef POLARFI_ANALYSIS_SITES_H
#define POLARFI_ANALYSIS_SITES_H

#include "code/nodes.h"

/* A code that is yet to be constructed has no nodes. */
static inline pfi_node pfi_system_node(const pfi_system *self, uint32_t leaf) {
    const pfi_code *code = self->link.code;
    return pfi_node_at(code, code != NULL ? pfi_widest_node(&self->decoder) : 1, leaf);
}

/* Whether level 1..n is written on the way to `leaf`. */
static inline bool pfi_is_stored(const pfi_system *self, unsigned level, uint32_t leaf) {
    const uint32_t width = self->decoder.length >> level;
    return width >= pfi_widest_node(&self->decoder) || width >= pfi_system_node(self, leaf).width;
}

/* pfi_level_delta for the subtree of that level around `leaf`. */
static inline double pfi_subtree_delta(const pfi_system *self, unsigned level, uint32_t leaf) {
    return pfi_is_stored(self, level, leaf) ? pfi_level_delta(self, level) : 0;
}

#endif
