/* Compiled once for each instruction set. A slot is always 512 bits, held in PARTS vectors. */
#include "tb/gates/kernel.h"

#include <string.h>

#ifndef KERNEL
#define KERNEL gates_portable
#define VECTOR_BYTES 16
#endif

typedef int32_t vector __attribute__((vector_size(VECTOR_BYTES), may_alias));
enum { PARTS = sizeof(lanes) / VECTOR_BYTES };

/* From the plain forms of these, GCC makes twice the instructions for AVX-512. */
#if VECTOR_BYTES == 64
#include <immintrin.h>

static inline vector choose(vector select, vector high, vector low) {
    return (vector)_mm512_ternarylogic_epi32((__m512i)select, (__m512i)high, (__m512i)low, 0xCA);
}

static inline vector pull_if_changed(vector pulled, const vector *value, const vector *before,
                                     int32_t triggers) {
    const __mmask16 changed = _mm512_cmpneq_epi32_mask((__m512i)*value, (__m512i)*before);
    return (vector)_mm512_mask_or_epi32((__m512i)pulled, changed, (__m512i)pulled,
                                        _mm512_set1_epi32(triggers));
}

static inline uint32_t or_of_elements(vector bits) {
    return (uint32_t)_mm512_reduce_or_epi32((__m512i)bits);
}

static inline bool any_bit(vector bits) {
    return _mm512_test_epi32_mask((__m512i)bits, (__m512i)bits) != 0;
}
#else
static inline vector choose(vector select, vector high, vector low) {
    return (select & high) | (~select & low);
}

static inline vector pull_if_changed(vector pulled, const vector *value, const vector *before,
                                     int32_t triggers) {
    vector same = value[0] == before[0];
    for (size_t part = 1; part < PARTS; part++) same &= value[part] == before[part];
    return pulled | (~same & triggers);
}

static inline uint32_t or_of_elements(vector bits) {
    uint64_t words[VECTOR_BYTES / 8], all = 0;
    memcpy(words, &bits, sizeof words);
    for (size_t k = 0; k < VECTOR_BYTES / 8; k++) all |= words[k];
    return (uint32_t)(all | all >> 32);
}

static inline bool any_bit(vector bits) { return or_of_elements(bits) != 0; }
#endif

static inline vector *slot_at(lanes *slots, uint32_t offset) {
    return (vector *)((char *)slots + offset);
}

static inline bool any_in_slot(const vector *slot) {
    vector bits = slot[0];
    for (size_t part = 1; part < PARTS; part++) bits |= slot[part];
    return any_bit(bits);
}

static inline vector store(vector pulled, const vector *value, vector *output, int32_t triggers) {
    pulled = pull_if_changed(pulled, value, output, triggers);
    for (size_t part = 0; part < PARTS; part++) output[part] = value[part];
    return pulled;
}

static inline void evaluate(lanes *slots, const operation *step, vector *value) {
    const vector *select = slot_at(slots, step->select), *high = slot_at(slots, step->high),
                 *low = slot_at(slots, step->low);
    for (size_t part = 0; part < PARTS; part++)
        value[part] = choose(select[part], high[part] ^ step->invert, low[part]);
}

/* These three give the triggers that they pulled. */
static inline vector run_gates(lanes *slots, const operation *step, const unit *work) {
    vector pulled = {0}, value[PARTS], *output = slot_at(slots, work->output);
#pragma GCC unroll 4
    for (const operation *inner = step - work->temporaries; inner < step; inner++) {
        evaluate(slots, inner, value);
        vector *temporary = slot_at(slots, inner->temporary);
        for (size_t part = 0; part < PARTS; part++) temporary[part] = value[part];
    }
#pragma GCC unroll 4
    for (const operation *end = step + work->count; step < end; step++, output += PARTS) {
        evaluate(slots, step, value);
        pulled = store(pulled, value, output, step->triggers);
    }
    return pulled;
}

static inline vector run_flops(lanes *slots, const operation *step, const unit *work) {
    vector pulled = {0}, value[PARTS];
#pragma GCC unroll 4
    for (const operation *end = step + work->count; step < end; step++) {
        evaluate(slots, step, value);
        pulled = store(pulled, value, slot_at(slots, step->low), step->triggers);
    }
    return pulled;
}

static inline vector run_choices(const machine_state *state, const unit *work) {
    lanes *slots = state->slots;
    const operation *steps = state->code->operations + work->first;
    const uint32_t *conditions = state->code->operands.items + work->first_operand,
                   *leaves = conditions + work->terms, width = work->count;
    chosen_term *chosen = state->chosen, *end = chosen;
    for (uint32_t term = 0; term < work->terms; term++) {
        *end = (chosen_term){conditions[term], term * width};
        end += any_in_slot(slot_at(slots, conditions[term]));
    }
    vector pulled = {0}, *output = slot_at(slots, work->output);
    for (uint32_t bit = 0; bit < width; bit++, leaves++, output += PARTS) {
        vector value[PARTS] = {0};
        for (const chosen_term *term = chosen; term < end; term++) {
            const vector *condition = slot_at(slots, term->condition),
                         *leaf = slot_at(slots, leaves[term->leaves]);
            for (size_t part = 0; part < PARTS; part++) value[part] |= condition[part] & leaf[part];
        }
        pulled = store(pulled, value, output, steps[bit].triggers);
    }
    return pulled;
}

