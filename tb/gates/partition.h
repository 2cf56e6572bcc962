/* Divides a graph into units, which are evaluated whole, and only when an input has changed.
 *
 * Starting a unit costs as much as some gates do, and a unit that is too wide evaluates gates for
 * nothing. So those share one that were seen to be busy in the same cycles. Any division gives the
 * same values. */
#ifndef POLARFI_TB_GATES_PARTITION_H
#define POLARFI_TB_GATES_PARTITION_H

#include "base/watch.h"
#include "tb/gates/graph.h"
#include "tb/gates/lanes.h"

typedef enum {
    UNIT_GATES,
    UNIT_CHOICES, /* with the same conditions */
    UNIT_FLOPS,
    UNIT_WORD, /* flops with one enable, which rest while that is low */
    UNIT_PORT
} unit_kind;

static inline bool is_logic(unit_kind kind) { return kind < UNIT_FLOPS; }

#define NO_UNIT UINT32_MAX

/* Logic comes first, each unit after those that it reads; then the flops, and then the ports. */
typedef struct {
    uint32_t count;
    unit_kind *kinds;
    uint32_t *unit_of; /* each node; NO_UNIT for the constant */
    uint32_t *order;   /* all other nodes, unit by unit, each after its inputs */
} partition;

/* `changes` has a bit for each node and each cycle of a sample, or is NULL. Only the watch makes it
 * fail, and there is then nothing to free. */
bool partition_make(partition *self, const logic_graph *graph, const netlist *circuit,
                    const lanes *changes, const pfi_watch *watch, pfi_error *error);
void partition_free(partition *self);

#endif
