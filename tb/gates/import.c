#include "tb/gates/import.h"

#include "base/sort.h"
#include "tb/gates/flop_cells.h"
#include "tb/gates/losses.h"

#include <stdlib.h>
#include <string.h>

#define UNDER_WAY (NO_LITERAL - 1)

typedef struct {
    literal value; /* NO_LITERAL until it is needed */
    literal state; /* of the flop that drives it */
} net_state;

typedef struct {
    netlist *made;
    const yosys_module *module;
    net_map map;
    net_state *nets;
    size_t gate_capacity, reset_capacity;
    import_rules rules;
    flop_clock clock;
    uint32_t loop_start; /* NO_NET unless a loop is being traced back */
    string_list loop;
    uint32_t loop_blamed; /* its first net with a name */
    bool failed;
    const pfi_watch *watch;
    pfi_error *error;
} importer;

/* Ahead of a step that takes about a microsecond. */
static bool goes_on(importer *self, const char *task, size_t step, size_t steps) {
    self->failed = self->failed || !pfi_watch_step(self->watch, task, step, steps, 64, self->error);
    return !self->failed;
}

static literal add_gate(importer *self, literal select, literal high, literal low) {
    if (select <= LITERAL_1 || high == low) return select == LITERAL_1 ? high : low;
    if (is_inverted(select)) return add_gate(self, select ^ 1, low, high);
    if (is_inverted(low)) return add_gate(self, select, high ^ 1, low ^ 1) ^ 1;
    if (high == LITERAL_1 && low == LITERAL_0) return select;
    netlist *made = self->made;
    made->gates =
        must_reserve(made->gates, &self->gate_capacity, made->gate_count + 1, sizeof *made->gates);
    made->gates[made->gate_count++] = (gate){select, high, low};
    return literal_of(node_count(made) - 1);
}

static literal value_of(importer *self, uint32_t net);

static literal is_active(importer *self, const yosys_cell *cell, char letter, cell_pin pin) {
    const int polarity = flop_trait(cell, letter);
    return polarity == 0 ? LITERAL_0 : value_of(self, cell->nets[pin]) ^ (polarity == 'N');
}

/* What the flop's asynchronous pins make of a value. */
static literal overridden(importer *self, const yosys_cell *cell, literal value) {
    const literal load = is_active(self, cell, 'L', PIN_L), set = is_active(self, cell, 'S', PIN_S),
                  reset = is_active(self, cell, 'R', PIN_R);
    value = add_gate(self, load, value_of(self, cell->nets[PIN_AD]), value);
    value = add_gate(self, set, LITERAL_1, value);
    return add_gate(self, reset, flop_trait(cell, 'V') == '1' ? LITERAL_1 : LITERAL_0, value);
}

/* Apart, as a name is large, and the walk through the gates is deep. */
__attribute__((noinline)) static void refuse_cell(importer *self, const yosys_cell *cell) {
    self->failed = !REFUSE_NET(&self->map, self->error, cell->nets[PIN_Y],
                               "%s is driven by a %s, which cannot be simulated",
                               net_map_name(&self->map, cell->nets[PIN_Y]).text, cell->type);
}

static literal output_of(importer *self, const yosys_cell *cell) {
    if (cell->nets[PIN_Q] != NO_NET)
        return overridden(self, cell, self->nets[cell->nets[PIN_Q]].state);
    const literal a = value_of(self, cell->nets[PIN_A]), b = value_of(self, cell->nets[PIN_B]),
                  s = value_of(self, cell->nets[cell->nets[PIN_E] != NO_NET ? PIN_E : PIN_S]);
    const struct {
        const char *type;
        gate is;
    } types[] = {{"$_BUF_", {LITERAL_1, a, a}}, {"$_NOT_", {LITERAL_1, a ^ 1, a}},
                 {"$_AND_", {a, b, LITERAL_0}}, {"$_OR_", {a, LITERAL_1, b}},
                 {"$_XOR_", {a, b ^ 1, b}},     {"$_XNOR_", {a, b, b ^ 1}},
                 {"$_MUX_", {s, b, a}},         {"$_TBUF_", {s, a, LITERAL_0}}};
    for (size_t k = 0; k < PFI_COUNT(types); k++) {
        if (strcmp(cell->type, types[k].type) == 0)
            return add_gate(self, types[k].is.select, types[k].is.high, types[k].is.low);
    }
    refuse_cell(self, cell);
    return LITERAL_0;
}

