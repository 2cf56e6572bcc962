/* Whoever is told how a run is going. */
#ifndef POLARFI_CAMPAIGN_LISTENER_H
#define POLARFI_CAMPAIGN_LISTENER_H

#include "base/error.h"

typedef struct {
    const char *label;
    double done, seconds_left; /* the latter need not be finite */
    uint64_t trials, failures;
    const char *unit, *event; /* the words for those */
    bool compares;
    uint64_t mismatches;
} progress_line;

typedef struct {
    PFI_PRINTF(1) void (*note)(const char *format, ...);
    PFI_PRINTF(1) void (*warning)(const char *format, ...);
    PFI_PRINTF(1) void (*failure)(const char *format, ...);
    void (*progress)(const progress_line *state);
} run_listener;

#endif
