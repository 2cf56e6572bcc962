/* Tests of what random frames, sent one at a time, do not reach. */
#ifndef POLARFI_TB_VERIFY_DIRECTED_H
#define POLARFI_TB_VERIFY_DIRECTED_H

#include "tb/verify/lockstep.h"
#include "tb/verify/scoreboard.h"
#include "tb/verify/stimulus.h"

size_t directed_count(void);

/* NULL past the last test. */
const char *directed_name(size_t test);

/* Past the last test if there is none of that name. */
size_t directed_number(const char *name);

/* What the test needs and this decoder does not have, or NULL if it can be run. */
const char *directed_lacks(size_t test, const shim_api *api, const stimulus_setup *setup);

/* Returns false if the test could not be run. `found` is empty if it passed, or was interrupted.
 * `trace` may be NULL, and needs a debug build. Unless `steps` is NULL, it tells of the frames that
 * the test sent last. */
bool directed_run(size_t test, const shim_api *api, const stimulus_setup *setup, const char *trace,
                  difference *found, lockstep_report *steps, pfi_error *error);

#endif