/* Called for each net on the way back from the one that closed a loop. */
__attribute__((noinline)) static void trace_loop(importer *self, uint32_t net) {
    const yosys_wire *named = self->map.names[net].wire;
    if (named != NULL && !named->is_hidden) {
        if (self->loop.count == 0) self->loop_blamed = net;
        list_add(&self->loop, "%s", net_map_name(&self->map, net).text);
    }
    if (net != self->loop_start) return;
    self->loop_start = NO_NET;
    if (self->loop.count == 0)
        list_add(&self->loop, "%s", net_map_name(&self->map, self->loop_blamed = net).text);
    phrase names = {""};
    for (size_t k = 0; k < self->loop.count && k < 4; k++)
        phrase_list(&names, "%s", self->loop.items[k]);
    pfi_set_error(self->error, PFI_BAD_INPUT,
                  "there is a combinational loop through %s%s. Every loop must pass through a "
                  "flip-flop. Check also for a variable that an always_comb does not assign on "
                  "every path, which infers a latch and so makes a loop",
                  names.text, self->loop.count > 4 ? " and more" : "");
    net_map_blame(&self->map, self->loop_blamed, self->error);
}

/* What is undefined or undriven reads as 0. */
static literal value_of(importer *self, uint32_t net) {
    if (net == NO_NET || self->failed) return LITERAL_0;
    net_state *state = &self->nets[net];
    if (net == self->clock.net && !self->rules.is_recorded) {
        self->failed = true;
        pfi_set_error(
            self->error, PFI_BAD_INPUT,
            "%s is used as data, but the clock may only drive the clock pins of flip-flops",
            self->made->clock);
    } else if (state->value == UNDER_WAY) {
        self->failed = true;
        self->loop_start = net;
    } else if (state->value == NO_LITERAL) {
        state->value = UNDER_WAY;
        state->value =
            self->map.drivers[net] != NULL ? output_of(self, self->map.drivers[net]) : LITERAL_0;
        if (self->loop_start != NO_NET) trace_loop(self, net);
    }
    return self->failed ? LITERAL_0 : state->value;
}

static void number_inputs(importer *self) {
    for (size_t k = 0; k < self->module->wire_count; k++) {
        const wire *port = &self->module->wires[k].named;
        for (uint32_t bit = 0; port->role == INPUT_PORT && bit < port->width; bit++)
            self->nets[port->bits[bit]].value = literal_of(++self->made->input_count);
    }
}

/* A decoder's net may float if it has one driver, and then reads as 0, as it does in Verilator. */
static bool check_structure(importer *self) {
    const import_rules rules = self->rules;
    if (!net_map_open(&self->map, self->module, !rules.is_recorded, self->error) ||
        !find_clock(&self->map, rules.clock, rules.is_recorded, &self->clock, self->error))
        return false;
    if (self->clock.name != NULL) self->made->clock = must_copy(self->clock.name);
    self->made->on_falling_edge = self->clock.on_falling_edge;
    return true;
}

static int by_flop_name(const void *a, const void *b, void *context) {
    (void)context;
    const flop *left = a, *right = b;
    const int order = strverscmp(left->name, right->name);
    return order != 0 ? order : (left->data > right->data) - (left->data < right->data);
}

static int by_wire_name(const void *a, const void *b) {
    return strverscmp(((const wire *)a)->name, ((const wire *)b)->name);
}

/* Until its logic is made, a flop's `data` is its own net. */
static bool number_flops(importer *self) {
    const yosys_module *module = self->module;
    netlist *made = self->made;
    made->flops = must_allocate(module->cell_count, sizeof *made->flops);
    for (size_t k = 0; k < module->cell_count; k++) {
        if (!goes_on(self, "naming flip-flops", k, module->cell_count)) return false;
        const uint32_t net = module->cells[k].nets[PIN_Q];
        if (net != NO_NET)
            made->flops[made->flop_count++] =
                (flop){.data = net, .name = must_copy(net_map_name(&self->map, net).text)};
    }
    const pfi_order order = {sizeof *made->flops, by_flop_name, NULL, self->watch,
                             "sorting flip-flops"};
    if (!pfi_sort(made->flops, made->flop_count, &order, self->error)) return false;
    for (uint32_t k = 0; k < made->flop_count; k++)
        self->nets[made->flops[k].data].state = literal_of(first_flop(made) + k);
    return true;
}

