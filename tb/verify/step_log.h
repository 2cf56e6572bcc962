/* The steps of the RTL as its probes showed them, in order. */
#ifndef POLARFI_TB_VERIFY_STEP_LOG_H
#define POLARFI_TB_VERIFY_STEP_LOG_H

#include "tb/verify/probes.h"

typedef struct {
    uint8_t operands[2], written[PFI_MAX_COPIES]; /* messages */
    uint8_t struck;                               /* a bit for each copy */
} logged_lane;

typedef struct {
    uint64_t cycle; /* the bench's */
    uint32_t level, position;
    size_t first_lane, lane_count; /* each place has that many */
    uint8_t roots[PFI_MAX_LIST];   /* as they were read in the cycle after a write to them */
    bool has_codeword;             /* of a node that was decided after this step */
    uint32_t codeword;
} logged_step;

/* A fork of a list, or its choice. A set of places has a bit for each. */
typedef struct {
    uint64_t cycle;
    bool is_choice;
    uint8_t parents[PFI_MAX_LIST]; /* a set each, which should have one member */
    unsigned alive, bits, crc_holds;
    uint32_t metrics[PFI_MAX_LIST]; /* after a fork, or before the choice */
} logged_sort;

typedef struct {
    bench *rtl;
    probe_set probes;
    logged_step *steps;
    logged_lane *lanes;
    logged_sort *sorts;
    size_t step_count, step_capacity, lane_count, lane_capacity, sort_count, sort_capacity;
    bool codeword_is_due;
} step_log;

/* Logs the bench's runs from now on, so it must stay where it is. False if the probes are missing.
 * Call step_log_close whatever the result. */
bool step_log_open(step_log *self, bench *rtl);
void step_log_close(step_log *self);

static inline void step_log_clear(step_log *self) {
    self->step_count = self->lane_count = self->sort_count = 0;
}

static inline logged_lane *logged_lanes(const step_log *self, const logged_step *step,
                                        unsigned place) {
    return self->lanes + step->first_lane + place * step->lane_count;
}

#endif
