/* One frame of stimulus, and how it is drawn. */
#ifndef POLARFI_MODEL_FRAME_H
#define POLARFI_MODEL_FRAME_H

#include "base/alias.h"
#include "base/bits.h"
#include "nr/plan.h"

/* The arrays belong to the frame; callers read and write their contents. */
typedef struct {
    pfi_decoder decoder;
    uint64_t *message;         /* the K bits sent, as code/configuration.h defines them */
    uint64_t *values, *erased; /* N symbols; an erased one's value is ignored */
    uint64_t *seeds;           /* one for each fault lane */
    uint64_t *forced;          /* use the functions below */
    int8_t *llrs;              /* N, which a soft decoder takes in place of the symbols */
    bool has_forced;
} pfi_input;

pfi_input *pfi_input_create(const pfi_decoder *decoder, pfi_error *error);
void pfi_input_destroy(pfi_input *frame);

/* Erases the write to a fault site: level 1..n, position 0..N-1, and a copy that the level has. */
bool pfi_input_force(pfi_input *frame, unsigned level, uint32_t position, unsigned copy,
                     pfi_error *error);
/* The same in one place of a list. The function above takes the first. */
bool pfi_input_force_on(pfi_input *frame, unsigned place, unsigned level, uint32_t position,
                        unsigned copy, pfi_error *error);
void pfi_input_clear_forced(pfi_input *frame);

/* The N packed flags of one level and copy. */
static inline uint64_t *pfi_input_forced(const pfi_input *frame, unsigned level, unsigned copy) {
    const uint32_t length = frame->decoder.length;
    return frame->forced + ((size_t)copy * pfi_log2(length) + level - 1) * pfi_words(length);
}

static inline uint64_t *pfi_input_forced_on(const pfi_input *frame, unsigned place, unsigned level,
                                            unsigned copy) {
    return pfi_input_forced(frame, level, place * PFI_MAX_COPIES + copy);
}

/* Makes frame `index` of the run `seed`: a random message, its codeword through a channel with
 * erasure probability `p`, and lane seeds. Forced faults stay as they are. */
void pfi_input_draw(pfi_input *frame, const pfi_code *code, double p, uint64_t seed,
                    uint64_t index);

/* For a caller that encodes many frames at once: the same without the seeds, and with the codeword
 * yet to be added to the values. */
void pfi_input_draw_unencoded(pfi_input *frame, const pfi_code *code, double p, uint64_t seed,
                              uint64_t index);

/* Any link, ready for many frames. The segments of an NR block are frames that follow each other.
 */
typedef struct {
    pfi_link link;
    pfi_configuration configuration;
    pfi_nr_plan nr; /* if the link has such a block */
    /* The LLR of a 0 bit, and that of one which the block sends once more than others */
    pfi_alias noise, repeated_noise;
    int8_t most_llr;
} pfi_sender;

/* An NR block needs its own code and CRC, a list decoder and the awgn channel. Other links pass. */
bool pfi_sender_check(const pfi_system *system, pfi_error *error);
pfi_sender pfi_sender_of(const pfi_system *system);
void pfi_sender_draw(const pfi_sender *sender, pfi_input *frame, uint64_t seed, uint64_t index);

/* Turns LLRs that are relative to the bits sent into those of the frame's message. */
void pfi_input_modulate(pfi_input *frame, pfi_configuration configuration, const pfi_code *code);

/* How many of the first `count` bits differ from the frame's message. */
uint32_t pfi_input_wrong_bits(const pfi_input *frame, const uint64_t *bits, uint32_t count);

#endif
