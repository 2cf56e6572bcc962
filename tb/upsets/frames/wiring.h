/* A netlist's stream ports, and what comes before a trial's frames: the reset and the set. */
#ifndef POLARFI_TB_UPSETS_FRAMES_WIRING_H
#define POLARFI_TB_UPSETS_FRAMES_WIRING_H

#include "host/parameters.h"
#include "tb/gates/machine.h"
#include "tb/upsets/frames/feed.h"

#define CLOCK_PORT "clk_i"

typedef struct {
#define PORT(member, ...) const wire *member; /* NULL in the fault port */
#include "tb/verify/verilator/port_list.h"
#undef PORT
} stream_ports;

/* Refuses a port that is missing, or is not as in the core. */
bool wiring_find(stream_ports *ports, const netlist *circuit, const pfi_decoder *decoder,
                 pfi_error *error);

/* The inputs that are not the core's, and stay at 0, as a list in words; or "". */
phrase wiring_other_inputs(const netlist *circuit, const pfi_decoder *decoder);

/* Some lanes of an input take the same value. */
void wiring_drive(machine *self, const wire *input, uint64_t value, lanes which);

/* Resets a machine and loads the source's set. Unless `opposite_length` is 0, it loads the
 * complements of that set and of its configuration instead, repeated or cut to a block of that
 * length. False if a beat is not taken within `watchdog` cycles. */
bool wiring_start(machine *self, const stream_ports *ports, const frame_source *source,
                  uint32_t opposite_length, uint64_t watchdog);

#endif
