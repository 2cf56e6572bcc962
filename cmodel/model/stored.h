/* What the golden model tells its observers and its caller. */
#ifndef POLARFI_MODEL_STORED_H
#define POLARFI_MODEL_STORED_H

#include "model/frame.h"

/* Up to 64 neighbouring lanes of one write, as stored in one copy. */
typedef struct {
    uint64_t cycle; /* counted from the last input beat, without stalls */
    unsigned place; /* of the path that writes, in a list */
    unsigned level, copy, count;
    uint32_t position, lane; /* the fault site and the fault lane of bit 0 */
    uint64_t plus, minus, struck;
    const int8_t *llrs; /* of a soft decoder, until the next write; the rails have their signs */
} pfi_stored;

typedef void pfi_store_observer(void *context, const pfi_stored *write);

typedef struct {
    uint32_t metric; /* before the best is taken from all */
    unsigned parent;
    bool bit;
} pfi_candidate;

/* The paths that a list keeps at an information leaf, the best first. */
typedef struct {
    uint64_t cycle;
    uint32_t leaf;
    unsigned alive;
    pfi_candidate paths[PFI_MAX_LIST];
} pfi_fork;

typedef void pfi_fork_observer(void *context, const pfi_fork *fork);

/* The paths of a list after its last leaf, and the one that is put out. */
typedef struct {
    unsigned alive, chosen;
    unsigned crc_holds; /* a bit for each place */
    uint32_t metrics[PFI_MAX_LIST];
} pfi_choice;

typedef struct {
    const uint64_t *bits; /* packed, with a CRC's after the payload; valid until the next frame */
    uint32_t decoded;     /* the payload's bits, or the number of the first erased one */
    bool erased;
    bool crc_failed; /* on every path of a list; the bits are then the best path's */
    uint64_t faults; /* writes struck, in all copies */
    uint64_t cycles; /* from the last input beat to the last output beat, without stalls */
    uint64_t period; /* from this frame's last output beat to the next one's, were it the same */
    bool is_void;    /* as the watch stopped it halfway */
    const pfi_choice *choice; /* valid as the bits are; NULL unless a list has decided some */
} pfi_decoding;

typedef struct pfi_golden pfi_golden;

#endif
