/* Runs random frames through the RTL and the golden model, and replays a single one. The
 * segments of an NR block are one trial, and count as one frame here. */
#ifndef POLARFI_TB_VERIFY_VERIFY_H
#define POLARFI_TB_VERIFY_VERIFY_H

#include "tb/verify/lockstep.h"
#include "tb/verify/scoreboard.h"
#include "tb/verify/stimulus.h"

/* Each block of frames starts from a fresh power-up, so a replay needs only its own block. */
enum { VERIFY_BLOCK_FRAMES = 32 };

/* The code in `setup` must outlive the engine. */
void verify_engine(pfi_trial_engine *engine, const shim_api *api, const stimulus_setup *setup);

typedef struct {
    pfi_counts tally; /* of the one frame */
    difference at_ports;
    lockstep_report steps;
} replay_report;

/* Runs frame `index` exactly as a whole run does. `trace` may be NULL, and needs a debug build. */
bool verify_replay(const shim_api *api, const stimulus_setup *setup, uint64_t index,
                   const char *trace, replay_report *report, pfi_error *error);

#endif
