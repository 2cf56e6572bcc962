/* One point of a sweep: what the options ask for, and how results store and name it. */
#ifndef POLARFI_CAMPAIGN_KINDS_POINT_H
#define POLARFI_CAMPAIGN_KINDS_POINT_H

#include "campaign/names.h"
#include "campaign/result.h"
#include "host/parameters.h"
#include "nr/plan.h"

/* The lowest Eb/N0 at the lowest rate is above it. */
enum { LEAST_ESN0 = -100 };

typedef struct {
    pfi_decoder decoder;
    pfi_link link; /* with a code only while that is a file's */
    double delta;
    engine_id engine;
    bool names_schedule;     /* and P, whatever its engine, as its sweep makes them matter */
    unsigned during;         /* an upset_phase */
    uint32_t info_bits;      /* K, which leaves out the parity-check bits of an NR block */
    uint32_t segment_length; /* the N of an NR block, which may be less than the core's */
    double rate;             /* K/N, or A/E */
    construction_id construction;
    double design_p, design_ebn0, design_delta; /* NaN unless they were given */
    double esn0;    /* the same; the Eb/N0 of the link follows from it */
    char *code_hex; /* in a result, which owns it */
} run_point;

/* With the RTL's defaults, and nothing given. */
run_point usual_point(engine_id engine);

/* Whether it runs a decoder cycle by cycle, so that all of the core's parameters have a meaning. */
static inline bool point_has_hardware(const run_point *self) {
    return self->engine == ENGINE_MODEL || self->engine == ENGINE_RTL;
}

/* Whether P and the schedule have one. */
static inline bool point_has_schedule(const run_point *self) {
    return point_has_hardware(self) || self->names_schedule;
}

static inline bool point_is_nr(const run_point *self) { return self->link.nr.kind != PFI_NO_NR; }

/* The N of its code. */
static inline uint32_t point_length(const run_point *self) {
    return point_is_nr(self) ? self->segment_length : self->decoder.length;
}

/* Without a legal NR block, it has no segments. */
pfi_nr_plan point_plan(const run_point *self);
/* Sets the N, K, rate and CRC that follow from a legal NR block. */
void point_follow_block(run_point *self);

/* The bits that a user sends with each frame, or with each NR block. */
uint32_t point_payload_bits(const run_point *self);

/* The rate by which Eb/N0 and Es/N0 differ. It leaves out the bits of a CRC. */
double point_payload_rate(const run_point *self);

pfi_system point_system(const run_point *self, const pfi_code *code);

/* Makes `self`, which is part of `result`, the stored form of a point and its code. */
void point_store(run_point *self, run_result *result, const run_point *from, const pfi_code *code);
/* The caller destroys it. */
pfi_code *point_stored_code(const run_point *self, pfi_error *error);
/* What holds for a stored point of any kind. */
bool point_check(const run_point *self, pfi_error *error);

/* The field of a run_point that has this key. */
field point_field(const char *key);

/* A kind's table names the point's keys where a release has put them, so that CSV columns stay
 * where they are. The core's parameters that it does not name go to its end. */
#define POINT_KEYS(keys) \
    { .key = (keys) }
#define CHANNEL_KEYS "channel ebn0 Q channel_bits gain design_ebn0 esn0"
#define NR_KEYS "nr A E rnti core_N"
enum { MOST_FIELDS = 160 };

/* Fills `table` from such a list. The point lies at `base` in the kind's struct. */
void point_expand_fields(field table[MOST_FIELDS], const field *listed, size_t base);

/* Sets these keys of a row, where they apply. */
void point_write(json_t *row, const run_point *self, const char *keys);

/* Such as "K = 523, CRC = 11" or "NR = dci, A = 40, E = 216, RNTI = 0": what is sent. */
phrase payload_title(const run_point *self);

/* Such as "p = 0.5" or "Eb/N0 = 2.5 dB"; the same with a soft decoder's widths and gain; and all.
 */
phrase noise_title(const run_point *self);
phrase channel_title(const run_point *self);
phrase point_title(const run_point *self, bool with_delta);

#endif
