/* Yosys's flip-flops: the pins that their types tell of, and the one clock that they must share. */
#ifndef POLARFI_TB_GATES_FLOP_CELLS_H
#define POLARFI_TB_GATES_FLOP_CELLS_H

#include "tb/gates/net_map.h"

/* 'P' or 'N' for the polarity of the pin C, E, L, R or S, and at V the value of the reset. It is 0
 * if the flop has no such pin. */
int flop_trait(const yosys_cell *cell, char letter);

/* A net and its sense, before any inverters. */
typedef struct {
    uint32_t net;
    bool is_inverted;
} net_origin;

net_origin origin_of(const net_map *self, const yosys_cell *cell, char letter, cell_pin pin);

typedef struct {
    const char *name; /* of its port; NULL if no input clocks a flop */
    uint32_t net;
    bool on_falling_edge;
} flop_clock;

/* `wanted` is NULL for the input that clocks most flops. Refuses a latch, and a flop on another
 * clock or edge. */
bool find_clock(const net_map *self, const char *wanted, bool may_fall, flop_clock *clock,
                pfi_error *error);

#endif
