/* The name and the one driver of each net of what Yosys wrote. */
#ifndef POLARFI_TB_GATES_NET_MAP_H
#define POLARFI_TB_GATES_NET_MAP_H

#include "tb/gates/names.h"

typedef struct {
    const yosys_module *module;
    net_name *names;
    const yosys_cell **drivers; /* NULL for a constant, an input or an undriven net */
} net_map;

/* Refuses a net with several drivers. With `may_float`, its one driver may be a tri-state buffer.
 * Call net_map_close whatever the result. */
bool net_map_open(net_map *self, const yosys_module *module, bool may_float, pfi_error *error);
void net_map_close(net_map *self);
phrase net_map_name(const net_map *self, uint32_t net);

/* Puts the line of the net's cell, or else of its declaration, ahead of the error. Gives false. */
bool net_map_blame(const net_map *self, uint32_t net, pfi_error *error);

#define REFUSE_NET(map, error, net, ...) \
    (PFI_REFUSE(error, __VA_ARGS__) || net_map_blame(map, net, error))

#endif
