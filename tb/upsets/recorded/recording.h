/* The inputs of every cycle of a waveform, and the clean state now and then, in little memory. */
#ifndef POLARFI_TB_UPSETS_RECORDED_RECORDING_H
#define POLARFI_TB_UPSETS_RECORDED_RECORDING_H

#include "tb/gates/machine.h"

/* Flops that the design changed while the dump was off, just before that cycle. */
typedef struct {
    uint64_t cycle;
    number_list flops;
} state_jump;

/* A cycle's stimulus has a bit for each bit of the netlist's inputs. Then it has two for each,
 * which say that a pulse of 0, or of 1, came and went between the edges. They are set only for
 * resets. */
typedef struct {
    const netlist *circuit;
    uint64_t cycles;
    size_t stimulus_words, state_words;
    uint8_t *changes; /* for each cycle, the bytes of the stimulus that differ from the last */
    size_t size, capacity;
    uint64_t stride;  /* the cycles from one saved state to the next */
    uint64_t *states; /* each has its place in `changes`, the stimulus before it, and the flops */
    size_t state_capacity;
    state_jump *jumps;
    size_t jump_count, jump_capacity;
} recording;

static inline size_t pulse_bit(const netlist *circuit, const direct_reset *reset) {
    return circuit->input_count + (reset->input ^ 1) - literal_of(1);
}

/* Plays it to a machine, in all lanes. */
typedef struct {
    const recording *of;
    machine chip;
    uint64_t cycle;
    size_t place, next_jump;
    uint64_t *stimulus;
} player;

void recording_open(recording *self, const netlist *circuit);
void recording_close(recording *self);

/* Adds a cycle. `clean` has played and clocked all those before it. */
void recording_add(recording *self, const player *clean, const uint64_t *stimulus);

/* Ahead of that, gives the flops the values that are known of them. Gives how many that changes. */
size_t recording_jump(recording *self, player *clean, const uint64_t *ones, const uint64_t *zeros);

/* The first cycle after that one with a jump before it, or else the end. */
uint64_t recording_stretch_end(const recording *self, uint64_t cycle);

/* As at power-up, which is for the survey. Others begin with player_seek. */
void player_open(player *self, const recording *of, const program *code, pfi_kernel kernel);
void player_close(player *self);

/* The cycle of the last saved state that is not after that one. */
static inline uint64_t saved_cycle(const recording *self, uint64_t cycle) {
    return cycle - cycle % self->stride;
}

/* Gives all lanes the clean state of a saved cycle. */
void player_seek(player *self, uint64_t cycle);

/* A cycle is these two, with machine_settle between them. */
void player_apply_inputs(player *self);
void player_clock(player *self);

#endif
