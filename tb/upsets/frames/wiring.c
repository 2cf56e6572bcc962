#include "tb/upsets/frames/wiring.h"

#include "tb/beats.h"
#include "tb/ports.h"

#include <string.h>

/* One is enough for the core. A reset synchronizer may take more. */
enum { RESET_CYCLES = 8 };

bool wiring_find(stream_ports *ports, const netlist *circuit, const pfi_decoder *decoder,
                 pfi_error *error) {
    const port_table table = ports_of(decoder, &(shim_ports){0});
    for (const port *wanted = table.items; wanted < table.items + PORT_COUNT; wanted++) {
        if (wanted->group == FAULT_PORT) continue;
        const wire *found = netlist_port(circuit, wanted->name);
        if (found == NULL)
            return PFI_REFUSE(error, "%s has no port %s", circuit->top, wanted->name);
        if (!port_fits(wanted, found->role == INPUT_PORT, found->width, circuit->top, error))
            return false;
    }
#define PORT(member, type, name, group, ...) \
    ports->member = (group) == FAULT_PORT ? NULL : netlist_port(circuit, #name);
#include "tb/verify/verilator/port_list.h"
    return true;
}

phrase wiring_other_inputs(const netlist *circuit, const pfi_decoder *decoder) {
    const port_table table = ports_of(decoder, &(shim_ports){0});
    phrase names = {""};
    for (const wire *each = circuit->wires; each < circuit->wires + circuit->wire_count; each++) {
        bool is_known = each->role != INPUT_PORT;
        for (size_t k = 0; k < PORT_COUNT; k++)
            is_known = is_known || strcmp(each->name, table.items[k].name) == 0;
        if (!is_known) phrase_list(&names, "%s", each->name);
    }
    return names;
}

void wiring_drive(machine *self, const wire *input, uint64_t value, lanes which) {
    for (uint32_t bit = 0; bit < input->width; bit++) {
        const lanes before = machine_read(self, input->bits[bit]);
        machine_drive_bit(self, input, bit,
                          (value >> bit & 1) != 0 ? lanes_in_either(before, which)
                                                  : lanes_without(before, which));
    }
}

static void drive_all(machine *self, const wire *input, uint64_t value) {
    wiring_drive(self, input, value, first_lanes(LANE_COUNT));
}

static uint32_t set_beat(const frame_source *source, uint32_t opposite_length, uint32_t beat) {
    const pfi_decoder *decoder = &source->system.decoder;
    const pfi_code *code = source->system.link.code;
    if (opposite_length == 0) return pack_set_beat(decoder, source->configuration, code, beat, 0);
    pfi_configuration other = pfi_configuration_of(~pfi_configuration_word(source->configuration));
    other.log_length = (uint8_t)(opposite_length < decoder->length ? pfi_log2(opposite_length) : 0);
    const uint32_t first_of_mask = pfi_is_list(decoder);
    if (beat < first_of_mask) return pfi_configuration_word(other);
    beat = first_of_mask + (beat - first_of_mask) % info_beats(source_length(source));
    return pack_set_beat(decoder, other, code, beat, 0) ^ (uint32_t)pfi_ones(decoder->length);
}

bool wiring_start(machine *self, const stream_ports *ports, const frame_source *source,
                  uint32_t opposite_length, uint64_t watchdog) {
    const uint32_t beats = beats_of_set(
        &source->system.decoder, opposite_length != 0 ? opposite_length : source_length(source));
    drive_all(self, ports->out_ready, 1);
    for (unsigned cycle = 0; cycle < RESET_CYCLES; cycle++) {
        machine_settle(self);
        machine_clock(self);
    }
    drive_all(self, ports->rst_n, 1);
    drive_all(self, ports->info_valid, 1);
    for (uint64_t beat = 0, waited = 0; beat < beats; waited++) {
        if (waited > watchdog) return false;
        drive_all(self, ports->info_data, set_beat(source, opposite_length, (uint32_t)beat));
        machine_settle(self);
        if (any_lane(machine_read(self, ports->info_ready->bits[0]))) {
            beat++;
            waited = 0;
        }
        machine_clock(self);
    }
    drive_all(self, ports->info_valid, 0);
    return true;
}
