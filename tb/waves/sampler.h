/* Reads a waveform cycle by cycle: the values of some ports just before each active clock edge. */
#ifndef POLARFI_TB_WAVES_SAMPLER_H
#define POLARFI_TB_WAVES_SAMPLER_H

#include "tb/waves/binding.h"

/* Each has a bit for each of the port_row's. One that is X or Z is in neither. */
typedef struct {
    uint64_t *ones, *zeros;
} logic_row;

typedef struct {
    logic_row at_edge;
    logic_row reached; /* the values that each bit took on since the edge before */
    uint64_t time;     /* of the edge */
    /* A bit for each flop instead, in the first cycle and in that after a gap in the dump. In other
     * cycles its arrays are NULL. */
    logic_row state;
    bool follows_lost_time; /* after such a gap, or as the dump began after time 0 */
    bool began_active;      /* the clock, so that a simulator may have seen an edge at time 0 */
} wave_cycle;

typedef struct wave_sampler wave_sampler;

/* The row must have the netlist's clock. `scope` is as for bind_ports. NULL after an error. */
wave_sampler *sampler_open(const char *file, const port_row *row, const char *scope,
                           pfi_error *error);
void sampler_close(wave_sampler *self);

/* `cycle` is valid until the next call, and NULL after the last. */
bool sampler_next(wave_sampler *self, const wave_cycle **cycle, pfi_error *error);

const char *sampler_scope(const wave_sampler *self);
double sampler_progress(const wave_sampler *self);

/* How often the dump has been switched on again so far. */
uint64_t sampler_gaps(const wave_sampler *self);

/* With the file's unit, such as "125000 ps". */
phrase sampler_time_text(const wave_sampler *self, uint64_t time);

#endif
