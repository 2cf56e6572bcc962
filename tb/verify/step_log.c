#include "tb/verify/step_log.h"

#include "base/bits.h"
#include "host/files.h"

#include <stdlib.h>

static void log_lanes(step_log *self, const logged_step *step, unsigned copies) {
    const pfi_decoder *decoder = &self->rtl->decoder;
    const probe_set *probes = &self->probes;
    logged_lane *lanes = self->lanes + step->first_lane;
    for (size_t lane = 0; lane < step->lane_count; lane++) {
        lanes[lane] = (logged_lane){0};
        for (size_t k = 0; k < 2; k++)
            lanes[lane].operands[k] =
                (uint8_t)rails_message(&probes->operands[k], 0, decoder->pes, lane);
    }
    for (unsigned copy = 0; copy < copies; copy++) {
        const uint32_t first = pfi_decoder_first_lane(decoder, copy),
                       width = pfi_decoder_first_lane(decoder, copy + 1) - first;
        for (size_t lane = 0; lane < step->lane_count; lane++) {
            lanes[lane].written[copy] =
                (uint8_t)rails_message(&probes->written, first, width, lane);
            lanes[lane].struck |= (uint8_t)(signal_bit(probes->struck, first + lane) << copy);
        }
    }
}

static void log_cycle(void *context) {
    step_log *self = context;
    const pfi_decoder *decoder = &self->rtl->decoder;
    const uint32_t level = signal_value(self->probes.level), root = pfi_log2(decoder->length);
    logged_step *last = self->step_count > 0 ? &self->steps[self->step_count - 1] : NULL;
    if (last != NULL && last->level == root && last->cycle + 1 == self->rtl->cycle)
        last->root = rails_message(&self->probes.root, 0, 1, 0);
    if (last != NULL && self->codeword_is_due && self->probes.codeword.data != NULL) {
        last->has_codeword = true;
        last->codeword = signal_value(self->probes.codeword);
    }
    self->codeword_is_due = signal_value(self->probes.decides_node) != 0;
    if (level == 0) return;

    const logged_step step = {
        self->rtl->cycle, level, signal_value(self->probes.position), self->lane_count,
        .lane_count = level <= root ? pfi_min(decoder->pes, decoder->length >> level) : 0};
    self->lane_count += step.lane_count;
    self->lanes =
        must_reserve(self->lanes, &self->lane_capacity, self->lane_count + 1, sizeof *self->lanes);
    self->steps =
        must_reserve(self->steps, &self->step_capacity, self->step_count + 1, sizeof *self->steps);
    self->steps[self->step_count++] = step;
    if (level <= root) log_lanes(self, &step, pfi_decoder_copies(decoder, level));
}

bool step_log_open(step_log *self, bench *rtl) {
    *self = (step_log){.rtl = rtl, .probes = probes_find(rtl)};
    if (!probes_show_writes(&self->probes)) return false;
    rtl->on_cycle = log_cycle;
    rtl->context = self;
    return true;
}

void step_log_close(step_log *self) {
    self->rtl->on_cycle = NULL;
    free(self->steps);
    free(self->lanes);
}
