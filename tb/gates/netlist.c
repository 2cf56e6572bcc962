#include "tb/gates/netlist.h"

#include <stdlib.h>
#include <string.h>

phrase wire_bit_name(const wire *self, const char *name, uint32_t bit) {
    if (self->width == 1 && self->lowest == 0) return phrase_of("%s", name);
    return phrase_of("%s[%d]", name,
                     self->lowest + (int)(self->ascends ? self->width - 1 - bit : bit));
}

const wire *netlist_port(const netlist *self, const char *name) {
    for (uint32_t k = 0; k < self->wire_count; k++) {
        if (self->wires[k].role != INNER_WIRE && strcmp(self->wires[k].name, name) == 0)
            return &self->wires[k];
    }
    return NULL;
}

void netlist_free(netlist *self) {
    for (uint32_t k = 0; k < self->flop_count; k++) free(self->flops[k].name);
    for (uint32_t k = 0; k < self->register_count; k++) {
        free(self->registers[k].name);
        free(self->registers[k].block);
    }
    for (uint32_t k = 0; k < self->wire_count; k++) {
        free(self->wires[k].name);
        free(self->wires[k].bits);
    }
    free(self->top);
    free(self->clock);
    free(self->resets);
    list_free(&self->merged);
    list_free(&self->removed);
    free(self->flops);
    free(self->gates);
    free(self->registers);
    free(self->wires);
    *self = (netlist){0};
}
