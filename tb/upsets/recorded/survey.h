/* Makes a netlist and a waveform ready for trials, and tunes the simulation to them. */
#ifndef POLARFI_TB_UPSETS_RECORDED_SURVEY_H
#define POLARFI_TB_UPSETS_RECORDED_SURVEY_H

#include "tb/upsets/recorded/target.h"

typedef struct {
    upset_setup upsets;
    const char *waveform;
    const char *scope, *clock; /* NULL to find them */
    port_rules ports;
    uint64_t first_cycle, last_cycle; /* in which an upset may fall; the latter may be NEVER */
    uint64_t window, alarm_delay;
} recorded_setup;

/* Call recorded_target_close whatever the result. */
bool recorded_target_open(recorded_target *self, const char *netlist_file,
                          const recorded_setup *setup, pfi_error *error);
void recorded_target_close(recorded_target *self);

/* That of its target, with the usual causes. */
phrase recorded_target_disagreement(const recorded_target *self);

#endif
