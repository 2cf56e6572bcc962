/* The order in which a decoder walks its tree. The model, the harness and the analysis all take it
 * from here. */
#ifndef POLARFI_CODE_SCHEDULE_H
#define POLARFI_CODE_SCHEDULE_H

#include "code/nodes.h"

/* A visit rewrites the levels from the width 2^top down to that of its node, and then decides the
 * node. The wider levels hold what the visit before has left there. */
typedef struct {
    pfi_node node, before;
    unsigned top;
    uint32_t made; /* visits so far, this one included */

    const pfi_code *code;
    bool skips;
    uint32_t widest_node, leaves_done; /* of those that the schedule visits */
} pfi_walk;

/* For a code of at least two leaves. The first visit is yet to be made. */
static inline pfi_walk pfi_walk_start(const pfi_code *code, const pfi_decoder *decoder) {
    return (pfi_walk){.code = code,
                      .skips = decoder->schedule != PFI_FULL,
                      .widest_node = pfi_widest_node(decoder)};
}

/* False after the last visit. */
static inline bool pfi_walk_on(pfi_walk *self) {
    const pfi_code *code = self->code;
    if (self->leaves_done == (self->skips ? code->info_bits : code->length)) return false;
    self->before = self->node;
    self->node = pfi_node_at(code, self->widest_node,
                             self->skips ? code->info_set[self->leaves_done] : self->leaves_done);
    self->leaves_done += pfi_node_info_bits(self->node);
    self->top =
        pfi_log2(self->made++ == 0 ? code->length / 2 : self->node.first ^ self->before.first);
    return true;
}

#endif
