/* A frame as the words that cross the decoder's ports, and how long those may take. */
#ifndef POLARFI_TB_BEATS_H
#define POLARFI_TB_BEATS_H

#include "code/configuration.h"
#include "host/parameters.h"
#include "model/frame.h"

/* m_axis_tuser */
enum { USER_COUNT = 0xFFFF, USER_ERASED = 1 << 16, USER_DROPPED = 1 << 17, USER_UPSET = 1 << 18 };
enum { USER_CRC_FAILED = USER_ERASED }; /* a list decoder erases no frame */

static inline uint32_t user_bits(const pfi_decoder *decoder) {
    return decoder->guard == PFI_GUARD_NONE ? 18 : 19;
}

enum { COUNTER_BITS = 48 };

static inline uint32_t info_beats(uint32_t length) { return length < 32 ? 1 : length / 32; }
/* `length` is that of the block, which a list decoder allows to be less than its own. That decoder
 * takes a configuration word ahead of the beats of the mask. */
static inline uint32_t beats_of_set(const pfi_decoder *decoder, uint32_t length) {
    return pfi_is_list(decoder) + info_beats(length);
}
static inline uint32_t beats_of_frame(const pfi_decoder *decoder, uint32_t length) {
    return length < decoder->pes ? 1 : length / decoder->pes;
}
/* Of a frame that is as long as the core. */
static inline uint32_t input_beats(const pfi_decoder *decoder) {
    return decoder->length / decoder->pes;
}
static inline uint32_t input_beat_bits(const pfi_decoder *decoder) {
    return pfi_is_soft(decoder) ? 8 * decoder->pes : decoder->pes < 4 ? 8 : 2 * decoder->pes;
}
static inline uint32_t output_beats(uint32_t decoded) {
    return decoded == 0 ? 1 : (decoded + 7) / 8;
}

/* In the fault port, which has the lanes of one place of a list after the other. */
static inline uint32_t first_fault_lane(const pfi_decoder *decoder, unsigned place, unsigned copy) {
    return place * pfi_decoder_path_lanes(decoder) + pfi_decoder_first_lane(decoder, copy);
}

/* All zero holds the RTL to the cycles of the shipped core. */
typedef struct {
    bool untimed;
    uint64_t watchdog; /* cycles in which no beat need move; 0 for the default */
} timing_rules;

uint64_t watchdog_cycles(const pfi_decoder *decoder, const timing_rules *timing);

/* s_axis_info_tdata. The bits that mean nothing are those of `padding`. */
uint32_t pack_set_beat(const pfi_decoder *decoder, pfi_configuration configuration,
                       const pfi_code *code, uint32_t beat, uint32_t padding);

/* s_axis_tdata, as packed bits. Padding is left as it is, and so are the lanes beyond the block. */
void pack_input_beat(const pfi_input *frame, uint32_t length, uint32_t beat, uint64_t *words);

/* A frame's forced faults, one entry for each step that has any, in the order of the schedule. */
typedef struct {
    uint64_t *words; /* an entry is its level, its position, then the lanes as packed bits */
    size_t entry_words, count, capacity;
} force_list;

enum { FORCE_LEVEL, FORCE_POSITION, FORCE_LANES };

/* Leaves out the sites that the schedule never writes, which the wrapper would wait for in vain.
 * A short block has the core's level numbers, and no sites down to the level of its own length. */
void force_list_fill(force_list *list, const pfi_input *frame, const pfi_code *code);

/* Also sets, in each entry, the lanes that its step does not write. They must have no effect. */
void force_list_set_idle_lanes(force_list *list, const pfi_decoder *decoder);

static inline const uint64_t *force_entry(const force_list *list, size_t index) {
    return list->words + index * list->entry_words;
}

#endif
