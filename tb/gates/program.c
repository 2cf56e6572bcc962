#include "tb/gates/program.h"

#include <stdlib.h>

enum { TRIGGERS = 32 };

typedef struct {
    number_list readers;  /* in other units, as bits of what is pending */
    bool is_kept;         /* in a slot of its own */
    uint32_t inner_reads; /* by its own unit, that are yet to be laid out */
    uint32_t temporary;   /* its slot while there are any */
    uint32_t operation;   /* that keeps it */
} net_plan;

typedef struct {
    program *made;
    partition parts;
    net_plan *nets;
    number_list free_slots;
    uint32_t operation_count, wake_count;
    size_t wake_capacity;
} layout;

static uint32_t offset_of(const layout *self, literal which) {
    const net_plan *net = &self->nets[node_of(which)];
    const uint32_t slot = which == LITERAL_1    ? self->made->slot_of_1
                          : net->temporary != 0 ? net->temporary
                                                : self->made->slot_of[node_of(which)];
    return slot * (uint32_t)sizeof(lanes);
}

static void add_reader(layout *self, literal which, size_t pending_bit) {
    net_plan *net = &self->nets[node_of(which)];
    number_list *readers = &net->readers;
    if (node_of(which) == 0) return;
    if (self->parts.unit_of[node_of(which)] == pending_bit &&
        pending_bit < self->made->logic_units) {
        net->inner_reads++;
        return;
    }
    net->is_kept = true;
    if (readers->count == 0 || readers->items[readers->count - 1] != pending_bit)
        numbers_add(readers, (uint32_t)pending_bit);
}

static void find_readers(layout *self, bool keeps_all) {
    program *made = self->made;
    const netlist *circuit = made->circuit;
    const logic_graph *graph = &made->graph;
    for (size_t at = 0; at < graph->count - 1; at++) {
        const uint32_t node = self->parts.order[at], number = self->parts.unit_of[node];
        self->nets[node].is_kept |= keeps_all || self->parts.kinds[number] != UNIT_GATES;
        for (uint32_t k = 0; k < graph->nodes[node].count; k++)
            add_reader(self, graph_inputs(graph, node)[k], number);
        if (node < first_flop(circuit) || node >= first_gate(circuit)) continue;
        const uint32_t k = node - first_flop(circuit), bit = number - made->logic_units;
        add_reader(self, graph->data[k], 64 * data_word(made) + bit);
        add_reader(self, graph->enable[k], 64 * enable_word(made) + bit);
    }
    for (const wire *port = circuit->wires; port < circuit->wires + circuit->wire_count; port++) {
        for (uint32_t bit = 0; port->role == OUTPUT_PORT && bit < port->width; bit++)
            self->nets[node_of(graph->of_netlist[node_of(port->bits[bit])])].is_kept = true;
    }
}

static void assign_slots(layout *self) {
    program *made = self->made;
    const uint32_t sources = first_gate(made->circuit);
    for (uint32_t node = 0; node < sources; node++) made->slot_of[node] = made->slot_count++;
    for (size_t at = 0; at < made->graph.count - sources; at++) {
        const uint32_t node = self->parts.order[at];
        made->slot_of[node] = self->nets[node].is_kept ? made->slot_count++ : NO_SLOT;
    }
    made->slot_of_1 = made->slot_count++;
}

static operation *add_operation(layout *self, literal select, literal high, literal low) {
    operation *added = &self->made->operations[self->operation_count++];
    *added = (operation){offset_of(self, select),
                         offset_of(self, high & ~1U),
                         offset_of(self, low),
                         is_inverted(high) ? -1 : 0,
                         {0}};
    return added;
}

/* A gate that its own unit reads is evaluated first, into a temporary. If it is kept too, that is a
 * copy, and its last reader. */
