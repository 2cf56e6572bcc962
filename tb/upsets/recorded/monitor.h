/* Which outputs of a design are compared with the clean run, and when, and which are alarms. */
#ifndef POLARFI_TB_UPSETS_RECORDED_MONITOR_H
#define POLARFI_TB_UPSETS_RECORDED_MONITOR_H

#include "tb/gates/machine.h"

/* Patterns of the ports' names. Those of `valid` are PORT=VALID. */
typedef struct {
    string_list valid, ignore, alarm;
} port_rules;

typedef struct {
    const wire *port;
    const wire *valid; /* NULL if it is always compared */
    bool is_alarm;
} watched_port;

/* A port with several valid signals is there once for each. */
typedef struct {
    watched_port *ports;
    size_t count, capacity;
} monitor;

/* Call monitor_close whatever the result. */
bool monitor_open(monitor *self, const netlist *circuit, const port_rules *rules, pfi_error *error);
void monitor_close(monitor *self);

/* Whether it is compared in this cycle, where that lane is clean. */
static inline bool port_counts(const watched_port *self, const machine *chip, size_t lane) {
    return self->valid == NULL || machine_read_lane(chip, self->valid->bits[0], lane);
}

typedef struct {
    lanes wrong, alarmed;
} port_events;

/* Against the last lane, once the machine has settled. */
port_events monitor_look(const monitor *self, const machine *chip);

/* Such as 8'h3f, with an x for a digit that is not all known. `known` may be NULL. */
phrase port_value_text(const uint64_t *value, const uint64_t *known, size_t first_bit,
                       uint32_t width);
phrase port_value_in_lane(const wire *port, const machine *chip, size_t lane);

#endif
