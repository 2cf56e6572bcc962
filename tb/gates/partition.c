#include "tb/gates/partition.h"

#include <stdlib.h>
#include <string.h>

/* Found by trial. */
enum { LEAST_WORD = 8, MOST_CANDIDATES = 400 };

/* What starting a unit is taken to cost, in gates, pass after pass. It rises slowly, so that small
 * groups find their like before a large one takes them in. */
static const unsigned start_costs[] = {1, 3, 8, 20};

typedef struct {
    unit_kind kind;
    uint32_t size;
    lanes busy;
} group;

/* Groups are in an order in which they can be evaluated. */
typedef struct {
    const logic_graph *graph;
    const netlist *circuit;
    uint32_t *group_of, *depth_of;
    group *groups;
    uint32_t count;
    size_t capacity;
} divider;

static void join(divider *self, uint32_t number, const group *added) {
    if (number == self->count) {
        self->groups =
            must_reserve(self->groups, &self->capacity, ++self->count, sizeof *self->groups);
        self->groups[number] = (group){.kind = added->kind};
    }
    self->groups[number].size += added->size;
    self->groups[number].busy = lanes_in_either(self->groups[number].busy, added->busy);
}

/* The first group that is not before any of the node's inputs. */
static uint32_t earliest_for(const divider *self, uint32_t node, const uint32_t *renamed) {
    uint64_t earliest = 0;
    for (uint32_t k = 0; k < self->graph->nodes[node].count; k++) {
        const uint32_t input = node_of(graph_inputs(self->graph, node)[k]);
        if (input < first_gate(self->circuit)) continue;
        const uint32_t from = self->group_of[input];
        if (renamed != NULL && from == self->group_of[node]) continue;
        earliest = pfi_max(earliest, (renamed != NULL ? renamed[from] : from) +
                                         self->graph->nodes[input].is_choice);
    }
    return (uint32_t)earliest;
}

static int by_keys(const void *a, const void *b) {
    const uint32_t *left = a, *right = b;
    for (size_t k = 0; k < 3; k++) {
        if (left[k] != right[k]) return left[k] < right[k] ? -1 : 1;
    }
    return 0;
}

/* All nodes but the constant, by group and then by depth: gates of one depth need not wait for each
 * other. */
static uint32_t *sort_nodes(const divider *self) {
    const size_t count = self->graph->count - 1;
    uint32_t(*keys)[3] = must_allocate(count, sizeof *keys), *order = must_allocate(count, 4);
    for (uint32_t node = 1; node <= count; node++)
        memcpy(keys[node - 1], (uint32_t[]){self->group_of[node], self->depth_of[node], node}, 12);
    qsort(keys, count, sizeof *keys, by_keys);
    for (size_t k = 0; k < count; k++) order[k] = keys[k][2];
    free(keys);
    return order;
}

typedef struct {
    intern_table keys;
    number_list key, latest; /* the group of each key */
    const lanes *changes;
    uint32_t *enabled; /* how many flops each node is the enable of */
} first_pass;

/* Puts a node with those that are just like it, if their group is late enough. */
static void place(divider *self, first_pass *pass, uint32_t node, group alone) {
    numbers_add(&pass->key, alone.kind);
    for (size_t k = 0; k < 2 * (size_t)LANE_WORDS; k++)
        numbers_add(&pass->key, (uint32_t)pfi_field(alone.busy.words, 32 * k, 32));
    const uint32_t key = intern(&pass->keys, pass->key.items, pass->key.count);
    if (key == pass->latest.count) numbers_add(&pass->latest, self->count);
    if (pass->latest.items[key] < earliest_for(self, node, NULL))
        pass->latest.items[key] = self->count;
    self->group_of[node] = pass->latest.items[key];
    join(self, self->group_of[node], &alone);
    pass->key.count = 0;
}

static lanes any_changes(const first_pass *pass, const literal *inputs, size_t count) {
    lanes busy = {0};
    for (size_t k = 0; pass->changes != NULL && k < count; k++)
        busy = lanes_in_either(busy, pass->changes[node_of(inputs[k])]);
    return busy;
}

static void place_logic(divider *self, first_pass *pass, uint32_t node) {
    const logic_node *logic = &self->graph->nodes[node];
    const literal *inputs = graph_inputs(self->graph, node);
    for (uint32_t k = 0; logic->is_choice && k < logic->count / 2; k++)
        numbers_add(&pass->key, inputs[k]);
    place(self, pass, node,
          logic->is_choice ? (group){.kind = UNIT_CHOICES, .size = 1}
                           : (group){UNIT_GATES, 1, any_changes(pass, inputs, logic->count)});
}

static void place_flops(divider *self, first_pass *pass, unit_kind kind) {
    for (uint32_t k = 0; k < self->circuit->flop_count; k++) {
        const literal inputs[] = {self->graph->enable[k], self->graph->data[k]};
        const bool in_word =
            inputs[0] != LITERAL_1 && pass->enabled[node_of(inputs[0])] >= LEAST_WORD;
        if (in_word != (kind == UNIT_WORD)) continue;
        if (in_word) numbers_add(&pass->key, inputs[0]);
        place(self, pass, first_flop(self->circuit) + k,
              (group){kind, 1, any_changes(pass, inputs, in_word ? 0 : 2)});
    }
}

