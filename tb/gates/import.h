/* Makes a netlist of what Yosys wrote. */
#ifndef POLARFI_TB_GATES_IMPORT_H
#define POLARFI_TB_GATES_IMPORT_H

#include "base/watch.h"
#include "tb/gates/netlist.h"

/* Refuses by name what does not work on the rising edge of `clock` alone: a latch, another clock or
 * a loop of gates. Call netlist_free whatever the result. */
bool netlist_import(netlist *self, const char *file, const char *clock, const pfi_watch *watch,
                    pfi_error *error);

#endif
