/* What an observer of the golden model is told. */
#ifndef POLARFI_MODEL_STORED_H
#define POLARFI_MODEL_STORED_H

#include "model/frame.h"

/* Up to 64 neighbouring lanes of one write, as stored in one copy. */
typedef struct {
    uint64_t cycle; /* counted from the last input beat, without stalls */
    unsigned level, copy, count;
    uint32_t position, lane; /* the fault site and the fault lane of bit 0 */
    uint64_t plus, minus, struck;
    const int8_t *llrs; /* of a soft decoder, until the next write; the rails have their signs */
} pfi_stored;

typedef void pfi_store_observer(void *context, const pfi_stored *write);

typedef struct pfi_golden pfi_golden;

#endif
