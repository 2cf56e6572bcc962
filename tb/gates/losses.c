#include "tb/gates/losses.h"

#include <stdlib.h>
#include <string.h>

/* The wire that gave its name to a flop which is also a bit of this one; or NULL. */
static const yosys_wire *merged_into(const yosys_wire *self, const bool *is_flop,
                                     const net_name *names) {
    for (uint32_t bit = 0; bit < self->named.width; bit++) {
        const uint32_t net = self->named.bits[bit];
        if (net != NO_NET && is_flop[net] && names[net].wire != self) return names[net].wire;
    }
    return NULL;
}

void find_losses(netlist *self, const yosys_module *module, const net_name *names) {
    string_list declared = {0}, present = {0};
    bool *is_flop = must_allocate(module->net_count, sizeof *is_flop);
    for (size_t k = 0; k < module->cell_count; k++) {
        if (module->cells[k].nets[PIN_Q] != NO_NET) is_flop[module->cells[k].nets[PIN_Q]] = true;
    }
    for (size_t k = 0; k < module->declared.count; k++)
        list_add(&declared, "%s", without_indices(module->declared.items[k]).text);
    list_sort(&declared);
    for (uint32_t k = 0; k < self->register_count; k++)
        list_add(&present, "%s", self->registers[k].name);
    for (const yosys_wire *each = module->wires; each < module->wires + module->wire_count;
         each++) {
        const yosys_wire *other = each->is_hidden ? NULL : merged_into(each, is_flop, names);
        if (other == NULL) continue;
        const phrase name = without_indices(each->named.name),
                     kept = without_indices(other->named.name);
        if (!sorted_list_has(&declared, name.text)) continue;
        list_add(&present, "%s", name.text);
        list_add(&self->merged, "%s into %s", name.text,
                 strcmp(name.text, kept.text) != 0 ? kept.text : "its other words");
    }
    list_sort(&self->merged);
    list_sort(&present);
    for (size_t k = 0; k < declared.count; k++) {
        if (!sorted_list_has(&present, declared.items[k]))
            list_add(&self->removed, "%s", declared.items[k]);
    }
    list_free(&declared);
    list_free(&present);
    free(is_flop);
}
