/* Writes lane 0 of some machines as a value change dump. Cycle c begins at 10c ns. */
#ifndef POLARFI_TB_GATES_VCD_H
#define POLARFI_TB_GATES_VCD_H

#include "tb/gates/machine.h"

/* Each machine gets a scope, with every wire of the RTL that is still simulated. */
typedef struct {
    const char *name;
    const machine *chip;
} vcd_scope;

typedef struct {
    FILE *file;
    const vcd_scope *scopes;
    size_t scope_count;
    const wire *clock;
    number_list wires; /* that are shown */
    char *values;      /* as last written, wire after wire */
    uint64_t cycle;
} vcd_writer;

/* The machines have the same program. `scopes` must outlive the writer. */
void vcd_open(vcd_writer *self, FILE *file, const vcd_scope *scopes, size_t count,
              uint64_t first_cycle);

/* Once in each cycle, when the machines have settled. */
void vcd_add_cycle(vcd_writer *self);
void vcd_close(vcd_writer *self);

#endif
