#include "tb/gates/flop_cells.h"

#include <stdlib.h>
#include <string.h>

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

int flop_trait(const yosys_cell *cell, char letter) {
    const char *letters = flop_letters(cell), *at = strchr(letters, letter);
    return at != NULL ? cell->type[strlen(cell->type) - 1 - strlen(at)] : 0;
}

net_origin origin_of(const net_map *self, const yosys_cell *cell, char letter, cell_pin pin) {
    net_origin origin = {cell->nets[pin], flop_trait(cell, letter) == 'N'};
    for (size_t steps = 0; origin.net != NO_NET && steps < 64; steps++) {
        const yosys_cell *driver = self->drivers[origin.net];
        const bool inverts = driver != NULL && strcmp(driver->type, "$_NOT_") == 0;
        if (!inverts && (driver == NULL || strcmp(driver->type, "$_BUF_") != 0)) break;
        origin = (net_origin){driver->nets[PIN_A], origin.is_inverted != inverts};
    }
    return origin;
}

static bool is_flop(const yosys_cell *cell) { return flop_letters(cell) != NULL; }

static flop_clock choose_clock(const net_map *self, const char *wanted, bool may_fall) {
    const yosys_module *module = self->module;
    uint32_t(*edges)[2] = must_allocate(module->net_count, sizeof *edges), most = 0;
    for (const yosys_cell *cell = module->cells; cell < module->cells + module->cell_count;
         cell++) {
        const net_origin clock =
            is_flop(cell) ? origin_of(self, cell, 'C', PIN_C) : (net_origin){NO_NET, false};
        if (clock.net != NO_NET) edges[clock.net][clock.is_inverted]++;
    }
    flop_clock chosen = {NULL, NO_NET, false};
    for (size_t k = 0; k < module->wire_count; k++) {
        const wire *port = &module->wires[k].named;
        if (port->role != INPUT_PORT || port->width != 1) continue;
        const uint32_t *on = edges[port->bits[0]];
        if (wanted != NULL ? strcmp(port->name, wanted) != 0 : on[0] + on[1] <= most) continue;
        chosen = (flop_clock){port->name, port->bits[0], may_fall && on[1] > on[0]};
        most = on[0] + on[1];
    }
    free(edges);
    return chosen;
}

static bool check_flop(const net_map *self, const yosys_cell *cell, const flop_clock *clock,
                       pfi_error *error) {
    const uint32_t net = cell->nets[PIN_Q];
    const char *const edges[] = {"rising", "falling"};
    if (!is_flop(cell))
        return REFUSE_NET(self, error, net, "%s is a latch (%s). Only flip-flops can be simulated",
                          net_map_name(self, net).text, cell->type);
    const net_origin own = origin_of(self, cell, 'C', PIN_C);
    if (clock->name == NULL)
        return REFUSE_NET(
            self, error, net,
            "%s has the clock %s. Every flip-flop must be clocked directly by the same one-bit "
            "input. Replace a gated or divided clock with a clock enable",
            net_map_name(self, net).text, net_map_name(self, own.net).text);
    if (own.net != clock->net)
        return REFUSE_NET(self, error, net,
                          "%s has a second clock, %s. Every flip-flop must be clocked by %s. "
                          "Replace a gated or divided clock with a clock enable",
                          net_map_name(self, net).text, net_map_name(self, own.net).text,
                          clock->name);
    return own.is_inverted == clock->on_falling_edge ||
           REFUSE_NET(self, error, net,
                      "%s has a second clock, the %s edge of %s. Every flip-flop must be clocked "
                      "on the %s edge",
                      net_map_name(self, net).text, edges[own.is_inverted], clock->name,
                      edges[!own.is_inverted]);
}

bool find_clock(const net_map *self, const char *wanted, bool may_fall, flop_clock *clock,
                pfi_error *error) {
    const yosys_module *module = self->module;
    *clock = choose_clock(self, wanted, may_fall);
    if (clock->name == NULL && wanted != NULL)
        return PFI_REFUSE(error, "%s has no port %s that is an input of one bit", module->name,
                          wanted);
    for (const yosys_cell *cell = module->cells; cell < module->cells + module->cell_count;
         cell++) {
        if (cell->nets[PIN_Q] != NO_NET && !check_flop(self, cell, clock, error)) return false;
    }
    return true;
}
