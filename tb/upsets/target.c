#include "tb/upsets/target.h"

#include "tb/gates/names.h"

#include <stdlib.h>
#include <string.h>

static bool refuse_pattern(const netlist *circuit, const char *pattern, pfi_error *error) {
    string_list blocks = {0};
    for (uint32_t k = 0; k < circuit->register_count; k++)
        list_add_once(&blocks, circuit->registers[k].block);
    phrase names = {""};
    for (size_t k = 0; k < blocks.count && k < 12; k++) phrase_list(&names, "%s", blocks.items[k]);
    list_free(&blocks);
    return PFI_REFUSE(
        error,
        "no flip-flop of the netlist matches '%.100s'. A pattern must match a block, or whole "
        "dot-separated parts of a name such as %.200s. It may contain * and ?. The blocks are %s",
        pattern, circuit->flops[0].name, names.text);
}

static bool choose_flops(upset_target *self, pfi_error *error) {
    const netlist *circuit = &self->circuit;
    const string_list *only = self->setup.only;
    if (circuit->flop_count == 0)
        return PFI_REFUSE(error, "%s has no flip-flop to upset", circuit->top);
    const size_t patterns = only != NULL ? only->count : 0;
    for (size_t k = 0; k < pfi_max(patterns, 1); k++) {
        const size_t before = self->flops.count;
        for (uint32_t which = 0; which < circuit->flop_count; which++) {
            const flop *each = &circuit->flops[which];
            if (patterns == 0 || name_matches(each->name, only->items[k]) ||
                strcmp(circuit->registers[each->reg].block, only->items[k]) == 0)
                numbers_add(&self->flops, which);
        }
        if (patterns > 0 && self->flops.count == before)
            return refuse_pattern(circuit, only->items[k], error);
    }
    numbers_sort(&self->flops);
    self->is_chosen = must_allocate(pfi_words(circuit->flop_count), sizeof *self->is_chosen);
    for (size_t k = 0; k < self->flops.count; k++)
        pfi_set_bit(self->is_chosen, self->flops.items[k], true);
    return true;
}

bool target_open(upset_target *self, const char *netlist_file, import_rules rules,
                 const upset_setup *setup, pfi_error *error) {
    *self = (upset_target){.setup = *setup};
    if (!netlist_import(&self->circuit, netlist_file, rules, setup->watch, error) ||
        !choose_flops(self, error))
        return false;
    return program_make(&self->code, &self->circuit, !setup->without_shortcuts, setup->watch,
                        error);
}

void target_close(upset_target *self) {
    free(self->is_chosen);
    program_free(&self->code);
    netlist_free(&self->circuit);
    free(self->flops.items);
}
