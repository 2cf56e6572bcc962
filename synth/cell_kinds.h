/* What a Liberty cell does, by its function and never by its name. */
#ifndef POLARFI_SYNTH_CELL_KINDS_H
#define POLARFI_SYNTH_CELL_KINDS_H

#include "synth/liberty.h"

typedef enum {
    CELL_OTHER,
    CELL_FLOP, /* a D flip-flop without scan or enable, which is all that Yosys 0.23 maps to */
    CELL_BUFFER,
    CELL_INVERTER,
    CELL_NAND2,
    CELL_GATE2, /* another AND or OR of two inputs, inverted anywhere */
    CELL_KIND_COUNT
} cell_kind;

/* A special cell is CELL_OTHER. */
cell_kind cell_kind_of(const liberty_node *cell);

/* Whether the library marks it as being for power management, the clock tree, a pad or the like. */
bool cell_is_special(const liberty_node *cell);

/* Whether it is a gate, which ABC reads unless it is dont_use. */
bool cell_is_logic(const liberty_node *cell);

/* Its first input pin, or NULL. */
const liberty_node *cell_input(const liberty_node *cell);

#endif