static void settle(const machine_state *shared) {
    const machine_state state = *shared; /* in registers, whatever a slot might alias */
    const program *code = state.code;
    for (size_t word = 0, words = data_word(code); word < words; word++) {
        while (state.pending[word] != 0) {
            const unit *work =
                &code->units[64 * word + (size_t)__builtin_ctzll(state.pending[word])];
            state.pending[word] &= state.pending[word] - 1;
            const vector pulled =
                work->kind == UNIT_CHOICES
                    ? run_choices(&state, work)
                    : run_gates(state.slots, code->operations + work->first, work);
            wake_readers(&state, work, or_of_elements(pulled));
        }
    }
}

static void clock_flops(const machine_state *shared) {
    const machine_state state = *shared;
    const program *code = state.code;
    uint64_t *by_data = state.pending + data_word(code),
             *by_enable = state.pending + enable_word(code);
    for (size_t word = 0, words = pfi_words(code->flop_units); word < words; word++) {
        uint64_t due = by_enable[word] | (by_data[word] & state.enabled[word]);
        by_enable[word] = by_data[word] = 0;
        for (; due != 0; due &= due - 1) {
            const size_t number = 64 * word + (size_t)__builtin_ctzll(due);
            const unit *work = &code->units[code->logic_units + number];
            const operation *first = code->operations + work->first;
            const bool is_enabled = work->kind != UNIT_WORD || !code->skips ||
                                    any_in_slot(slot_at(state.slots, first->select));
            pfi_set_bit(state.enabled, number, is_enabled);
            if (is_enabled)
                wake_readers(&state, work, or_of_elements(run_flops(state.slots, first, work)));
        }
    }
}

static lanes compare(const lanes *a, const lanes *b, size_t count) {
    vector differs[PARTS] = {0};
    for (size_t k = 0; k < count; k++) {
        for (size_t part = 0; part < PARTS; part++)
            differs[part] |= ((const vector *)&a[k])[part] ^ ((const vector *)&b[k])[part];
    }
    lanes result;
    memcpy(&result, differs, sizeof result);
    return result;
}

/* In every bit. */
static inline int32_t last_lane_of(const lanes *slot) {
    return -(int32_t)(slot->words[LANE_WORDS - 1] >> 63);
}

static lane_spread spread(const lanes *slots, size_t count) {
    vector some[PARTS] = {0}, several[PARTS] = {0};
    for (size_t k = 0; k < count; k++) {
        const int32_t clean = last_lane_of(&slots[k]);
        for (size_t part = 0; part < PARTS; part++) {
            const vector differs = ((const vector *)&slots[k])[part] ^ clean;
            several[part] |= some[part] & differs;
            some[part] |= differs;
        }
    }
    lane_spread result;
    memcpy(&result.some, some, sizeof some);
    memcpy(&result.several, several, sizeof several);
    return result;
}

static size_t restore(lanes *slots, size_t count, const lanes *which) {
    vector mask[PARTS], differs[PARTS];
    memcpy(mask, which, sizeof mask);
    for (size_t k = 0; k < count; k++) {
        const int32_t clean = last_lane_of(&slots[k]);
        vector *value = (vector *)&slots[k];
        for (size_t part = 0; part < PARTS; part++)
            differs[part] = (value[part] ^ clean) & mask[part];
        if (!any_in_slot(differs)) continue;
        for (size_t part = 0; part < PARTS; part++) value[part] ^= differs[part];
        return k;
    }
    return count;
}

static lanes wire_spread(const machine_state *state, const wire *which) {
    vector some[PARTS] = {0};
    for (uint32_t bit = 0; bit < which->width; bit++) {
        const lanes *slot = slot_of_net(state, which->bits[bit]);
        const int32_t clean = last_lane_of(slot);
        for (size_t part = 0; part < PARTS; part++)
            some[part] |= ((const vector *)slot)[part] ^ clean;
    }
    lanes result;
    memcpy(&result, some, sizeof result);
    return result;
}

static void blend(lanes *to, const lanes *from, size_t count, const lanes *which) {
    vector mask[PARTS];
    memcpy(mask, which, sizeof mask);
    for (size_t k = 0; k < count; k++) {
        vector *value = (vector *)&to[k];
        for (size_t part = 0; part < PARTS; part++)
            value[part] = choose(mask[part], ((const vector *)&from[k])[part], value[part]);
    }
}

const gate_kernel KERNEL = {settle, clock_flops, compare, spread, restore, wire_spread, blend};
