#include "tb/gates/import.h"

#include "tb/gates/names.h"

#include <stdlib.h>
#include <string.h>

#define UNDER_WAY (NO_LITERAL - 1)

typedef struct {
    const yosys_cell *driver;
    literal value; /* NO_LITERAL until it is needed */
    literal state; /* of the flop that drives it */
} net_state;

typedef struct {
    netlist *made;
    const yosys_module *module;
    net_name *names;
    net_state *nets;
    size_t gate_capacity;
    const char *clock;
    uint32_t clock_net;
    uint32_t loop_start; /* NO_NET unless a loop is being traced back */
    string_list loop;
    bool failed;
    pfi_error *error;
} importer;

static path name_of(const importer *own, uint32_t net) {
    return net < 2 || net == NO_NET ? (path){"a constant"} : net_name_text(own->names[net]);
}

static literal add_gate(importer *own, literal select, literal high, literal low) {
    if (select <= LITERAL_1 || high == low) return select == LITERAL_1 ? high : low;
    if (is_inverted(select)) return add_gate(own, select ^ 1, low, high);
    if (is_inverted(low)) return add_gate(own, select, high ^ 1, low ^ 1) ^ 1;
    if (high == LITERAL_1 && low == LITERAL_0) return select;
    netlist *made = own->made;
    made->gates =
        must_reserve(made->gates, &own->gate_capacity, made->gate_count + 1, sizeof *made->gates);
    made->gates[made->gate_count++] = (gate){select, high, low};
    return literal_of(node_count(made) - 1);
}

/* The letters after a flop's family stand for these pins, in order: each one's polarity, and at V
 * the value of the reset. */
static const char *flop_letters(const yosys_cell *cell) {
    static const struct {
        const char *family, *letters;
    } types[] = {{"$_DFF_", "C"},     {"$_DFF_", "CRV"},   {"$_DFFE_", "CE"},
                 {"$_DFFE_", "CRVE"}, {"$_DFFSR_", "CSR"}, {"$_DFFSRE_", "CSRE"},
                 {"$_ALDFF_", "CL"},  {"$_ALDFFE_", "CLE"}};
    for (size_t k = 0; k < PFI_COUNT(types); k++) {
        if (has_prefix(cell->type, types[k].family) &&
            strlen(cell->type) == strlen(types[k].family) + strlen(types[k].letters) + 1)
            return types[k].letters;
    }
    return NULL;
}

/* 0 if the flop has no such pin. */
static int flop_trait(const yosys_cell *cell, char letter) {
    const char *letters = flop_letters(cell), *at = strchr(letters, letter);
    return at != NULL ? cell->type[strlen(cell->type) - 1 - strlen(at)] : 0;
}

static literal value_of(importer *own, uint32_t net);

static literal is_active(importer *own, const yosys_cell *cell, char letter, cell_pin pin) {
    const int polarity = flop_trait(cell, letter);
    return polarity == 0 ? LITERAL_0 : value_of(own, cell->nets[pin]) ^ (polarity == 'N');
}

/* What the flop's asynchronous pins make of a value. */
static literal overridden(importer *own, const yosys_cell *cell, literal value) {
    const literal load = is_active(own, cell, 'L', PIN_L), set = is_active(own, cell, 'S', PIN_S),
                  reset = is_active(own, cell, 'R', PIN_R);
    value = add_gate(own, load, value_of(own, cell->nets[PIN_AD]), value);
    value = add_gate(own, set, LITERAL_1, value);
    return add_gate(own, reset, flop_trait(cell, 'V') == '1' ? LITERAL_1 : LITERAL_0, value);
}

/* Apart, as a name is large, and the walk through the gates is deep. */
__attribute__((noinline)) static void refuse_cell(importer *own, const yosys_cell *cell) {
    own->failed = true;
    pfi_set_error(own->error, PFI_BAD_INPUT, "%s is driven by a %s, which cannot be simulated",
                  name_of(own, cell->nets[PIN_Y]).text, cell->type);
}

