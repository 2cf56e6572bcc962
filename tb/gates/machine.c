#include "tb/gates/machine.h"

#include <stdlib.h>
#include <string.h>

static const gate_kernel *find_kernel(pfi_kernel kernel) {
#ifdef __x86_64__
    if (kernel == PFI_KERNEL_BEST)
        kernel = pfi_kernel_available(PFI_KERNEL_AVX512) ? PFI_KERNEL_AVX512
                 : pfi_kernel_available(PFI_KERNEL_AVX2) ? PFI_KERNEL_AVX2
                                                         : PFI_KERNEL_PORTABLE;
    if (kernel == PFI_KERNEL_AVX512) return &gates_avx512;
    if (kernel == PFI_KERNEL_AVX2) return &gates_avx2;
#endif
    (void)kernel;
    return &gates_portable;
}

lanes *lanes_allocate(size_t count) {
    const size_t size = pfi_max(count, 1) * sizeof(lanes);
    return memset(must_have(aligned_alloc(sizeof(lanes), size)), 0, size);
}

static void wake_everything(const machine_state *self) {
    const program *code = self->code;
    for (size_t word = 0; word < data_word(code); word++)
        self->pending[word] = pfi_ones(code->logic_units - 64 * word);
    for (size_t word = 0; word < pfi_words(code->flop_units); word++)
        self->pending[enable_word(code) + word] = pfi_ones(code->flop_units - 64 * word);
}

void machine_open(machine *self, const program *code, pfi_kernel kernel) {
    *self = (machine){{.code = code,
                       .slots = lanes_allocate(code->slot_count),
                       .pending = must_allocate(pending_words(code), sizeof(uint64_t)),
                       .enabled = must_allocate(pfi_words(code->flop_units), sizeof(uint64_t)),
                       .chosen = must_allocate(code->most_terms, sizeof(chosen_term))},
                      find_kernel(kernel)};
    const netlist *circuit = code->circuit;
    self->state.slots[code->slot_of_1] = first_lanes(LANE_COUNT);
    for (uint32_t k = 0; k < circuit->flop_count; k++) {
        if (circuit->flops[k].initial)
            self->state.slots[first_flop(circuit) + k] = first_lanes(LANE_COUNT);
    }
    wake_everything(&self->state);
}

void machine_close(machine *self) {
    free(self->state.slots);
    free(self->state.pending);
    free(self->state.enabled);
    free(self->state.chosen);
    *self = (machine){0};
}

void machine_copy(machine *to, const machine *from) {
    const program *code = from->state.code;
    memcpy(to->state.slots, from->state.slots, code->slot_count * sizeof(lanes));
    memcpy(to->state.pending, from->state.pending, pending_words(code) * sizeof(uint64_t));
    memcpy(to->state.enabled, from->state.enabled, pfi_words(code->flop_units) * sizeof(uint64_t));
}

static void tell_of_change(const machine *self, uint32_t node) {
    const program *code = self->state.code;
    wake_readers(&self->state, &code->units[code->unit_of[node]], UINT32_MAX);
}

void machine_drive(machine *self, const wire *port, const lanes *values, const lanes *which) {
    const uint32_t node = node_of(port->bits[0]);
    self->kernel->blend(&self->state.slots[node], values, port->width, which);
    tell_of_change(self, node);
}

void machine_drive_bit(machine *self, const wire *port, uint32_t bit, lanes value) {
    const uint32_t node = node_of(port->bits[bit]);
    if (memcmp(&self->state.slots[node], &value, sizeof value) == 0) return;
    self->state.slots[node] = value;
    tell_of_change(self, node);
}

bool machine_flop(const machine *self, uint32_t which, size_t lane) {
    return lane_is_set(&machine_flops(self)[which], lane);
}

static void tell_of_flop(const machine *self, uint32_t which) {
    const program *code = self->state.code;
    const uint32_t node = first_flop(code->circuit) + which;
    tell_of_change(self, node);
    /* The next edge must write it again, even if its data is as before. */
    pfi_set_bit(self->state.pending + enable_word(code), code->unit_of[node] - code->logic_units,
                true);
}

static lanes *flops_of(const machine *self) {
    return self->state.slots + first_flop(self->state.code->circuit);
}

static lanes all_lanes(bool value) { return first_lanes(value ? LANE_COUNT : 0); }

void machine_set_flop(machine *self, uint32_t which, size_t lane, bool value) {
    if (machine_flop(self, which, lane) == value) return;
    lane_set(&flops_of(self)[which], lane, value);
    tell_of_flop(self, which);
}

void machine_set_flop_everywhere(machine *self, uint32_t which, bool value) {
    flops_of(self)[which] = all_lanes(value);
    tell_of_flop(self, which);
}

void machine_toggle_flop(machine *self, uint32_t which, lanes toggled) {
    flops_of(self)[which] = lanes_differing(flops_of(self)[which], toggled);
    tell_of_flop(self, which);
}

void machine_toggle_input(machine *self, uint32_t input) {
    lanes *slot = &self->state.slots[input + 1];
    *slot = lanes_differing(*slot, all_lanes(true));
    tell_of_change(self, input + 1);
}

void machine_load(machine *self, const uint64_t *inputs, const uint64_t *flops) {
    const netlist *circuit = self->state.code->circuit;
    const lanes values[] = {all_lanes(false), all_lanes(true)};
    for (uint32_t k = 0; k < circuit->input_count; k++)
        self->state.slots[k + 1] = values[pfi_bit(inputs, k)];
    for (uint32_t k = 0; k < circuit->flop_count; k++)
        flops_of(self)[k] = values[pfi_bit(flops, k)];
    wake_everything(&self->state);
}

lane_spread machine_flop_spread(const machine *self) {
    return self->kernel->spread(machine_flops(self), self->state.code->circuit->flop_count);
}

void machine_restore_lanes(machine *self, lanes which) {
    const program *code = self->state.code;
    const size_t count = code->circuit->flop_count;
    uint32_t told = NO_UNIT;
    for (size_t k = 0; (k += self->kernel->restore(flops_of(self) + k, count - k, &which)) < count;
         k++) {
        const uint32_t holder = code->unit_of[first_flop(code->circuit) + k];
        if (holder != told) tell_of_flop(self, (uint32_t)k);
        told = holder;
    }
}

void machine_settle(machine *self) {
    if (!self->state.code->skips) wake_everything(&self->state);
    self->kernel->settle(&self->state);
}

void machine_clock(machine *self) { self->kernel->clock(&self->state); }

void machine_note_changes(const machine *self, const machine *before, lanes *changes,
                          size_t sample) {
    const program *code = self->state.code;
    for (size_t node = 0; node < code->graph.count; node++) {
        const uint32_t slot = code->slot_of[node];
        if (memcmp(&self->state.slots[slot], &before->state.slots[slot], sizeof(lanes)) != 0)
            lane_set(&changes[node], sample, true);
    }
}

lanes machines_differ(const machine *a, const machine *b) {
    return a->kernel->compare(machine_flops(a), machine_flops(b),
                              a->state.code->circuit->flop_count);
}
