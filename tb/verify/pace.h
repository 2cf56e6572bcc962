/* How closely frames must follow each other while nothing stalls. */
#ifndef POLARFI_TB_VERIFY_PACE_H
#define POLARFI_TB_VERIFY_PACE_H

#include "tb/verify/scoreboard.h"

/* What one frame promises for the next. Cycles are 0 where it makes no promise. */
typedef struct {
    uint32_t core_length, length;
    uint64_t channel_read; /* by when the channel's last read is made, from the frame's start */
    uint64_t load_by, start_at;
} pace;

/* The model then decodes the frame, and each of its writes is observed. */
void pace_begin_frame(pace *self, uint32_t length);
void pace_observe(pace *self, const pfi_stored *write);

void pace_check(pace *self, const transfer *job, const pfi_decoding *model, difference *found);

#endif
