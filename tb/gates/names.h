/* What the RTL calls a net, the register and the block that a flop is in, and patterns of names. */
#ifndef POLARFI_TB_GATES_NAMES_H
#define POLARFI_TB_GATES_NAMES_H

#include "tb/gates/yosys_json.h"

typedef struct {
    const yosys_wire *wire; /* NULL for a net without a name */
    uint32_t bit;
} net_name;

/* Yosys 0.23 puts a genblk1 around each `else if` of a generate block, which no other tool does.
 * This takes those out of all names, unless two would then be the same. */
void drop_extra_scopes(yosys_module *module);

/* Each net's best name, for the caller to free. */
net_name *name_nets(const yosys_module *module);
phrase net_name_text(net_name name);

/* The register that a flop or a word of a RAM belongs to. */
phrase without_indices(const char *name);

/* Groups the named flops of a netlist into its registers. */
void name_registers(netlist *self, const string_list *instances);

/* The pattern has * and ?, and brackets stand for themselves. It may match the whole name, or a
 * stretch of it that begins and ends between its parts: `u_sums` and `words_q[3]` both do. */
bool name_matches(const char *name, const char *pattern);

#endif
