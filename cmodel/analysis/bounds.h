/* What analysis says of a whole system. */
#ifndef POLARFI_ANALYSIS_BOUNDS_H
#define POLARFI_ANALYSIS_BOUNDS_H

#include "base/system.h"

/* A soft decoder has no pair sums. */
bool pfi_system_bounds(const pfi_system *system, pfi_bounds *bounds, pfi_error *error);
/* The capacity that the faults take from an erasure channel: the mean of Z over all leaves, less p.
 */
double pfi_system_rate_loss(const pfi_system *system);
double pfi_system_log10_rate_loss(const pfi_system *system);

#endif
