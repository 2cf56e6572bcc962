/* A netlist laid out for the kernels. Each net has a slot of `lanes`, and operands are the slots'
 * offsets in bytes. The constant 0, the ports and the flops have the slots of their node numbers.
 *
 * In a tuned program, a net that only its own unit reads is a temporary. Those share a few slots,
 * which so stay in the first-level cache. */
#ifndef POLARFI_TB_GATES_PROGRAM_H
#define POLARFI_TB_GATES_PROGRAM_H

#include "tb/gates/partition.h"

#define NO_SLOT UINT32_MAX

/* select ? high ^ invert : low. For a flop, those are its enable, its data and itself. A choice has
 * only its triggers here. */
typedef struct {
    uint32_t select, high, low;
    int32_t invert; /* 0 or -1 */
    union {
        int32_t triggers;   /* that it pulls when it changes */
        uint32_t temporary; /* its slot */
    };
} operation;

/* Bits to set in a machine's list of what is pending, if one of the triggers was pulled. */
typedef struct {
    uint32_t triggers, word;
    uint64_t bits;
} wake_up;

typedef struct {
    unit_kind kind;
    uint32_t first, count;         /* of its operations */
    uint32_t temporaries;          /* how many more come before those */
    uint32_t output;               /* logic writes the slots from this one on */
    uint32_t first_operand, terms; /* of choices */
    uint32_t first_wake, end_wake;
} unit;

typedef struct {
    const netlist *circuit;
    logic_graph graph;
    bool skips; /* units whose inputs are unchanged */
    uint32_t slot_count, slot_of_1, most_terms;
    uint32_t logic_units, flop_units;
    unit *units;
    operation *operations;
    number_list operands; /* a unit's conditions, and then the leaves of one term after another */
    wake_up *wake_ups;
    uint32_t *unit_of, *slot_of; /* each node of the graph; a temporary has NO_SLOT */
} program;

/* What is pending has a bit for each unit of logic, then for each unit of flops whose data has
 * changed, and then for each whose enable or value has. */
static inline size_t data_word(const program *self) { return pfi_words(self->logic_units); }
static inline size_t enable_word(const program *self) {
    return data_word(self) + pfi_words(self->flop_units);
}
static inline size_t pending_words(const program *self) {
    return enable_word(self) + pfi_words(self->flop_units);
}

/* Without shortcuts, each gate of the netlist is evaluated in each cycle. `circuit` must outlive
 * the program. Only the watch makes it fail, and there is then nothing to free. */
bool program_make(program *self, const netlist *circuit, bool shortcuts, const pfi_watch *watch,
                  pfi_error *error);

/* Lays it out anew, for speed; see partition_make. Its machines cannot be used any more. If the
 * watch stops it, the layout stays as it was. */
bool program_tune(program *self, const lanes *changes, const pfi_watch *watch, pfi_error *error);
void program_free(program *self);

#endif
