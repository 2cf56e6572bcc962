#include "files/frames/convert.h"

#include "base/error.h"
#include "nr/chain.h"

bool pfi_converter_open(pfi_converter *self, const pfi_frame_request *request, pfi_error *error) {
    *self = (pfi_converter){request, .length = request->count};
    if (request->kind == PFI_OF_LLRS && pfi_reads_nr(request)) {
        if (!pfi_nr_plan_make(&self->plan, &request->system->link.nr, error)) return false;
        self->length = self->plan.segments * self->plan.length;
    }
    self->frame = pfi_allocate(self->length, 1, error);
    return self->frame != NULL;
}

static void recover_segment(const pfi_converter *self, const double *received, unsigned segment,
                            pfi_llr_tally *tally) {
    const pfi_nr_plan *plan = &self->plan;
    /* Whole numbers are added and clipped as they are. */
    pfi_system scaled = *self->request->system;
    scaled.link.gain = pfi_applied_gain(self->request);
    double sums[PFI_MAX_5G_LENGTH];
    pfi_nr_recover(plan, received, segment, sums);
    for (uint32_t k = 0; k < plan->length; k++) {
        const uint32_t position = pfi_nr_interleaved_position(plan, k);
        self->frame[segment * plan->length + position] = pfi_quantize(&scaled, sums[position]);
        if (pfi_nr_times_sent(plan, k) > 0)
            pfi_llr_tally_scale(tally, self->request, sums[position]);
    }
}

void pfi_convert(const pfi_converter *self, const double *values, pfi_llr_tally *tally) {
    const pfi_frame_request *request = self->request;
    for (unsigned segment = 0; segment < self->plan.segments; segment++)
        recover_segment(self, values, segment, tally);
    for (uint32_t k = 0; self->plan.segments == 0 && k < self->length; k++) {
        const bool is_llr = request->kind == PFI_OF_LLRS;
        if (is_llr) pfi_llr_tally_scale(tally, request, values[k]);
        if (is_llr && request->has_gain) self->frame[k] = pfi_quantize(request->system, values[k]);
        else self->frame[k] = (int8_t)values[k];
    }
}
