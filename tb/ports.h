/* The ports of polar_fi_decoder, as a table. */
#ifndef POLARFI_TB_PORTS_H
#define POLARFI_TB_PORTS_H

#include "base/error.h"
#include "host/parameters.h"
#include "tb/verify/verilator/shim.h"

#define RTL_TOP "polar_fi_decoder"

typedef enum { CLOCKING, STREAMS, FAULT_PORT } port_group;

typedef struct {
    const char *name;
    port_group group;
    bool is_input;
    uint32_t bits;
    void *wire; /* in `wires` */
} port;

enum { PORT_COUNT = sizeof(shim_ports) / sizeof(void *) };

typedef struct {
    port items[PORT_COUNT];
} port_table;

port_table ports_of(const pfi_decoder *decoder, const shim_ports *wires);

/* Refuses a top module that lacks a port, or has it in another direction or width. The fault port
 * may be left out as a whole. `header` is the text of Verilator's class for it. */
bool ports_check(const pfi_decoder *decoder, const char *header, bool *has_fault_port,
                 pfi_error *error);

/* Refuses a port of another direction or width. */
bool port_fits(const port *wanted, bool is_input, uint32_t bits, const char *module,
               pfi_error *error);

#endif
