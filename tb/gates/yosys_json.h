/* The top module of a file from Yosys's write_json, as it stands there. */
#ifndef POLARFI_TB_GATES_YOSYS_JSON_H
#define POLARFI_TB_GATES_YOSYS_JSON_H

#include "base/watch.h"
#include "tb/gates/netlist.h"

/* Nets 0 and 1 are the constants. */
#define NO_NET UINT32_MAX

typedef enum {
    PIN_A,
    PIN_B,
    PIN_S,
    PIN_Y,
    PIN_C,
    PIN_D,
    PIN_E,
    PIN_Q,
    PIN_R,
    PIN_L,
    PIN_AD,
    PIN_COUNT
} cell_pin;

typedef struct {
    char type[24];            /* such as $_DFFE_PN_ */
    uint32_t nets[PIN_COUNT]; /* NO_NET for a pin that it lacks */
    char *source;             /* as FILE:LINE; may be NULL */
} yosys_cell;

typedef struct {
    wire named;        /* its bits are nets */
    bool is_hidden;    /* Yosys made it up */
    bool is_register;  /* the RTL assigns it at a clock edge */
    bool is_preferred; /* as a name, such as that of a latch */
    char *initial;     /* a digit for each bit, the most significant first; or NULL */
    char *source;      /* of its declaration, as FILE:LINE; may be NULL */
} yosys_wire;

typedef struct {
    char *name;
    uint32_t net_count;
    yosys_cell *cells;
    yosys_wire *wires;
    size_t cell_count, cell_capacity, wire_count, wire_capacity;
    string_list instances; /* their paths, before the design was flattened */
    string_list declared;  /* the RTL's registers and RAMs, if declared.txt lies beside the file */
} yosys_module;

/* Call yosys_module_free whatever the result. */
bool yosys_module_read(yosys_module *self, const char *file, const pfi_watch *watch,
                       pfi_error *error);
void yosys_module_free(yosys_module *self);

#endif
