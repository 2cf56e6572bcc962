#include "tb/verify/calibration.h"

#include "base/bits.h"
#include "host/files.h"
#include "model/elements.h"

#include <stdlib.h>
#include <string.h>

/* Sends a frame whose halves are a and b throughout, and marks the lanes that show another result
 * at level 1. */
static void try_probes_on(scenario *self, bool is_g, int8_t a, int8_t b, bool *is_wrong) {
    const pfi_decoder *decoder = self->decoder;
    const uint32_t half = decoder->length / 2;
    transfer one = scenario_blank_llrs(self, 0, a);
    memset(one.frame->llrs + half, b, half);
    scenario_run(self, &one, 1, &smooth);
    const message expected = message_of_llr(
        is_g ? pfi_soft_g(a, b, false, pfi_most_llr(decoder->q)) : pfi_soft_f(a, b), decoder->q);
    const step_log *log = &self->steps->log;
    uint32_t written = 0;
    for (const logged_step *step = log->steps; step < log->steps + log->step_count; step++) {
        const logged_lane *lanes = logged_lanes(log, step, 0);
        if (step->level == pfi_log2(decoder->length) && step->roots[0] != lanes->written[0])
            self->steps->ignores_root = true; /* its sign is still checked, at the ports */
        /* The one information bit is the whole of a repetition node's codeword. */
        const uint64_t codeword = pfi_bit(self->result.bits, 0) ? pfi_ones(step->lane_count) : 0;
        if (step->has_codeword && step->codeword != codeword) self->steps->ignores_codewords = true;
        if (step->level != 1 || written == half || step->position != is_g * half + written)
            continue;
        for (size_t lane = 0; lane < step->lane_count; lane++)
            is_wrong[lane] |= lanes[lane].written[0] != expected;
        written += decoder->pes;
    }
    if (written < half) memset(is_wrong, true, decoder->pes);
}

/* Forks on messages of 0 fill half of the list, and one on +1 or -1 fills the rest. A bug that
 * shows in both frames of so simple a kind cannot hide from the ports. */
static void calibrate_sorts(scenario *self) {
    bool one_is_right = false;
    scenario_add_leaves(self, 0, pfi_log2(self->decoder->list) - (self->decoder->list > 1));
    scenario_load_set(self, scenario_set_of(self, self->decoder->length - 1, 1));
    for (int llr = -1; llr <= 1; llr += 2) {
        transfer one = scenario_blank_llrs(self, 0, 0);
        one.frame->llrs[self->decoder->length - 1] = (int8_t)llr;
        scenario_run(self, &one, 1, &smooth);
        one_is_right |= !self->steps->report.is_in_a_sort;
    }
    self->steps->ignores_sorts |= !one_is_right;
}

/* An edit may move the probes in time, or store messages in another form. Then no lane shows even
 * what -1, 0 and +1 give. A bug that does the same cannot hide from the ports. */
void calibrate_probes(scenario *self) {
    const uint32_t length = self->decoder->length, pes = self->decoder->pes;
    if (self->steps == NULL) self->steps = lockstep_attach(&self->rtl);
    if (self->steps == NULL || !self->rtl.api->has_fault_port) return;
    bool *is_wrong = must_allocate(pes, sizeof *is_wrong);
    scenario_step(self, "LLRs of -1, 0 and +1");
    for (unsigned is_g = 0; is_g < 2; is_g++) {
        scenario_load_set(self, scenario_set_of(self, (is_g + 1) * length / 2 - 1, 1));
        for (int pair = 0; pair < 9; pair++)
            try_probes_on(self, is_g != 0, (int8_t)(pair / 3 - 1), (int8_t)(pair % 3 - 1),
                          is_wrong);
    }
    if (pfi_is_list(self->decoder)) calibrate_sorts(self);
    self->judges_steps = memchr(is_wrong, false, pes) != NULL;
    free(is_wrong);
    scenario_load_set(self, self->setup->system.link.code);
    scenario_clear(self);
    scenario_step(self, "after power-up");
}
