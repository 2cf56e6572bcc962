/* A synchronous circuit as flops and one kind of gate, with the names that its RTL gave them. */
#ifndef POLARFI_TB_GATES_NETLIST_H
#define POLARFI_TB_GATES_NETLIST_H

#include "host/list.h"

/* A node's number, doubled; the lowest bit inverts it. Node 0 is the constant 0. The bits of the
 * input ports follow, then the flops, and then the gates, each after those that it reads. */
typedef uint32_t literal;

#define LITERAL_0 0U
#define LITERAL_1 1U
#define NO_LITERAL UINT32_MAX

static inline uint32_t node_of(literal which) { return which >> 1; }
static inline literal literal_of(uint32_t node) { return node << 1; }
static inline bool is_inverted(literal which) { return (which & 1) != 0; }

/* select ? high : low. Only `high` may be inverted. */
typedef struct {
    literal select, high, low;
} gate;

/* Resets are part of the logic: an asynchronous one also overrides what the others see of it. */
typedef struct {
    literal data, enable;
    bool initial, has_initial; /* the former is 0 without the latter */
    char *name;                /* such as u_memory.words_q[3][17] */
    uint32_t reg;              /* among `registers` */
} flop;

/* The flops of one variable of the RTL. A RAM is one register. */
typedef struct {
    char *name, *block;
} flop_register;

typedef enum { INNER_WIRE, INPUT_PORT, OUTPUT_PORT } wire_role;

typedef struct {
    char *name;
    wire_role role;
    uint32_t width;
    int32_t lowest; /* index */
    bool ascends;   /* it was declared [lowest:highest] */
    literal *bits;  /* the least significant first; NO_LITERAL where synthesis left nothing */
} wire;

/* An input port's own hold on a flop, which acts between clock edges too. */
typedef struct {
    uint32_t flop;
    literal input; /* 1 while it acts */
    bool value;
} direct_reset;

typedef struct {
    char *top, *clock;
    bool on_falling_edge;
    uint32_t input_count, flop_count, gate_count, register_count, wire_count, reset_count;
    flop *flops; /* in the order of their names */
    gate *gates;
    flop_register *registers;
    wire *wires; /* likewise */
    direct_reset *resets;
    /* The RTL's registers that lost flops in synthesis: as "b into a", and those that have none. */
    string_list merged, removed;
} netlist;

static inline uint32_t first_flop(const netlist *self) { return 1 + self->input_count; }
static inline uint32_t first_gate(const netlist *self) {
    return first_flop(self) + self->flop_count;
}
static inline uint32_t node_count(const netlist *self) {
    return first_gate(self) + self->gate_count;
}

/* Such as count_q[3], with `name` for the wire's own. */
phrase wire_bit_name(const wire *self, const char *name, uint32_t bit);

/* NULL if there is none. */
const wire *netlist_port(const netlist *self, const char *name);
void netlist_free(netlist *self);

#endif
