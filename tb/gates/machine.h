/* LANE_COUNT simulations of one netlist, cycle by cycle. In a cycle the inputs are driven, the
 * logic settles, the outputs are read, and the clock ticks. */
#ifndef POLARFI_TB_GATES_MACHINE_H
#define POLARFI_TB_GATES_MACHINE_H

#include "polarfi/simulation.h"
#include "tb/gates/kernel.h"

typedef struct {
    machine_state state;
    const gate_kernel *kernel;
} machine;

/* Zeroed, and aligned for the kernels. The caller frees them. */
lanes *lanes_allocate(size_t count);

/* As at power-up: each flop has its initial value, or 0, and each input is 0. `kernel` must be one
 * that is available. */
void machine_open(machine *self, const program *code, pfi_kernel kernel);
void machine_close(machine *self);

/* Both must have the same program. */
void machine_copy(machine *to, const machine *from);

/* Some lanes of an input port take new values, which come from lanes_allocate. */
void machine_drive(machine *self, const wire *port, const lanes *values, const lanes *which);
void machine_drive_bit(machine *self, const wire *port, uint32_t bit, lanes value);

/* In all lanes. Input k is node k + 1 of the netlist. */
void machine_toggle_input(machine *self, uint32_t input);
void machine_set_flop_everywhere(machine *self, uint32_t which, bool value);
/* From a bit for each input and for each flop. */
void machine_load(machine *self, const uint64_t *inputs, const uint64_t *flops);

/* Flop k is entry k. */
static inline const lanes *machine_flops(const machine *self) {
    return self->state.slots + first_flop(self->state.code->circuit);
}

bool machine_flop(const machine *self, uint32_t which, size_t lane);
void machine_set_flop(machine *self, uint32_t which, size_t lane, bool value);
void machine_toggle_flop(machine *self, uint32_t which, lanes toggled);

void machine_settle(machine *self);
void machine_clock(machine *self);

/* Whether the net is simulated. A port's and a flop's always are. */
static inline bool machine_has(const machine *self, literal net) {
    const program *code = self->state.code;
    const literal in_graph = net != NO_LITERAL ? code->graph.of_netlist[node_of(net)] : net;
    return in_graph != NO_LITERAL && code->slot_of[node_of(in_graph)] != NO_SLOT;
}

static inline lanes machine_read(const machine *self, literal net) {
    lanes value = *slot_of_net(&self->state, net);
    for (size_t k = 0; k < LANE_WORDS; k++) value.words[k] ^= -(uint64_t)is_inverted(net);
    return value;
}

static inline bool machine_read_lane(const machine *self, literal net, size_t lane) {
    return lane_is_set(slot_of_net(&self->state, net), lane) != is_inverted(net);
}

/* Adds one cycle, of up to LANE_COUNT, to what program_tune takes. The program is not yet tuned. */
void machine_note_changes(const machine *self, const machine *before, lanes *changes,
                          size_t sample);

/* The lanes in which any flop differs. */
lanes machines_differ(const machine *a, const machine *b);

/* For a machine whose last lane is clean: how the others differ from it, and to make some of them
 * equal to it. The wire is a port. */
lane_spread machine_flop_spread(const machine *self);
static inline lanes machine_wire_spread(const machine *self, const wire *port) {
    return self->kernel->wire_spread(&self->state, port);
}
void machine_restore_lanes(machine *self, lanes which);

#endif
