/* What goes on around the decoder in a trial. docs/upsets.md describes each phase. */
#ifndef POLARFI_TB_UPSETS_FRAMES_SCRIPT_H
#define POLARFI_TB_UPSETS_FRAMES_SCRIPT_H

#include "tb/beats.h"

typedef enum { DURING_FRAME, DURING_LOAD, DURING_IDLE, DURING_STALL } upset_phase;

enum {
    FRAMES_AFTER_UPSETS = 2,
    CYCLES_BEFORE_LOAD = 8, /* in which the old set is still in use */
    MOST_PILED_UPSETS = 1000,
    MOST_PILED_SYMBOLS = 1 << 20, /* in the frames of those, which are all in memory */
    STALL_CYCLES = 12,            /* enough for the core's pipeline to drain behind a beat */
    MOST_STALL_CYCLES = 24,
    MOST_GAP_CYCLES = 2
};

/* All zero is one upset in the first of three frames. */
typedef struct {
    upset_phase during;
    uint32_t pile_up;      /* if not 0, that many frames have an upset each, and go one at a time */
    uint64_t slot;         /* then a frame begins only in a multiple of this many cycles */
    uint64_t lead;         /* the cycles of rest before the first beat is offered */
    uint32_t stall;        /* the cycles that each output beat waits */
    bool holds_second;     /* the second frame waits for the first to come out, as the third does */
    uint32_t gap;          /* the cycles without an offer after each input beat */
    uint32_t dropped;      /* a bit for the frame, if any, that is only its last beat */
    uint32_t set_after;    /* if not 0, the set is loaded again after that many beats of frames */
    bool over_short_block; /* what DURING_LOAD replaces is not as long as the list decoder */
} trial_script;

static inline uint32_t script_upsets(const trial_script *self) {
    return self->pile_up > 0 ? self->pile_up : 1;
}

static inline uint32_t script_frames(const trial_script *self) {
    return script_upsets(self) + FRAMES_AFTER_UPSETS;
}

/* Whether the upset comes before the first frame. */
static inline bool strikes_early(const trial_script *self) {
    return self->during == DURING_LOAD || self->during == DURING_IDLE;
}

static inline bool loads_a_set(const trial_script *self) {
    return self->during == DURING_LOAD || self->set_after > 0;
}

static inline bool drops_frame(const trial_script *self, size_t frame) {
    return frame < 32 && (self->dropped >> frame & 1) != 0;
}

/* Long enough for a scrubber to pass each word of the set. */
static inline uint64_t rest_cycles(const pfi_decoder *decoder) {
    return info_beats(decoder->length) + 8;
}

static inline trial_script script_of_phase(upset_phase during, const pfi_decoder *decoder) {
    return (trial_script){.during = during,
                          .lead = during == DURING_LOAD   ? CYCLES_BEFORE_LOAD
                                  : during == DURING_IDLE ? rest_cycles(decoder)
                                                          : 0,
                          .stall = during == DURING_STALL ? STALL_CYCLES : 0};
}

#endif