static literal output_of(importer *own, const yosys_cell *cell) {
    if (cell->nets[PIN_Q] != NO_NET)
        return overridden(own, cell, own->nets[cell->nets[PIN_Q]].state);
    const literal a = value_of(own, cell->nets[PIN_A]), b = value_of(own, cell->nets[PIN_B]),
                  s = value_of(own, cell->nets[PIN_S]);
    const struct {
        const char *type;
        gate is;
    } types[] = {{"$_BUF_", {LITERAL_1, a, a}}, {"$_NOT_", {LITERAL_1, a ^ 1, a}},
                 {"$_AND_", {a, b, LITERAL_0}}, {"$_OR_", {a, LITERAL_1, b}},
                 {"$_XOR_", {a, b ^ 1, b}},     {"$_XNOR_", {a, b, b ^ 1}},
                 {"$_MUX_", {s, b, a}}};
    for (size_t k = 0; k < PFI_COUNT(types); k++) {
        if (strcmp(cell->type, types[k].type) == 0)
            return add_gate(own, types[k].is.select, types[k].is.high, types[k].is.low);
    }
    refuse_cell(own, cell);
    return LITERAL_0;
}

/* Called for each net on the way back from the one that closed a loop. */
__attribute__((noinline)) static void trace_loop(importer *own, uint32_t net) {
    const yosys_wire *named = own->names[net].wire;
    if (named != NULL && !named->is_hidden) list_add(&own->loop, "%s", name_of(own, net).text);
    if (net != own->loop_start) return;
    own->loop_start = NO_NET;
    if (own->loop.count == 0) list_add(&own->loop, "%s", name_of(own, net).text);
    path names = {""};
    for (size_t k = 0; k < own->loop.count && k < 4; k++)
        names = path_format("%s%s%s", names.text, k > 0 ? ", " : "", own->loop.items[k]);
    pfi_set_error(own->error, PFI_BAD_INPUT,
                  "there is a combinational loop through %s%s. Every loop must pass a flop",
                  names.text, own->loop.count > 4 ? " and more" : "");
}

/* What is undefined or undriven reads as 0. */
static literal value_of(importer *own, uint32_t net) {
    if (net == NO_NET || own->failed) return LITERAL_0;
    net_state *state = &own->nets[net];
    if (net == own->clock_net) {
        own->failed = true;
        pfi_set_error(own->error, PFI_BAD_INPUT, "%s is used as data, and may only be a clock",
                      own->clock);
    } else if (state->value == UNDER_WAY) {
        own->failed = true;
        own->loop_start = net;
    } else if (state->value == NO_LITERAL) {
        state->value = UNDER_WAY;
        state->value = state->driver != NULL ? output_of(own, state->driver) : LITERAL_0;
        if (own->loop_start != NO_NET) trace_loop(own, net);
    }
    return own->failed ? LITERAL_0 : state->value;
}

static bool number_inputs(importer *own) {
    for (size_t k = 0; k < own->module->wire_count; k++) {
        const wire *port = &own->module->wires[k].named;
        for (uint32_t bit = 0; port->role == INPUT_PORT && bit < port->width; bit++) {
            if (port->bits[bit] < 2 || port->bits[bit] == NO_NET)
                return PFI_REFUSE(own->error, "the input %s is driven from within", port->name);
            own->nets[port->bits[bit]].value = literal_of(++own->made->input_count);
            if (strcmp(port->name, own->clock) == 0) own->clock_net = port->bits[bit];
        }
    }
    return own->clock_net != NO_NET ||
           PFI_REFUSE(own->error, "%s has no port %s", own->module->name, own->clock);
}

static bool check_flop(const importer *own, const yosys_cell *cell) {
    const uint32_t net = cell->nets[PIN_Q];
    if (flop_letters(cell) == NULL)
        return PFI_REFUSE(own->error, "%s is a latch (%s). Only flops on %s can be simulated",
                          name_of(own, net).text, cell->type, own->clock);
    if (cell->nets[PIN_C] != own->clock_net)
        return PFI_REFUSE(own->error,
                          "%s has a second clock, %s. Every flop must be on %s; use an enable "
                          "for a gated or a divided clock",
                          name_of(own, net).text, name_of(own, cell->nets[PIN_C]).text, own->clock);
    return flop_trait(cell, 'C') == 'P' ||
           PFI_REFUSE(own->error,
                      "%s has a second clock, the falling edge of %s. Every flop must be on the "
                      "rising edge",
                      name_of(own, net).text, own->clock);
}

static bool find_drivers(importer *own) {
    for (size_t k = 0; k < own->module->cell_count; k++) {
        const yosys_cell *cell = &own->module->cells[k];
        const uint32_t net = cell->nets[cell->nets[PIN_Q] != NO_NET ? PIN_Q : PIN_Y];
        if (net == NO_NET || own->nets[net].driver != NULL || own->nets[net].value != NO_LITERAL)
            return PFI_REFUSE(own->error, "%s has more than one driver", name_of(own, net).text);
        own->nets[net].driver = cell;
        if (net == cell->nets[PIN_Q] && !check_flop(own, cell)) return false;
    }
    return true;
}

