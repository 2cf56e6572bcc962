/* A netlist's logic, reshaped for simulation.
 *
 * A tree of multiplexers, such as a bit of a RAM's read port, becomes one *choice* among its
 * leaves. Each leaf has a condition, so only the leaves that some lane asks for need be read. */
#ifndef POLARFI_TB_GATES_GRAPH_H
#define POLARFI_TB_GATES_GRAPH_H

#include "tb/gates/intern.h"
#include "tb/gates/netlist.h"

typedef struct {
    uint32_t first, count; /* among `inputs` */
    bool is_choice;        /* its inputs are conditions and then as many leaves; else a gate's */
} logic_node;

/* The constant, the ports and the flops keep their numbers, and have no inputs. Any input may be
 * LITERAL_1; otherwise only a gate's high input and a flop's data may be inverted. */
typedef struct {
    logic_node *nodes;
    size_t count, capacity;
    number_list inputs;

    /* For each flop. Neither is itself a flop, so all can be clocked in place. */
    literal *data, *enable;

    literal *of_netlist; /* for each of its nodes; NO_LITERAL within a choice */
} logic_graph;

void graph_make(logic_graph *self, const netlist *circuit, bool with_choices);
void graph_free(logic_graph *self);

static inline const literal *graph_inputs(const logic_graph *self, uint32_t node) {
    return self->inputs.items + self->nodes[node].first;
}

#endif
