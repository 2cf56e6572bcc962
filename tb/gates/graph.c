#include "tb/gates/graph.h"

#include <stdlib.h>

/* A condition costs a gate, which pays only if many multiplexers share it. */
enum { LEAST_STEERED = 8, LEAST_LEAVES = 4, DEEPEST_TREE = 20 };

typedef struct {
    uint32_t readers, steered; /* the latter are multiplexers that it is the select of */
    bool is_inner;             /* of a tree */
} node_use;

typedef struct {
    logic_graph *made;
    const netlist *circuit;
    node_use *uses;
    intern_table helpers; /* the gates that this adds, so that none is added twice */
    number_list helper_nodes, conditions, leaves;
} builder;

static const gate *gate_at(const builder *self, uint32_t node) {
    const uint32_t first = first_gate(self->circuit);
    return node >= first ? &self->circuit->gates[node - first] : NULL;
}

static void count_uses(builder *self) {
    const netlist *circuit = self->circuit;
    for (const gate *each = circuit->gates; each != circuit->gates + circuit->gate_count; each++) {
        self->uses[node_of(each->select)].readers++;
        self->uses[node_of(each->high)].readers++;
        self->uses[node_of(each->low)].readers++;
        self->uses[node_of(each->select)].steered +=
            each->high > LITERAL_1 && each->low > LITERAL_1;
    }
    for (uint32_t k = 0; k < circuit->flop_count; k++) {
        self->uses[node_of(circuit->flops[k].data)].readers++;
        self->uses[node_of(circuit->flops[k].enable)].readers++;
    }
    for (const wire *port = circuit->wires; port < circuit->wires + circuit->wire_count; port++) {
        for (uint32_t bit = 0; port->role == OUTPUT_PORT && bit < port->width; bit++)
            self->uses[node_of(port->bits[bit])].readers++;
    }
}

static bool is_branch(const builder *self, uint32_t node) {
    const gate *which = gate_at(self, node);
    return which != NULL && which->high > LITERAL_1 && which->low > LITERAL_1 &&
           !is_inverted(which->high) && self->uses[node_of(which->select)].steered >= LEAST_STEERED;
}

/* Counts the leaves under a branch, and with `mark` claims the branches between. */
static uint32_t survey_tree(builder *self, uint32_t node, unsigned depth, bool mark) {
    const uint32_t children[] = {node_of(gate_at(self, node)->high),
                                 node_of(gate_at(self, node)->low)};
    uint32_t leaves = 0;
    for (size_t k = 0; k < 2; k++) {
        node_use *use = &self->uses[children[k]];
        const bool joins =
            depth < DEEPEST_TREE && use->readers == 1 && is_branch(self, children[k]);
        use->is_inner = joins && mark;
        leaves += joins ? survey_tree(self, children[k], depth + 1, mark) : 1;
    }
    return leaves;
}

static literal add_node(builder *self, const literal *inputs, size_t count, bool is_choice) {
    logic_graph *made = self->made;
    made->nodes = must_reserve(made->nodes, &made->capacity, made->count + 1, sizeof *made->nodes);
    made->nodes[made->count++] =
        (logic_node){(uint32_t)made->inputs.count, (uint32_t)count, is_choice};
    for (size_t k = 0; k < count; k++) numbers_add(&made->inputs, inputs[k]);
    return literal_of((uint32_t)made->count - 1);
}

static literal add_helper(builder *self, literal select, literal high, literal low) {
    const literal inputs[] = {select, high, low};
    const uint32_t number = intern(&self->helpers, inputs, 3);
    if (number == self->helper_nodes.count)
        numbers_add(&self->helper_nodes, add_node(self, inputs, 3, false));
    return self->helper_nodes.items[number];
}

static literal translate(const builder *self, literal which) {
    return self->made->of_netlist[node_of(which)] ^ (which & 1);
}

static void collect_leaves(builder *self, literal which, literal condition, bool is_root) {
    if (!is_root && !self->uses[node_of(which)].is_inner) {
        numbers_add(&self->conditions, condition);
        numbers_add(&self->leaves, translate(self, which));
        return;
    }
    const gate *branch = gate_at(self, node_of(which));
    const literal select = translate(self, branch->select);
    collect_leaves(self, branch->low, add_helper(self, select, LITERAL_0, condition), false);
    collect_leaves(self, branch->high, add_helper(self, select, condition, LITERAL_0), false);
}

static literal add_logic(builder *self, uint32_t node) {
    const gate *which = gate_at(self, node);
    if (self->uses[node].is_inner) return NO_LITERAL;
    if (!self->uses[node_of(which->high)].is_inner && !self->uses[node_of(which->low)].is_inner) {
        const literal inputs[] = {translate(self, which->select), translate(self, which->high),
                                  translate(self, which->low)};
        return add_node(self, inputs, 3, false);
    }
    self->conditions.count = self->leaves.count = 0;
    collect_leaves(self, literal_of(node), LITERAL_1, true);
    for (size_t k = 0; k < self->leaves.count; k++)
        numbers_add(&self->conditions, self->leaves.items[k]);
    return add_node(self, self->conditions.items, self->conditions.count, true);
}

static literal flop_input(builder *self, literal which, bool may_be_inverted) {
    const uint32_t node = node_of(which);
    const bool is_flop = node >= first_flop(self->circuit) && node < first_gate(self->circuit);
    which = translate(self, which);
    return is_flop || (is_inverted(which) && node != 0 && !may_be_inverted)
               ? add_helper(self, LITERAL_1, which, LITERAL_0)
               : which;
}

void graph_make(logic_graph *self, const netlist *circuit, bool with_choices) {
    const uint32_t count = node_count(circuit);
    *self = (logic_graph){.data = must_allocate(circuit->flop_count, sizeof(literal)),
                          .enable = must_allocate(circuit->flop_count, sizeof(literal)),
                          .of_netlist = must_allocate(count, sizeof(literal))};
    builder state = {
        .made = self, .circuit = circuit, .uses = must_allocate(count, sizeof(node_use))};
    count_uses(&state);
    for (uint32_t node = count; with_choices && node-- > 0;) {
        if (!state.uses[node].is_inner && is_branch(&state, node) &&
            survey_tree(&state, node, 0, false) >= LEAST_LEAVES)
            survey_tree(&state, node, 0, true);
    }
    for (uint32_t node = 0; node < count; node++)
        self->of_netlist[node] =
            node < first_gate(circuit) ? add_node(&state, NULL, 0, false) : add_logic(&state, node);
    for (uint32_t k = 0; k < circuit->flop_count; k++) {
        self->data[k] = flop_input(&state, circuit->flops[k].data, true);
        self->enable[k] = flop_input(&state, circuit->flops[k].enable, false);
    }
    free(state.uses);
    intern_free(&state.helpers);
    free(state.helper_nodes.items);
    free(state.conditions.items);
    free(state.leaves.items);
}

void graph_free(logic_graph *self) {
    free(self->nodes);
    free(self->inputs.items);
    free(self->data);
    free(self->enable);
    free(self->of_netlist);
}
