#include "tb/verify/probes.h"

#include "base/bits.h"

#include <string.h>

static shim_signal find_in(const bench *rtl, unsigned place, const char *name) {
    return rtl->api->probe(rtl->instance, name, place);
}

static shim_signal find(const bench *rtl, const char *name) { return find_in(rtl, 0, name); }

static rails_probe find_rails(const bench *rtl, unsigned place, const char *rails, const char *plus,
                              const char *minus) {
    return (rails_probe){find_in(rtl, place, rails), find(rtl, plus), find(rtl, minus),
                         (unsigned)pfi_max(rtl->decoder.q, PFI_ERASURE_BITS)};
}

static place_probes find_place(const bench *rtl, unsigned place) {
    place_probes found = {.written =
                              find_rails(rtl, place, "written_rails", "write_plus", "write_minus"),
                          .root = find_rails(rtl, place, "root_o", "root_plus_o", "root_minus_o"),
                          .memory = {find_rails(rtl, place, "a_o", "a_plus_o", "a_minus_o"),
                                     find_rails(rtl, place, "b_o", "b_plus_o", "b_minus_o")},
                          .sums = find_in(rtl, place, "sum_o"),
                          .metric = find_in(rtl, place, "metric_q")};
    for (size_t k = 0; k < 2; k++) {
        found.operands[k] = found.memory[k];
        if (pfi_is_list(&rtl->decoder))
            found.operands[k].rails = find_in(rtl, place, k == 0 ? "a" : "b");
    }
    return found;
}

probe_set probes_find(const bench *rtl) {
    probe_set found = {.level = find(rtl, "site_level"),
                       .position = find(rtl, "site_position"),
                       .struck = find(rtl, "struck"),
                       .is_g = find(rtl, "is_g_o"),
                       .decides_node = find(rtl, "node_decide_o"),
                       .codeword = find(rtl, "codeword_o"),
                       .forks = find(rtl, "fork_i"),
                       .chooses = find(rtl, "choose_o"),
                       .parents = find(rtl, "parents_o"),
                       .crc_holds = find(rtl, "crc_holds_i"),
                       .alive = find(rtl, "alive_o"),
                       .bits = find(rtl, "bits_o")};
    for (unsigned place = 0; place < pfi_decoder_paths(&rtl->decoder); place++)
        found.places[place] = find_place(rtl, place);
    return found;
}

/* The places are found in their order, so if the last has a probe, all have. */
static const place_probes *last_place(const probe_set *self, const pfi_decoder *decoder) {
    return &self->places[pfi_decoder_paths(decoder) - 1];
}

bool probes_show_writes(const probe_set *self, const pfi_decoder *decoder) {
    return self->level.data != NULL && self->position.data != NULL && self->struck.data != NULL &&
           rails_are_found(&last_place(self, decoder)->written);
}

bool probes_show_sorts(const probe_set *self, const pfi_decoder *decoder) {
    return self->forks.data != NULL && self->chooses.data != NULL && self->parents.data != NULL &&
           self->crc_holds.data != NULL && self->alive.data != NULL && self->bits.data != NULL &&
           last_place(self, decoder)->metric.data != NULL;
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
