#include "tb/verify/probes.h"

#include "base/bits.h"

#include <string.h>

static shim_signal find(const bench *rtl, const char *name) {
    return rtl->api->probe(rtl->instance, name);
}

static rails_probe find_rails(const bench *rtl, const char *rails, const char *plus,
                              const char *minus) {
    return (rails_probe){find(rtl, rails), find(rtl, plus), find(rtl, minus),
                         (unsigned)pfi_max(rtl->decoder.q, PFI_ERASURE_BITS)};
}

probe_set probes_find(const bench *rtl) {
    return (probe_set){.level = find(rtl, "site_level"),
                       .position = find(rtl, "site_position"),
                       .struck = find(rtl, "struck"),
                       .written = find_rails(rtl, "written_rails", "write_plus", "write_minus"),
                       .root = find_rails(rtl, "root_o", "root_plus_o", "root_minus_o"),
                       .decides_node = find(rtl, "node_decide_o"),
                       .codeword = find(rtl, "codeword_o"),
                       .operands = {find_rails(rtl, "a_o", "a_plus_o", "a_minus_o"),
                                    find_rails(rtl, "b_o", "b_plus_o", "b_minus_o")},
                       .is_g = find(rtl, "is_g_o"),
                       .sums = find(rtl, "sum_o")};
}

bool probes_show_writes(const probe_set *self) {
    return self->level.data != NULL && self->position.data != NULL && self->struck.data != NULL &&
           rails_are_found(&self->written);
}

uint32_t signal_value(shim_signal signal) {
    uint32_t value = 0;
    if (signal.data != NULL) memcpy(&value, signal.data, pfi_min(signal.bytes, sizeof value));
    return value;
}

void signal_store(shim_signal signal, const uint64_t *words, size_t count) {
    if (signal.data != NULL) memcpy(signal.data, words, pfi_min(signal.bytes, 8 * count));
}

bool signal_begins_with(shim_signal signal, const uint64_t *words, size_t bits) {
    if (8 * signal.bytes < bits || memcmp(signal.data, words, bits / 8) != 0) return false;
    for (size_t bit = bits / 8 * 8; bit < bits; bit++) {
        if (signal_bit(signal, bit) != pfi_bit(words, bit)) return false;
    }
    return true;
}

message rails_message(const rails_probe *self, size_t first, size_t lanes, size_t lane) {
    if (self->rails.data == NULL)
        return signal_bit(self->plus, first + lane) | signal_bit(self->minus, first + lane) << 1;
    message found = 0;
    for (unsigned rail = 0; rail < self->q; rail++)
        found |= signal_bit(self->rails, self->q * first + rail * lanes + lane) << rail;
    return found;
}
