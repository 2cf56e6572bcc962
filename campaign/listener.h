/* Whoever is told how a run is going. */
#ifndef POLARFI_CAMPAIGN_LISTENER_H
#define POLARFI_CAMPAIGN_LISTENER_H

#include "base/watch.h"

typedef struct {
    const char *label;
    double done, seconds_left; /* the latter need not be finite */
    uint64_t trials, failures;
    const char *unit, *event; /* the words for those; NULL if nothing is counted */
    bool compares;
    uint64_t mismatches;
    const char *task; /* may be NULL */
} progress_line;

typedef struct {
    PFI_PRINTF(1) void (*note)(const char *format, ...);
    PFI_PRINTF(1) void (*warning)(const char *format, ...);
    PFI_PRINTF(1) void (*failure)(const char *format, ...);
    void (*progress)(const progress_line *state); /* may be called from several threads at once */
    const pfi_watch *watch;                       /* of the work ahead of the trials; may be NULL */
} run_listener;

#endif
