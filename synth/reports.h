/* Reads the figures out of a finished run's folder. A figure that is missing is an error. */
#ifndef POLARFI_SYNTH_REPORTS_H
#define POLARFI_SYNTH_REPORTS_H

#include "synth/flow.h"

bool read_asic_reports(synth_result *result, bool injector, pfi_error *error);
bool read_ice40_reports(synth_result *result, pfi_error *error);

/* Whether nextpnr's log shows a resource that is used beyond what the part has. */
bool ice40_overflows(const char *folder);

#endif
