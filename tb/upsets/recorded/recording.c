#include "tb/upsets/recorded/recording.h"

#include <stdlib.h>
#include <string.h>

/* Beyond that many bytes, every other saved state is dropped. */
enum { FIRST_STRIDE = 8, MOST_STATE_BYTES = 1 << 26 };

void recording_open(recording *self, const netlist *circuit) {
    const size_t stimulus_words = pfi_words(3 * (size_t)circuit->input_count);
    *self = (recording){circuit, .stimulus_words = stimulus_words,
                        .state_words = 1 + stimulus_words + pfi_words(circuit->flop_count),
                        .stride = FIRST_STRIDE};
}

void recording_close(recording *self) {
    for (size_t k = 0; k < self->jump_count; k++) free(self->jumps[k].flops.items);
    free(self->jumps);
    free(self->changes);
    free(self->states);
}

static uint64_t *state_of(const recording *self, uint64_t cycle) {
    return self->states + cycle / self->stride * self->state_words;
}

static void save_state(recording *self, const player *clean) {
    const size_t count = self->cycles / self->stride + 1,
                 bytes = self->state_words * sizeof(uint64_t);
    self->states = must_reserve(self->states, &self->state_capacity, count, bytes);
    uint64_t *state = memset(state_of(self, self->cycles), 0, bytes);
    state[0] = clean->place;
    memcpy(state + 1, clean->stimulus, self->stimulus_words * sizeof *state);
    for (uint32_t k = 0; k < self->circuit->flop_count; k++)
        pfi_set_bit(state + 1 + self->stimulus_words, k, machine_flop(&clean->chip, k, 0));
    if (count * bytes <= MOST_STATE_BYTES) return;
    for (size_t k = 1; 2 * k < count; k++)
        memcpy(self->states + k * self->state_words, self->states + 2 * k * self->state_words,
               bytes);
    self->stride *= 2;
}

/* Seven bits at a time, the lowest first. */
static void add_number(recording *self, size_t number) {
    for (; number >= 128; number /= 128)
        self->changes[self->size++] = (uint8_t)(128 + number % 128);
    self->changes[self->size++] = (uint8_t)number;
}

static size_t take_number(player *self) {
    size_t number = 0;
    for (unsigned shift = 0, byte = 128; byte >= 128; shift += 7) {
        byte = self->of->changes[self->place++];
        number |= (size_t)(byte % 128) << shift;
    }
    return number;
}

/* A byte that changes is kept as its distance from the last one and its toggled bits. A distance of
 * 0 ends the cycle. */
void recording_add(recording *self, const player *clean, const uint64_t *stimulus) {
    if (self->cycles % self->stride == 0) save_state(self, clean);
    self->changes = must_reserve(self->changes, &self->capacity,
                                 self->size + 16 * self->stimulus_words + 16, 1);
    size_t end_of_last = 0;
    for (size_t word = 0; word < self->stimulus_words; word++) {
        size_t end = 8 * word + 1;
        for (uint64_t toggled = stimulus[word] ^ clean->stimulus[word]; toggled != 0;
             toggled >>= 8, end++) {
            if ((uint8_t)toggled == 0) continue;
            add_number(self, end - end_of_last);
            self->changes[self->size++] = (uint8_t)toggled;
            end_of_last = end;
        }
    }
    add_number(self, 0);
    self->cycles++;
}

/* Each lane keeps its difference from the clean run, which is judged next. */
static void take_jump(player *self) {
    const number_list *flops = &self->of->jumps[self->next_jump++].flops;
    for (size_t k = 0; k < flops->count; k++)
        machine_toggle_flop(&self->chip, flops->items[k], first_lanes(LANE_COUNT));
}

size_t recording_jump(recording *self, player *clean, const uint64_t *ones, const uint64_t *zeros) {
    state_jump jump = {.cycle = self->cycles};
    for (uint32_t k = 0; k < self->circuit->flop_count; k++) {
        if (pfi_bit(machine_flop(&clean->chip, k, 0) ? zeros : ones, k))
            numbers_add(&jump.flops, k);
    }
    if (jump.flops.count == 0) return 0;
    self->jumps =
        must_reserve(self->jumps, &self->jump_capacity, self->jump_count + 1, sizeof jump);
    self->jumps[self->jump_count++] = jump;
    take_jump(clean);
    return jump.flops.count;
}

static size_t first_jump_after(const recording *self, uint64_t cycle) {
    size_t low = 0;
    for (size_t high = self->jump_count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (self->jumps[middle].cycle <= cycle) low = middle + 1;
        else high = middle;
    }
    return low;
}

uint64_t recording_stretch_end(const recording *self, uint64_t cycle) {
    const size_t next = first_jump_after(self, cycle);
    return next < self->jump_count ? self->jumps[next].cycle : self->cycles;
}

void player_open(player *self, const recording *of, const program *code, pfi_kernel kernel) {
    *self = (player){of, .stimulus = must_allocate(of->stimulus_words, sizeof(uint64_t))};
    machine_open(&self->chip, code, kernel);
}

void player_close(player *self) {
    machine_close(&self->chip);
    free(self->stimulus);
}

void player_seek(player *self, uint64_t cycle) {
    const recording *of = self->of;
    const uint64_t *state = state_of(of, cycle);
    self->cycle = cycle;
    self->place = state[0];
    self->next_jump = first_jump_after(of, cycle);
    memcpy(self->stimulus, state + 1, of->stimulus_words * sizeof *state);
    machine_load(&self->chip, self->stimulus, state + 1 + of->stimulus_words);
}

static void apply_pulses(player *self) {
    const netlist *circuit = self->of->circuit;
    for (const direct_reset *each = circuit->resets; each < circuit->resets + circuit->reset_count;
         each++) {
        if (pfi_bit(self->stimulus, pulse_bit(circuit, each)))
            machine_set_flop_everywhere(&self->chip, each->flop, each->value);
    }
}

void player_apply_inputs(player *self) {
    const uint32_t inputs = self->of->circuit->input_count;
    for (size_t end = 0, distance = 0; (distance = take_number(self)) > 0;) {
        end += distance;
        unsigned toggled = self->of->changes[self->place++];
        self->stimulus[(end - 1) / 8] ^= (uint64_t)toggled << 8 * ((end - 1) % 8);
        for (; toggled != 0; toggled &= toggled - 1) {
            const size_t bit = 8 * (end - 1) + (size_t)__builtin_ctz(toggled);
            if (bit < inputs) machine_toggle_input(&self->chip, (uint32_t)bit);
        }
    }
    uint64_t pulses = self->stimulus[inputs / 64] >> inputs % 64;
    for (size_t word = inputs / 64 + 1; word < self->of->stimulus_words; word++)
        pulses |= self->stimulus[word];
    if (pulses != 0) apply_pulses(self);
}

void player_clock(player *self) {
    machine_clock(&self->chip);
    self->cycle++;
    if (self->next_jump < self->of->jump_count &&
        self->of->jumps[self->next_jump].cycle == self->cycle)
        take_jump(self);
}
