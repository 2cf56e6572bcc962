/* The vector code that runs a program. Each instruction set has a kernel, and all give the same. */
#ifndef POLARFI_TB_GATES_KERNEL_H
#define POLARFI_TB_GATES_KERNEL_H

#include "tb/gates/program.h"

/* Of a unit of choices: a condition that holds in some lane, and where its leaves begin. */
typedef struct {
    uint32_t condition, leaves;
} chosen_term;

typedef struct {
    const program *code;
    lanes *slots;        /* aligned to their size */
    uint64_t *pending;   /* see program.h */
    uint64_t *enabled;   /* a bit for each unit of flops that was enabled in any lane */
    chosen_term *chosen; /* room for the most that a choice has */
} machine_state;

typedef struct {
    void (*settle)(const machine_state *self);
    void (*clock)(const machine_state *self);

    /* The lanes in which any of the slots differ. */
    lanes (*compare)(const lanes *a, const lanes *b, size_t count);

    lane_spread (*spread)(const lanes *slots, size_t count);

    /* Gives some lanes of the slots the value of the last lane, up to the first slot that this
     * changes. Gives that slot's number, or `count`. */
    size_t (*restore)(lanes *slots, size_t count, const lanes *which);

    /* The lanes that differ from the last one in any bit of the wire. */
    lanes (*wire_spread)(const machine_state *self, const wire *which);

    /* Copies some lanes of aligned slots. */
    void (*blend)(lanes *to, const lanes *from, size_t count, const lanes *which);
} gate_kernel;

extern const gate_kernel gates_portable, gates_avx2, gates_avx512;

/* Of a net of the netlist that is simulated. */
static inline const lanes *slot_of_net(const machine_state *self, literal net) {
    return &self->slots[self->code->slot_of[node_of(self->code->graph.of_netlist[node_of(net)])]];
}

/* With no branch on a trigger, which would often be mispredicted. */
static inline void wake_readers(const machine_state *self, const unit *changed, uint32_t pulled) {
    const wake_up *all = self->code->wake_ups;
    for (size_t k = changed->first_wake, end = changed->end_wake; k < end; k++)
        self->pending[all[k].word] |= all[k].bits & -(uint64_t)((all[k].triggers & pulled) != 0);
}

#endif
