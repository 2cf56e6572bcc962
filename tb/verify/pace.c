#include "tb/verify/pace.h"

#include <inttypes.h>

void pace_begin_frame(pace *self, uint32_t length) {
    self->length = length;
    self->channel_read = 0;
}

/* The last read is that of level 1's g pass. A short block is copied ahead of its first write. */
void pace_observe(pace *self, const pfi_stored *write) {
    if (self->length < self->core_length ? self->channel_read == 0
                                         : write->level == 1 && write->position >= self->length / 2)
        self->channel_read = write->cycle;
}

void pace_check(pace *self, const transfer *job, const pfi_decoding *model, difference *found) {
    const uint32_t beats = transfer_beats(job);
    /* The frames may differ in length, so compare when each began to decode. */
    const uint64_t began = job->last_out_cycle - model->cycles,
                   loading = job->last_in_cycle - job->first_in_cycle + 1;
    if (loading != beats)
        difference_add(found, "cycles to load: expected %u, seen %" PRIu64, beats, loading);
    if (self->load_by != 0 && job->first_in_cycle > self->load_by)
        difference_add(found, "first input beat: expected by cycle %" PRIu64 ", seen at %" PRIu64,
                       self->load_by, job->first_in_cycle);
    if (self->start_at != 0 && began != self->start_at)
        difference_add(found, "start of decoding: expected at cycle %" PRIu64 ", seen at %" PRIu64,
                       self->start_at, began);
    self->load_by = self->channel_read != 0 ? began + self->channel_read + 1 : 0;
    self->start_at = began + model->period;
}
