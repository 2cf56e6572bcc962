/* Corrects the Verilog that GHDL writes. */
#ifndef POLARFI_SYNTH_GHDL_MEND_H
#define POLARFI_SYNTH_GHDL_MEND_H

#include "host/list.h"

/* `vhdl` is the same netlist as GHDL writes it in that language. Gives Verilog whose lines are
 * those of the sources, for the caller to free; NULL if the netlist is beyond mending. */
char *ghdl_mend(const char *verilog, const char *vhdl, pfi_error *error);

#endif