static void add_temporary(layout *self, uint32_t node) {
    const literal *inputs = graph_inputs(&self->made->graph, node);
    number_list *free_slots = &self->free_slots;
    operation *added = add_operation(self, inputs[0], inputs[1], inputs[2]);
    for (size_t k = 0; k < 3; k++) {
        net_plan *input = &self->nets[node_of(inputs[k])];
        if (input->temporary != 0 && --input->inner_reads == 0 && !input->is_kept)
            numbers_add(free_slots, input->temporary);
    }
    self->nets[node].temporary =
        free_slots->count > 0 ? free_slots->items[--free_slots->count] : self->made->slot_count++;
    added->temporary = self->nets[node].temporary * (uint32_t)sizeof(lanes);
}

static void add_operands(layout *self, unit *made, const uint32_t *nodes) {
    const logic_graph *graph = &self->made->graph;
    number_list *operands = &self->made->operands;
    made->first_operand = (uint32_t)operands->count;
    made->terms = graph->nodes[nodes[0]].count / 2;
    self->made->most_terms = (uint32_t)pfi_max(self->made->most_terms, made->terms);
    for (uint32_t term = 0; term < made->terms; term++)
        numbers_add(operands, offset_of(self, graph_inputs(graph, nodes[0])[term]));
    for (uint32_t term = 0; term < made->terms; term++) {
        for (uint32_t k = 0; k < made->count; k++)
            numbers_add(operands,
                        offset_of(self, graph_inputs(graph, nodes[k])[made->terms + term]));
    }
}

static void add_kept(layout *self, unit *which, uint32_t node) {
    const program *made = self->made;
    self->nets[node].operation = self->operation_count;
    if (which->count++ == 0) which->output = made->slot_of[node] * (uint32_t)sizeof(lanes);
    if (self->nets[node].temporary != 0) {
        add_operation(self, LITERAL_1, literal_of(node), LITERAL_0);
    } else if (which->kind == UNIT_GATES) {
        const literal *inputs = graph_inputs(&made->graph, node);
        add_operation(self, inputs[0], inputs[1], inputs[2]);
    } else if (which->kind == UNIT_FLOPS || which->kind == UNIT_WORD) {
        const uint32_t k = node - first_flop(made->circuit);
        add_operation(self, made->graph.enable[k], made->graph.data[k], literal_of(node));
    } else {
        add_operation(self, LITERAL_0, LITERAL_0, LITERAL_0);
    }
}

static void add_operations(layout *self, unit *which, const uint32_t *nodes, size_t count) {
    self->free_slots.count = 0;
    for (uint32_t slot = self->made->slot_count; --slot > self->made->slot_of_1;)
        numbers_add(&self->free_slots, slot);
    const uint32_t first = self->operation_count;
    for (size_t k = 0; k < count; k++) {
        if (self->nets[nodes[k]].inner_reads > 0) add_temporary(self, nodes[k]);
    }
    which->first = self->operation_count;
    which->temporaries = which->first - first;
    for (size_t k = 0; k < count; k++) {
        if (self->nets[nodes[k]].is_kept) add_kept(self, which, nodes[k]);
    }
    for (size_t k = 0; k < count; k++) self->nets[nodes[k]].temporary = 0;
    if (which->kind == UNIT_CHOICES) add_operands(self, which, nodes);
}

static void add_wake_up(layout *self, unit *from, uint32_t triggers, uint32_t bit) {
    program *made = self->made;
    uint32_t k = from->first_wake;
    while (k < self->wake_count &&
           (made->wake_ups[k].triggers != triggers || made->wake_ups[k].word != bit / 64))
        k++;
    if (k == self->wake_count) {
        made->wake_ups = must_reserve(made->wake_ups, &self->wake_capacity, ++self->wake_count,
                                      sizeof *made->wake_ups);
        made->wake_ups[k] = (wake_up){triggers, bit / 64, 0};
    }
    made->wake_ups[k].bits |= UINT64_C(1) << bit % 64;
}

