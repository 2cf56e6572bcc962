/* The C face of a Verilated polar_fi_decoder. Each shared object exports one `polar_shim`. */
#ifndef POLARFI_TB_SHIM_H
#define POLARFI_TB_SHIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Its bytes are in little-endian order. */
typedef struct {
    void *data;
    size_t bytes;
} shim_signal;

typedef struct {
#define PORT(member, type, ...) type *member; // NOLINT(bugprone-macro-parentheses)
#include "port_list.h"
#undef PORT
} shim_ports;

typedef struct {
    /* Without one, its pointers lead to wires that are not connected. */
    bool has_fault_port;

    /* Every flop and RAM starts with random contents, which `power_up_seed` decides. */
    void *(*create)(uint32_t power_up_seed, shim_ports *ports);
    void (*destroy)(void *instance);

    /* A cycle: set the inputs, settle, sample, then the rising edge. `edge` returns NULL, or why
     * the simulation has stopped. */
    void (*settle)(void *instance);
    const char *(*edge)(void *instance);

    /* Runs the RTL's `final` blocks, and returns as `edge` does. */
    const char *(*finish)(void *instance);

    /* All that the model keeps, as bytes, and the call that brings its logic up to date after a
     * change to them. An unstarted instance is there to be looked at: no initial value has replaced
     * its random contents. */
    shim_signal (*memory)(void *instance);
    void (*memory_changed)(void *instance);
    void *(*create_unstarted)(uint32_t power_up_seed, shim_ports *ports);

    /* In a debug build only: an FST waveform from now on. */
    bool (*start_trace)(void *instance, const char *file);

    /* A signal of probes.vlt by its name. Its data is NULL if the RTL or the build lacks it.
     * A list has some once for each place, and those come in the order of their scopes' names. */
    shim_signal (*probe)(void *instance, const char *name, unsigned place);
} shim_api;

#endif
