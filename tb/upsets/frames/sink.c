#include "tb/upsets/frames/sink.h"

void sink_watch(slow_sink *self, const machine *chip, const stream_ports *ports, lanes listening) {
    const lanes valid = machine_read(chip, ports->out_valid->bits[0]),
                was_stalled = lanes_in_both(self->waited[0], listening),
                stalled = lanes_without(valid, sink_ready(self));
    if (!any_lane(lanes_in_either(self->waited[0], valid))) return;
    const wire *const parts[] = {ports->out_data, ports->out_last, ports->out_user};
    lanes changed = lanes_without(was_stalled, valid), *before = self->beat;
    for (size_t k = 0; k < PFI_COUNT(parts); k++) {
        for (uint32_t bit = 0; bit < parts[k]->width; bit++, before++) {
            const lanes now = machine_read(chip, parts[k]->bits[bit]);
            changed = lanes_in_either(changed, lanes_differing(now, *before));
            *before = now;
        }
    }
    self->broke_rule = lanes_in_either(self->broke_rule, lanes_in_both(changed, was_stalled));
    for (size_t k = self->stall - 1; k > 0; k--)
        self->waited[k] = lanes_in_both(self->waited[k - 1], stalled);
    self->waited[0] = stalled;
}
