#include "tb/verify/step_log.h"

#include "base/bits.h"
#include "host/files.h"

#include <stdlib.h>

static void log_lanes(step_log *self, const logged_step *step, unsigned place) {
    const pfi_decoder *decoder = &self->rtl->decoder;
    const place_probes *probes = &self->probes.places[place];
    logged_lane *lanes = logged_lanes(self, step, place);
    for (size_t lane = 0; lane < step->lane_count; lane++) {
        lanes[lane] = (logged_lane){0};
        for (size_t k = 0; k < 2; k++)
            lanes[lane].operands[k] =
                (uint8_t)rails_message(&probes->operands[k], 0, decoder->pes, lane);
    }
    for (unsigned copy = 0; copy < pfi_decoder_copies(decoder, step->level); copy++) {
        const uint32_t first = pfi_decoder_first_lane(decoder, copy),
                       width = pfi_decoder_first_lane(decoder, copy + 1) - first,
                       in_port = first_fault_lane(decoder, place, copy);
        for (size_t lane = 0; lane < step->lane_count; lane++) {
            lanes[lane].written[copy] =
                (uint8_t)rails_message(&probes->written, first, width, lane);
            lanes[lane].struck |=
                (uint8_t)(signal_bit(self->probes.struck, in_port + lane) << copy);
        }
    }
}

static void log_paths(const step_log *self, logged_sort *sort) {
    sort->alive = signal_value(self->probes.alive);
    sort->bits = signal_value(self->probes.bits);
    sort->crc_holds = signal_value(self->probes.crc_holds);
    for (unsigned place = 0; place < self->rtl->decoder.list; place++)
        sort->metrics[place] = signal_value(self->probes.places[place].metric);
}

static void log_sorts(step_log *self) {
    const unsigned places = self->rtl->decoder.list;
    logged_sort *last = self->sort_count > 0 ? &self->sorts[self->sort_count - 1] : NULL;
    if (last != NULL && !last->is_choice && last->cycle + 1 == self->rtl->cycle)
        log_paths(self, last);
    logged_sort sort = {self->rtl->cycle, .is_choice = signal_value(self->probes.chooses) != 0};
    if (!sort.is_choice && signal_value(self->probes.forks) == 0) return;
    for (unsigned k = 0; k < places * places; k++)
        sort.parents[k / places] |= (uint8_t)(signal_bit(self->probes.parents, k) << k % places);
    if (sort.is_choice) log_paths(self, &sort);
    self->sorts =
        must_reserve(self->sorts, &self->sort_capacity, self->sort_count + 1, sizeof *self->sorts);
    self->sorts[self->sort_count++] = sort;
}

static void log_cycle(void *context) {
    step_log *self = context;
    const pfi_decoder *decoder = &self->rtl->decoder;
    const uint32_t level = signal_value(self->probes.level), root = pfi_log2(decoder->length);
    logged_step *last = self->step_count > 0 ? &self->steps[self->step_count - 1] : NULL;
    const unsigned places = pfi_decoder_paths(decoder);
    if (last != NULL && last->level == root && last->cycle + 1 == self->rtl->cycle) {
        for (unsigned place = 0; place < places; place++)
            last->roots[place] = (uint8_t)rails_message(&self->probes.places[place].root, 0, 1, 0);
    }
    if (last != NULL && self->codeword_is_due && self->probes.codeword.data != NULL) {
        last->has_codeword = true;
        last->codeword = signal_value(self->probes.codeword);
    }
    self->codeword_is_due = signal_value(self->probes.decides_node) != 0;
    if (pfi_is_list(decoder)) log_sorts(self);
    if (level == 0) return;

    const logged_step step = {
        self->rtl->cycle, level, signal_value(self->probes.position), self->lane_count,
        .lane_count = level <= root ? pfi_min(decoder->pes, decoder->length >> level) : 0};
    self->lane_count += places * step.lane_count;
    self->lanes =
        must_reserve(self->lanes, &self->lane_capacity, self->lane_count + 1, sizeof *self->lanes);
    self->steps =
        must_reserve(self->steps, &self->step_capacity, self->step_count + 1, sizeof *self->steps);
    self->steps[self->step_count++] = step;
    for (unsigned place = 0; level <= root && place < places; place++)
        log_lanes(self, &step, place);
}

bool step_log_open(step_log *self, bench *rtl) {
    *self = (step_log){.rtl = rtl, .probes = probes_find(rtl)};
    if (!probes_show_writes(&self->probes, &rtl->decoder)) return false;
    rtl->on_cycle = log_cycle;
    rtl->context = self;
    return true;
}

void step_log_close(step_log *self) {
    self->rtl->on_cycle = NULL;
    free(self->steps);
    free(self->lanes);
    free(self->sorts);
}
