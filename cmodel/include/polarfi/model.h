/* The golden model: predicts every write, fault, output bit and cycle count of polar_fi_decoder. */
#ifndef POLARFI_MODEL_H
#define POLARFI_MODEL_H

#include "polarfi/code.h"

/* The values are those of the RTL's SCHEDULE parameter. */
typedef enum { PFI_SKIP, PFI_FULL, PFI_FAST } pfi_schedule;

#define PFI_MAX_RTL_LENGTH 32768
#define PFI_MAX_COPIES 3

/* The RTL's parameters. The model takes any N from 2. */
typedef struct {
    uint32_t length;  /* N */
    uint32_t pes;     /* P, a power of two, 1..N/2 */
    unsigned protect; /* 0..n+1 */
    pfi_scheme scheme;
    pfi_schedule schedule;
} pfi_design;

PFI_API bool pfi_design_check(const pfi_design *design, pfi_error *error);

/* Copies of level 1..n. */
PFI_API unsigned pfi_design_copies(const pfi_design *design, unsigned level);

/* Width of the fault port, and where in it a copy's lanes begin. */
PFI_API uint32_t pfi_design_lanes(const pfi_design *design);
PFI_API uint32_t pfi_design_first_lane(const pfi_design *design, unsigned copy);

/* The injector's threshold for `delta`, 0..2^32, and the probability that it stands for. */
PFI_API uint64_t pfi_threshold(double delta);
PFI_API double pfi_threshold_delta(uint64_t threshold);

/* One frame of stimulus. The arrays belong to the frame; callers read and write their contents. */
typedef struct {
    pfi_design design;
    uint64_t *message; /* the K bits sent, where they are known */
    uint64_t *values;  /* N symbol values */
    uint64_t *erased;  /* N flags; an erased symbol's value is ignored */
    uint64_t *seeds;   /* one for each fault lane */
    uint64_t *forced;  /* use the functions below */
    bool has_forced;
} pfi_frame;

PFI_API pfi_frame *pfi_frame_create(const pfi_design *design, pfi_error *error);
PFI_API void pfi_frame_destroy(pfi_frame *frame);

/* Makes frame `index` of the run `seed`: a random message, its codeword through a channel with
 * erasure probability `p`, and lane seeds. Forced faults stay as they are. A code of another length
 * has no codeword here, and erases every symbol. */
PFI_API void pfi_frame_draw(pfi_frame *frame, const pfi_code *code, double p, uint64_t seed,
                            uint64_t index);

/* Erases the write to a fault site: level 1..n, position 0..N-1, and a copy that the level has. */
PFI_API bool pfi_frame_force(pfi_frame *frame, unsigned level, uint32_t position, unsigned copy,
                             pfi_error *error);
PFI_API void pfi_frame_clear_forced(pfi_frame *frame);

/* The N packed flags of one level and copy; NULL if no design of this length has those. */
PFI_API const uint64_t *pfi_frame_forced(const pfi_frame *frame, unsigned level, unsigned copy);

typedef struct {
    const uint64_t *bits; /* `decoded` packed bits, valid until the next frame */
    uint32_t decoded;     /* K, or the number of the first erased information bit */
    bool erased;
    uint64_t faults; /* writes struck, in all copies */
    uint64_t cycles; /* from the last input beat to the last output beat, without stalls */
    uint64_t period; /* from this frame's last output beat to the next one's, were it the same */
} pfi_result;

/* Up to 64 neighbouring lanes of one write, as stored in one copy. */
typedef struct {
    uint64_t cycle; /* counted from the last input beat, without stalls */
    unsigned level, copy;
    uint32_t position; /* fault site of bit 0 */
    uint32_t lane;     /* fault lane of bit 0 */
    unsigned count;
    uint64_t plus, minus, struck;
} pfi_write;

typedef void pfi_write_observer(void *context, const pfi_write *write);

typedef struct pfi_model pfi_model;

/* The model as after a reset, with a threshold of 0. `code` must outlive it. */
PFI_API pfi_model *pfi_model_create(const pfi_design *design, const pfi_code *code,
                                    pfi_error *error);
PFI_API void pfi_model_destroy(pfi_model *model);

/* As in the RTL, set the threshold before the seeds. Lanes that are not seeded again run on,
 * as do those that the frame of a narrower design has no seed for. */
PFI_API void pfi_model_set_threshold(pfi_model *model, uint64_t threshold);
PFI_API void pfi_model_seed(pfi_model *model, uint32_t lane, uint64_t seed);
PFI_API void pfi_model_load_seeds(pfi_model *model, const pfi_frame *frame);

/* `observer` (or NULL) is told of every write, in order. */
PFI_API void pfi_model_observe(pfi_model *model, pfi_write_observer *observer, void *context);

/* Decodes the frame's symbols under the lanes' faults and the frame's forced ones. A frame of
 * another length is not read: the result is erased, and has 0 cycles, as no decoded frame does. */
PFI_API pfi_result pfi_model_decode(pfi_model *model, const pfi_frame *frame);

#endif
