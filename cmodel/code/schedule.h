/* The order in which a decoder walks its tree. The model, the harness and the analysis all take it
 * from here. */
#ifndef POLARFI_CODE_SCHEDULE_H
#define POLARFI_CODE_SCHEDULE_H

#include "base/bits.h"
#include "code/code.h"
#include "polarfi/model.h"

/* A visit rewrites the levels from the width 2^top down to 1, and then decides its leaf. The wider
 * levels hold what the visit before has left there. */
typedef struct {
    uint32_t leaf, leaf_before;
    unsigned top;
    uint32_t made; /* visits so far, this one included */

    const uint32_t *leaves; /* NULL for all */
    uint32_t visits, length;
} pfi_walk;

/* For a code of at least two leaves. The first visit is yet to be made. */
static inline pfi_walk pfi_walk_start(const pfi_code *code, pfi_schedule schedule) {
    const bool skips = schedule == PFI_SKIP;
    return (pfi_walk){.leaves = skips ? code->info_set : NULL,
                      .visits = skips ? code->info_bits : code->length,
                      .length = code->length};
}

/* False after the last visit. */
static inline bool pfi_walk_on(pfi_walk *self) {
    if (self->made == self->visits) return false;
    self->leaf_before = self->leaf;
    self->leaf = self->leaves != NULL ? self->leaves[self->made] : self->made;
    self->top = pfi_log2(self->made++ == 0 ? self->length / 2 : self->leaf ^ self->leaf_before);
    return true;
}

#endif
