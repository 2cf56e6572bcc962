/* Finds a netlist's ports among the variables of a waveform. */
#ifndef POLARFI_TB_WAVES_BINDING_H
#define POLARFI_TB_WAVES_BINDING_H

#include "tb/gates/netlist.h"
#include "tb/waves/header.h"

/* The ports' bits lie one after another in a row, each port's least significant first. */
typedef struct {
    const netlist *circuit;
    const wire **ports;
    size_t count;
} port_row;

/* Where a bit of the row comes from. */
typedef struct {
    const vcd_variable *variable;
    uint32_t digit; /* counted from the last */
} bit_source;

size_t port_row_bits(const port_row *self);

/* Fills `sources`, which has one for each bit of the row, and gives the scope's path; NULL after an
 * error. `scope` is a path or the end of one, or NULL for the scope that has the ports. */
const char *bind_ports(const vcd_header *header, const port_row *row, const char *scope,
                       bit_source *sources, pfi_error *error);

/* The same for the flops, as far as that scope has their registers. `sources` begins all zero. */
void bind_flops(const vcd_header *header, const netlist *circuit, const char *scope,
                bit_source *sources);

#endif
