/* The one description of a decoder, and of the link that it serves. These types are internal, so
 * they can grow. compat/ makes them from the released structs. */
#ifndef POLARFI_BASE_SYSTEM_H
#define POLARFI_BASE_SYSTEM_H

#include "base/watch.h"
#include "polarfi/nr.h"
#include "polarfi/soft.h"

enum { PFI_ERASURE_BITS = 2, PFI_MAX_LLR = 127, PFI_LLR_VALUES = 2 * PFI_MAX_LLR + 1 };

/* Without an upset a guard changes no bit and no cycle, so the model takes no notice of it. */
typedef enum { PFI_GUARD_NONE, PFI_GUARD_CONTROL, PFI_GUARD_FULL } pfi_guard;

enum { PFI_MAX_LIST = 8, PFI_MIN_LIST_LENGTH = 8, PFI_MAX_LIST_LENGTH = 4096 };
enum { PFI_LEAST_SHORT_LENGTH = 32 }; /* of a block on a longer core */

/* The values are those of the list decoder's configuration word. code/crc.h computes them. */
typedef enum { PFI_NO_CRC, PFI_CRC_6, PFI_CRC_11, PFI_CRC_16, PFI_CRC_24C } pfi_crc;

/* A control block of 5G NR, as 3GPP TS 38.212 names it. nr/plan.h says what follows from it. */
typedef struct {
    pfi_nr_kind kind;
    uint32_t payload_bits, sent_bits; /* A and E */
    uint32_t rnti;
} pfi_nr_block;

/* The RTL's parameters. Each has a row in host/parameters.c. */
typedef struct {
    uint32_t length, pes; /* N and P */
    unsigned protect;
    pfi_scheme scheme;
    pfi_schedule schedule;
    pfi_guard guard;
    unsigned q, channel_bits; /* 0 stands for PFI_ERASURE_BITS */
    unsigned list;            /* the paths of polar_list_decoder, or 0 for the SC core */
} pfi_decoder;

typedef struct {
    const pfi_code *code; /* NULL while it is yet to be constructed */
    pfi_channel channel;
    double p, ebn0;  /* the noise: PFI_AWGN has the latter, and the others the former */
    double gain;     /* of the converter ahead of a soft decoder */
    pfi_crc crc;     /* in the code's last information bits; only a list decoder checks one */
    pfi_nr_block nr; /* if there is one, the code and the CRC are those of each of its segments */
} pfi_link;

/* A decoder at work, in which a write to a copy of an element is lost with probability `delta`. */
typedef struct {
    pfi_decoder decoder;
    pfi_link link;
    double delta;
    const double *level_deltas; /* unless this is NULL, it gives pfi_level_delta */
    const pfi_watch *watch;     /* of whatever is computed about it; may be NULL */
} pfi_system;

static inline bool pfi_is_soft(const pfi_decoder *self) { return self->q > PFI_ERASURE_BITS; }

static inline bool pfi_is_list(const pfi_decoder *self) { return self->list > 0; }
static inline unsigned pfi_decoder_paths(const pfi_decoder *self) {
    return pfi_is_list(self) ? self->list : 1;
}

/* The largest metric that a path of a list can have. */
uint32_t pfi_most_metric(const pfi_decoder *self);

bool pfi_decoder_check(const pfi_decoder *self, pfi_error *error);

/* The copies of level 1..n, the width of the fault port, that of one path's part of it, and where
 * in that part a copy's lanes begin. polar_pkg.sv has the same. */
unsigned pfi_decoder_copies(const pfi_decoder *self, unsigned level);
uint32_t pfi_decoder_lanes(const pfi_decoder *self);
uint32_t pfi_decoder_path_lanes(const pfi_decoder *self);
uint32_t pfi_decoder_first_lane(const pfi_decoder *self, unsigned copy);

/* The widths, the gain and Eb/N0. An erasure decoder on its own channel passes. */
bool pfi_check_soft(const pfi_decoder *decoder, const pfi_link *link, pfi_error *error);
/* A list decoder also takes a code that is shorter than the core, down to N = 32. */
bool pfi_check_code_length(const pfi_decoder *decoder, uint32_t length, pfi_error *error);
/* The length, also that of the code if there is one, the probabilities, and P where it matters. */
bool pfi_system_check(const pfi_system *self, pfi_error *error);

/* The probability that a stored element of level 1..n reads as erased because of faults. */
double pfi_level_delta(const pfi_system *self, unsigned level);
/* Its logarithm, also where protection takes it below the smallest double. */
double pfi_log10_level_delta(const pfi_system *self, unsigned level);

/* The largest magnitude in that many bits. */
static inline int pfi_most_llr(unsigned bits) { return (1 << (bits - 1)) - 1; }

static inline int8_t pfi_clip(int value, int most) {
    const int below_most = value < most ? value : most;
    return (int8_t)(below_most > -most ? below_most : -most);
}

/* Es/N0 minus Eb/N0. */
double pfi_rate_in_db(double rate);

/* Of the SC core. model/defaults.h has that of any decoder. */
double pfi_default_gain(const pfi_decoder *decoder);

/* The LLR of a received value. NaN gives 0. */
int8_t pfi_quantize(const pfi_system *self, double y);

#endif
