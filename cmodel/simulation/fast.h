/* The engine that decodes a batch of frames at once. Whether a frame is erased depends on the
 * erasure pattern alone, so an element is one bit of each of 512 frames: f is OR, g is AND. A soft
 * element takes as much room, with a byte in each of 64 lanes. A lane has a frame, or one place of
 * a frame's list. */
#ifndef POLARFI_SIMULATION_FAST_H
#define POLARFI_SIMULATION_FAST_H

#include "base/alias.h"
#include "base/random.h"
#include "base/watch.h"
#include "model/frame.h"

enum {
    PFI_BATCH_FRAMES = 512,
    PFI_BATCH_WORDS = PFI_BATCH_FRAMES / 64,
    PFI_SOFT_BATCH_FRAMES = 64,
    PFI_CHUNK_ELEMENTS = 128 /* 2^16 bits, so 16 random bits name one of them */
};

/* How a subtree without faults is judged from its inputs. A soft one has PFI_SUBTREE_ANY only if
 * it is all information, and the two kinds after that only if it is a node. */
typedef enum {
    PFI_SUBTREE_FROZEN,
    PFI_SUBTREE_ANY,  /* its first leaf is information: one erased input erases the frame */
    PFI_SUBTREE_TWO,  /* all leaves but the first are */
    PFI_SUBTREE_ALL,  /* only its last leaf is */
    PFI_SUBTREE_MIXED /* by its children */
} pfi_subtree_kind;

/* Channel erasures: a dense draw gives the nearby probability numerator / 2^digits, and a Poisson
 * number of hits on random bits then makes up the exact difference. */
typedef struct {
    unsigned digits;
    uint32_t numerator;
    bool hits_erase;  /* or else they restore */
    double *survival; /* P(more than k hits in a chunk) */
    size_t survival_count;
} pfi_channel_plan;

bool pfi_plan_channel(pfi_channel_plan *plan, double p, uint32_t chunk_elements, pfi_error *error);
bool pfi_plan_hits(pfi_channel_plan *plan, double mean, pfi_error *error); /* in a chunk */
size_t pfi_draw_hits(const pfi_channel_plan *plan, pfi_random *random);

enum { PFI_GROUP_COLUMNS = 16, PFI_MOST_GROUPS = 8 };

typedef struct {
    int8_t entries[PFI_MOST_GROUPS * PFI_GROUP_COLUMNS];
    int8_t changes[PFI_MOST_GROUPS][PFI_GROUP_COLUMNS]; /* each group XOR the one before */
} pfi_byte_table;

/* Channel LLRs, likewise: a dense draw from an alias table of bytes gives a nearby law, and hits
 * replace some of them with draws from the exact rest. */
typedef struct {
    int8_t most;
    unsigned groups;
    pfi_byte_table thresholds, seconds, swaps; /* the last is the first value XOR the second */
    pfi_alias rest;
} pfi_llr_plan;

/* Returns the mean number of hits on an LLR. `rate` is the code's. */
double pfi_plan_llrs(pfi_llr_plan *plan, const pfi_system *system, double rate);

typedef struct pfi_fast_batch pfi_fast_batch;

typedef struct {
    void (*draw_channel)(pfi_fast_batch *batch);
    void (*decode)(pfi_fast_batch *batch);
    /* One random vector an element: the speed limit. A list has none. */
    void (*draw_only)(pfi_fast_batch *batch);
} pfi_fast_kernel;

extern const pfi_fast_kernel pfi_fast_portable, pfi_fast_avx2, pfi_fast_avx512;
extern const pfi_fast_kernel pfi_soft_portable, pfi_soft_avx2, pfi_list_portable, pfi_list_avx2;

/* A bit of a list's message. */
typedef struct {
    uint32_t leaf;
    uint64_t payload_lanes; /* those in which it is neither of the CRC nor a zero that NR adds */
} pfi_message_bit;

/* The tree is that of the code. A longer core has more levels above it, which take no faults. */
typedef struct {
    uint32_t length;
    unsigned levels, levels_above;
    bool is_soft, is_list, has_faults;
    unsigned log_lanes, paths; /* of a batch, and of a frame */
    unsigned trial_lanes;      /* those of the segments of an NR block, which are neighbours */
    uint64_t seed;
    uint8_t *kinds; /* of subtree 1, the whole tree; the children of k are 2k and 2k + 1 */
    bool *is_node;  /* likewise: decided whole, with two leaves or more */
    pfi_channel_plan channel;
    pfi_llr_plan llrs;
    double fault_rate[PFI_MAX_LEVELS + 1]; /* -log(1 - delta) */
    const pfi_fast_kernel *kernel;

    /* A list takes its frames from `sender`, and needs only the largest message from `llrs`. */
    pfi_sender sender;
    pfi_configuration configuration; /* the decoder's, whose RNTI need not be the sender's */
    pfi_message_bit *bits;
    uint32_t message_bits, most_metric;
} pfi_fast_plan;

struct pfi_fast_batch {
    const pfi_fast_plan *plan;
    uint64_t index;
    uint64_t *elements; /* N of 64 bytes, 2N if they are soft or 3N for a list, aligned to that */
    /* Soft: for each leaf, the lanes whose bit is 1, and is wrong. A list numbers its message's
     * bits instead, and only the payload of a frame's chosen path counts as wrong. */
    uint64_t *message, *wrong;
    uint64_t dense_state[4][PFI_BATCH_WORDS];
    pfi_random sparse;
    uint64_t next_fault[PFI_MAX_LEVELS + 1]; /* position * lanes of a batch + lane */
    uint64_t erased[PFI_BATCH_WORDS];        /* one lane of each frame that failed */
    uint64_t flagged;                        /* those of them whose CRC does not hold */
    pfi_input *frame;                        /* where a list's frames are drawn */
    /* May be NULL. Told of each fault, with the core's level, so that a test can replay them. */
    void (*on_fault)(void *context, unsigned level, uint32_t position, unsigned lane);
    void *context;

    /* Many faults make even one batch long, so they too ask the block's watch. */
    const pfi_watch *watch;
    double block_done;
    uint64_t faults;
    bool is_void; /* as it was stopped */
};

/* Seeds the generators for batch `index`; the kernel's draw_channel and decode follow. */
void pfi_fast_start(pfi_fast_batch *batch, uint64_t index);

/* Whether no fault strikes the levels beyond `level` within these positions. */
bool pfi_fast_is_clean(pfi_fast_batch *batch, unsigned level, uint32_t first, uint32_t width);

/* Applies the faults of one subtree. Each level's subtrees must come in ascending order. */
void pfi_fast_strike(pfi_fast_batch *batch, unsigned level, uint32_t first, uint32_t width);

#endif