static void note_reset(importer *self, const yosys_cell *cell, char letter, cell_pin pin,
                       uint32_t which) {
    netlist *made = self->made;
    const net_origin origin = origin_of(&self->map, cell, letter, pin);
    if (flop_trait(cell, letter) == 0 || origin.net == NO_NET || origin.net < 2 ||
        node_of(self->nets[origin.net].value) - 1 >= made->input_count)
        return;
    made->resets = must_reserve(made->resets, &self->reset_capacity, made->reset_count + 1,
                                sizeof *made->resets);
    made->resets[made->reset_count++] =
        (direct_reset){which, self->nets[origin.net].value ^ origin.is_inverted,
                       letter == 'S' || flop_trait(cell, 'V') == '1'};
}

static void connect_flop(importer *self, flop *which) {
    const yosys_cell *cell = self->map.drivers[which->data];
    note_reset(self, cell, 'S', PIN_S, (uint32_t)(which - self->made->flops));
    note_reset(self, cell, 'R', PIN_R, (uint32_t)(which - self->made->flops));
    which->data = overridden(self, cell, value_of(self, cell->nets[PIN_D]));
    which->enable = flop_trait(cell, 'E') != 0 ? is_active(self, cell, 'E', PIN_E) : LITERAL_1;
    static const cell_pin pins[] = {PIN_L, PIN_S, PIN_R};
    for (size_t k = 0; k < PFI_COUNT(pins); k++)
        which->enable =
            add_gate(self, is_active(self, cell, "LSR"[k], pins[k]), LITERAL_1, which->enable);
}

static void add_wire(importer *self, const yosys_wire *from) {
    netlist *made = self->made;
    const wire *named = &from->named;
    for (uint32_t bit = 0; from->initial != NULL && bit < named->width; bit++) {
        const literal state = named->bits[bit] != NO_NET ? self->nets[named->bits[bit]].state : 0;
        const char digit = from->initial[named->width - 1 - bit];
        if (state == 0 || (digit != '0' && digit != '1')) continue;
        flop *own = &made->flops[node_of(state) - first_flop(made)];
        own->has_initial = true;
        own->initial |= digit == '1';
    }
    if (from->is_hidden) return;
    wire *copy = &made->wires[made->wire_count++];
    *copy = *named;
    copy->name = must_copy(named->name);
    copy->bits = must_allocate(named->width, sizeof *copy->bits);
    for (uint32_t bit = 0; bit < named->width; bit++) {
        const uint32_t net = named->bits[bit];
        /* A wire that nothing reads any more may have lost its logic. */
        if (named->role == OUTPUT_PORT) copy->bits[bit] = value_of(self, net);
        else copy->bits[bit] = net != NO_NET ? self->nets[net].value : NO_LITERAL;
    }
}

static bool import(importer *self) {
    const yosys_module *module = self->module;
    netlist *made = self->made;
    for (uint32_t net = 0; net < module->net_count; net++)
        self->nets[net].value = net < 2 ? net : NO_LITERAL;
    if (!check_structure(self)) return false;
    number_inputs(self);
    if (!number_flops(self)) return false;
    for (uint32_t k = 0; k < made->flop_count; k++) {
        if (!goes_on(self, "connecting flip-flops", k, made->flop_count)) return false;
        connect_flop(self, &made->flops[k]);
    }
    made->wires = must_allocate(module->wire_count, sizeof *made->wires);
    for (int outputs = 1; outputs >= 0; outputs--) {
        for (size_t k = 0; k < module->wire_count; k++) {
            if ((module->wires[k].named.role == OUTPUT_PORT) == outputs)
                add_wire(self, &module->wires[k]);
        }
    }
    qsort(made->wires, made->wire_count, sizeof *made->wires, by_wire_name);
    made->top = must_copy(module->name);
    name_registers(made, &module->instances);
    if (!self->failed) find_losses(made, module, self->map.names);
    return !self->failed;
}

bool netlist_import(netlist *self, const char *file, import_rules rules, const pfi_watch *watch,
                    pfi_error *error) {
    *self = (netlist){0};
    yosys_module module;
    bool ok = yosys_module_read(&module, file, watch, error);
    if (ok) {
        drop_extra_scopes(&module);
        importer state = {.made = self,
                          .module = &module,
                          .nets = must_allocate(module.net_count, sizeof *state.nets),
                          .rules = rules,
                          .loop_start = NO_NET,
                          .watch = watch,
                          .error = error};
        ok = import(&state);
        list_free(&state.loop);
        net_map_close(&state.map);
        free(state.nets);
    }
    yosys_module_free(&module);
    return ok;
}
