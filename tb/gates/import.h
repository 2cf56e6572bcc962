/* Makes a netlist of what Yosys wrote. */
#ifndef POLARFI_TB_GATES_IMPORT_H
#define POLARFI_TB_GATES_IMPORT_H

#include "base/watch.h"
#include "tb/gates/netlist.h"

typedef struct {
    const char *clock; /* NULL for the input that clocks most flops */
    /* The inputs come from a recording, the clock's among them. So that may be data too, and the
     * flops may all be on its falling edge. */
    bool is_recorded;
} import_rules;

/* Refuses by name and line what does not work on one edge of one clock: a latch, another clock, a
 * tri-state bus or a loop of gates. Call netlist_free whatever the result. */
bool netlist_import(netlist *self, const char *file, import_rules rules, const pfi_watch *watch,
                    pfi_error *error);

#endif