static int by_flop_name(const void *a, const void *b) {
    const flop *left = a, *right = b;
    const int order = strverscmp(left->name, right->name);
    return order != 0 ? order : (left->data > right->data) - (left->data < right->data);
}

static int by_wire_name(const void *a, const void *b) {
    return strverscmp(((const wire *)a)->name, ((const wire *)b)->name);
}

/* Until its logic is made, a flop's `data` is its own net. */
static void number_flops(importer *own) {
    const yosys_module *module = own->module;
    netlist *made = own->made;
    made->flops = must_allocate(module->cell_count, sizeof *made->flops);
    for (size_t k = 0; k < module->cell_count; k++) {
        const uint32_t net = module->cells[k].nets[PIN_Q];
        if (net != NO_NET)
            made->flops[made->flop_count++] =
                (flop){.data = net, .name = must_copy(name_of(own, net).text)};
    }
    qsort(made->flops, made->flop_count, sizeof *made->flops, by_flop_name);
    for (uint32_t k = 0; k < made->flop_count; k++)
        own->nets[made->flops[k].data].state = literal_of(first_flop(made) + k);
}

static void connect_flop(importer *own, flop *which) {
    const yosys_cell *cell = own->nets[which->data].driver;
    which->data = overridden(own, cell, value_of(own, cell->nets[PIN_D]));
    which->enable = flop_trait(cell, 'E') != 0 ? is_active(own, cell, 'E', PIN_E) : LITERAL_1;
    static const cell_pin pins[] = {PIN_L, PIN_S, PIN_R};
    for (size_t k = 0; k < PFI_COUNT(pins); k++)
        which->enable =
            add_gate(own, is_active(own, cell, "LSR"[k], pins[k]), LITERAL_1, which->enable);
}

static void add_wire(importer *own, const yosys_wire *from) {
    netlist *made = own->made;
    const wire *named = &from->named;
    for (uint32_t bit = 0; from->initial != NULL && bit < named->width; bit++) {
        const literal state = named->bits[bit] != NO_NET ? own->nets[named->bits[bit]].state : 0;
        if (state != 0 && from->initial[named->width - 1 - bit] == '1')
            made->flops[node_of(state) - first_flop(made)].initial = true;
    }
    if (from->is_hidden) return;
    wire *copy = &made->wires[made->wire_count++];
    *copy = *named;
    copy->name = must_copy(named->name);
    copy->bits = must_allocate(named->width, sizeof *copy->bits);
    for (uint32_t bit = 0; bit < named->width; bit++) {
        const uint32_t net = named->bits[bit];
        /* A wire that nothing reads any more may have lost its logic. */
        if (named->role == OUTPUT_PORT) copy->bits[bit] = value_of(own, net);
        else copy->bits[bit] = net != NO_NET ? own->nets[net].value : NO_LITERAL;
    }
}

static bool import(importer *own) {
    const yosys_module *module = own->module;
    netlist *made = own->made;
    for (uint32_t net = 0; net < module->net_count; net++)
        own->nets[net].value = net < 2 ? net : NO_LITERAL;
    if (!number_inputs(own) || !find_drivers(own)) return false;
    number_flops(own);
    for (uint32_t k = 0; k < made->flop_count; k++) connect_flop(own, &made->flops[k]);
    made->wires = must_allocate(module->wire_count, sizeof *made->wires);
    for (int outputs = 1; outputs >= 0; outputs--) {
        for (size_t k = 0; k < module->wire_count; k++) {
            if ((module->wires[k].named.role == OUTPUT_PORT) == outputs)
                add_wire(own, &module->wires[k]);
        }
    }
    qsort(made->wires, made->wire_count, sizeof *made->wires, by_wire_name);
    made->top = must_copy(module->name);
    name_registers(made, &module->instances);
    return !own->failed;
}

bool netlist_import(netlist *own, const char *file, const char *clock, pfi_error *error) {
    *own = (netlist){0};
    yosys_module module;
    bool ok = yosys_module_read(&module, file, error);
    if (ok) {
        importer state = {.made = own,
                          .module = &module,
                          .names = name_nets(&module),
                          .nets = must_allocate(module.net_count, sizeof *state.nets),
                          .clock = clock,
                          .clock_net = NO_NET,
                          .loop_start = NO_NET,
                          .error = error};
        ok = import(&state);
        list_free(&state.loop);
        free(state.names);
        free(state.nets);
    }
    yosys_module_free(&module);
    return ok;
}
