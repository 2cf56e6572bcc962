#include "tb/gates/net_map.h"

#include <stdlib.h>
#include <string.h>

phrase net_map_name(const net_map *self, uint32_t net) {
    return net < 2 || net == NO_NET ? (phrase){"a constant"} : net_name_text(self->names[net]);
}

bool net_map_blame(const net_map *self, uint32_t net, pfi_error *error) {
    if (net == NO_NET) return false;
    const yosys_cell *cell = self->drivers[net];
    const yosys_wire *named = self->names[net].wire;
    const char *source = cell != NULL && cell->source != NULL ? cell->source
                         : named != NULL                      ? named->source
                                                              : NULL;
    if (source != NULL) pfi_error_context(error, "%s", source);
    return false;
}

/* Marks the constants and the inputs, which no cell may drive. */
static bool find_given(const yosys_module *module, bool *is_given, pfi_error *error) {
    is_given[0] = is_given[1] = true;
    for (size_t k = 0; k < module->wire_count; k++) {
        const wire *port = &module->wires[k].named;
        for (uint32_t bit = 0; port->role == INPUT_PORT && bit < port->width; bit++) {
            if (port->bits[bit] < 2 || port->bits[bit] == NO_NET)
                return PFI_REFUSE(error, "the input %s is driven from inside the design",
                                  port->name);
            is_given[port->bits[bit]] = true;
        }
    }
    return true;
}

static bool is_three_state(const yosys_cell *cell) {
    return cell != NULL && strcmp(cell->type, "$_TBUF_") == 0;
}

static bool find_drivers(const net_map *self, const bool *is_given, bool may_float,
                         pfi_error *error) {
    for (size_t k = 0; k < self->module->cell_count; k++) {
        const yosys_cell *cell = &self->module->cells[k];
        const uint32_t net = cell->nets[cell->nets[PIN_Q] != NO_NET ? PIN_Q : PIN_Y];
        if (net == NO_NET) return PFI_REFUSE(error, "a constant has more than one driver");
        const yosys_cell *other = self->drivers[net];
        const bool is_shared = other != NULL || is_given[net];
        self->drivers[net] = cell;
        if ((is_three_state(cell) || is_three_state(other)) && (is_shared || !may_float))
            return REFUSE_NET(
                self, error, net,
                "%s is a tri-state bus, which cannot be simulated. Use a multiplexer, or choose a "
                "top module that has the bus's input, output and enable as ports",
                net_map_name(self, net).text);
        if (is_shared)
            return REFUSE_NET(self, error, net, "%s has more than one driver",
                              net_map_name(self, net).text);
    }
    return true;
}

bool net_map_open(net_map *self, const yosys_module *module, bool may_float, pfi_error *error) {
    *self = (net_map){module, name_nets(module),
                      must_allocate(module->net_count, sizeof(yosys_cell *))};
    bool *is_given = must_allocate(module->net_count, sizeof *is_given);
    const bool ok =
        find_given(module, is_given, error) && find_drivers(self, is_given, may_float, error);
    free(is_given);
    return ok;
}

void net_map_close(net_map *self) {
    free(self->names);
    free(self->drivers);
}
