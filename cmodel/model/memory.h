/* The model's state, and polar_message_memory. It is all inline, so that constant `traits` cost
 * model.c nothing. */
#ifndef POLARFI_MODEL_MEMORY_H
#define POLARFI_MODEL_MEMORY_H

#include "code/configuration.h"
#include "model/elements.h"
#include "model/injector.h"
#include "model/stored.h"

enum { CYCLES_BEFORE_STEPS = 2 }; /* start, and the first step's address */

typedef struct {
    uint32_t width;
    unsigned number; /* 0 for the channel, n for the root */
    unsigned copies, bank;
    bool exposed;                     /* to faults */
    pfi_rails *words[PFI_MAX_COPIES]; /* an erasure model has these, */
    int8_t *llrs[PFI_MAX_COPIES];     /* and a soft one these */
    uint64_t *sums;                   /* the left sibling's partial sums */
} level;

struct pfi_golden {
    pfi_decoder decoder;
    const pfi_code *code;
    unsigned log_length;
    pfi_configuration configuration;
    /* By the logarithm of the width. The SC core has one bank, and only the first has the channel.
     */
    level banks[PFI_MAX_LIST][PFI_MAX_LEVELS + 1];
    uint32_t lanes, first_lane[PFI_MAX_COPIES];
    uint64_t *lane_states, threshold;
    uint64_t *bits;
    pfi_store_observer *observer;
    pfi_fork_observer *fork_observer;
    void *observer_context;
    const pfi_watch *watch;
    double watch_done;

    /* The frame being decoded */
    const pfi_input *frame;
    uint64_t steps, faults;
    pfi_choice choice;
};

typedef struct {
    bool plain; /* one copy of each level, no forced faults and no observer */
    bool soft;
} traits;

/* Up to 64 lanes of a step. */
typedef struct {
    uint32_t offset;   /* within the level */
    uint32_t position; /* fault site */
    uint32_t lane;     /* of copy 0, in the fault port */
    unsigned count;
} slice;

/* The messages from `offset` to the end of its word. */
static inline pfi_rails read_rails(const pfi_golden *model, const level *from, uint32_t offset,
                                   traits is) {
    pfi_rails word = from->words[0][offset / 64];
    if (!is.plain && from->copies > 1) {
        const pfi_rails second = from->words[1][offset / 64],
                        last = from->words[from->copies - 1][offset / 64];
        word.plus = pfi_vote(model->decoder.scheme, word.plus, second.plus, last.plus);
        word.minus = pfi_vote(model->decoder.scheme, word.minus, second.minus, last.minus);
    }
    return (pfi_rails){word.plus >> offset % 64, word.minus >> offset % 64};
}

/* A copy holds the message or 0, so a vote on the bits of any encoding gives the same. `voted` is
 * room for the result. */
static inline const int8_t *read_llrs(const pfi_golden *model, const level *from, uint32_t offset,
                                      unsigned count, int8_t *voted, traits is) {
    if (is.plain || from->copies == 1) return from->llrs[0] + offset;
    for (unsigned k = 0; k < count; k++) {
        voted[k] = (int8_t)pfi_vote(model->decoder.scheme, (uint8_t)from->llrs[0][offset + k],
                                    (uint8_t)from->llrs[1][offset + k],
                                    (uint8_t)from->llrs[from->copies - 1][offset + k]);
    }
    return voted;
}

static inline uint32_t fault_lane(const pfi_golden *model, unsigned copy, slice part) {
    return (copy == 0 ? 0 : model->first_lane[copy]) + part.lane;
}

/* The lanes of a write that faults strike. */
static inline uint64_t strike(pfi_golden *model, const level *to, unsigned copy, slice part,
                              traits is) {
    if (!to->exposed) return 0;
    uint64_t struck = pfi_draw_faults(&model->lane_states[fault_lane(model, copy, part)],
                                      part.count, model->threshold);
    if (!is.plain && model->frame->has_forced) {
        struck |= pfi_field(pfi_input_forced_on(model->frame, to->bank, to->number, copy),
                            part.position, part.count);
    }
    if (struck != 0) model->faults += pfi_count_ones(struck);
    return struck;
}

static inline void tell_observer(const pfi_golden *model, const level *to, unsigned copy,
                                 slice part, pfi_rails stored, uint64_t struck) {
    const pfi_stored write = {.cycle = CYCLES_BEFORE_STEPS + model->steps,
                              .place = to->bank,
                              .level = to->number,
                              .copy = copy,
                              .position = part.position,
                              .lane = fault_lane(model, copy, part),
                              .count = part.count,
                              .plus = stored.plus,
                              .minus = stored.minus,
                              .struck = struck,
                              .llrs = to->llrs[copy] != NULL ? to->llrs[copy] + part.offset : NULL};
    model->observer(model->observer_context, &write);
}

static inline void write_rails(pfi_golden *model, const level *to, unsigned copy, slice part,
                               pfi_rails value, traits is) {
    const uint64_t struck = strike(model, to, copy, part, is),
                   kept = pfi_ones(part.count) & ~struck;
    const pfi_rails stored = {value.plus & kept, value.minus & kept};
    pfi_rails *word = &to->words[copy][part.offset / 64];
    /* A pass fills each word from its low end. */
    const pfi_rails before = part.offset % 64 == 0 ? (pfi_rails){0, 0} : *word;
    word->plus = before.plus | stored.plus << part.offset % 64;
    word->minus = before.minus | stored.minus << part.offset % 64;
    if (!is.plain && model->observer != NULL) tell_observer(model, to, copy, part, stored, struck);
}

static inline void write_llrs(pfi_golden *model, const level *to, unsigned copy, slice part,
                              const int8_t *values, traits is) {
    const uint64_t struck = strike(model, to, copy, part, is);
    int8_t *stored = to->llrs[copy] + part.offset;
    for (unsigned k = 0; k < part.count; k++) stored[k] = values[k];
    for (uint64_t rest = struck; rest != 0; rest &= rest - 1) stored[__builtin_ctzll(rest)] = 0;
    if (is.plain || model->observer == NULL) return;
    pfi_rails signs = {0, 0};
    for (unsigned k = 0; k < part.count; k++) {
        signs.plus |= (uint64_t)(stored[k] > 0) << k;
        signs.minus |= (uint64_t)(stored[k] < 0) << k;
    }

    tell_observer(model, to, copy, part, signs, struck);
}

#endif
