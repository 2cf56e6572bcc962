#include "tests/support/false_alarms.h"

#include "model/model.h"
#include "simulation/engines.h"
#include "simulation/fast.h"

#include <stdlib.h>
#include <string.h>

/* The gain falls by as much as the noise grows, which leaves a billionth of the signal. */
pfi_system without_signal(pfi_system system) {
    system.link.ebn0 -= 180;
    system.link.gain *= 1e-9;
    return system;
}

pfi_system without_input(pfi_system system) {
    system.link.gain *= 1e-9;
    return system;
}

uint64_t count_passes(const pfi_system *system, uint16_t rnti, uint64_t seed, uint64_t blocks) {
    pfi_trial_engine engine;
    pfi_run_state state = {0};
    if (!pfi_fast_engine(&engine, system, seed, PFI_KERNEL_BEST, NULL)) abort();
    ((pfi_fast_plan *)engine.shared)->configuration.rnti = rnti;
    if (!pfi_run_trials(&engine, &(pfi_run_plan){blocks, .threads = 1}, &state, NULL)) abort();
    pfi_engine_close(&engine);
    return state.tally.trials - state.tally.failures + state.tally.undetected;
}

enum { MESSAGE_WORDS = PFI_MOST_INTERLEAVED / 64 + 1 };

typedef struct {
    uint64_t bits[PFI_MAX_LIST][MESSAGE_WORDS];
    unsigned alive, decided;
} followed_paths;

static void follow_fork(void *context, const pfi_fork *fork) {
    followed_paths *self = context;
    const followed_paths before = *self;
    for (unsigned place = 0; place < fork->alive; place++) {
        memcpy(self->bits[place], before.bits[fork->paths[place].parent], sizeof *self->bits);
        pfi_set_bit(self->bits[place], self->decided, fork->paths[place].bit);
    }
    self->alive = fork->alive;
    self->decided++;
}

/* How the path's CRC differs from the one that its payload has without an RNTI. */
static uint32_t crc_difference(pfi_configuration told, const pfi_code *code, uint64_t *bits) {
    uint64_t right[MESSAGE_WORDS];
    uint32_t difference = 0;
    told.rnti = 0;
    pfi_restore_message(told, bits);
    pfi_attach_crc(told, code, memcpy(right, bits, sizeof right));
    for (uint32_t k = told.interleaved_bits - pfi_crc_bits(told.crc); k < told.interleaved_bits;
         k++)
        difference = 2 * difference + (pfi_bit(bits, k) != pfi_bit(right, k));
    return difference;
}

void count_passes_of_all(const pfi_system *system, uint64_t seed, uint64_t blocks,
                         uint64_t passes[RNTI_COUNT]) {
    const pfi_sender sender = pfi_sender_of(system);
    pfi_golden *model = pfi_golden_create(&system->decoder, system->link.code, NULL);
    pfi_input *frame = pfi_input_create(&system->decoder, NULL);
    followed_paths paths;
    if (model == NULL || frame == NULL) abort();
    pfi_golden_configure(model, sender.configuration);
    pfi_golden_observe(model, NULL, &paths);
    pfi_golden_observe_forks(model, follow_fork);
    for (uint64_t index = 0; index < blocks; index++) {
        uint32_t rntis[PFI_MAX_LIST];
        paths = (followed_paths){0};
        pfi_sender_draw(&sender, frame, seed, index);
        pfi_golden_decode(model, frame);
        for (unsigned place = 0; place < paths.alive; place++) {
            unsigned first = 0;
            rntis[place] =
                crc_difference(sender.configuration, system->link.code, paths.bits[place]);
            while (rntis[first] != rntis[place]) first++;
            if (first == place && rntis[place] < RNTI_COUNT) passes[rntis[place]]++;
        }
    }
    pfi_input_destroy(frame);
    pfi_golden_destroy(model);
}
