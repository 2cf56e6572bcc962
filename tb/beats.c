#include "tb/beats.h"

#include "base/bits.h"
#include "code/schedule.h"
#include "host/files.h"

#include <string.h>

/* Well beyond the full schedule, in which no beat need cross any port; untimed, that of a decoder
 * which takes several cycles for each message. */
uint64_t watchdog_cycles(const pfi_decoder *decoder, const timing_rules *timing) {
    const uint64_t length = decoder->length, levels = pfi_log2(length);
    if (timing->watchdog != 0) return timing->watchdog;
    return timing->untimed ? 2000 + 16 * length * levels
                           : 1000 + 2 * (2 * length + input_beats(decoder) * levels);
}

uint32_t pack_set_beat(const pfi_decoder *decoder, pfi_configuration configuration,
                       const pfi_code *code, uint32_t beat, uint32_t padding) {
    if (pfi_is_list(decoder) && beat == 0) return pfi_configuration_word(configuration);
    const unsigned bits = (unsigned)pfi_min(decoder->length, 32);
    uint64_t word = padding;
    pfi_set_field(&word, 0, bits,
                  pfi_field(pfi_code_mask(code), 32 * (size_t)(beat - pfi_is_list(decoder)), bits));
    return (uint32_t)word;
}

void pack_input_beat(const pfi_input *frame, uint32_t length, uint32_t beat, uint64_t *words) {
    const size_t pes = frame->decoder.pes;
    if (pfi_is_soft(&frame->decoder)) {
        memcpy(words, frame->llrs + beat * pes, pfi_min(pes, length));
        return;
    }
    const unsigned count = (unsigned)pfi_min(pes, 64);
    for (size_t lane = 0; lane < pes; lane += count) {
        pfi_set_field(words, lane, count, pfi_field(frame->values, beat * pes + lane, count));
        pfi_set_field(words, pes + lane, count, pfi_field(frame->erased, beat * pes + lane, count));
    }
}

/* Bit by bit, as the lanes of a place need not begin with a word. Returns whether any is set. */
static bool copy_flags(uint64_t *lanes, uint32_t first_lane, const uint64_t *flags,
                       uint32_t position, uint32_t count) {
    bool any = false;
    for (uint32_t k = 0; k < count; k += 64) {
        uint64_t rest = pfi_field(flags, position + k, (unsigned)pfi_min(count, 64));
        any |= rest != 0;
        for (; rest != 0; rest &= rest - 1)
            pfi_set_bit(lanes, first_lane + k + (uint32_t)__builtin_ctzll(rest), true);
    }
    return any;
}

static void add_step(force_list *list, const pfi_input *frame, unsigned level, uint32_t position,
                     uint32_t lanes) {
    const pfi_decoder *decoder = &frame->decoder;
    list->words = must_reserve(list->words, &list->capacity, (list->count + 1) * list->entry_words,
                               sizeof *list->words);
    uint64_t *entry =
        memset(list->words + list->count * list->entry_words, 0, list->entry_words * sizeof *entry);
    entry[FORCE_LEVEL] = level;
    entry[FORCE_POSITION] = position;
    bool any = false;
    for (unsigned place = 0; place < pfi_decoder_paths(decoder); place++) {
        for (unsigned copy = 0; copy < pfi_decoder_copies(decoder, level); copy++)
            any |= copy_flags(entry + FORCE_LANES, first_fault_lane(decoder, place, copy),
                              pfi_input_forced_on(frame, place, level, copy), position, lanes);
    }
    list->count += any;
}

void force_list_fill(force_list *list, const pfi_input *frame, const pfi_code *code) {
    const pfi_decoder *decoder = &frame->decoder;
    list->count = 0;
    list->entry_words = FORCE_LANES + pfi_words(pfi_decoder_lanes(decoder));
    if (!frame->has_forced) return;
    for (pfi_walk walk = pfi_walk_start(code, decoder); pfi_walk_on(&walk);) {
        for (uint32_t width = UINT32_C(1) << walk.top; width >= walk.node.width; width /= 2) {
            const uint32_t lanes = (uint32_t)pfi_min(width, decoder->pes);
            for (uint32_t offset = 0; offset < width; offset += lanes)
                add_step(list, frame, pfi_log2(decoder->length / width),
                         (walk.node.first & ~(width - 1)) + offset, lanes);
        }
    }
}

static void set_idle_lanes(uint64_t *entry, const pfi_decoder *decoder, unsigned place) {
    const unsigned level = (unsigned)entry[FORCE_LEVEL];
    for (unsigned copy = 0; copy < pfi_decoder_copies(decoder, pfi_log2(decoder->length)); copy++) {
        const uint32_t written =
            copy < pfi_decoder_copies(decoder, level) ? decoder->length >> level : 0;
        for (uint32_t lane = first_fault_lane(decoder, place, copy) + written;
             lane < first_fault_lane(decoder, place, copy + 1); lane++)
            pfi_set_bit(entry + FORCE_LANES, lane, true);
    }
}

void force_list_set_idle_lanes(force_list *list, const pfi_decoder *decoder) {
    for (size_t k = 0; k < list->count; k++) {
        for (unsigned place = 0; place < pfi_decoder_paths(decoder); place++)
            set_idle_lanes(list->words + k * list->entry_words, decoder, place);
    }
}