/* Readers of the same nets share a trigger. If those run out, others do too, and are at times woken
 * for nothing. `read` has an empty list for each bit of what is pending. */
static void add_wake_ups(layout *self, unit *from, const uint32_t *nodes, size_t count,
                         number_list *read) {
    number_list readers = {0};
    for (size_t at = 0; at < count; at++) {
        const net_plan *net = &self->nets[nodes[at]];
        for (size_t k = 0; k < net->readers.count; k++) {
            if (read[net->readers.items[k]].count == 0)
                numbers_add(&readers, net->readers.items[k]);
            numbers_add(&read[net->readers.items[k]], net->operation);
        }
    }
    intern_table alike = {0};
    from->first_wake = self->wake_count;
    for (size_t k = 0; k < readers.count; k++) {
        number_list *nets = &read[readers.items[k]];
        const uint32_t trigger = 1U << intern(&alike, nets->items, nets->count) % TRIGGERS;
        for (size_t j = 0; j < nets->count; j++)
            self->made->operations[nets->items[j]].triggers |= (int32_t)trigger;
        add_wake_up(self, from, trigger, readers.items[k]);
        free(nets->items);
        *nets = (number_list){0};
    }
    from->end_wake = self->wake_count;
    intern_free(&alike);
    free(readers.items);
}

static void lay_out(layout *self, bool keeps_all) {
    program *made = self->made;
    const partition *parts = &self->parts;
    const size_t count = made->graph.count - 1;
    for (uint32_t number = 0; number < parts->count; number++) {
        const unit_kind kind = made->units[number].kind = parts->kinds[number];
        made->logic_units += is_logic(kind);
        made->flop_units += !is_logic(kind) && kind != UNIT_PORT;
    }
    find_readers(self, keeps_all);
    assign_slots(self);
    number_list *read = must_allocate(64 * pending_words(made), sizeof *read);
    for (size_t number = 0, first = 0, end = 0; number < parts->count; number++, first = end) {
        for (; end < count && parts->unit_of[parts->order[end]] == number; end++)
            made->unit_of[parts->order[end]] = (uint32_t)number;
        add_operations(self, &made->units[number], parts->order + first, end - first);
        add_wake_ups(self, &made->units[number], parts->order + first, end - first, read);
    }
    free(read);
}

static void free_layout(const program *self) {
    free(self->units);
    free(self->operations);
    free(self->operands.items);
    free(self->wake_ups);
    free(self->unit_of);
    free(self->slot_of);
}

bool program_tune(program *self, const lanes *changes, const pfi_watch *watch, pfi_error *error) {
    const size_t nodes = self->graph.count;
    layout state = {.made = self};
    if (!partition_make(&state.parts, &self->graph, self->circuit, changes, watch, error))
        return false;
    state.nets = must_allocate(nodes, sizeof(net_plan));
    free_layout(self);
    *self = (program){.circuit = self->circuit,
                      .graph = self->graph,
                      .skips = self->skips,
                      .units = must_allocate(state.parts.count, sizeof(unit)),
                      .operations = must_allocate(2 * nodes, sizeof(operation)),
                      .unit_of = must_allocate(nodes, sizeof(uint32_t)),
                      .slot_of = must_allocate(nodes, sizeof(uint32_t))};
    lay_out(&state, changes == NULL);
    for (size_t node = 0; node < nodes; node++) free(state.nets[node].readers.items);
    free(state.nets);
    free(state.free_slots.items);
    partition_free(&state.parts);
    return true;
}

bool program_make(program *self, const netlist *circuit, bool shortcuts, const pfi_watch *watch,
                  pfi_error *error) {
    *self = (program){.circuit = circuit, .skips = shortcuts};
    graph_make(&self->graph, circuit, shortcuts);
    if (program_tune(self, NULL, watch, error)) return true;
    program_free(self);
    return false;
}

void program_free(program *self) {
    free_layout(self);
    graph_free(&self->graph);
    *self = (program){0};
}
