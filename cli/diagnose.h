/* From a mismatch to its cause: the directed tests and replays. */
#ifndef POLARFI_CLI_DIAGNOSE_H
#define POLARFI_CLI_DIAGNOSE_H

#include "cli/measure.h"
#include "tb/scoreboard.h"

/* The plain build. Refuses a point that the RTL lacks the ports for. */
const shim_api *load_model(const measurement *own, pfi_error *error);

typedef struct {
    size_t failures, reported; /* the test that tells most */
    difference found;          /* by that one */
} directed_outcome;

/* Those that this measurement is to run, or until Ctrl-C. */
bool run_directed_tests(const measurement *own, const shim_api *api, directed_outcome *outcome,
                        pfi_error *error);

/* Tells of the first mismatch, in a frame or else in a directed test, while the run goes on. */
void announce_mismatch(const measurement *own, const shim_api *api, const pfi_tally *tally,
                       const directed_outcome *directed);

/* Explains that mismatch in the record, if there was one. */
bool diagnose(const measurement *own, const shim_api *api, const pfi_progress *progress,
              const directed_outcome *directed, pfi_error *error);

/* Runs what --replay names, and fills in the record. */
bool replay(const measurement *own, pfi_error *error);

#endif
