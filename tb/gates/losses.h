/* The registers of the RTL that synthesis merged or removed, which is how a design loses copies. */
#ifndef POLARFI_TB_GATES_LOSSES_H
#define POLARFI_TB_GATES_LOSSES_H

#include "tb/gates/names.h"

/* Fills `merged` and `removed` of a netlist whose registers have their names. */
void find_losses(netlist *self, const yosys_module *module, const net_name *names);

#endif
