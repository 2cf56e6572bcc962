/* The inner signals of the core that verilator/probes.vlt exposes. A user's RTL may lack any. */
#ifndef POLARFI_TB_VERIFY_PROBES_H
#define POLARFI_TB_VERIFY_PROBES_H

#include "tb/verify/bench.h"
#include "tb/verify/message.h"

/* All rails in one signal, or in the RTL from before Q a signal for each of the two. */
typedef struct {
    shim_signal rails, plus, minus;
    unsigned q;
} rails_probe;

/* Those that a list has for each place. The SC core has one place. */
typedef struct {
    rails_probe written, root;
    /* What is stored into these stays until the next edge, and the logic behind them follows. */
    rails_probe memory[2];
    shim_signal sums;
    rails_probe operands[2]; /* from that memory, or in a list from that of any place */
    shim_signal metric;
} place_probes;

typedef struct {
    shim_signal level, position, struck;
    shim_signal is_g; /* can be stored into as well */
    place_probes places[PFI_MAX_LIST];
    shim_signal decides_node, codeword; /* the latter follows a cycle later */
    shim_signal forks, chooses, parents, crc_holds;
    shim_signal alive, bits; /* these and the metrics follow a fork a cycle later */
} probe_set;

probe_set probes_find(const bench *rtl);

/* Whether those are there that tell what each step writes, and what each sort of a list keeps. */
bool probes_show_writes(const probe_set *self, const pfi_decoder *decoder);
bool probes_show_sorts(const probe_set *self, const pfi_decoder *decoder);

static inline bool rails_are_found(const rails_probe *self) {
    return self->rails.data != NULL || (self->plus.data != NULL && self->minus.data != NULL);
}

/* Bits beyond a signal read as 0, and take no value. */
static inline unsigned signal_bit(shim_signal signal, size_t index) {
    return index / 8 < signal.bytes
               ? (unsigned)((const uint8_t *)signal.data)[index / 8] >> index % 8 & 1
               : 0;
}
uint32_t signal_value(shim_signal signal);
void signal_store(shim_signal signal, const uint64_t *words, size_t count);
bool signal_begins_with(shim_signal signal, const uint64_t *words, size_t bits);

/* Of a word that has `lanes` messages, and begins at lane `first` of the probe. */
message rails_message(const rails_probe *self, size_t first, size_t lanes, size_t lane);

#endif