static void place_all(divider *self, const lanes *changes) {
    const netlist *circuit = self->circuit;
    first_pass pass = {.changes = changes, .enabled = must_allocate(self->graph->count, 4)};
    for (uint32_t k = 0; k < circuit->flop_count; k++)
        pass.enabled[node_of(self->graph->enable[k])]++;
    uint32_t *order = sort_nodes(self);
    for (size_t k = first_gate(circuit) - 1; k < self->graph->count - 1; k++)
        place_logic(self, &pass, order[k]);
    place_flops(self, &pass, UNIT_FLOPS);
    place_flops(self, &pass, UNIT_WORD);
    for (uint32_t k = 0; k < circuit->wire_count; k++) {
        for (uint32_t bit = 0;
             circuit->wires[k].role == INPUT_PORT && bit < circuit->wires[k].width; bit++) {
            numbers_add(&pass.key, k);
            place(self, &pass, node_of(circuit->wires[k].bits[bit]),
                  (group){.kind = UNIT_PORT, .size = 1});
        }
    }
    free(order);
    free(pass.enabled);
    free(pass.key.items);
    free(pass.latest.items);
    intern_free(&pass.keys);
}

/* A few cycles more, as upsets make busy what the sample found idle. */
static int64_t cost_of(lanes busy, uint32_t size, unsigned start_cost) {
    return (int64_t)(count_lanes(busy) + 4) * (size + start_cost);
}

/* The group from `earliest` on that it pays most to join, or else a new one. */
static uint32_t best_host(const divider *self, const group *guest, uint32_t earliest,
                          unsigned start_cost) {
    uint32_t best = self->count;
    int64_t least = cost_of(guest->busy, guest->size, start_cost);
    if (guest->kind != UNIT_GATES && guest->kind != UNIT_FLOPS) return best;
    for (uint32_t k = self->count; k-- > earliest && self->count - k <= MOST_CANDIDATES;) {
        const group *host = &self->groups[k];
        if (host->kind != guest->kind) continue;
        const int64_t added = cost_of(lanes_in_either(host->busy, guest->busy),
                                      host->size + guest->size, start_cost) -
                              cost_of(host->busy, host->size, start_cost);
        if (added > least) continue;
        least = added;
        best = k;
    }
    return best;
}

static void merge_groups(divider *self, unsigned start_cost) {
    const size_t nodes = self->graph->count - 1;
    uint32_t *order = sort_nodes(self), *renamed = must_allocate(self->count, sizeof *renamed);
    const uint32_t count = self->count;
    self->count = 0; /* the new groups overwrite old ones that have been placed */
    for (size_t number = 0, next = 0; number < count; number++) {
        const group guest = self->groups[number];
        uint64_t earliest = 0;
        for (; next < nodes && self->group_of[order[next]] == number; next++)
            earliest = pfi_max(earliest, earliest_for(self, order[next], renamed));
        renamed[number] = best_host(self, &guest, (uint32_t)earliest, start_cost);
        join(self, renamed[number], &guest);
    }
    for (size_t node = 1; node <= nodes; node++)
        self->group_of[node] = renamed[self->group_of[node]];
    free(order);
    free(renamed);
}

static void take_groups(partition *self, const divider *state) {
    *self = (partition){state->count, must_allocate(state->count, sizeof(unit_kind)),
                        state->group_of, sort_nodes(state)};
    self->unit_of[0] = NO_UNIT;
    for (uint32_t k = 0; k < state->count; k++) self->kinds[k] = state->groups[k].kind;
}

bool partition_make(partition *self, const logic_graph *graph, const netlist *circuit,
                    const lanes *changes, const pfi_watch *watch, pfi_error *error) {
    divider state = {.graph = graph,
                     .circuit = circuit,
                     .group_of = must_allocate(graph->count, sizeof(uint32_t)),
                     .depth_of = must_allocate(graph->count, sizeof(uint32_t)),
                     .groups = must_allocate(1, sizeof(group)),
                     .capacity = 1};
    for (uint32_t node = 0; node < graph->count; node++) {
        for (uint32_t k = 0; k < graph->nodes[node].count; k++)
            state.depth_of[node] = (uint32_t)pfi_max(
                state.depth_of[node], state.depth_of[node_of(graph_inputs(graph, node)[k])] + 1);
    }
    place_all(&state, changes);
    const size_t passes = PFI_COUNT(start_costs);
    bool ok = true;
    for (size_t pass = 0; ok && pass <= passes; pass++) {
        ok = pfi_watch_tell(watch, "preparing the netlist",
                            (double)(pass + 1) / (double)(passes + 2), error);
        if (ok && pass < passes) merge_groups(&state, start_costs[pass]);
    }
    if (ok) take_groups(self, &state);
    else free(state.group_of);
    free(state.depth_of);
    free(state.groups);
    return ok;
}

void partition_free(partition *self) {
    free(self->kinds);
    free(self->unit_of);
    free(self->order);
}
