/* The C face of a Verilated polar_fi_decoder. Each shared object exports one `polar_shim`. */
#ifndef POLARFI_TB_SHIM_H
#define POLARFI_TB_SHIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A signal whose width depends on the parameters. Its bytes are in little-endian order. */
typedef struct {
    void *data;
    size_t bytes;
} shim_signal;

typedef struct {
    uint8_t *rst_n;
    uint8_t *info_valid, *info_ready;
    uint32_t *info_data;
    uint8_t *in_valid, *in_ready, *in_last;
    shim_signal in_data;
    uint8_t *out_valid, *out_ready, *out_data, *out_last;
    uint32_t *out_user;
    uint8_t *clear;
    uint64_t *threshold, *seed;
    uint8_t *seed_valid;
    uint16_t *seed_lane;
    uint8_t *force_valid, *force_ready, *force_level;
    uint16_t *force_position;
    shim_signal force_lanes;
    uint64_t *fault_count, *frame_count, *erased_count;
} shim_ports;

typedef struct {
    /* Without one, the pointers from `clear` on lead to wires that are not connected. */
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

    /* In a debug build only: an FST waveform from now on, and an inner signal by name. */
    bool (*start_trace)(void *instance, const char *file);
    shim_signal (*probe)(void *instance, const char *name);
} shim_api;

#endif
