/* Tests of what random frames, sent one at a time, do not reach. */
#ifndef POLARFI_TB_DIRECTED_H
#define POLARFI_TB_DIRECTED_H

#include "tb/scoreboard.h"
#include "tb/stimulus.h"

/* NULL past the last test. */
const char *directed_name(size_t test);

/* Past the last test if there is none of that name. */
size_t directed_number(const char *name);

/* False for a test that needs the fault port, if the RTL has none. */
bool directed_applies(size_t test, const shim_api *api);

/* Returns false if the test could not be run. `found` is empty if it passed. `trace` may be NULL,
 * and needs a debug build. */
bool directed_run(size_t test, const shim_api *api, const stimulus_setup *setup, const char *trace,
                  difference *found, pfi_error *error);

#endif
