/* What the cache holds, and pruning it. */
#ifndef POLARFI_HOST_CACHE_USAGE_H
#define POLARFI_HOST_CACHE_USAGE_H

#include "host/files.h"

enum { CACHE_SECTIONS = 4 };

typedef struct {
    const char *name;
    path folder;
    bool writable;
    uint64_t entries, bytes; /* that are there now */
    uint64_t removed_entries, removed_bytes;
    double unused_days; /* the longest of any entry; NaN without one */
} cache_usage;

/* Removes the entries that have not been used for `days` and that no process is making, and what
 * killed runs left. With NaN it only looks. */
bool cache_survey(unsigned section, double days, cache_usage *usage, pfi_error *error);

#endif
