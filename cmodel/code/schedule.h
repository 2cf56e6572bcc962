/* The order in which a decoder walks its tree. The model, the harness and the analysis all take it
 * from here. */
#ifndef POLARFI_CODE_SCHEDULE_H
#define POLARFI_CODE_SCHEDULE_H

#include "code/nodes.h"

/* A visit rewrites the levels from the width 2^top down to that of its node, and then decides the
 * node. The wider levels hold what the visit before has left there. */
typedef struct {
    pfi_node node, before;
    bool is_frozen; /* a list also visits each largest frozen subtree after its first leaf */
    unsigned top;
    uint32_t made; /* visits so far, this one included */

    const pfi_code *code;
    bool skips, visits_frozen;
    uint32_t widest_node, leaves_done; /* of those that the schedule visits */
} pfi_walk;

/* For a code of at least two leaves. The first visit is yet to be made. */
static inline pfi_walk pfi_walk_start(const pfi_code *code, const pfi_decoder *decoder) {
    return (pfi_walk){.code = code,
                      .skips = decoder->schedule != PFI_FULL,
                      .visits_frozen = pfi_is_list(decoder),
                      .widest_node = pfi_widest_node(decoder)};
}

/* The largest frozen subtree that follows the last visit. Its width is 0 if there is none. */
static inline pfi_node pfi_frozen_after(const pfi_walk *self) {
    const pfi_code *code = self->code;
    const uint32_t first = self->node.first + self->node.width,
                   end = self->leaves_done < code->info_bits ? code->info_set[self->leaves_done]
                                                             : code->length;
    pfi_node subtree = {.first = first, .width = first & -first};
    while (first + subtree.width > end) subtree.width /= 2;
    return subtree;
}

/* False after the last visit. */
static inline bool pfi_walk_on(pfi_walk *self) {
    const pfi_code *code = self->code;
    const pfi_node frozen = self->visits_frozen ? pfi_frozen_after(self) : (pfi_node){0};
    self->is_frozen = frozen.width > 0;
    if (!self->is_frozen && self->leaves_done == (self->skips ? code->info_bits : code->length))
        return false;
    self->before = self->node;
    if (self->is_frozen) {
        self->node = frozen;
    } else {
        self->node =
            pfi_node_at(code, self->widest_node,
                        self->skips ? code->info_set[self->leaves_done] : self->leaves_done);
        self->leaves_done += pfi_node_info_bits(self->node);
    }
    self->top =
        pfi_log2(self->made++ == 0 ? code->length / 2 : self->node.first ^ self->before.first);
    return true;
}

#endif
