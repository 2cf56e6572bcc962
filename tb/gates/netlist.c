#include "tb/gates/netlist.h"

#include <stdlib.h>
#include <string.h>

const wire *netlist_port(const netlist *own, const char *name) {
    for (uint32_t k = 0; k < own->wire_count; k++) {
        if (own->wires[k].role != INNER_WIRE && strcmp(own->wires[k].name, name) == 0)
            return &own->wires[k];
    }
    return NULL;
}

void netlist_free(netlist *own) {
    for (uint32_t k = 0; k < own->flop_count; k++) free(own->flops[k].name);
    for (uint32_t k = 0; k < own->register_count; k++) {
        free(own->registers[k].name);
        free(own->registers[k].block);
    }
    for (uint32_t k = 0; k < own->wire_count; k++) {
        free(own->wires[k].name);
        free(own->wires[k].bits);
    }
    free(own->top);
    free(own->flops);
    free(own->gates);
    free(own->registers);
    free(own->wires);
    *own = (netlist){0};
}
